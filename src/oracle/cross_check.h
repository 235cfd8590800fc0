/* Cross-checks, against errors that persist.
 *
 * An oracle that is always wrong about some questions passes every vote. Its mark is that answers
 * to different questions do not fit together. So a small share of the calls goes to random claims
 * that follow from the proved result, and one that the oracle firmly denies ends the job. */
#pragma once

#include "oracle/vote.h"

/* Draws a claim that is true if the result is right. */
typedef Claim DrawClaim(void *context, Random *random);

/* Takes at most about this share of the calls so far. *denied tells whether the oracle has denied a
 * claim, and then *claim is that one. If the result is right and the oracle within its bound, that
 * has probability at most min(delta, 1e-9). It does nothing for the simulated oracle or an unproved
 * result, and stops short of `max_calls`. */
sure_status sure__cross_check(Oracle *oracle, double share, DrawClaim *draw, void *context,
                              Claim *claim, bool *denied);

/* Puts claims to votes as firm as that, and sets those that lose to what the oracle says. *firm is
 * false if the calls or its patience ran out first. */
sure_status sure__ask_firmly(Oracle *oracle, Claim *claims, size_t count, bool *firm);

/* How a contradiction is reported: its particulars follow. */
#define CONTRADICTION "the oracle contradicts itself, as if some errors persist: it keeps "

/* Gives up on a run whose tries have all failed their proofs, if it can with a contradiction. */
sure_status sure__out_of_tries(Oracle *oracle, int tries);

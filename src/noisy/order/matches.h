/* Comparisons that add up over a whole job, for the algorithms that can stop at any time. They are
 * kept in the oracle's memo, so the oracle must take notes. */
#pragma once

#include "oracle/round_cost.h"
#include "oracle/vote.h"

/* That a comes before b, if equal items go by index. A pair has one question. */
static inline Claim claim_ascending(Id a, Id b) {
    return a < b ? (Claim){ask_before(b, a), false} : (Claim){ask_before(a, b), true};
}

/* What the answers so far say of a claim. */
typedef struct {
    Claim claim;
    Id place; /* of its question in the memo, given before its first answer */
    uint32_t calls;
    Lead lead;   /* for the claim */
    int leaning; /* 1 for the claim, -1 against it, or 0 */
    bool too_close;
} MatchScore;

sure_status sure__look_up_match(Oracle *oracle, Claim claim, MatchScore *match);

/* Adds to the next round the calls that take a match towards one of two leads, but not past `most`
 * calls in all. It adds none if the match has reached either, or is too close to call. */
sure_status sure__queue_match(Oracle *oracle, const MatchScore *match, Lead accept, Lead reject,
                              uint32_t most, const Haste *haste);

/* Asks what has been queued, if anything, and empties the queue. Near the limit it asks what fits,
 * and then fails. */
sure_status sure__play_matches(Oracle *oracle);

/* Whether all the answers together are like a coin's. It is a cheap way to give up on an oracle
 * from which nothing could be proved. */
bool sure__is_all_coin(const Oracle *oracle);

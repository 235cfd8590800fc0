/* Noticing a vote that drags on, and an oracle that is worse than its bound. */
#pragma once

#include "oracle/oracle.h"

/* A vote is overdue after `calls`, and `calls_per_lead` for each step between its thresholds. */
typedef struct {
    double calls, calls_per_lead;
} Deadline;

/* For votes by the oracle's model and its patience; and for guesses. */
Deadline sure__deadline(const Oracle *oracle);
Deadline sure__deadline_of_guesses(const NoiseModel *noise);

/* What some votes of one round add to the oracle's counters. */
typedef struct {
    Calls calls;
    uint64_t opened;             /* votes */
    uint64_t repeated, minority; /* as in the oracle */
    bool stuck;                  /* one has gone on for longer than the oracle's patience */
} VoteStats;

static inline void add_stats(VoteStats *total, VoteStats part) {
    total->calls.all += part.calls.all;
    total->calls.proving += part.calls.proving;
    total->opened += part.opened;
    total->minority += part.minority;
    total->repeated += part.repeated;
    total->stuck |= part.stuck;
}

/* Adds a round's stats to the oracle's, and fails if they show that the oracle is worse than its
 * bound, or a vote is stuck. */
sure_status sure__record_stats(Oracle *oracle, VoteStats stats);

/* Fails, in a way that was_cut_short knows. */
sure_status sure__give_up_as_too_close(Oracle *oracle);

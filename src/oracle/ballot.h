/* Votes that are opened on all threads, held in shared rounds, and read afterwards. */
#pragma once

#include "base/segments.h"
#include "oracle/vote.h"

/* Runs so many tasks. `begin` opens the first vote of each, or leaves it closed. */
sure_status sure__run_new_tasks(Oracle *oracle, size_t count, Advance *begin, Advance *advance,
                                void *context);

/* Votes in groups, such as those of one subproblem. */
typedef struct {
    Vote *votes;
    size_t *starts; /* of the groups, as segments */
} Ballot;

/* Sets votes[begin] up to votes[end], of one group's. On any thread. */
typedef void Pose(void *context, size_t group, size_t begin, size_t end, Vote *votes);

sure_status sure__hold_ballot(Oracle *oracle, size_t groups, SegmentSize *size, Pose *pose,
                              void *context, Ballot *ballot);

static inline const Vote *votes_of(const Ballot *ballot, size_t group) {
    return ballot->votes + ballot->starts[group];
}

static inline void ballot_release(Oracle *oracle, const Ballot *ballot) {
    FREE(&oracle->job->pool, ballot->votes, ballot->starts);
}

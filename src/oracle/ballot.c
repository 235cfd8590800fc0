#include "oracle/ballot.h"

enum { GRAIN = 1 << 10 };

typedef struct {
    Vote *votes;
    Advance *begin;
    void *context;
} TaskOpening;

static void open_tasks(void *context, size_t begin, size_t end) {
    const TaskOpening *opening = context;
    for (size_t task = begin; task < end; task++) {
        opening->votes[task] = (Vote){0};
        opening->begin(opening->context, task, &opening->votes[task]);
    }
}

sure_status sure__run_new_tasks(Oracle *oracle, size_t count, Advance *begin, Advance *advance,
                                void *context) {
    Vote *votes;
    TRY(ALLOCATE(&oracle->job->pool, &votes, count));
    sure__parallel_for(oracle->job, count, GRAIN, open_tasks,
                       &(TaskOpening){votes, begin, context});
    TRY(sure__run_tasks(oracle, votes, count, advance, context));
    FREE(&oracle->job->pool, votes);
    return SURE_OK;
}

typedef struct {
    const Ballot *ballot;
    Pose *pose;
    void *context;
} BallotOpening;

static void open_group(void *context, size_t group, size_t begin, size_t end) {
    const BallotOpening *opening = context;
    opening->pose(opening->context, group, begin, end,
                  opening->ballot->votes + opening->ballot->starts[group]);
}

sure_status sure__hold_ballot(Oracle *oracle, size_t groups, SegmentSize *size, Pose *pose,
                              void *context, Ballot *ballot) {
    Job *job = oracle->job;
    TRY(sure__lay_out_segments(job, groups, size, context, &ballot->starts));
    TRY(ALLOCATE(&job->pool, &ballot->votes, ballot->starts[groups]));
    sure__for_segments(job, ballot->starts, groups, open_group,
                       &(BallotOpening){ballot, pose, context});
    return run_votes(oracle, ballot->votes, ballot->starts[groups]);
}

/* Randomised incremental construction (Clarkson and Shor, "Applications of Random Sampling in
 * Computational Geometry, II", 1989), in rounds, in 2D or 3D.
 *
 * Each point walks through the hull's history, and is inserted if it ends up outside. As many
 * points walk at a time as have been finished, and insertions run side by side with them in the
 * same rounds. A WalkStrategy says how to walk and how sure to be. The expected number of tests for
 * one point at a time is O(n log n), and O(n) when few points are ever on the hull. */
#pragma once

#include "noisy/corners.h"
#include "noisy/incremental/history_walk.h"
#include "noisy/incremental/initial_simplex.h"

typedef struct Incremental Incremental;

/* The first two functions run on any thread. Each opens the walk's next votes, or ends the walk,
 * or leaves it to add_votes. */
typedef struct {
    /* For a walk that has just come to its simplex. Its votes are closed. */
    void (*begin)(const Incremental *hull, Walk *walk, void *state, Vote *votes);
    /* For a walk whose one vote has closed; or if it has several, after each round. */
    void (*advance)(const Incremental *hull, Walk *walk, void *state, Vote *votes);
    size_t state_size; /* of what it keeps beside each walk */

    /* The others may be NULL. The first is called between rounds. */
    sure_status (*review)(const Incremental *hull);
    /* If walks have several votes: appends more for just the next round, and reads them after it.
     */
    sure_status (*add_votes)(const Incremental *hull, Votes *votes);
    void (*read_votes)(const Incremental *hull, const Vote *votes);
} WalkStrategy;

/* How votes of one kind have come out. */
typedef struct {
    uint64_t yeses, noes;
} AnswerCounts;

struct Incremental {
    /* Set by the algorithm. */
    Oracle *oracle;
    sure_question_kind orientation;
    const WalkStrategy *strategy;
    void *context;
    bool certain;    /* what a walk finds can be relied on without another vote */
    bool tolerant;   /* a point whose answers do not fit is left out, and breaks nothing */
    bool has_failed; /* an earlier guess has failed */
    bool is_wide;    /* each walk has room for a vote on every side */
    double risk;     /* the allowed chance of a wrong vote about the hull, each time it doubles */

    Triangulation triangulation;
    Walks walks;               /* those that are under way, */
    Votes votes;               /* their votes, */
    ARRAY(char) states;        /* and the strategy's states */
    Walks waiting;             /* those outside */
    Walks backlog;             /* those that have yet to be taken up again, in random order */
    Marks marks;               /* scratch */
    Ids stopped;               /* scratch */
    size_t settled;            /* points done with */
    AnswerCounts first_facets; /* whether a point sees the facet that its walk came to, */
    AnswerCounts near_facets;  /* and those round it */
    bool broken;               /* votes have contradicted each other; only a new start helps */
};

/* voting_walk.c: a strategy that takes each vote for right, and its context. */
extern const WalkStrategy sure__voting_walk;

typedef struct {
    Lead lead;
    bool *discarded; /* NULL, or for each point: it is set for those found inside */
} VotingWalk;

/* Starts, or starts again, from a simplex that spans the hull's dimension. */
sure_status sure__incremental_start(Incremental *hull, const InitialSimplex *initial);

/* Adds the backlog and some points, which must be in random order, until all are in or the hull is
 * broken. The points of the initial simplex are passed over. */
sure_status sure__incremental_add(Incremental *hull, const InitialSimplex *initial,
                                  const Id *points, size_t count);

/* Makes room for so many walks at a time, so that their lists need not move as they grow. */
sure_status sure__reserve_walks(Incremental *hull, size_t count);

/* Sets walks going from their simplices. The next incremental_add takes them on. */
sure_status sure__incremental_launch(Incremental *hull, const Walk *walks, size_t count);

/* The same for points, from the root. Those of the initial simplex are passed over. */
sure_status sure__incremental_admit(Incremental *hull, const InitialSimplex *initial,
                                    const Id *points, size_t count);

/* Takes the walks that have stopped off the list. Those outside the hull wait to be inserted. */
sure_status sure__collect_walks(Incremental *hull);

/* The strategy's state for hull->walks.items[task]. */
static inline void *strategy_state(const Incremental *hull, size_t task) {
    return hull->states.items + task * hull->strategy->state_size;
}

static inline size_t votes_per_walk(const Incremental *hull) {
    return hull->is_wide ? (size_t)dimension_of(hull->orientation) + 1 : 1;
}

static inline Vote *votes_of_walk(const Incremental *hull, size_t task) {
    return hull->votes.items + task * votes_per_walk(hull);
}

/* A vote about the hull's structure, at its present size. The rarer an answer has been, the less
 * often it can be missed, and so the smaller a lead will do for the other. */
Vote sure__incremental_vote(const Incremental *hull, AnswerCounts counts);

void sure__incremental_release(Incremental *hull);

/* Votes on which edges are sharp, and merges the facets into faces. */
static inline sure_status find_corners(const Incremental *hull, FaceList *faces) {
    return sure__vote_on_faces(hull->oracle, &hull->triangulation, hull->orientation,
                               sure__incremental_vote(hull, (AnswerCounts){0}).test,
                               !hull->certain && !hull->has_failed, faces);
}

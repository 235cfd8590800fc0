/* A point's walk through a placing triangulation (see mesh/placing_triangulation.h), one question
 * at a time, so that any number of walks can share rounds. A wrong answer is only a step aside: the
 * walk heads for its point from wherever it is. */
#pragma once

#include "mesh/placing_triangulation.h"
#include "oracle/question.h"

typedef enum {
    WALK_GOING,     /* sides of the simplex are left to test */
    WALK_INSIDE,    /* the point seems to be in the closed simplex */
    WALK_OUTSIDE,   /* the simplex is a ghost that the point seems to see */
    WALK_SETTLED,   /* the point is no corner, and is done with */
    WALK_DUPLICATE, /* the point equals the vertex opposite `side`, and has the lower index */
    WALK_LOST,      /* the answers do not fit the triangulation */
    WALK_NEEDLESS   /* the point is a vertex from the start */
} WalkStatus;

typedef struct {
    Id point;
    Id simplex, from; /* `from` is the neighbour that it came from, or NO_ID */
    Id stand_in;      /* NO_ID, unless the point is a vertex: see walk_round_vertex */
    uint32_t steps;
    uint8_t state;    /* a WalkStatus */
    uint8_t untested; /* a bit for each side */
    uint8_t side;     /* the one in question */
    uint8_t retries;  /* for the algorithm to count */
} Walk;

typedef ARRAY(Walk) Walks;

static inline Walk walk_from_root(Id point) {
    return (Walk){.point = point, .simplex = 0, .from = NO_ID, .stand_in = NO_ID};
}

/* A walk for the vertex at one corner of a simplex, which lies inside the hull. It goes through the
 * simplices round that vertex, with a neighbouring point standing in for it, and ends in the one
 * that then holds it. */
Walk sure__walk_round_vertex(const Triangulation *triangulation, Id simplex, int corner);

/* For a walk that has just come to its simplex: a bit for each side that the point may be beyond,
 * if the steps so far were right. */
static inline unsigned walk_open_sides(const Walk *walk) {
    return walk->state == WALK_GOING ? walk->untested | 1U << walk->side : 0;
}

/* The side that a walk came in by, if it came from a neighbour. Any is as likely as another, so
 * this takes no branch. */
static inline int walk_entrance(const Triangulation *triangulation, const Walk *walk) {
    const Id *neighbor = triangulation->simplices.items[walk->simplex].neighbor;
    return __builtin_ctz((unsigned)(neighbor[0] == walk->from) |
                         (unsigned)(neighbor[1] == walk->from) << 1 |
                         (unsigned)(neighbor[2] == walk->from) << 2 | 1U << 3);
}

/* Takes up a walk at its simplex, which may have changed from a ghost since it got there. */
void sure__walk_resume(const Triangulation *triangulation, Walk *walk);

/* Steps across one side. */
void sure__walk_cross(const Triangulation *triangulation, Walk *walk, int side);

/* Goes on with the answer to ask_beyond for walk->side. */
void sure__walk_answer(const Triangulation *triangulation, Walk *walk, bool beyond);

/* As simplex_points, for a walk's simplex, with its stand-in. */
void sure__walk_corners(const Triangulation *triangulation, const Walk *walk, Id points[4]);

/* Is the point strictly on the inner side of one side of a simplex? For the base of a ghost: does
 * it see that facet? */
static inline sure_question ask_within(sure_question_kind orientation, const Id corners[4],
                                       int side, Id point) {
    Id points[4];
    for (int i = 0; i < 4; i++) /* without a branch: any side is as likely as another */
        points[i] = corners[i] ^ ((corners[i] ^ point) & -(Id)(i == side));
    return ask_orientation(orientation, points);
}

/* Is the walk's point strictly beyond walk->side? */
sure_question sure__ask_beyond(const Triangulation *triangulation, sure_question_kind orientation,
                               const Walk *walk);

/* One level of Reif and Sen's recursion (the paper's Appendices C.2 and E.1), for all its problems
 * at once. A stage that meets contradictory votes fails that problem, and later ones skip it. */
#pragma once

#include "paper/hull3d/samples.h"

/* Side i of a cone is the wall from its corner i to the next. */
typedef struct {
    Id wall;       /* the direction, as seen from this cone */
    Id contour;    /* in `contours`; the two cones at a wall share it */
    bool reversed; /* the contour is the neighbouring cone's, and runs the other way */
} ConeSide;

typedef struct {
    Id sample;
    Id perturbed;  /* its base is in this one's face */
    Id corners[3]; /* facets of the sample, counter-clockwise round the perturbed point */
    ConeSide sides[3];
    Span entries; /* the edges that come in through a wall and end inside, ascending */
    Id child;     /* or NO_ID if no vertex is inside */
} Cone;

typedef ARRAY(Cone) Cones;

/* The halfspaces that a ray from the apex meets first, as it moves along a wall. */
typedef struct {
    Id cone, side;  /* along which it runs forwards */
    Id ends[2];     /* the first and the last of them; NO_ID if its problem has failed */
    Span survivors; /* the others that cut off the vertex of those two, ascending */
    Span traced;    /* the contour itself */
} Contour;

typedef struct {
    Recursion *recursion;
    Problem *problems;
    size_t count;
    SampleHulls samples; /* one for each problem */
    Conflicts conflicts;
    Cones cones;
    ARRAY(Contour) contours;
    Ids survivors, traced;
    KeyedArray entries;
    Problems children;
} Division;

/* The stages, in their order. */

/* polling.c: one good sample for each problem. */
sure_status sure__choose_samples(Division *division);

/* cones.c: the cones of the samples, with their walls and empty contours. */
sure_status sure__raise_cones(Division *division);

/* chords.c: finds the ends and the survivors of each contour. *states has a byte for each
 * survivor, which may show that it is not on the contour. */
sure_status sure__thin_walls(Division *division, uint8_t **states);
enum { OFF_CONTOUR = UINT8_MAX };

/* contours.c */
sure_status sure__trace_contours(Division *division);

/* prune.c: makes the children. */
sure_status sure__prune_cones(Division *division);

/* assemble.c: makes each problem's result from its children's. */
sure_status sure__assemble_results(Division *division);

/* Appends the cones of one of some samples, without their sides. */
sure_status sure__list_cones(const Recursion *recursion, const Problem *problem,
                             const SampleHull *sample, const Conflicts *conflicts, Pool *pool,
                             Cones *cones);

static inline Problem *problem_of(const Division *division, const Cone *cone) {
    return &division->problems[cone->sample];
}

static inline const Contour *contour_of(const Division *division, ConeSide side) {
    return &division->contours.items[side.contour];
}

static inline size_t contour_size(const Division *division, ConeSide side) {
    return contour_of(division, side)->traced.count;
}

static inline Id contour_at(const Division *division, ConeSide side, size_t i) {
    Span traced = contour_of(division, side)->traced;
    return division->traced.items[traced.begin + (side.reversed ? traced.count - 1 - i : i)];
}

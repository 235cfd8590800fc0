/* A placing triangulation in any dimension, grown by votes.
 *
 * Each facet of its boundary has a ghost: a simplex whose last vertex is NO_ID. A point sees the
 * facet if the ghost is positively oriented with the point in that place, as all other simplices
 * are. Wrong votes can bend it, but every side always has one neighbour, with the same vertices. */
#pragma once

#include "oracle/vote.h"

/* The lead of each vote that shapes it. All together are wrong with probability at most `delta`; or
 * if that is 0, each with `error`. */
typedef struct {
    double delta, planned, error;
    uint64_t opened;
} Firmness;

Lead sure__next_lead(const Oracle *oracle, Firmness *firmness);

/* A side is numbered as the vertex opposite, by its place in `vertices`. */
typedef struct {
    Oracle *oracle;
    Firmness *firmness;
    size_t width, ghosts;
    Ids vertices, across; /* for each side: the same side of the neighbour */
} Placing;

static inline size_t placed_count(const Placing *placing) {
    return placing->vertices.count / placing->width;
}

static inline const Id *placed_at(const Placing *placing, size_t simplex) {
    return placing->vertices.items + simplex * placing->width;
}

static inline Id placed_neighbor(const Placing *placing, size_t simplex, size_t place) {
    return placing->across.items[simplex * placing->width + place] / (Id)placing->width;
}

static inline bool is_ghost_simplex(const Placing *placing, size_t simplex) {
    return placed_at(placing, simplex)[placing->width - 1] == NO_ID;
}

/* Is the simplex positively oriented with the point in the place of one vertex; or if `negatively`,
 * that way? */
sure_question sure__ask_in_place(const Placing *placing, Id simplex, size_t place, Id point,
                                 bool negatively);

/* Makes its first simplex of some of the points, the first ones if it can. It stays empty if none
 * is found. */
sure_status sure__start_placing(Placing *placing, const Id *points, size_t count);

/* Adds a point that sees just these ghosts, which are marked. It does nothing if no point can. */
sure_status sure__place_point(Placing *placing, Id point, const Ids *visible, const uint8_t *marks,
                              bool *is_placed);

void sure__placing_release(Placing *placing);

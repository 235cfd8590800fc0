/* The placing triangulation, in 2D or 3D. The noisy incremental hulls and the exact route's
 * fallback grow it.
 *
 * Each facet of the hull is the base of a ghost: a simplex whose apex is at infinity. Placing a
 * point makes it the apex of the ghosts that it sees, and raises new ghosts round their horizon. No
 * simplex is ever removed, so the triangulation is also the hull's history (Clarkson, Mehlhorn and
 * Seidel, "Four Results on Randomized Incremental Constructions", 1993).
 *
 * To locate a point, start in simplex 0 and cross any side that the point lies strictly beyond. The
 * walk ends in a simplex that holds the point, or in a ghost that it sees. Lift each vertex far
 * above those before it: the triangulation becomes convex, and the height of the current simplex's
 * plane at the point rises with each step. So the walk never returns, and the point sees the base
 * of each simplex on the way, which therefore needs no test. In random order a point sees O(log n)
 * facets in all of history, on average.
 *
 * Only facets that a point sees strictly are covered, so no simplex is flat, whatever the input.
 * This file is pure topology: it is told what a point sees, and stays sound if it is told
 * wrongly. */
#pragma once

#include "base/radix_sort.h"

/* Positively oriented. Vertex 0 is the apex. Side i lies opposite vertex i, so side 0 is the base,
 * and a point is beyond side i if putting it in the place of vertex i turns the simplex over. */
typedef struct {
    Id vertex[4];
    Id neighbor[4];
} Simplex;

typedef struct {
    int dimension;
    ARRAY(Simplex) simplices;
    Ids points;         /* the point at each vertex; an equal one may be put in its place */
    size_t facet_count; /* how many simplices are ghosts */
} Triangulation;

static inline bool is_ghost(const Simplex *simplex) {
    return simplex->vertex[0] == NO_ID;
}

/* The points at a simplex's vertices, with NO_ID for a ghost's apex. */
static inline void simplex_points(const Triangulation *triangulation, Id simplex, Id points[4]) {
    for (int i = 0; i < 4; i++) {
        Id vertex = triangulation->simplices.items[simplex].vertex[i];
        points[i] = vertex == NO_ID ? NO_ID : triangulation->points.items[vertex];
    }
}

/* The side of `simplex` that it shares with `neighbor`, which must be one. */
static inline int side_towards(const Simplex *simplex, Id neighbor) {
    int side = 0;
    while (side < 3 && simplex->neighbor[side] != neighbor)
        side++;
    ASSERT(simplex->neighbor[side] == neighbor);
    return side;
}

/* The vertex of the facet across `side` of a ghost that the two facets do not share. */
static inline Id vertex_across(const Triangulation *triangulation, Id ghost, int side) {
    const Simplex *simplices = triangulation->simplices.items;
    const Simplex *other = &simplices[simplices[ghost].neighbor[side]];
    return other->vertex[side_towards(other, ghost)];
}

/* The sides 1, 2, 3 of a 3D ghost, cyclically. */
static inline int next_side(int side) {
    return side % 3 + 1;
}

/* Starts, or starts again, from dimension + 1 points in positive orientation. The triangulation
 * must be all zero the first time. */
sure_status sure__triangulation_start(Job *job, Triangulation *triangulation, int dimension,
                                      const Id *points);

/* What placing a point changes: the distinct ghosts that it sees, and their horizon. That is their
 * sides towards other ghosts, each as 4 ghost + side. */
typedef struct {
    const Id *seen, *horizon;
    size_t seen_count, horizon_count;
} Cavity;

/* Puts a horizon in cyclic order. False if it is not that of a region that a point could see: a
 * disk in 3D, or an arc in 2D. `scratch` has room for twice its count. */
bool sure__order_horizon(const Triangulation *triangulation, Id *horizon, size_t count,
                         Keyed *scratch);

/* Adds so many vertices and ghosts, which fill_cavity has yet to set. */
sure_status sure__triangulation_extend(Job *job, Triangulation *triangulation, size_t vertices,
                                       size_t ghosts, size_t covered);

/* Places the point of a new vertex, with the new ghosts from `first` on. It touches only the
 * cavity's ghosts and their neighbours, so cavities that share none can be filled at once. */
void sure__fill_cavity(const Triangulation *triangulation, Cavity cavity, Id vertex, Id first);

/* All of that for one point, which must truly see these ghosts. Their list is used up. */
sure_status sure__triangulation_place(Job *job, Triangulation *triangulation, Id point, Ids *seen);

void sure__triangulation_release(Job *job, Triangulation *triangulation);

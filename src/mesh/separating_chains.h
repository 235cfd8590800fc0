/* Point location among triangles in the xy-plane that fill a convex polygon, in O(log^2 n) time
 * whatever their shapes. It is built in linear time (Lee and Preparata, "Location of a Point in a
 * Planar Subdivision and Its Applications", 1977). */
#pragma once

#include "base/radix_sort.h"
#include "mesh/mesh.h"

/* It runs from left to right, between two levels. */
typedef struct {
    Id from, to; /* ranks */
    Id below, above;
} ChainEdge;

/* A triangle's level is its place from the bottom, from 1. Level 0 is under the polygon, and the
 * last one over it. A vertex's rank is its place from the left, and then from the bottom. */
typedef struct {
    size_t vertex_count, top;
    double *points; /* x and y for each rank */
    bool *is_rim;   /* likewise */
    Id *triangles;  /* for each level */
    Id *starts;     /* for each level: of the edges that the chain under it keeps */
    ChainEdge *edges;
} SeparatingChains;

/* Of a 3D mesh's triangles that turn counter-clockwise, or with a `sense` of -1, clockwise. There
 * must be one. */
sure_status sure__build_chains(Job *job, const Mesh *mesh, int sense, SeparatingChains *chains);
void sure__chains_release(Job *job, const SeparatingChains *chains);

typedef struct {
    int place;   /* in the polygon: SURE_INSIDE, SURE_ON or SURE_OUTSIDE */
    Id triangle; /* that holds the point, or has an edge on the rim that it is beyond */
} ChainPlace;

ChainPlace sure__search_chains(const SeparatingChains *chains, const double *point);

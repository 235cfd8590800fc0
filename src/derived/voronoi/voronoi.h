/* Voronoi cells in 2D and 3D. */
#pragma once

#include "derived/delaunay/triangulation.h"

/* Where a cell's part of each list ends. */
typedef struct {
    size_t corners, rays, neighbors, faces;
    double measure;
} CellEnds;

typedef struct {
    size_t end;    /* of its corners */
    size_t across; /* the neighbour, or SURE_NONE at the box */
} CellFace;

/* The lists of one cell after another. Corners are numbers into `points`. */
typedef struct {
    Doubles points, rays;
    Sizes corners, neighbors, face_corners;
    Marks is_open; /* for each neighbour: their face is unbounded */
    ARRAY(CellFace) faces;
    ARRAY(CellEnds) ends; /* for each site */
} Voronoi;

static inline CellEnds cell_start(const Voronoi *cells, size_t site) {
    return site > 0 ? cells->ends.items[site - 1] : (CellEnds){0};
}

static inline size_t face_start(const Voronoi *cells, size_t face) {
    return face > 0 ? cells->faces.items[face - 1].end : 0;
}

/* The box has the least coordinates and then the greatest, or is NULL. */
sure_status sure__find_voronoi(Job *job, const DelaunayMesh *mesh, size_t sites, const double *box,
                               Voronoi *cells);

sure_status sure__drop_unused_corners(Pool *pool, size_t dim, Voronoi *cells);

void sure__voronoi_move(Pool *from, Pool *to, const Voronoi *cells);

/* What is surely inside a hull, direction by direction: the chart for the culling kernels, and
 * under it a tree of finer cells for where a cloud crowds against the hull. */
#ifndef SURE_EXACT_ATLAS_H
#define SURE_EXACT_ATLAS_H

#include "geometry/marks.h"

/* A hull of full dimension, 2D or 3D. Its functions may be called from any thread. */
typedef struct {
    void *hull;
    int ambient;
    size_t facets, vertices; /* upper bounds */
    Box box;                 /* holds the vertices */
    /* Points at the facet's corners, or returns false if that number is not in use. */
    bool (*corners)(const void *hull, Id facet, const double *corners[3]);
    /* The facet that a ray seems to cross, searched from `near` (or NO_ID) for at most so many
     * steps. A wrong one only makes the atlas cull less. */
    Id (*aim)(const void *hull, const Lens *lens, Bearing ray, Id near, size_t steps);
    /* Exactly: whether the hull makes this point needless. `centre` is strictly inside. */
    bool (*absorbs)(void *hull, const double *centre, const Point *point, Id near);
} Body;

/* A square of directions on one face, cut into 16 cells; in 2D, a stretch. */
typedef struct {
    int face;
    double u, v, width; /* its low corner, and its side */
    Id near;            /* a facet in about that direction */
} Tile;

enum { TILE_CELLS = 16 };

/* Cell k of a tile that has `side` of them along u. */
static inline Tile cell_of_tile(Tile tile, int k, int side) {
    int i = k % side, j = k / side;
    double width = tile.width / side;
    return (Tile){tile.face, tile.u + i * width, tile.v + j * width, width, tile.near};
}

typedef struct {
    double lid[3]; /* as in a Lid */
    Id tile;       /* that cuts it finer, or NO_ID */
    Id near;
} Cell;

typedef struct {
    const Body *body;
    Chart chart;
    double steepness; /* no image y has a gauge over this times its largest coordinate */
    double blur;      /* bounds the rounding in the image of a vertex, and in a sum of such */
    ARRAY(Tile) tiles;
    ARRAY(Cell) cells; /* tile by tile */
} Atlas;

/* An atlas as fine as pays for culling so many points. If *drawn, its lens's centre is strictly
 * inside the body, and the atlas must be released. A body too thin for floating point gets none. */
sure_status atlas_draw(Job *job, const Body *body, size_t point_count, Atlas *atlas, bool *drawn);

/* Cuts cells finer where many of the marked points are not under their lids. */
sure_status atlas_refine(Job *job, Atlas *atlas, const Marks *marks);

/* The finest cell in a direction. */
const Cell *atlas_cell(const Atlas *atlas, Bearing bearing);

/* If so, the point is strictly inside the body. */
static inline bool is_under(const Cell *cell, Bearing bearing) {
    return bearing.depth * (cell->lid[0] + cell->lid[1] * bearing.u + cell->lid[2] * bearing.v) < 1;
}

/* u or v as a whole number of so many bits, for any value. */
static inline uint64_t bearing_position(double across, int bits) {
    double end = (double)(INT64_C(1) << bits), position = (across + 1) * (end / 2);
    return (uint64_t)(int64_t)(position > 0 ? (position < end - 1 ? position : end - 1) : 0);
}

void atlas_release(Job *job, Atlas *atlas);

#endif

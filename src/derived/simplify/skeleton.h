/* The edges of a hull on some of many points, as a list of neighbours for each point. */
#pragma once

#include "mesh/mesh.h"

typedef struct {
    Id begin, count;
} NeighborRange;

/* All zero is one that has yet to be started. */
typedef struct {
    NeighborRange
        *around; /* for each point: its stretch of `neighbors`, empty if it is no vertex */
    Ids neighbors, linked; /* the second has the points that have been given a stretch */
} Skeleton;

sure_status sure__skeleton_start(Job *job, size_t points, Skeleton *skeleton);

/* Makes it that of a mesh's facets. `points` has the point in each slot, or is NULL if those are
 * the same. If `wanted` is not NULL, only the points that it marks get their neighbours. */
sure_status sure__skeleton_link(Job *job, const Mesh *mesh, const size_t *points,
                                const uint8_t *wanted, Skeleton *skeleton);

static inline Id *neighbors_of(const Skeleton *skeleton, Id point) {
    return skeleton->neighbors.items + skeleton->around[point].begin;
}

static inline void skeleton_release(Job *job, Skeleton *skeleton) {
    FREE(&job->pool, skeleton->around, skeleton->neighbors.items, skeleton->linked.items);
    *skeleton = (Skeleton){0};
}

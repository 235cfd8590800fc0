/* Sorting the survivors by direction. The sort is stable, so duplicates keep their order. */
#include "exact/prefilter/prefilter.h"

#include "base/sort_keys.h"

/* A convex body with covariance 1 is within sqrt(15) of its mean. */
#define OUTLYING_DEPTH 8

typedef struct {
    const Whitening *whitening;
    Keyed *order;
} MortonKeys;

static uint64_t place_of(CubeCoordinates ray) {
    uint64_t u = position_of(ray.u) >> (POSITION_BITS - CURVE_BITS);
    uint64_t v = position_of(ray.v) >> (POSITION_BITS - CURVE_BITS);
    uint64_t part = (uint64_t)(ray.depth < OUTLYING_DEPTH) << 3 | (uint64_t)ray.face;
    return part << 2 * CURVE_BITS | spread_by_two(v) << 1 | spread_by_two(u);
}

static void make_keys(void *context, const PointBatch *batch) {
    const MortonKeys *keys = context;
    CubeCoordinates rays[BATCH_POINTS];
    sure__cube_coordinates(keys->whitening, batch->points, batch->count, rays);
    for (size_t i = 0; i < batch->count; i++) {
        uint64_t index = batch->points[i].index;
        keys->order[batch->rank + i] =
            (Keyed){place_of(rays[i]) << HIGH_INDEX_BITS | index >> 32, (Id)index};
    }
}

sure_status sure__morton_order(Job *job, const CubeMap *map, const PointSet *set,
                               MortonOrder *order) {
    TRY(sure__check_working_set(job, set->count));
    *order = (MortonOrder){set->sample->array, .count = set->count};
    TRY(ALLOCATE(&job->pool, &order->items, set->count));
    sure__point_set_visit(job, set, 1, make_keys,
                          &(MortonKeys){&map->coarse.whitening, order->items});
    TRY(sure__sort_keyed(job, order->items, order->count));
    while (order->outliers < order->count && order->items[order->outliers].key >> 63 == 0)
        order->outliers++;
    return SURE_OK;
}

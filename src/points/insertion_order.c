/* The curve runs through the ranks of the coordinates, so its cells stay evenly filled whatever the
 * clusters and outliers. */
#include "points/insertion_order.h"

#include "base/parallel.h"
#include "base/sort_keys.h"

enum { GRAIN = 1 << 13, MOST_TAILS = 30, PHASE_SHIFT = 58 };

typedef struct {
    const Cloud *cloud;
    Random random;
    int axes, doublings, axis;
    Keyed *order;
    uint64_t *keys; /* for each point */
} Ordering;

static void key_by_axis(void *context, size_t begin, size_t end) {
    const Ordering *ordering = context;
    for (size_t i = begin; i < end; i++)
        ordering->order[i] =
            (Keyed){ordered_bits(cloud_point(ordering->cloud, i)[ordering->axis]), (Id)i};
}

/* Equal coordinates get the rank of the first in their piece, so a grid's rows stay together. */
static void add_ranks(void *context, size_t begin, size_t end) {
    const Ordering *ordering = context;
    for (size_t i = begin, rank = begin; i < end; i++) {
        rank = ordering->order[i].key == ordering->order[rank].key ? rank : i;
        uint64_t *key = &ordering->keys[ordering->order[i].id];
        uint64_t spread = ordering->axes == 2
                              ? spread_by_two(rank)
                              : spread_by_three(((uint64_t)rank << 16) / ordering->cloud->count);
        *key = (ordering->axis == 0 ? 0 : *key) | spread << ordering->axis;
    }
}

static void key_by_phase(void *context, size_t begin, size_t end) {
    const Ordering *ordering = context;
    Random random = random_branch(ordering->random, begin);
    for (size_t i = begin; i < end; i++) {
        int tails = __builtin_ctzll(random_bits(&random) | UINT64_C(1) << MOST_TAILS);
        uint64_t phase = (uint64_t)(MOST_TAILS - tails / ordering->doublings);
        ordering->order[i] = (Keyed){phase << PHASE_SHIFT | ordering->keys[i], (Id)i};
    }
}

sure_status sure__insertion_order(Job *job, const Cloud *cloud, int axes, int doublings,
                                  Keyed **order) {
    size_t count = cloud->count;
    Ordering ordering = {cloud, {random_bits(&job->random)}, axes, .doublings = doublings};
    TRY(ALLOCATE(&job->pool, &ordering.order, count));
    TRY(ALLOCATE(&job->pool, &ordering.keys, count));
    for (; ordering.axis < axes; ordering.axis++) {
        sure__parallel_for(job, count, GRAIN, key_by_axis, &ordering);
        TRY(sure__sort_keyed(job, ordering.order, count));
        sure__parallel_for(job, count, GRAIN, add_ranks, &ordering);
    }
    sure__parallel_for(job, count, GRAIN, key_by_phase, &ordering);
    FREE(&job->pool, ordering.keys);
    *order = ordering.order;
    return sure__sort_keyed(job, ordering.order, count);
}

size_t sure__end_of_phase(const Keyed *order, size_t begin, size_t count) {
    size_t end = begin;
    while (end < count && order[end].key >> PHASE_SHIFT == order[begin].key >> PHASE_SHIFT)
        end++;
    return end;
}

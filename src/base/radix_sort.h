/* Stable radix sort of ids by 64-bit keys, in linear time. */
#pragma once

#include "base/job.h"

typedef struct {
    uint64_t key;
    Id id;
} Keyed;

typedef ARRAY(Keyed) KeyedArray;

/* For an edge between two ids, whichever way it runs. */
static inline uint64_t edge_key(Id a, Id b) {
    return (uint64_t)min_size(a, b) << 32 | max_size(a, b);
}

/* How many of some sorted items have a key less than this one. */
static inline size_t keys_under(const Keyed *items, size_t count, uint64_t key) {
    size_t low = 0;
    while (low < count) {
        size_t middle = low + (count - low) / 2;
        if (items[middle].key < key)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

/* On all the job's threads. */
sure_status sure__sort_keyed(Job *job, Keyed *items, size_t count);

/* On this thread, with room for `count` more items. */
void sure__sort_keyed_here(Keyed *items, Keyed *scratch, size_t count);

/* A stable counting sort on all threads. Each piece of a loop counts its items by bucket,
 * counting_sort_place turns the counts into positions, and each piece then scatters its items
 * there. */
typedef struct {
    size_t grain, pieces, buckets;
    Id *starts; /* of each bucket, and then the end; the one block to release */
    Id *places; /* a row for each piece */
} CountingSort;

/* All tallies start at 0. */
sure_status sure__counting_sort_start(Job *job, size_t count, size_t buckets,
                                      CountingSort *counting);
void sure__counting_sort_place(const CountingSort *counting);

/* The row of the piece that begins at this item. */
static inline Id *counting_sort_row(const CountingSort *counting, size_t begin) {
    return counting->places + begin / counting->grain * counting->buckets;
}

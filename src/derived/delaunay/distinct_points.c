#include "derived/delaunay/distinct_points.h"

static size_t hash_of_point(const sure_array *array, size_t index) {
    Point point = array_point(array, index);
    Random hash = {0};
    for (int axis = 0; axis < 3; axis++)
        hash.state = random_bits(&hash) ^ bits_of(point.xyz[axis] + 0.0);
    return (size_t)random_bits(&hash);
}

/* The table has a slot, and above that some bits of its hash. */
sure_status sure__list_distinct(Job *job, const Embedding *space, size_t first[4],
                                Polytope *found) {
    enum { AHEAD = 16 };
    if (space->count > MAX_POINTS)
        return SURE_ERROR_TOO_LARGE;
    size_t mask = ((size_t)2 << bit_length(space->count)) - 1, indices[4], hashes[AHEAD] = {0};
    Id *table;
    memcpy(indices, first, sizeof indices);
    TRY(ALLOCATE_FILLED(&job->pool, &table, mask + 1, 0xff));
    TRY(ALLOCATE(&job->pool, &found->indices, space->count));
    for (size_t next = 0; next < space->count + AHEAD; next++) {
        size_t index = next - AHEAD, hash = hashes[next % AHEAD], place = hash & mask;
        if (next < space->count)
            __builtin_prefetch(
                &table[(hashes[next % AHEAD] = hash_of_point(&space->array, next)) & mask]);
        if (next < AHEAD)
            continue;
        while (table[place] != NO_ID &&
               ((table[place] ^ (Id)hash) > mask ||
                !sure__are_equal_points(NULL, space, index, found->indices[table[place] & mask])))
            place = (place + 1) & mask;
        Point point = array_point(&space->array, index);
        if (table[place] == NO_ID && is_finite_point(&point)) {
            table[place] = (Id)((hash & ~mask) | found->vertex_count);
            found->indices[found->vertex_count++] = index;
        }
        for (int i = 0; i < 4; i++)
            first[i] = indices[i] == index ? table[place] & mask : first[i];
    }
    FREE(&job->pool, table);
    return SURE_OK;
}

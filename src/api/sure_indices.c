/* A result that is a list of indices. */
#include "api/results.h"

sure_status sure__indices_reserve(sure_indices *indices, size_t count) {
    indices->count = count;
    return ALLOCATE(&indices->outcome.pool, &indices->items, count);
}

size_t sure_indices_count(const sure_indices *indices) {
    return indices->count;
}

const size_t *sure_indices_items(const sure_indices *indices) {
    return indices->items;
}

size_t sure_indices_candidate_range_count(const sure_indices *indices) {
    return indices->candidates.count;
}

const sure_range *sure_indices_candidate_ranges(const sure_indices *indices) {
    return indices->candidates.items;
}

const sure_range *sure_indices_ranks(const sure_indices *indices) {
    return indices->ranks;
}

const sure_stats *sure_indices_stats(const sure_indices *indices) {
    return &indices->outcome.stats;
}

void sure_indices_free(sure_indices *indices) {
    sure__free_result(indices);
}

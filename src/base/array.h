/* The growable array. All zero is an empty one. The macros evaluate `array` more than once. */
#pragma once

#include "base/memory.h"

#include <string.h>

#define ARRAY(Type)                                                                                \
    struct {                                                                                       \
        Type *items; /* NOLINT(bugprone-macro-parentheses): a type */                              \
        size_t count, capacity;                                                                    \
    }

/* Makes room for `wanted` items in all. Yields a sure_status. */
#define RESERVE(pool, array, wanted)                                                               \
    ((wanted) <= (array)->capacity                                                                 \
         ? SURE_OK                                                                                 \
         : ((array)->items = array_grow(pool, (array)->items, &(array)->capacity, wanted,          \
                                        sizeof *(array)->items),                                   \
            (wanted) <= (array)->capacity ? SURE_OK : SURE_ERROR_MEMORY))

/* Appends one item. Yields a sure_status. */
#define PUSH(pool, array, ...)                                                                     \
    (RESERVE(pool, array, (array)->count + 1) == SURE_OK                                           \
         ? ((array)->items[(array)->count] = (__VA_ARGS__), (array)->count++, SURE_OK)             \
         : SURE_ERROR_MEMORY)

/* Frees the items and leaves an empty array. */
#define RELEASE(pool, array)                                                                       \
    (FREE(pool, (array)->items), (array)->items = NULL, (array)->count = (array)->capacity = 0)

/* Returns the grown block, or on failure the old one with *capacity unchanged. */
static inline void *array_grow(Pool *pool, void *items, size_t *capacity, size_t wanted,
                               size_t size) {
    size_t room = *capacity < 8 ? 16 : 2 * *capacity;
    if (room < wanted)
        room = wanted;
    void *grown = sure__pool_resize(pool, items, room, size);
    if (!grown)
        return items;
    *capacity = room;
    return grown;
}

/* The number of a point, vertex or simplex inside an algorithm. */
typedef uint32_t Id;
typedef ARRAY(Id) Ids;
typedef ARRAY(size_t) Sizes;
typedef ARRAY(double) Doubles;
typedef ARRAY(sure_range) Ranges;

#define NO_ID UINT32_MAX

/* Makes an array hold 0, 1, ..., count - 1. */
static inline sure_status list_ids(Pool *pool, size_t count, Ids *ids) {
    TRY(RESERVE(pool, ids, count));
    for (ids->count = 0; ids->count < count; ids->count++)
        ids->items[ids->count] = (Id)ids->count;
    return SURE_OK;
}

/* Appends a later range, as part of the last if they touch. */
static inline sure_status extend_ranges(Pool *pool, Ranges *ranges, sure_range range) {
    if (ranges->count == 0 || ranges->items[ranges->count - 1].last + 1 != range.first)
        return PUSH(pool, ranges, range);
    ranges->items[ranges->count - 1].last = range.last;
    return SURE_OK;
}

/* The most points that an algorithm takes: six half-edges for each must have an Id. */
#define MAX_POINTS ((size_t)1 << 29)

/* A stretch of some array. */
typedef struct {
    size_t begin, count;
} Span;

static inline size_t end_of(Span span) {
    return span.begin + span.count;
}

/* The number of binary digits of a value: as many halvings as take it to 0. */
static inline size_t bit_length(uint64_t value) {
    return value == 0 ? 0 : 64 - (size_t)__builtin_clzll(value);
}

static inline uint64_t bits_of(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline double double_of(uint64_t bits) {
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static inline size_t min_size(size_t a, size_t b) {
    return a < b ? a : b;
}

static inline size_t max_size(size_t a, size_t b) {
    return a > b ? a : b;
}

static inline uint64_t min_count(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

static inline uint64_t max_count(uint64_t a, uint64_t b) {
    return a > b ? a : b;
}

/* SIZE_MAX if it would be more. */
static inline size_t saturated_product(uint64_t a, uint64_t b) {
    size_t product;
    return __builtin_mul_overflow(a, b, &product) ? SIZE_MAX : product;
}

/* For qsort and bsearch. */
static inline int compare_sizes(const void *a, const void *b) {
    size_t left = *(const size_t *)a, right = *(const size_t *)b;
    return (left > right) - (left < right);
}

static inline void swap_ids(Id *a, Id *b) {
    Id held = *a;
    *a = *b;
    *b = held;
}

static inline void reverse_ids(Id *ids, size_t count) {
    for (size_t i = 0; i < count / 2; i++)
        swap_ids(&ids[i], &ids[count - 1 - i]);
}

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

/* As RESERVE, for an array whose items are all to be overwritten: it copies none. */
#define RENEW(pool, array, wanted)                                                                 \
    ((wanted) <= (array)->capacity                                                                 \
         ? SURE_OK                                                                                 \
         : (RELEASE(pool, array), RESERVE(pool, array, (wanted) + (wanted) / 2)))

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

/* An ARRAY of any type. It is copied to and from a real one, so that no access has a wrong type. */
typedef ARRAY(char) AnyArray;

static inline AnyArray read_array(const void *array) {
    AnyArray copy;
    memcpy(&copy, array, sizeof copy);
    return copy;
}

/* Two of the same type. */
static inline void swap_arrays(void *a, void *b) {
    AnyArray held = read_array(a);
    memcpy(a, b, sizeof held);
    memcpy(b, &held, sizeof held);
}

/* Gives an ARRAY so many more items, which are not initialised. Returns the first of them, or NULL
 * if it cannot. */
static inline char *extend_array(Pool *pool, void *array, size_t more, size_t item_size) {
    AnyArray any = read_array(array);
    if (any.count + more > any.capacity || !any.items)
        any.items = array_grow(pool, any.items, &any.capacity, any.count + more, item_size);
    if (any.count + more > any.capacity || !any.items)
        return NULL;
    any.count += more;
    memcpy(array, &any, sizeof any);
    return any.items + (any.count - more) * item_size;
}

#define EXTEND(pool, array, more)                                                                  \
    (extend_array(pool, array, more, sizeof *(array)->items) ? SURE_OK : SURE_ERROR_MEMORY)

/* The number of a point, vertex or simplex inside an algorithm. */
typedef uint32_t Id;
typedef ARRAY(Id) Ids;
typedef ARRAY(uint8_t) Marks;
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

/* How many of some ascending ids are less than this one. */
static inline size_t ids_under(const Id *ids, size_t count, Id id) {
    size_t low = 0;
    while (low < count) {
        size_t middle = low + (count - low) / 2;
        if (ids[middle] < id)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

/* The pairs i < j of any things are numbered j (j - 1) / 2 + i. This counts those under `count`. */
static inline size_t pair_count(size_t count) {
    return count % 2 ? count / 2 * count : count / 2 * (count - 1);
}

/* The j of the pair with this number. */
static inline size_t later_of_pair(size_t pair) {
    size_t j = (size_t)__builtin_sqrt(2 * (double)pair);
    return j + (pair_count(j + 1) <= pair);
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

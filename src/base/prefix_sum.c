/* Blocked parallel prefix sums (Blelloch, "Prefix Sums and Their Applications", 1990). One pass
 * totals each piece, and a second finishes each piece from the sum of those before it. */
#include "base/parallel.h"

enum { MOST_PIECES = 512, LEAST_GRAIN = 1 << 12 };

typedef struct {
    size_t grain;
    size_t totals[MOST_PIECES];
    size_t *values;
    const void *from;
    void *to;
    const uint8_t *marks;
    uint8_t wanted;
    size_t item_size;
} Scan;

/* The first pass. Leaves the sum of those before each piece, and returns that of all. */
static size_t total_pieces(const Job *job, Scan *scan, size_t count, LoopBody *total) {
    scan->grain = max_size(LEAST_GRAIN, piece_count(count, MOST_PIECES));
    sure__parallel_for(job, count, scan->grain, total, scan);
    size_t sum = 0;
    for (size_t piece = 0; piece < piece_count(count, scan->grain); piece++) {
        size_t own = scan->totals[piece];
        scan->totals[piece] = sum;
        sum += own;
    }
    return sum;
}

static size_t run_scan(const Job *job, Scan *scan, size_t count, LoopBody *total,
                       LoopBody *finish) {
    size_t sum = total_pieces(job, scan, count, total);
    sure__parallel_for(job, count, scan->grain, finish, scan);
    return sum;
}

static void sum_piece(void *context, size_t begin, size_t end) {
    Scan *scan = context;
    size_t sum = 0;
    for (size_t i = begin; i < end; i++) {
        size_t own = scan->values[i];
        scan->values[i] = sum;
        sum += own;
    }
    scan->totals[begin / scan->grain] = sum;
}

static void offset_piece(void *context, size_t begin, size_t end) {
    Scan *scan = context;
    size_t offset = scan->totals[begin / scan->grain];
    for (size_t i = begin; i < end; i++)
        scan->values[i] += offset;
}

size_t sure__prefix_sums(const Job *job, size_t *values, size_t count) {
    Scan scan;
    scan.values = values;
    return run_scan(job, &scan, count, sum_piece, offset_piece);
}

static void count_piece(void *context, size_t begin, size_t end) {
    Scan *scan = context;
    size_t kept = 0;
    for (size_t i = begin; i < end; i++)
        kept += ((const Id *)scan->from)[i] != NO_ID;
    scan->totals[begin / scan->grain] = kept;
}

static void copy_piece(void *context, size_t begin, size_t end) {
    const Scan *scan = context;
    const Id *from = scan->from;
    Id *to = (Id *)scan->to + scan->totals[begin / scan->grain];
    for (size_t i = begin; i < end; i++)
        if (from[i] != NO_ID)
            *to++ = from[i];
}

size_t sure__compact(const Job *job, const Id *from, size_t count, Id *to) {
    Scan scan;
    scan.from = from;
    scan.to = to;
    return run_scan(job, &scan, count, count_piece, copy_piece);
}

static void count_marks(void *context, size_t begin, size_t end) {
    Scan *scan = context;
    uint32_t kept = 0;
    for (size_t i = begin; i < end; i++)
        kept += scan->marks[i] == scan->wanted;
    scan->totals[begin / scan->grain] = kept;
}

/* A run of marked items is copied at once. */
static void select_piece(void *context, size_t begin, size_t end) {
    const Scan *scan = context;
    const uint8_t *marks = scan->marks, *found;
    size_t size = scan->item_size, place = scan->totals[begin / scan->grain];
    while (begin < end && (found = memchr(marks + begin, scan->wanted, end - begin))) {
        size_t first = (size_t)(found - marks);
        for (begin = first; begin < end && marks[begin] == scan->wanted; begin++)
            if (!scan->from)
                ((Id *)scan->to)[place + begin - first] = (Id)begin;
        if (scan->from)
            memcpy((char *)scan->to + place * size, (const char *)scan->from + first * size,
                   (begin - first) * size);
        place += begin - first;
    }
}

sure_status sure__select(Job *job, const void *items, const uint8_t *marks, size_t count,
                         uint8_t wanted, void *array, size_t item_size) {
    Scan scan;
    scan.from = items;
    scan.marks = marks;
    scan.wanted = wanted;
    scan.item_size = item_size;
    size_t selected = total_pieces(job, &scan, count, count_marks);
    if (selected == 0)
        return SURE_OK;
    scan.to = extend_array(&job->pool, array, selected, item_size);
    if (!scan.to)
        return SURE_ERROR_MEMORY;
    sure__parallel_for(job, count, scan.grain, select_piece, &scan);
    return SURE_OK;
}

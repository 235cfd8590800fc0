#include "complex/complex.h"

#include <stdlib.h>

/* The top bit of a facet's number is a mark. */
#define MOST_FACETS ((size_t)INT32_MAX)

size_t sure__facet_limit(const Job *job) {
    return job->options.max_facets > 0 ? min_size(job->options.max_facets, MOST_FACETS / 2)
                                       : SURE_DEFAULT_MAX_FACETS;
}

sure_status sure__refuse_facets(Job *job) {
    return FAIL(job, SURE_ERROR_FACETS, "this takes more than the limit of %zu facets",
                sure__facet_limit(job));
}

sure_status sure__complex_reserve(Pool *pool, int width, size_t count, Complex *complex) {
    *complex = (Complex){width, count, NULL, NULL, {0}};
    TRY(ALLOCATE(pool, &complex->vertices, saturated_product(count, (size_t)width)));
    return ALLOCATE(pool, &complex->neighbors, count * (size_t)width);
}

void sure__complex_release(Pool *pool, Complex *complex) {
    FREE(pool, complex->vertices, complex->neighbors, complex->face_ends.items);
    *complex = (Complex){.width = complex->width};
}

void sure__complex_move(Pool *from, Pool *to, const Complex *complex) {
    MOVE(from, to, complex->vertices, complex->neighbors, complex->face_ends.items);
}

static void turn_simplex(const Complex *complex, size_t simplex) {
    int last = complex->width - 1;
    swap_ids(simplex_at(complex, simplex) + last, simplex_at(complex, simplex) + last - 1);
    swap_ids(neighbors_at(complex, simplex) + last, neighbors_at(complex, simplex) + last - 1);
}

void sure__turn_over(const Complex *complex) {
    for (size_t simplex = 0; simplex < complex->count; simplex++)
        turn_simplex(complex, simplex);
}

static uint64_t hash_of(Id vertex) {
    return random_bits(&(Random){vertex});
}

/* A side is numbered as the vertex opposite. */
static bool are_same_side(const Complex *complex, size_t a, size_t b) {
    size_t width = (size_t)complex->width;
    const Id *first = simplex_at(complex, a / width), *second = simplex_at(complex, b / width);
    for (size_t i = 0; i + 1 < width; i++)
        if (first[i + (i >= a % width)] != second[i + (i >= b % width)])
            return false;
    return true;
}

static sure_status match_sides(Job *job, const Complex *complex) {
    size_t width = (size_t)complex->width, sides = complex->count * width,
           mask = ((size_t)1 << bit_length(sides + complex->count)) - 1;
    Id *table;
    if (sides >= NO_ID)
        return SURE_ERROR_TOO_LARGE;
    TRY(ALLOCATE_FILLED(&job->pool, &table, mask + 1, 0xff));
    memset(complex->neighbors, 0xff, sides * sizeof(Id));
    for (size_t simplex = 0; simplex < complex->count; simplex++) {
        uint64_t hashes[MOST_ENTRIES], sum = 0;
        for (size_t i = 0; i < width; i++)
            sum += hashes[i] = hash_of(simplex_at(complex, simplex)[i]);
        for (size_t i = 0, side = simplex * width; i < width; i++, side++) {
            size_t place = (size_t)(sum - hashes[i]) & mask;
            while (table[place] != NO_ID && (complex->neighbors[table[place]] != NO_ID ||
                                             !are_same_side(complex, side, table[place])))
                place = (place + 1) & mask;
            if (table[place] == NO_ID) {
                table[place] = (Id)side;
            } else {
                complex->neighbors[side] = (Id)(table[place] / width);
                complex->neighbors[table[place]] = (Id)simplex;
            }
        }
    }
    FREE(&job->pool, table);
    return SURE_OK;
}

/* Two neighbours are turned alike if the places of their own vertices differ by an odd number. */
sure_status sure__link_simplices(Job *job, Complex *complex) {
    int8_t *signs;
    Id *queue;
    TRY(match_sides(job, complex));
    TRY(ALLOCATE_FILLED(&job->pool, &signs, complex->count + 1, 0));
    TRY(ALLOCATE_FILLED(&job->pool, &queue, complex->count + 1, 0));
    signs[0] = 1;
    for (size_t i = 0, count = complex->count > 0; i < count; i++) {
        for (int side = 0; side < complex->width; side++) {
            Id other = neighbors_at(complex, queue[i])[side];
            if (other == NO_ID || signs[other] != 0)
                continue;
            int back = place_among(complex->width, neighbors_at(complex, other), queue[i]);
            signs[queue[count++] = other] =
                (int8_t)((side + back) % 2 ? signs[queue[i]] : -signs[queue[i]]);
        }
    }
    for (size_t simplex = 0; simplex < complex->count; simplex++)
        if (signs[simplex] < 0)
            turn_simplex(complex, simplex);
    FREE(&job->pool, signs, queue);
    return SURE_OK;
}

static int compare_ids(const void *a, const void *b) {
    return (*(const Id *)a > *(const Id *)b) - (*(const Id *)a < *(const Id *)b);
}

sure_status sure__list_vertices(Pool *pool, const Complex *complex, Span simplices, Ids *vertices) {
    size_t first = vertices->count, count = simplices.count * (size_t)complex->width;
    TRY(EXTEND(pool, vertices, count));
    Id *listed =
        memcpy(vertices->items + first, simplex_at(complex, simplices.begin), count * sizeof(Id));
    qsort(listed, count, sizeof(Id), compare_ids);
    vertices->count = first;
    for (size_t i = 0; i < count; i++)
        if (i == 0 || listed[i] != vertices->items[vertices->count - 1])
            vertices->items[vertices->count++] = listed[i];
    return SURE_OK;
}

Id sure__turn_round(const Complex *complex, Id simplex, Id *behind, Id *ahead) {
    Id next = neighbors_at(
        complex, simplex)[place_among(complex->width, simplex_at(complex, simplex), *behind)];
    if (next != NO_ID) {
        *behind = *ahead;
        *ahead = simplex_at(
            complex, next)[place_among(complex->width, neighbors_at(complex, next), simplex)];
    }
    return next;
}

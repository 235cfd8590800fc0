/* Simplices of one dimension that meet side to side. */
#pragma once

#include "base/dimensions.h"
#include "base/job.h"

/* Neighbour i is across the side opposite vertex i, or NO_ID. A face is a run of simplices. */
typedef struct {
    int width; /* the vertices of each */
    size_t count;
    Id *vertices, *neighbors;
    Ids face_ends;
} Complex;

static inline Id *simplex_at(const Complex *complex, size_t simplex) {
    return complex->vertices + simplex * (size_t)complex->width;
}

static inline Id *neighbors_at(const Complex *complex, size_t simplex) {
    return complex->neighbors + simplex * (size_t)complex->width;
}

/* The place of an id that is there just once. */
ALWAYS_INLINE int place_among(int count, const Id *ids, Id id) {
    int place = 0;
    for (int i = 1; i < count; i++)
        place += ids[i] == id ? i : 0;
    return place;
}

static inline bool is_among_ids(const Id *ids, size_t count, Id id) {
    while (count > 0 && ids[count - 1] != id)
        count--;
    return count > 0;
}

sure_status sure__complex_reserve(Pool *pool, int width, size_t count, Complex *complex);
void sure__complex_release(Pool *pool, Complex *complex);
void sure__complex_move(Pool *from, Pool *to, const Complex *complex);

/* Finds the neighbours of simplices whose vertices ascend, and turns them all as the first is
 * turned. */
sure_status sure__link_simplices(Job *job, Complex *complex);

/* Reverses every orientation. */
void sure__turn_over(const Complex *complex);

/* The canonical form, for vertices under `vertex_count`. Those of a simplex ascend, but for the
 * last two where that would turn it over. Simplices ascend lexicographically within a face, and
 * faces by their first. `faces` has for each simplex a number under their count that is its face's
 * alone, or NO_ID to drop it. If it is NULL, each is a face, and none is listed. */
sure_status sure__sort_complex(Job *job, size_t vertex_count, const Id *faces, Complex *complex);

/* Appends the vertices of some simplices, ascending and once each. */
sure_status sure__list_vertices(Pool *pool, const Complex *complex, Span simplices, Ids *vertices);

static inline size_t face_count_of(const Complex *complex) {
    return complex->face_ends.count > 0 ? complex->face_ends.count : complex->count;
}

static inline Span simplices_of(const Complex *complex, size_t face) {
    if (complex->face_ends.count == 0)
        return (Span){face, 1};
    size_t begin = face > 0 ? complex->face_ends.items[face - 1] : 0;
    return (Span){begin, complex->face_ends.items[face] - begin};
}

/* One step round the vertices of a simplex that are left without two of them. It crosses the side
 * opposite *behind, and returns the simplex there, in which the two are then the old *ahead and a
 * new one. */
Id sure__turn_round(const Complex *complex, Id simplex, Id *behind, Id *ahead);

/* The job's limit on facets, and the failure at it. */
size_t sure__facet_limit(const Job *job);
sure_status sure__refuse_facets(Job *job);

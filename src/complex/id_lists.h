/* Lists of ids. */
#pragma once

#include "complex/complex.h"

/* Lists of ascending ids, one after another. */
typedef struct {
    Ids items, ends;
} IdLists;

static inline Span list_at(const IdLists *lists, size_t i) {
    size_t begin = i > 0 ? lists->ends.items[i - 1] : 0;
    return (Span){begin, lists->ends.items[i] - begin};
}

static inline bool list_has(const IdLists *lists, size_t list, Id id) {
    Span own = list_at(lists, list);
    size_t place = ids_under(lists->items.items + own.begin, own.count, id);
    return place < own.count && lists->items.items[own.begin + place] == id;
}

static inline sure_status end_list(Pool *pool, IdLists *lists) {
    return lists->items.count < NO_ID ? PUSH(pool, &lists->ends, (Id)lists->items.count)
                                      : SURE_ERROR_TOO_LARGE;
}

static inline void release_lists(Pool *pool, IdLists *lists) {
    FREE(pool, lists->items.items, lists->ends.items);
    *lists = (IdLists){0};
}

/* For each id under `count`, the lists that have it. */
sure_status sure__invert_lists(Pool *pool, const IdLists *lists, size_t count, IdLists *inverse);

/* For each vertex under `count`, the simplices that have it. */
sure_status sure__list_stars(Pool *pool, const Complex *complex, size_t count, IdLists *stars);

/* The vertices of each face. */
sure_status sure__list_faces(Pool *pool, const Complex *complex, IdLists *faces);

/* Exact linear algebra in any dimension. */
#pragma once

#include "base/dimensions.h"
#include "numeric/dyadic.h"

/* The vectors at right angles to those that have been added. Each of those has taken a pivot: the
 * first column in which it is independent of the ones before. So the set of pivots depends only on
 * their span. For each other column f, rows[f] is a null vector that has `minor` there, and 0 in
 * the rest. */
typedef struct {
    int size, rank;
    uint32_t pivots; /* a bit for each */
    bool is_odd;     /* the pivots' order is */
    Dyadic minor;    /* of the added vectors in the pivot columns, in the order of both */
    Dyadic rows[MOST_ENTRIES][MOST_ENTRIES];
} NullSpace;

void sure__null_space_start(Arena *arena, int size, NullSpace *space);

/* Returns whether the vector is independent. If not, the arena is left as it was. */
bool sure__null_space_add(Arena *arena, NullSpace *space, const Dyadic *vector);

static inline bool is_pivot(const NullSpace *space, int column) {
    return space->pivots >> column & 1;
}

/* With one dimension left: the n for which n.v is the determinant of the added vectors and then v.
 */
void sure__cofactors(const NullSpace *space, Dyadic *normal);

/* Of the added vectors; 0 unless there are as many as columns. */
static inline Dyadic determinant_of(const NullSpace *space) {
    return space->rank < space->size ? (Dyadic){0}
           : space->is_odd           ? dyadic_negated(space->minor)
                                     : space->minor;
}

Dyadic sure__dyadic_dot(Arena *arena, const Dyadic *a, const Dyadic *b, int size);

/* A growing list of exact vectors, each with its rounded twin. */
#pragma once

#include "base/job.h"
#include "numeric/homogeneous.h"

/* All zero is an empty table. */
typedef struct {
    ARRAY(Vector) exact;
    ARRAY(RoundedVector) rounded;
    ARRAY(struct LimbStore {
        Arena arena;
        size_t first; /* it has the limbs of the vectors from this one to the next store's first */
    }) stores;
} VectorTable;

/* Works out vector i of some, in an empty arena. On any thread. */
typedef Vector VectorFormula(const void *context, Arena *arena, size_t i);

/* Appends `count` vectors, which may depend on those that the table has now. Each is scaled by a
 * power of two to a weight in [1, 2), or failing that to a first coordinate there. */
sure_status sure__vectors_append(Job *job, VectorTable *table, size_t count, VectorFormula *formula,
                                 const void *context);

/* Drops all vectors from this one on. */
void sure__vectors_truncate(VectorTable *table, size_t count);

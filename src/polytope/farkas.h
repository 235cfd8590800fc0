/* Farkas's lemma, exactly: a vector is a sum of some columns with weights that are not negative, or
 * else a plane through the origin separates it from them. */
#pragma once

#include "base/job.h"
#include "numeric/null_space.h"

/* Writes the entries of one, or returns false if it is to be left out. */
typedef bool ColumnMaker(const void *context, Arena *arena, size_t column, Dyadic *entries);

typedef struct {
    ColumnMaker *make;
    const void *context;
    size_t count;
    int size;         /* of a column */
    const Id *likely; /* columns to try first */
    size_t likely_count;
} FarkasSystem;

typedef struct {
    bool is_sum;
    size_t support[MOST_ENTRIES]; /* then: independent columns, whose weights are positive */
    int support_size;
    Dyadic normal[MOST_ENTRIES]; /* else: its product with the vector is positive, and with no
                                    column */
} FarkasResult;

/* The normal is put in the arena, which must have a pool. */
sure_status sure__solve_farkas(Job *job, Arena *arena, const FarkasSystem *system,
                               const Dyadic *target, FarkasResult *result);

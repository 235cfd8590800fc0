/* The point of a hull that is nearest to a given one, in floating point. No proof rests on it. */
#pragma once

#include "base/array.h"
#include "numeric/gaussian_elimination.h"

/* Some of a table's points, of `dim` doubles each. */
typedef struct {
    const double *coordinates;
    int dim;
    const Id *ids;
    size_t count;
    Id left_out; /* or NO_ID */
} ListedPoints;

/* Points that are affinely independent, with positive weights that add up to 1. */
typedef struct {
    Id ids[MOST_ENTRIES];
    double weights[MOST_ENTRIES];
    int count;
    double step[MOST_AXES]; /* from the given point to their weighted mean */
    double least;           /* the least product of that with the step to any point */
} Corral;

/* It stops as soon as the distance is seen to be under `near` or over `far`. The list must have a
 * point. */
void sure__find_nearest(const ListedPoints *list, const double *point, double near, double far,
                        Corral *corral);

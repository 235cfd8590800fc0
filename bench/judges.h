/* Oracles that err as real ones do. They share no code with the library's own, and the tests use
 * them too. */
#pragma once

#include "base/random.h"

/* Says yes with one chance before the item `first`, and with another from there on. */
typedef struct {
    size_t first;
    double before, after;
    Span skipped; /* items */
    Random random;
    uint64_t calls;
} FlakyTest;

sure_oracle ask_flaky_test;

/* Answers about points with 1, 2 or 3 coordinates. All its faults are optional, and add up. */
typedef struct {
    const double *points;
    int dim;
    double deviation;           /* of a Gaussian error in each coordinate, afresh at each call */
    double false_yes, false_no; /* the chances of a lie */
    double near_rate, near_gap; /* and near_rate exp(-|determinant| / near_gap) more */
    double persistent;          /* the share of the sets of points that it is always wrong about, */
    uint64_t bias;              /* and a seed for which those are */
    Random random;
    uint64_t calls;
} Instrument;

sure_oracle ask_instrument;

double gaussian(Random *random);

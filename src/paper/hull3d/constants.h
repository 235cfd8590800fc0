/* The sizes that steer the 3D recursion. No guarantee rests on any of them. They count halfspaces,
 * without walls: m is the size of a problem, and M that of the one at whose confidence it runs. */
#pragma once

#include "paper/toolbox/failure_sweeping.h"

typedef struct {
    SweepConstants sweeping, planar_sweeping; /* the second for the 2D algorithm */
    size_t base_size; /* up to this, a problem is solved by repetition; at least 4 */

    /* A sample has r = m^exponent halfspaces, and at least `least`, which is 4 or more. Under size
     * reduction it has the second exponent. */
    double sample_exponent, reduction_exponent;
    size_t least_sample;

    /* Polling compares least + per_bit log2 m samples, each on m / (log2 m)^3 halfspaces but at
     * least poll_size r, and does so up to `polls` times before the best so far has to do. */
    size_t least_polled, polled_per_bit, poll_size, polls;
    double largest_child, total_size; /* a good sample's cones, as multiples of m */

    double reduction;   /* a child over this times sqrt(M) is split at M's confidence */
    size_t brute_size;  /* brute force takes samples and recomputed leaves up to this */
    size_t spare_cells; /* Dobkin and Lipton's structure may have m cells, and so many more */
    double whole_error; /* of a first try at the whole, or 0 for that of a child of its size */
} Constants;

#define TUNED_CONSTANTS                                                                            \
    ((Constants){{.risk = 0.5, .confidence = 1, .budget = 64},                                     \
                 TUNED_SWEEP,                                                                      \
                 .base_size = 128,                                                                 \
                 .sample_exponent = 2.0 / 3,                                                       \
                 .reduction_exponent = 2.0 / 3,                                                    \
                 .least_sample = 16,                                                               \
                 .least_polled = 2,                                                                \
                 .poll_size = 4,                                                                   \
                 .polls = 2,                                                                       \
                 .largest_child = 0.75,                                                            \
                 .total_size = 24,                                                                 \
                 .reduction = 1,                                                                   \
                 .brute_size = 12,                                                                 \
                 .whole_error = 0.05})

#define PRINTED_CONSTANTS                                                                          \
    ((Constants){PRINTED_SWEEP, PRINTED_SWEEP, .base_size = 16, .sample_exponent = 1.0 / 8,        \
                 .reduction_exponent = 1.0 / 16, .least_sample = 4, .polled_per_bit = 1,           \
                 .poll_size = 4, .polls = 1, .largest_child = 1, .total_size = 24, .reduction = 1, \
                 .brute_size = 16})

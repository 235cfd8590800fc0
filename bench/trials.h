/* Many seeded runs of one job against a judge, checked against the truth. The library's seed is the
 * options' in all of them. The tests use these too. */
#pragma once

#include "bench/judges.h"

typedef struct {
    size_t runs;
    size_t wrong;          /* proved, yet wrong */
    size_t missed;         /* the truth is outside the candidates or ranks */
    size_t refused;        /* with SURE_ERROR_NOISE, */
    size_t contradictions; /* and of those, with one shown */
    size_t by_proof[SURE_UNPROVED_SKIPPED + 1];

    /* Means over the runs that gave a result. */
    double calls, rounds;
    double candidates; /* for a sort, the places in an item's range */
    double places_off; /* of an item in a sort, or of the result of max or search */

    double deepest; /* of all candidates, under the true hull */
} Trials;

/* The first item that is reached is drawn from 1 to count - 1. The test's skips count from there.
 */
Trials try_searches(FlakyTest test, ptrdiff_t first_skip, size_t count, sure_options options,
                    size_t runs);

/* On scores that are normal, or with `near_rate` even from 0 to 1. The task is sort or max. */
Trials try_orders(sure_task task, Instrument judge, size_t count, sure_options options,
                  size_t runs);

/* On points in a disk or ball of diameter 1. */
Trials try_hulls(Instrument judge, size_t count, sure_options options, size_t runs);

/* Options for one thread, with best effort. Either rate may be SURE_ERROR_RATE_AUTO. */
sure_options trial_options(double false_yes, double false_no, double delta, uint64_t max_calls);

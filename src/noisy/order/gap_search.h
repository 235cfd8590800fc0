/* Guessing where items belong among sorted ones. No guarantee rests on it. */
#pragma once

#include "noisy/order/probabilistic_bisection.h"

typedef struct {
    Id item;
    Id gap; /* once it is found: the number of sorted items before it */
    Bisection bisection;
} Placement;

/* Goes on from each bisection until no more than `doubt` lies outside one gap. */
sure_status sure__find_gaps(Oracle *oracle, const Ids *sorted, Placement *placements, size_t count,
                            double doubt);

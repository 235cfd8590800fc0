/* sift and repeat above three dimensions. docs/guarantee.md has their certificate. */
#pragma once

#include "noisy/high/placed_polytope.h"

/* The algorithm that the options name. The candidates ascend. With best effort, a run that is cut
 * short before its first simplex leaves the polytope empty. */
sure_status sure__noisy_polytope(Oracle *oracle, BlindPolytope *polytope, Sizes *candidates);

/* sift and repeat above three dimensions. docs/guarantee.md has their certificate. */
#pragma once

#include "complex/complex.h"
#include "noisy/high/placing.h"

/* In the canonical form of a Polytope. */
typedef struct {
    Ids vertices; /* ascending; the boundary has their slots */
    Complex boundary;
} BlindPolytope;

/* The algorithm that the options name. The candidates ascend. With best effort, a run that is cut
 * short before its first simplex leaves the polytope empty. */
sure_status sure__noisy_polytope(Oracle *oracle, BlindPolytope *polytope, Sizes *candidates);

/* The polytope that a placing triangulation fills. If `votes` is false, each facet is taken for a
 * face. It stays empty if the votes fit no polytope. */
sure_status sure__placed_polytope(const Placing *placing, bool votes, BlindPolytope *polytope);

/* As sure__cross_check_hull. */
sure_status sure__cross_check_polytope(Oracle *oracle, const BlindPolytope *polytope);

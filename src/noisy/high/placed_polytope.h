/* The result of a noisy hull above three dimensions. */
#pragma once

#include "complex/complex.h"
#include "noisy/high/placing.h"

/* In the canonical form of a Polytope. */
typedef struct {
    Ids vertices; /* ascending; the boundary has their slots */
    Complex boundary;
} BlindPolytope;

/* The polytope that a placing triangulation fills. If `votes` is false, each facet is taken for a
 * face. It stays empty if the votes fit no polytope. */
sure_status sure__placed_polytope(const Placing *placing, bool votes, BlindPolytope *polytope);

/* As sure__cross_check_hull. */
sure_status sure__cross_check_polytope(Oracle *oracle, const BlindPolytope *polytope);

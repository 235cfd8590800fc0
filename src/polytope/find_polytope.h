/* The exact hull, with its facets. */
#pragma once

#include "polytope/polytope.h"

/* It leaves the embedding on the polytope's axes. */
sure_status sure__find_polytope(Job *job, Embedding *space, Polytope *polytope);

/* The first step: its span, with points that make that. Under two dimensions it is then
 * whole. */
sure_status sure__start_polytope(Job *job, Embedding *space, size_t simplex[MOST_ENTRIES],
                                 Polytope *polytope);

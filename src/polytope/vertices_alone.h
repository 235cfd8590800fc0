/* The exact hull, without its facets. */
#pragma once

#include "polytope/polytope.h"

/* Just the dimension and the vertices, by linear programs. */
sure_status sure__find_vertices(Job *job, Embedding *space, Polytope *polytope);

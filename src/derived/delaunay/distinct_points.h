/* The distinct points of a 2D or 3D array, by hashing. */
#pragma once

#include "polytope/polytope.h"

/* Makes them the vertices, and puts the slots of some in the place of their indices. */
sure_status sure__list_distinct(Job *job, const Embedding *space, size_t first[4], Polytope *found);

/* The polytope of a finished boundary. */
#pragma once

#include "polytope/boundary.h"
#include "polytope/polytope.h"

/* Of equal sites, the lowest index stands. The boundary is used up. */
sure_status sure__extract_polytope(Boundary *boundary, Polytope *polytope);

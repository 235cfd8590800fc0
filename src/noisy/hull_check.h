/* The cross-checks of a hull. */
#pragma once

#include "mesh/mesh.h"
#include "oracle/cross_check.h"

/* Fails if the oracle firmly puts a point outside the hull that it has just proved. */
sure_status sure__cross_check_hull(Oracle *oracle, const Mesh *mesh);

/* Of the calls. */
#define HULL_CHECK_SHARE 0.033

/* For a hull in any form. Each claim is that its question's last point is not beyond a facet. */
sure_status sure__cross_check_facets(Oracle *oracle, double share, DrawClaim *draw, void *context);

/* The cross-checks of a hull. */
#pragma once

#include "mesh/mesh.h"
#include "oracle/oracle.h"

/* Fails if the oracle firmly puts a point outside the hull that it has just proved. */
sure_status sure__cross_check_hull(Oracle *oracle, const Mesh *mesh);

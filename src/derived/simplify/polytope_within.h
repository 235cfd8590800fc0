/* The hull that was meant, above three dimensions. */
#pragma once

#include "complex/id_lists.h"
#include "polytope/polytope.h"

typedef struct {
    double tolerance, distance; /* as for a mesh */
    bool is_warped; /* it spans more dimensions than it is said to, within the tolerance */
    IdLists faces;  /* of slots, for a solid */
} PolytopeFit;

/* As resolve_tolerance. */
double sure__tolerance_in(int dim, double tolerance, sure_scalar scalar, double magnitude);

/* The exact hull of as few points as leave all within the tolerance, on as few axes, with its
 * coordinates. */
sure_status sure__polytope_within(Job *job, const sure_array *array, double tolerance,
                                  Polytope *polytope, PolytopeFit *fit);

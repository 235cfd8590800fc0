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

/* Its steps. They work on packed points that are scaled to about 1. */

typedef struct {
    int dim, axes[MOST_AXES];
    double spread; /* bounds how far a point is from any weighted mean of points that agrees with it
                      on those */
} Flat;

/* The fewest axes that the others follow from, to within the tolerance. */
sure_status sure__find_flat(Job *job, const sure_array *points, double tolerance, Flat *flat);

/* Joins facets while their vertices stay within the tolerance of one plane. */
sure_status sure__merge_facets(Job *job, const Polytope *polytope, double tolerance,
                               IdLists *faces);

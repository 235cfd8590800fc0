/* The steps of polytope_within. They work on packed points that are scaled to about 1. */
#pragma once

#include "complex/id_lists.h"
#include "polytope/polytope.h"

typedef struct {
    int dim, axes[MOST_AXES];
    double spread; /* bounds how far a point is from any weighted mean of points that agrees with it
                      on those */
} FittedFlat;

/* The fewest axes that the others follow from, to within the tolerance. */
sure_status sure__find_flat(Job *job, const sure_array *points, double tolerance, FittedFlat *flat);

/* Joins facets while their vertices stay within the tolerance of one plane. It lists no face
 * if each is a facet. */
sure_status sure__merge_facets(Job *job, const Polytope *polytope, double tolerance,
                               IdLists *faces);

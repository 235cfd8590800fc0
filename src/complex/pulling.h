/* The pulling triangulation of a polytope, from which vertices are on which facets. It joins the
 * lowest vertex to the pulling triangulations of the facets that lack it. So it cuts a polygon as a
 * fan, and two faces agree wherever they meet (Lee, "Regular Triangulations of Convex Polytopes",
 * 1991). */
#pragma once

#include "complex/id_lists.h"

/* Gets the ascending vertices of a simplex of the boundary, and the facet that it lies in. */
typedef sure_status SimplexTaker(void *context, const Id *vertices, Id facet);

/* The vertices are 0 to `vertex_count` - 1. With `skips_first`, facets that have vertex 0 are left
 * out. */
sure_status sure__pull_boundary(Pool *pool, int dimension, size_t vertex_count,
                                const IdLists *facets, bool skips_first, SimplexTaker *take,
                                void *context);

/* Finding the facets over and under a point, by planar point location in the projections of a
 * polytope's upper and lower side (the paper's Appendix E.2). */
#pragma once

#include "paper/hull3d/recursion.h"
#include "paper/kirkpatrick/hierarchy.h"

/* Set `recursion`, and leave the rest zero. Polytope k has the maps 2k and 2k + 1, and each point
 * has two queries, the upper first. */
typedef struct {
    Recursion *recursion;
    ARRAY(struct Projected {
        const Mesh *mesh;
        View view;
        const Id *points;
        size_t count;
    }) polytopes;
    Query *queries; /* their triangles become facets of the mesh */
    size_t *starts; /* of each polytope's */
} Projections;

/* Adds a convex polytope within a problem's walls, and the points to locate in it. Both must
 * outlive the projections. */
sure_status sure__project_polytope(Projections *projections, const Problem *problem,
                                   const Mesh *mesh, const Id *points, size_t count);

/* Makes the queries, and answers them. */
sure_status sure__locate_projected(Projections *projections);

void sure__projections_release(Projections *projections);

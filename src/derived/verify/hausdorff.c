/* Whether two hulls are each within a tolerance of the other. It is enough that their vertices are.
 */
#include "derived/verify/verifier.h"

#include "derived/simplify/subset.h"

enum { NODES_PER_REPORT = 1 << 14 };

/* Refutes the farthest of the surface's vertices from the points' hull, or of the points' corners
 * from the surface's. */
static sure_status measure_nodes(Verifier *verifier, const Mesh *from, sure_fault fault,
                                 double tolerance) {
    const Cloud *nodes = &verifier->cloud;
    int exponent =
        unit_for(magnitude_of(nodes->coordinates, nodes->count * (size_t)nodes->ambient));
    Vertices vertices = vertices_of(from, exponent);
    Skeleton skeleton;
    TRY(sure__skeleton_start(verifier->job, vertices.count, &skeleton));
    TRY(sure__skeleton_link(verifier->job, from, NULL, NULL, &skeleton));
    Closest closest = {.distance = HUGE_VAL};
    double goal = ldexp(tolerance, -exponent), most = goal;
    Id farthest = NO_ID;
    for (Id node = 0; node < nodes->count; node++) {
        const Node *own = &verifier->nodes[node];
        if (node % NODES_PER_REPORT == 0)
            TRY(sure__job_progress(verifier->job, "inspect", node, nodes->count));
        if ((fault == SURE_FAULT_OUTSIDE ? own->vertex : own->point) != SURE_NONE)
            continue;
        if (vertices.count > 0)
            closest = sure__closest(&(ConvexSet){&vertices, .skeleton = &skeleton},
                                    in_unit(&vertices, cloud_point(nodes, node)), closest, goal);
        if (closest.distance > most)
            most = closest.distance, farthest = node;
    }
    if (farthest != NO_ID && !is_refuted(verifier)) {
        verifier->witness->distance = ldexp(most, exponent);
        sure__refute(verifier, fault, farthest, NO_ID, NO_ID);
    }
    skeleton_release(verifier->job, &skeleton);
    return SURE_OK;
}

sure_status sure__compare_within(Verifier *verifier, const Mesh *hull, double tolerance,
                                 Mesh *own) {
    Pool *pool = &verifier->job->pool;
    const Cloud *nodes = &verifier->cloud;
    Doubles coordinates = {0};
    Sizes listed = {0};
    for (size_t node = 0; node < nodes->count; node++) {
        if (verifier->nodes[node].vertex == SURE_NONE)
            continue;
        TRY(PUSH(pool, &listed, node));
        for (int axis = 0; axis < nodes->ambient; axis++)
            TRY(PUSH(pool, &coordinates, cloud_point(nodes, node)[axis]));
    }
    TRY(sure__hull_of_few(verifier->job, coordinates.items, listed.items, listed.count,
                          nodes->ambient, own));
    FREE(pool, coordinates.items, listed.items);
    TRY(measure_nodes(verifier, own, SURE_FAULT_OUTSIDE, tolerance));
    return measure_nodes(verifier, hull, SURE_FAULT_BEYOND, tolerance);
}

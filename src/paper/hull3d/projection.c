/* The whole is projected along z. A polytope with walls is unbounded in their directions, so it is
 * seen from a point on a line at infinity that misses them: sums of walls whose weights cancel. */
#include "paper/hull3d/projection.h"

static sure_status choose_view(Recursion *recursion, const Problem *problem, View *view) {
    Oracle *oracle = recursion->solver.oracle;
    *view = PLAIN_VIEW;
    if (wall_count(recursion, problem) == 0)
        return SURE_OK;
    /* The walls then tie in `before`, and a sort takes the highest id for the last. It must be at
     * an end. */
    const Id *own = points_of(recursion, problem->items);
    size_t last = own[0] > own[1] ? 0 : 1;
    last = own[last] > own[2] ? last : 2;
    Id walls[3] = {own[(last + 1) % 3], own[(last + 2) % 3], own[last]};
    Id other;
    TRY(construct(oracle, mix(walls[0], walls[1], -1), &view->up));
    TRY(construct(oracle, mix(walls[2], walls[1], -1), &other));
    return construct(oracle, mix(other, view->up, 0.5 + random_unit(&oracle->job->random)),
                     &view->eye);
}

sure_status sure__project_polytope(Projections *projections, const Problem *problem,
                                   const Mesh *mesh) {
    View view;
    TRY(choose_view(projections->recursion, problem, &view));
    return PUSH(pool_of(projections->recursion), &projections->polytopes,
                (struct Projected){mesh, view, problem->error});
}

sure_status sure__project_point(Projections *projections, Id point, double error) {
    for (Id side = 0; side < 2; side++)
        TRY(PUSH(
            pool_of(projections->recursion), &projections->queries,
            (Query){2 * (Id)(projections->polytopes.count - 1) + side, point, .error = error}));
    return SURE_OK;
}

/* A facet as the upper map would have it, or mirrored for the lower. */
static Triangle shadow_of(const Mesh *mesh, size_t facet, size_t map) {
    Triangle triangle = mesh_triangle(mesh, facet);
    if (map % 2)
        swap_ids(&triangle.at[0], &triangle.at[1]);
    return triangle;
}

/* Votes on which facets each map has. One that is seen edge-on is in neither. */
static sure_status split_sides(const Projections *projections, Votes *facing) {
    Oracle *oracle = projections->recursion->solver.oracle;
    for (size_t map = 0; map < 2 * projections->polytopes.count; map++) {
        const struct Projected *polytope = &projections->polytopes.items[map / 2];
        size_t facets = mesh_facet_count(polytope->mesh);
        Lead lead = lead_for(oracle, polytope->error / (double)(2 * facets));
        for (size_t facet = 0; facet < facets; facet++) {
            Triangle shadow = shadow_of(polytope->mesh, facet, map);
            TRY(add_vote(&oracle->job->pool, facing,
                         claim_left(polytope->view, shadow.at[0], shadow.at[1], shadow.at[2]),
                         lead));
        }
    }
    return run_votes(oracle, facing->items, facing->count);
}

/* `facets` gets the facet of each triangle, map after map from `starts`. */
static sure_status add_maps(const Projections *projections, Hierarchy *hierarchy, Ids *facets,
                            Ids *starts) {
    Pool *pool = pool_of(projections->recursion);
    Votes facing = {0};
    Triangles shadows = {0};
    TRY(split_sides(projections, &facing));
    for (size_t map = 0, next = 0; next < facing.count; map++) {
        const struct Projected *polytope = &projections->polytopes.items[map / 2];
        TRY(PUSH(pool, starts, (Id)facets->count));
        shadows.count = 0;
        for (Id facet = 0; facet < mesh_facet_count(polytope->mesh); facet++) {
            if (is_accepted(&facing.items[next++])) {
                TRY(PUSH(pool, &shadows, shadow_of(polytope->mesh, facet, map)));
                TRY(PUSH(pool, facets, facet));
            }
        }
        TRY(sure__hierarchy_add(hierarchy, shadows.items, shadows.count, polytope->view,
                                polytope->error));
    }
    FREE(pool, facing.items, shadows.items);
    return SURE_OK;
}

sure_status sure__locate_projected(Projections *projections) {
    Queries *queries = &projections->queries;
    if (queries->count == 0)
        return SURE_OK;
    Hierarchy hierarchy = {.oracle = projections->recursion->solver.oracle};
    Ids facets = {0}, starts = {0};
    TRY(add_maps(projections, &hierarchy, &facets, &starts));
    TRY(sure__hierarchy_build(&hierarchy));
    TRY(sure__hierarchy_locate(&hierarchy, queries->items, queries->count));
    for (Query *query = queries->items; query < queries->items + queries->count; query++)
        if (query->triangle != NO_ID && facets.count > 0)
            query->triangle = facets.items[starts.items[query->map] + query->triangle];
    sure__hierarchy_release(&hierarchy);
    FREE(pool_of(projections->recursion), facets.items, starts.items);
    return SURE_OK;
}

void sure__projections_release(Projections *projections) {
    FREE(pool_of(projections->recursion), projections->polytopes.items, projections->queries.items);
}

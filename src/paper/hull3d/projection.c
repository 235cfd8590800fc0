/* The whole is projected in a random direction, so that no facet is seen edge-on. A polytope with
 * walls is unbounded in their directions, so it is seen from a point on a line at infinity that
 * misses them: sums of walls whose weights cancel. */
#include "paper/hull3d/projection.h"

/* A fault in the locator only fails a right polytope. */
#define LOCATOR_ERROR 0.01

static sure_status choose_view(Recursion *recursion, const Problem *problem, View *view) {
    Oracle *oracle = recursion->solver.oracle;
    Random *random = &oracle->job->random;
    *view = (View){0};
    if (wall_count(recursion, problem) == 0) {
        TRY(construct(oracle, mix(FIRST_AXIS, FIRST_AXIS + 1, random_unit(random)), &view->up));
        TRY(construct(oracle, mix(FIRST_AXIS + 2, FIRST_AXIS, random_unit(random)), &view->eye));
        return construct(oracle, mix(view->eye, view->up, random_unit(random)), &view->eye);
    }
    /* The walls then tie in `before`, and a sort takes the highest id for the last. It must be at
     * an end. */
    const Id *own = points_of(recursion, problem->items);
    size_t last = own[0] > own[1] ? 0 : 1;
    last = own[last] > own[2] ? last : 2;
    Id walls[3] = {own[(last + 1) % 3], own[(last + 2) % 3], own[last]};
    Id other;
    TRY(construct(oracle, mix(walls[0], walls[1], -1), &view->up));
    TRY(construct(oracle, mix(walls[2], walls[1], -1), &other));
    return construct(oracle, mix(other, view->up, 0.5 + random_unit(random)), &view->eye);
}

sure_status sure__project_polytope(Projections *projections, const Problem *problem,
                                   const Mesh *mesh, const Id *points, size_t count) {
    View view;
    TRY(choose_view(projections->recursion, problem, &view));
    return PUSH(pool_of(projections->recursion), &projections->polytopes,
                (struct Projected){mesh, view, points, count});
}

static size_t query_count(const void *projections, size_t k) {
    return 2 * ((const Projections *)projections)->polytopes.items[k].count;
}

static void open_queries(void *context, size_t k, size_t begin, size_t end) {
    const Projections *projections = context;
    const struct Projected *polytope = &projections->polytopes.items[k];
    for (size_t i = begin; i < end; i++)
        projections->queries[projections->starts[k] + i] =
            (Query){(Id)(2 * k + i % 2), polytope->points[i / 2],
                    .error = LOCATOR_ERROR / (double)polytope->count};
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
        Lead lead = lead_for(oracle, LOCATOR_ERROR / (double)(2 * facets));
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
                                LOCATOR_ERROR));
    }
    FREE(pool, facing.items, shadows.items);
    return SURE_OK;
}

typedef struct {
    Query *queries;
    Ids facets, starts;
} MapFacets;

static void name_facet(void *context, size_t i) {
    const MapFacets *maps = context;
    Query *query = &maps->queries[i];
    if (query->triangle != NO_ID)
        query->triangle = maps->facets.items[maps->starts.items[query->map] + query->triangle];
}

sure_status sure__locate_projected(Projections *projections) {
    Job *job = job_of(projections->recursion);
    size_t polytopes = projections->polytopes.count;
    if (polytopes == 0)
        return SURE_OK;
    TRY(sure__lay_out_segments(job, polytopes, query_count, projections, &projections->starts));
    size_t count = projections->starts[polytopes];
    TRY(ALLOCATE(&job->pool, &projections->queries, count));
    sure__for_segments(job, projections->starts, polytopes, open_queries, projections);
    Hierarchy hierarchy = {.oracle = projections->recursion->solver.oracle};
    MapFacets maps = {.queries = projections->queries};
    TRY(add_maps(projections, &hierarchy, &maps.facets, &maps.starts));
    TRY(sure__hierarchy_build(&hierarchy));
    TRY(sure__hierarchy_locate(&hierarchy, projections->queries, count));
    for_each(job, count, 4 * (size_t)LIGHT_GRAIN, name_facet, &maps);
    sure__hierarchy_release(&hierarchy);
    FREE(&job->pool, maps.facets.items, maps.starts.items);
    return SURE_OK;
}

void sure__projections_release(Projections *projections) {
    FREE(pool_of(projections->recursion), projections->polytopes.items, projections->queries,
         projections->starts);
}

/* The cones of a sample. Each face of the sample is cut into a fan, and each triangle is the base
 * of a cone from the apex. The faces on the problem's own walls get none, so the cones fill the
 * problem's own exactly. A fan spreads from the vertex that the fewest halfspaces cut off, as those
 * stab all of its cones. */
#include "paper/hull3d/division.h"

/* A sample with over this many times the allowed total has wrong conflicts. */
enum { HOPELESS = 16 };

static sure_status add_fan(Pool *pool, const Mesh *mesh, Cone cone, Cones *cones) {
    cone.corners[2] = next_around(mesh, cone.corners[0], cone.perturbed);
    for (;;) {
        cone.corners[1] = cone.corners[2];
        cone.corners[2] = next_around(mesh, cone.corners[1], cone.perturbed);
        if (cone.corners[2] == cone.corners[0])
            return SURE_OK;
        TRY(PUSH(pool, cones, cone));
    }
}

sure_status sure__list_cones(const Recursion *recursion, const Problem *problem,
                             const SampleHull *sample, const Conflicts *conflicts, Pool *pool,
                             Cones *cones) {
    const Mesh *mesh = mesh_of(sample);
    const size_t *starts = conflicts->starts + sample->first;
    Id *facets; /* one at each vertex */
    TRY(ALLOCATE_FILLED(pool, &facets, mesh->vertices.count, 0xff));
    for (size_t corner = 0; corner < mesh->triangles.count; corner++) {
        Id *facet = &facets[mesh->triangles.items[corner]];
        if (*facet == NO_ID ||
            segment_at(starts, corner / 3).count < segment_at(starts, *facet).count)
            *facet = (Id)(corner / 3);
    }
    for (size_t slot = 0; slot < mesh->vertices.count; slot++)
        if (!is_wall_of(recursion, problem, mesh->vertices.items[slot]))
            TRY(add_fan(
                pool, mesh,
                (Cone){sample->problem, mesh->vertices.items[slot], {facets[slot]}, .child = NO_ID},
                cones));
    FREE(pool, facets);
    return SURE_OK;
}

static sure_status list_own_cones(void *context, Job *own, size_t p, void *cones) {
    const Division *division = context;
    const SampleHull *sample = &division->samples.items[p];
    const size_t *starts = division->conflicts.starts + sample->first;
    Problem *problem = &division->problems[p];
    problem->failed |=
        sample->is_broken ||
        (double)(starts[mesh_facet_count(mesh_of(sample))] - starts[0]) >
            HOPELESS * division->recursion->constants.total_size * (double)sample->tested.count;
    return problem->failed ? SURE_OK
                           : sure__list_cones(division->recursion, problem, sample,
                                              &division->conflicts, &own->pool, cones);
}

/* Gives the one or two sides at each wall their contour. */
static sure_status match_sides(Division *division) {
    Job *job = job_of(division->recursion);
    size_t count = 3 * division->cones.count;
    Keyed *sides;
    TRY(ALLOCATE(&job->pool, &sides, count));
    for (Id i = 0; i < count; i++) {
        const Cone *cone = &division->cones.items[i / 3];
        Id first = division->samples.items[cone->sample].first;
        sides[i] =
            (Keyed){edge_key(first + cone->corners[i % 3], first + cone->corners[(i + 1) % 3]), i};
    }
    TRY(sure__sort_keyed(job, sides, count));
    for (size_t i = 0; i < count; i++) {
        ConeSide *side = &division->cones.items[sides[i].id / 3].sides[sides[i].id % 3];
        side->reversed = i > 0 && sides[i].key == sides[i - 1].key;
        if (!side->reversed)
            TRY(PUSH(&job->pool, &division->contours,
                     (Contour){sides[i].id / 3, sides[i].id % 3, .ends = {NO_ID, NO_ID}}));
        side->contour = (Id)division->contours.count - 1;
    }
    FREE(&job->pool, sides);
    return SURE_OK;
}

/* Returns the id of the first facet's plane; the others follow. */
static sure_status construct_planes(const Division *division, Id *first) {
    Oracle *oracle = division->recursion->solver.oracle;
    *first = oracle->next;
    for (size_t s = 0; s < division->samples.count; s++) {
        const Mesh *mesh = mesh_of(&division->samples.items[s]);
        for (size_t f = 0; f < mesh_facet_count(mesh); f++) {
            Triangle facet = mesh_triangle(mesh, f);
            TRY(construct(oracle, join(facet.at[0], facet.at[1], facet.at[2]), &(Id){0}));
        }
    }
    return SURE_OK;
}

/* A wall is the direction that lies in both its corners' facets and beneath the third's. Along an
 * edge of the sample that is the edge's own direction, which takes fewer digits. */
static sure_status raise_wall(const Division *division, Id planes, Cone *cone, Id side) {
    Oracle *oracle = division->recursion->solver.oracle;
    const SampleHull *sample = &division->samples.items[cone->sample];
    Id from = cone->corners[side], to = cone->corners[(side + 1) % 3],
       *wall = &cone->sides[side].wall;
    if (next_around(mesh_of(sample), from, cone->perturbed) != to)
        return construct(
            oracle, meet_at_infinity(planes + sample->first + to, planes + sample->first + from),
            wall);
    Triangle facet = mesh_triangle(mesh_of(sample), from);
    *wall = facet.at[(corner_at(facet, cone->perturbed) + 2) % 3];
    return is_wall_of(division->recursion, problem_of(division, cone), *wall)
               ? SURE_OK
               : construct(oracle, direction(cone->perturbed, *wall), wall);
}

sure_status sure__raise_cones(Division *division) {
    Oracle *oracle = division->recursion->solver.oracle;
    Cones *cones = &division->cones;
    Id planes;
    TRY(COLLECT(oracle->job, division->count, heavy_grain(division->count, 1), list_own_cones,
                division, cones, NULL));
    TRY(match_sides(division));
    TRY(construct_planes(division, &planes));
    for (size_t w = 0; w < division->contours.count; w++) {
        const Contour *contour = &division->contours.items[w];
        TRY(raise_wall(division, planes, &cones->items[contour->cone], contour->side));
    }
    for (size_t i = 0; i < 3 * cones->count; i++) {
        ConeSide *side = &cones->items[i / 3].sides[i % 3];
        const Contour *contour = contour_of(division, *side);
        if (side->reversed)
            TRY(construct(oracle, opposite(cones->items[contour->cone].sides[contour->side].wall),
                          &side->wall));
    }
    sure__job_count(oracle->job, "cones", cones->count);
    return SURE_OK;
}

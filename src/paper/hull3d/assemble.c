/* Adding back, and joining the children's results. Neither takes a vote.
 *
 * A child lacks the halfspaces that own an edge in its cone but no vertex. The paper has three of
 * them at most, and cuts each off the child's result; there can be any number. But the vertices
 * that they would cut off are just those that no path inside the cone joins to an entry: each edge
 * of a true vertex leads to another, or out through a wall. The edges that go right through the
 * cone need no record, since the result is a list of vertices and they end in other cones. */
#include "paper/hull3d/division.h"

typedef struct {
    const Division *division;
    size_t *starts;  /* for each cone, in recursion->facets */
    size_t *cut_off; /* for each cone: its child's false vertices, or SIZE_MAX if that is broken */
} Assembly;

static size_t walls_in(const Recursion *recursion, const Problem *problem, Triangle facet) {
    size_t walls = 0;
    for (int i = 0; i < 3; i++)
        walls += is_wall_of(recursion, problem, facet.at[i]);
    return walls;
}

static bool has_entry(const Division *division, const Cone *cone, Triangle facet) {
    const Keyed *entries = division->entries.items + cone->entries.begin;
    for (int i = 0; i < 3; i++) {
        uint64_t key = edge_key(facet.at[i], facet.at[(i + 1) % 3]);
        size_t at = keys_under(entries, cone->entries.count, key);
        if (at < cone->entries.count && entries[at].key == key)
            return true;
    }
    return false;
}

/* Appends the facets of a child's closed mesh that are joined to an entry, and counts the others
 * that are not on a wall. */
static sure_status add_true_vertices(const Division *division, Pool *pool, const Cone *cone,
                                     const Mesh *mesh, Triangles *facets, size_t *cut_off) {
    enum { UNREACHED, REACHED, ON_WALL };
    size_t count = mesh_facet_count(mesh), queued = 0;
    uint8_t *states;
    Id *queue;
    TRY(ALLOCATE_FILLED(pool, &states, count, UNREACHED));
    TRY(ALLOCATE(pool, &queue, count));
    for (Id t = 0; t < count; t++) {
        Triangle facet = mesh_triangle(mesh, t);
        if (walls_in(division->recursion, &division->children.items[cone->child], facet) > 0) {
            states[t] = ON_WALL;
        } else if (has_entry(division, cone, facet)) {
            states[t] = REACHED;
            queue[queued++] = t;
        }
    }
    for (size_t next = 0; next < queued; next++) {
        TRY(PUSH(pool, facets, mesh_triangle(mesh, queue[next])));
        for (size_t side = 0; side < 3; side++) {
            Id other = mesh->neighbors.items[3 * (size_t)queue[next] + side];
            if (states[other] == UNREACHED) {
                states[other] = REACHED;
                queue[queued++] = other;
            }
        }
    }
    for (size_t t = 0; t < count; t++)
        *cut_off += states[t] == UNREACHED;
    FREE(pool, states, queue);
    return SURE_OK;
}

static sure_status add_from_child(const Assembly *assembly, Job *own, size_t c, Triangles *facets) {
    const Division *division = assembly->division;
    const Cone *cone = &division->cones.items[c];
    Mesh mesh;
    bool closed;
    TRY(mesh_of_result(division->recursion, own, &division->children.items[cone->child], &mesh,
                       &closed));
    if (closed)
        TRY(add_true_vertices(division, &own->pool, cone, &mesh, facets, &assembly->cut_off[c]));
    else
        assembly->cut_off[c] = SIZE_MAX;
    sure__mesh_release(own, &mesh);
    return SURE_OK;
}

/* The vertices on the problem's own walls are those of the contours there, and where two walls
 * meet. */
static sure_status add_from_contour(const Division *division, Pool *pool, const Cone *cone, int i,
                                    Triangles *facets) {
    ConeSide side = cone->sides[i];
    for (size_t k = 1; k < contour_size(division, side); k++)
        TRY(PUSH(pool, facets,
                 (Triangle){{contour_at(division, side, k), contour_at(division, side, k - 1),
                             side.wall}}));
    Triangle corner =
        mesh_triangle(mesh_of(&division->samples.items[cone->sample]), cone->corners[i]);
    if (walls_in(division->recursion, problem_of(division, cone), corner) < 2)
        return SURE_OK;
    corner.at[corner_at(corner, cone->perturbed)] = contour_at(division, side, 0);
    return PUSH(pool, facets, corner);
}

static sure_status add_apex(const Division *division, Pool *pool, const Cone *cone,
                            Triangles *facets) {
    const Mesh *mesh = mesh_of(&division->samples.items[cone->sample]);
    for (size_t t = 0; t < mesh_facet_count(mesh); t++)
        if (walls_in(division->recursion, problem_of(division, cone), mesh_triangle(mesh, t)) == 3)
            TRY(PUSH(pool, facets, mesh_triangle(mesh, t)));
    return SURE_OK;
}

static bool is_first_cone(const Division *division, size_t c) {
    return c == 0 || division->cones.items[c].sample != division->cones.items[c - 1].sample;
}

static sure_status add_from_cone(void *context, Job *own, size_t c, void *facets) {
    const Assembly *assembly = context;
    const Division *division = assembly->division;
    const Cone *cone = &division->cones.items[c];
    const Problem *problem = problem_of(division, cone);
    assembly->cut_off[c] = 0;
    if (problem->failed)
        return SURE_OK;
    if (is_first_cone(division, c))
        TRY(add_apex(division, &own->pool, cone, facets));
    for (int i = 0; i < 3; i++)
        if (is_wall_of(division->recursion, problem, cone->sides[i].wall))
            TRY(add_from_contour(division, &own->pool, cone, i, facets));
    return cone->child == NO_ID ? SURE_OK : add_from_child(assembly, own, c, facets);
}

sure_status sure__assemble_results(Division *division) {
    Job *job = job_of(division->recursion);
    size_t count = division->cones.count, cut_off = 0;
    Assembly assembly = {.division = division};
    TRY(ALLOCATE(&job->pool, &assembly.starts, count + 1));
    TRY(ALLOCATE(&job->pool, &assembly.cut_off, count));
    TRY(COLLECT(job, count, heavy_grain(count, 4), add_from_cone, &assembly,
                &division->recursion->facets, assembly.starts));
    for (size_t p = 0; p < division->count; p++)
        division->problems[p].result = (Span){0};
    for (size_t c = 0; c < count; c++) {
        Problem *problem = problem_of(division, &division->cones.items[c]);
        if (is_first_cone(division, c))
            problem->result.begin = assembly.starts[c];
        problem->result.count = assembly.starts[c + 1] - problem->result.begin;
        problem->failed |= assembly.cut_off[c] == SIZE_MAX;
        cut_off += assembly.cut_off[c] == SIZE_MAX ? 0 : assembly.cut_off[c];
    }
    sure__job_count(job, "false vertices cut off", cut_off);
    FREE(&job->pool, assembly.starts, assembly.cut_off);
    return SURE_OK;
}

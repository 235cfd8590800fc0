/* The failure sweep's test of a polytope (the paper's Theorem 6). First the facets must be a convex
 * polytope on the problem's points, by the certificate of noisy/certificate.c; the paper's test of
 * convex edges alone would pass a pentagram. Then each other point must be within it. */
#include "noisy/certificate.h"
#include "paper/hull3d/recursion.h"

typedef struct {
    const Recursion *recursion;
    Problem *problems;
    Mesh *meshes;
    Claims claims;
    size_t *starts;
} CheckedPolytopes;

static bool has_only_own_points(const Recursion *recursion, const Problem *problem,
                                const Mesh *mesh) {
    size_t own = 0;
    for (size_t i = 0; i < problem->items.count; i++)
        own += slot_of(mesh, points_of(recursion, problem->items)[i]) != NO_ID;
    return own == mesh->vertices.count;
}

static sure_status list_claims(void *context, Job *own, size_t p, void *claims) {
    const CheckedPolytopes *checked = context;
    Problem *problem = &checked->problems[p];
    Mesh *mesh = &checked->meshes[p];
    bool possible;
    TRY(mesh_of_result(checked->recursion, own, problem, mesh, &possible));
    possible = possible && has_only_own_points(checked->recursion, problem, mesh);
    if (possible)
        TRY(sure__claim_convex(own, mesh, claims, &possible));
    problem->failed = !possible;
    if (!possible || mesh->vertices.count == problem->items.count)
        sure__mesh_release(own, mesh);
    return SURE_OK;
}

static size_t claim_count(const void *checked, size_t p) {
    return segment_at(((const CheckedPolytopes *)checked)->starts, p).count;
}

static Claim claim_at(const void *context, size_t p, size_t i) {
    const CheckedPolytopes *checked = context;
    return checked->claims.items[checked->starts[p] + i];
}

sure_status sure__verify_polytopes(Recursion *recursion, Problem *problems, size_t count) {
    Job *job = job_of(recursion);
    CheckedPolytopes checked = {recursion, .problems = problems};
    TRY(ALLOCATE(&job->pool, &checked.meshes, count));
    TRY(ALLOCATE(&job->pool, &checked.starts, count + 1));
    TRY(COLLECT(job, count, heavy_grain(count, 1), list_claims, &checked, &checked.claims,
                checked.starts));
    TRY(sure__verify_claims(recursion->solver.oracle, problems, count,
                            (Proofs){claim_count, claim_at, &checked}));
    FREE(&job->pool, checked.claims.items, checked.starts);
    TRY(sure__verify_inner_points(recursion, problems, count, checked.meshes));
    for (size_t p = 0; p < count; p++)
        if (checked.meshes[p].vertices.count > 0)
            sure__mesh_release(job, &checked.meshes[p]);
    FREE(&job->pool, checked.meshes);
    return SURE_OK;
}

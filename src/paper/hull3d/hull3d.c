/* The paper's 3D hull. By duality, the facets of the hull are the vertices of the intersection.
 *
 * Questions: `above`, `before` and `left`, also about constructed points.
 *
 * Delta. The whole is swept like any child, so the guarantee rests on verify_polytope.c alone. The
 * first try takes half of delta, and the second, with far more care, less than a quarter. The paper
 * assumes general position, and other input cannot pass. Then sift finishes the work on the last
 * quarter, and that is counted as a fallback. */
#include "paper/paper.h"

#include "noisy/hull.h"
#include "noisy/incremental/initial_simplex.h"

enum { TRIES = 2 };

/* For a second try, and for judging the input: neither should fail by chance. */
#define GREAT_CARE 1e-6

/* Flat input, grids and the like fail on a few random points, which saves two whole tries. */
static sure_status seems_general(Recursion *recursion, bool *general) {
    size_t count = recursion->points.count, few = recursion->constants.base_size;
    *general = count >= 4;
    if (count <= few)
        return SURE_OK;
    Problem probe = {{0, few}, .error = GREAT_CARE * GREAT_CARE};
    TRY(begin_stage(recursion, "general position"));
    TRY(sure__hulls_by_repetition(recursion, &probe, 1));
    TRY(sure__verify_polytopes(recursion, &probe, 1));
    *general = !probe.failed;
    return SURE_OK;
}

static sure_status try_once(Recursion *recursion, double error, Mesh *mesh, bool *right) {
    Oracle *oracle = recursion->solver.oracle;
    Pool *pool = pool_of(recursion);
    Problem all = {{0, oracle->count}, .error = error};
    TRY(sure__solve_and_verify(&recursion->solver, &all, 1, right));
    if (!*right)
        return SURE_OK;
    FaceList faces = {.dimension = 3};
    for (size_t t = all.result.begin; t < end_of(all.result); t++) {
        for (int i = 0; i < 3; i++)
            TRY(PUSH(pool, &faces.corners, recursion->facets.items[t].at[i]));
        TRY(PUSH(pool, &faces.ends, (Id)faces.corners.count));
    }
    return sure__mesh_build(oracle->job, &faces, 3, oracle->count, mesh, right);
}

sure_status sure__paper_polyhedron(Oracle *oracle, Constants constants, Mesh *mesh) {
    Job *job = oracle->job;
    Recursion recursion;
    TRY(sure__recursion_start(&recursion, oracle, constants));
    TRY(sure__shuffled_points(oracle, &recursion.points));
    bool general, right = false;
    TRY(seems_general(&recursion, &general));
    for (int tries = 0; tries < TRIES && general && !right; tries++) {
        sure__job_count(job, "restarts", (uint64_t)tries);
        TRY(try_once(&recursion, job->options.delta * (tries == 0 ? 0.5 : GREAT_CARE), mesh,
                     &right));
    }
    sure__recursion_release(&recursion);
    if (right)
        return SURE_OK;
    job->stats.fallbacks++;
    return sure__sift_hull(oracle, job->options.delta / 4, NULL, mesh);
}

/* The paper's 3D hull. By duality, the facets of the hull are the vertices of the intersection.
 *
 * The paper assumes general position. So a flat input goes to its 2D algorithm, and any other is
 * perturbed in a way that keeps just its corners on the hull. The result is then brought back to
 * the true points: its coplanar facets are merged, and it is swept like any child. If that fails,
 * the perturbation may have been too coarse, and the next try takes a finer one.
 *
 * Questions: `above`, `before` and the turns, also about constructed points.
 *
 * Delta. An eighth goes to the dimension, and the tries share the rest. The guarantee rests on the
 * last verification alone. */
#include "paper/paper.h"

#include "noisy/certificate.h"
#include "noisy/corners.h"
#include "noisy/incremental/initial_simplex.h"
#include "oracle/cross_check.h"

#include <math.h>

#define DIMENSION_SHARE (1.0 / 8)

/* Each try takes so much more care, and up to the last few, so many times the bits. That is then
 * enough for any doubles. */
enum { MOST_TRIES = 8, CAUTION = 16, FINER = 3, MOST_BITS = 6480 };

/* That a right result is turned down for a wrong vote. */
#define DOUBT 0.001

/* Whatever stops it, the oracle is left with its true points. */
static sure_status solve_perturbed(Recursion *recursion, const InitialSimplex *initial, int bits,
                                   Problem *whole) {
    Oracle *oracle = recursion->solver.oracle;
    recursion->facets.count = 0;
    TRY(oracle->constructor->perturb(oracle->context, initial->points, &bits));
    recursion->finest_bits = finest_bits(bits, oracle->count);
    sure_status status = sure__intersect(recursion, whole, 1);
    forget_from(oracle, (Id)oracle->count);
    TRY(oracle->constructor->perturb(oracle->context, NULL, NULL));
    return status;
}

static sure_status merge_facets(Recursion *recursion, const Problem *whole, FaceList *faces,
                                bool *closed) {
    Oracle *oracle = recursion->solver.oracle;
    Triangulation surface;
    TRY(sure__surface_of_triangles(oracle->job, recursion->facets.items + whole->result.begin,
                                   whole->result.count, oracle->count, &surface, closed));
    Lead lead = lead_for(oracle, DOUBT / (double)(surface.facet_count + 1));
    if (*closed)
        TRY(sure__vote_on_faces(oracle, &surface, SURE_ABOVE, (Sprt){lead, lead}, false, faces));
    sure__triangulation_release(oracle->job, &surface);
    return SURE_OK;
}

/* A wrong hull is not convex, or else lacks a corner. So each test may take the whole error. */
static sure_status verify_whole(Recursion *recursion, Problem *whole, Mesh *mesh, bool *right) {
    Oracle *oracle = recursion->solver.oracle;
    FaceList faces;
    *mesh = (Mesh){0};
    *right = !whole->failed;
    if (*right)
        TRY(merge_facets(recursion, whole, &faces, right));
    if (*right)
        TRY(sure__certify(oracle, SURE_ABOVE, &faces, whole->error, DOUBT, mesh, right));
    whole->error /= 3;
    TRY(begin_stage(recursion, "point location"));
    if (*right)
        TRY(sure__verify_inner_points(recursion, whole, 1, mesh));
    *right = *right && !whole->failed;
    if (!*right)
        sure__mesh_release(oracle->job, mesh);
    return SURE_OK;
}

static sure_status solve_in_tries(Recursion *recursion, const InitialSimplex *initial, double delta,
                                  Mesh *mesh) {
    Oracle *oracle = recursion->solver.oracle;
    const Constants *constants = &recursion->constants;
    double error = constants->whole_error > 0
                       ? constants->whole_error
                       : sure__own_error(&constants->sweeping, oracle->count);
    int bits = LEAST_PERTURBATION_BITS;
    for (int tries = 0; tries < MOST_TRIES; tries++, error /= CAUTION) {
        Problem whole = {{0, oracle->count}, .error = error};
        bool right;
        sure__job_count(oracle->job, "restarts", tries > 0);
        TRY(solve_perturbed(recursion, initial, bits, &whole));
        if (!whole.failed && bits < MOST_BITS) /* or else wrong votes are to blame */
            bits *= FINER;
        whole.error = delta * share_of_likely_try(tries);
        TRY(verify_whole(recursion, &whole, mesh, &right));
        if (right)
            return SURE_OK;
    }
    return sure__out_of_tries(oracle, MOST_TRIES);
}

sure_status sure__paper_polyhedron(Oracle *oracle, Constants constants, Mesh *mesh) {
    double delta = oracle->job->options.delta;
    Recursion recursion;
    InitialSimplex initial;
    TRY(sure__recursion_start(&recursion, oracle, constants));
    TRY(sure__shuffled_points(oracle, &recursion.points));
    TRY(begin_stage(&recursion, "dimension"));
    TRY(sure__find_initial_simplex(oracle, recursion.points.items, oracle->count, 3,
                                   delta * DIMENSION_SHARE, &initial));
    delta *= 1 - DIMENSION_SHARE;
    sure_status status =
        initial.dimension == 3
            ? solve_in_tries(&recursion, &initial, delta, mesh)
            : sure__paper_polygon(oracle, initial.dimension == 2 ? initial.orientation : SURE_LEFT,
                                  constants.planar_sweeping, delta, mesh);
    sure__recursion_release(&recursion);
    return status;
}

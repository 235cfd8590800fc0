/* Verifying a surface. Delta goes in thirds: to the hull of the points, to the hull of its corners
 * with the surface's vertices, and to the votes on the surface. */
#include "api/algorithms.h"
#include "api/arguments.h"
#include "api/call.h"
#include "derived/simplify/simplify.h"
#include "derived/simplify/vertices.h"
#include "derived/verify/simplices.h"
#include "derived/verify/verifier.h"
#include "exact/exact.h"
#include "oracle/simulated/simulator.h"

struct sure_verdict {
    Outcome outcome;
    sure_witness witness;
};

typedef struct {
    const sure_array *points;
    const sure_surface *surface;
    bool noisy;
    double noise;
} VerifyInput;

static const sure_witness NO_FAULT = {
    .point = SURE_NONE, .face = SURE_NONE, .vertices = {SURE_NONE, SURE_NONE}};

/* Its vertices are nodes, as if the oracle had found them. */
static sure_status hull_nodes_exactly(Job *job, const Cloud *nodes, Mesh *mesh) {
    sure_array array = packed_array(nodes->coordinates, nodes->count, nodes->ambient, SURE_FLOAT64);
    TRY(sure__exact_hull(job, &array, mesh));
    TRY(RESERVE(&job->pool, &mesh->vertices, mesh->vertices.count));
    for (size_t slot = 0; slot < mesh->vertices.count; slot++)
        mesh->vertices.items[slot] = (Id)mesh->indices[slot];
    return SURE_OK;
}

static sure_status examine(Verifier *verifier, const VerifyInput *input, const Mesh *hull) {
    Job *job = verifier->job;
    TRY(sure__weld(verifier, hull));
    Simulator simulator = sure__simulator_start(job, &verifier->cloud, input->noise);
    Oracle oracle = sure__simulator_oracle(&simulator);
    Mesh all;
    TRY(input->noisy ? sure__run_noisy(&oracle, &all, NULL)
                     : hull_nodes_exactly(job, &verifier->cloud, &all));
    oracle = sure__simulator_oracle(&simulator);
    oracle.count = verifier->cloud.count;
    oracle.common_delta = job->options.delta;
    oracle.patience = job->options.best_effort ? SETTLING : PATIENT;
    TRY(sure__job_progress(job, "inspect", 0, 0));
    verifier->oracle = &oracle;
    sure_status status = sure__verify_surface(verifier, &all, hull);
    verifier->oracle = NULL;
    sure__job_count(job, "pieces", verifier->triangles.count);
    return status;
}

/* A surface that bounds its own hull exactly may be cut in ways that the tolerant test does not
 * take. */
static sure_status examine_within(Verifier *verifier, const VerifyInput *input, const Mesh *hull,
                                  double tolerance) {
    Mesh own;
    *verifier->witness = NO_FAULT;
    TRY(sure__compare_within(verifier, hull, tolerance, &own));
    if (is_refuted(verifier))
        return SURE_OK;
    TRY(examine(&(Verifier){verifier->job, input->surface, .witness = verifier->witness}, input,
                &own));
    if (!is_refuted(verifier))
        return SURE_OK;
    *verifier->witness = NO_FAULT;
    return sure__follows_own_hull(verifier, &own, tolerance);
}

static sure_status verify(Job *job, const void *given, void *made) {
    const VerifyInput *input = given;
    sure_witness *witness = &((sure_verdict *)made)->witness;
    *witness = NO_FAULT;
    sure_array array;
    TRY(sure__check_array(job, input->points, &array));
    TRY(check_given(job, input->surface, "surface"));
    Mesh hull;
    job->stats.algorithm = "exact";
    if (array.dim > 3 && !input->noisy)
        return sure__verify_simplices(job, &array, input->surface, witness);
    TRY(sure__check_dimension(job, array.dim));
    if (input->noisy && job->options.tolerance != 0)
        return FAIL(
            job, SURE_ERROR_ARGUMENT,
            "a tolerance is measured on the coordinates, so it cannot be verified under noise");
    if (input->noisy) {
        TRY(sure__check_noise(job, input->noise));
        job->options.delta /= 3;
        TRY(sure__simulated_hull(job, &array, input->noise, NULL, &hull, NULL));
    } else {
        sure__assume_no_errors(job);
        TRY(sure__exact_hull(job, &array, &hull));
    }
    Verifier verifier = {job, input->surface, .witness = witness};
    TRY(examine(&verifier, input, &hull));
    double tolerance =
        sure__resolve_tolerance(job->options.tolerance, array.scalar, mesh_magnitude(&hull));
    if (tolerance > 0 && is_refuted(&verifier))
        TRY(examine_within(&verifier, input, &hull, tolerance));
    if (!input->noisy)
        sure__job_clear_cost(job);
    return SURE_OK;
}

sure_status sure_verify(const sure_array *points, const sure_surface *surface,
                        const sure_options *options, sure_verdict **verdict) {
    VerifyInput input = {points, surface, false, 0};
    return MAKE_RESULT(verify, &input, options, verdict);
}

sure_status sure_verify_noisy(const sure_array *points, const sure_surface *surface, double noise,
                              const sure_options *options, sure_verdict **verdict) {
    VerifyInput input = {points, surface, true, noise};
    return MAKE_RESULT(verify, &input, options, verdict);
}

const sure_witness *sure_verdict_witness(const sure_verdict *verdict) {
    return &verdict->witness;
}

const sure_stats *sure_verdict_stats(const sure_verdict *verdict) {
    return &verdict->outcome.stats;
}

void sure_verdict_free(sure_verdict *verdict) {
    sure__free_result(verdict);
}

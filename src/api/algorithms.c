/* With no rate, delta goes half to the algorithm. If that meets a question that is too close to
 * call, a quarter goes to discarding points by pivoting, and a quarter to sift on those that are
 * left, which may well need no close call. */
#include "api/algorithms.h"

#include "noisy/hull_check.h"
#include "noisy/unproved/unproved.h"
#include "oracle/audit.h"
#include "oracle/guessing.h"
#include "oracle/simulated/simulator.h"
#include "paper/paper.h"

#include <math.h>

const char *sure__algorithm_name(sure_algorithm algorithm) {
    static const char *const names[] = {"sift", "repeat", "paper"};
    return names[algorithm];
}

static sure_status run_algorithm(Oracle *oracle, Findings *findings, Mesh *mesh) {
    const sure_options *options = &oracle->job->options;
    if (options->algorithm == SURE_ALGORITHM_SIFT)
        return sure__sift_hull(oracle, options->delta, findings, mesh);
    if (options->algorithm == SURE_ALGORITHM_REPEAT)
        return sure__repeat_hull(oracle, options->delta, findings, mesh);
    Constants constants =
        options->paper_constants == SURE_PAPER_PRINTED ? PRINTED_CONSTANTS : TUNED_CONSTANTS;
    return oracle->ambient == 3 ? sure__paper_polyhedron(oracle, constants, mesh)
                                : sure__paper_polygon(oracle, SURE_LEFT, constants.planar_sweeping,
                                                      options->delta, mesh);
}

/* Calls are held back for a guess if the algorithm will have none to show: the paper's has none
 * before its end, and the others have seen only some points if the calls cannot prove all. */
static uint64_t calls_to_hold_back(const Oracle *oracle) {
    const sure_options *options = &oracle->job->options;
    const NoiseModel *noise = &oracle->noise;
    static const double least_effort[] = {1, 2, 4}; /* of each algorithm, in witnesses a point */
    double per_claim = least_effort[options->algorithm] *
                       -log(options->delta / (double)oracle->count) /
                       fmin(noise->per_yes, noise->per_no);
    if ((double)options->max_calls < (double)oracle->count * (oracle->ambient + 1) * per_claim)
        return options->max_calls / 4 * 3;
    return options->algorithm == SURE_ALGORITHM_PAPER ? options->max_calls / 8 : 0;
}

/* An impatient oracle measures each vote against the rate of its guesses. */
static sure_status run_impatiently(Oracle *oracle, Findings *findings, Mesh *mesh) {
    bool estimates = oracle->noise.kind == NO_RATE && oracle->patience == IMPATIENT;
    sure_status status = estimates ? sure__start_guessing(oracle) : SURE_OK;
    stop_guessing(oracle);
    return status == SURE_OK ? run_algorithm(oracle, findings, mesh) : status;
}

static sure_status get_round_close_calls(Oracle *oracle, double delta, Findings *findings,
                                         Mesh *mesh) {
    Job *job = oracle->job;
    job->stats.fallbacks += job->options.algorithm != SURE_ALGORITHM_SIFT;
    job->stats.proof = SURE_PROVED;
    oracle->patience = PATIENT;
    TRY(sure__pivot_to_witnesses(oracle, delta / 2, findings));
    return sure__sift_hull(oracle, delta / 2, findings, mesh);
}

static sure_status run_with_findings(Oracle *oracle, Findings *findings, Mesh *mesh) {
    Job *job = oracle->job;
    uint64_t later = oracle->reserve;
    double delta = job->options.delta;
    sure_proof earlier = job->stats.proof;
    TRY(ALLOCATE_FILLED(&job->pool, &findings->discarded, oracle->count, 0));
    job->stats.proof = SURE_PROVED;
    job->options.delta /= oracle->noise.kind == NO_RATE ? 2 : 1;
    oracle->reserve = may_stop_early(job) ? max_count(later, calls_to_hold_back(oracle)) : 0;
    oracle->patience =
        job->options.algorithm == SURE_ALGORITHM_SIFT || may_stop_early(job) ? IMPATIENT : PATIENT;
    sure_status status = run_impatiently(oracle, findings, mesh);
    job->options.delta = delta;
    if (oracle->too_close && sure__was_cut_short(oracle, status))
        status = get_round_close_calls(oracle, delta / 2, findings, mesh);
    oracle->reserve = later;
    if (job->options.best_effort && sure__was_cut_short(oracle, status))
        return sure__guess_hull(oracle, findings, mesh);
    findings->discarded = NULL;
    job->stats.proof = earlier;
    return status;
}

/* The mesh's vertices, and all points that are not discarded if that is given. */
static sure_status list_candidates(Oracle *oracle, const bool *discarded, const Mesh *mesh,
                                   Sizes *candidates) {
    Pool *pool = &oracle->job->pool;
    bool *is_vertex;
    TRY(ALLOCATE_FILLED(pool, &is_vertex, oracle->count, 0));
    for (size_t slot = 0; slot < mesh->vertices.count; slot++)
        is_vertex[mesh->vertices.items[slot]] = true;
    for (size_t point = 0; point < oracle->count; point++)
        if (is_vertex[point] || (discarded && !discarded[point]))
            TRY(PUSH(pool, candidates, point));
    FREE(pool, is_vertex);
    return SURE_OK;
}

sure_status sure__run_noisy(Oracle *oracle, Mesh *mesh, Sizes *candidates) {
    Job *job = oracle->job;
    Findings findings = {0};
    job->stats.algorithm = sure__algorithm_name(job->options.algorithm);
    TRY(sure__check_both_ways(oracle));
    TRY(oracle->noise.kind == NO_RATE || may_stop_early(job)
            ? run_with_findings(oracle, &findings, mesh)
            : run_algorithm(oracle, NULL, mesh));
    ASSERT(!sure__mesh_topology_fault(mesh));
    sure__job_count(job, "votes", oracle->vote_count);
    TRY(sure__cross_check_hull(oracle, mesh));
    TRY(sure__audit_oracle(oracle));
    oracle->reserve = 0;
    oracle->patience = job->options.best_effort ? SETTLING : PATIENT;
    return candidates ? list_candidates(oracle, findings.discarded, mesh, candidates) : SURE_OK;
}

sure_status sure__simulated_hull(Job *job, const sure_array *array, double noise, const Team *team,
                                 Mesh *mesh, Sizes *candidates) {
    Cloud cloud;
    TRY(sure__cloud_of_array(job, array, &cloud));
    Simulator simulator = sure__simulator_start(job, &cloud, noise);
    simulator.team = team;
    Oracle oracle = sure__simulator_oracle(&simulator);
    TRY(sure__run_noisy(&oracle, mesh, candidates));
    for (size_t i = 0; candidates && cloud.indices && i < candidates->count; i++)
        candidates->items[i] = cloud.indices[candidates->items[i]];
    return sure__mesh_attach(job, mesh, cloud.coordinates, cloud.indices);
}

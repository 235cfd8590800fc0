/* Noisy hulls above three dimensions. */
#include "api/high_hull.h"

#include "api/algorithms.h"
#include "noisy/high/noisy_polytope.h"
#include "oracle/simulated/simulator.h"

static sure_status check_request(const Oracle *oracle) {
    Job *job = oracle->job;
    const sure_options *options = &job->options;
    if (oracle->ambient > SURE_MOST_NOISY_DIMENSIONS)
        return FAIL(job, SURE_ERROR_ARGUMENT, "dim is %d; under noise it must be from 2 to %d",
                    oracle->ambient, SURE_MOST_NOISY_DIMENSIONS);
    size_t most = (size_t)1 << bits_per_point(oracle->ambient);
    if (oracle->count > most)
        return FAIL(job, SURE_ERROR_TOO_LARGE,
                    "in %dD an oracle may have up to %zu points, not %zu", oracle->ambient, most,
                    oracle->count);
    if (options->algorithm == SURE_ALGORITHM_PAPER)
        return FAIL(job, SURE_ERROR_ARGUMENT,
                    "the paper's algorithms are for two and three dimensions; use sift or repeat");
    if (options->tolerance != 0 || options->max_vertices > 0 || options->vertices_only)
        return FAIL(
            job, SURE_ERROR_ARGUMENT,
            "above three dimensions a noisy hull is whole: it has all its vertices and facets");
    return SURE_OK;
}

/* A guess that knows nothing names one point. */
sure_status sure__ask_for_high_hull(Oracle *oracle, HighHull *hull, Sizes *candidates) {
    Job *job = oracle->job;
    Polytope *polytope = &hull->polytope;
    BlindPolytope found = {0};
    TRY(check_request(oracle));
    job->stats.algorithm = sure__algorithm_name(job->options.algorithm);
    TRY(oracle->count > 0 ? sure__noisy_polytope(oracle, &found, candidates) : SURE_OK);
    int dimension = found.vertices.count > 0 ? oracle->ambient : oracle->count > 0 ? 0 : -1;
    TRY(dimension == 0 ? PUSH(&job->pool, &found.vertices, 0) : SURE_OK);
    *polytope =
        (Polytope){oracle->ambient, dimension, found.vertices.count, .boundary = found.boundary};
    for (int axis = 0; axis < dimension; axis++)
        polytope->axes[axis] = axis;
    TRY(ALLOCATE(&job->pool, &polytope->indices, found.vertices.count));
    for (size_t slot = 0; slot < found.vertices.count; slot++)
        polytope->indices[slot] = found.vertices.items[slot];
    hull->has_facets = true;
    return SURE_OK;
}

sure_status sure__simulate_high_hull(Job *job, const sure_array *array, double noise,
                                     HighHull *hull, Sizes *candidates) {
    Embedding space;
    Polytope finite = {0};
    TRY(sure__embed_array(job, array, false, &space));
    TRY(ALLOCATE(&job->pool, &finite.indices, array->count));
    for (size_t index = 0; index < array->count; index++)
        if (rough_point(&space, index, (double[MOST_AXES]){0}))
            finite.indices[finite.vertex_count++] = index;
    TRY(sure__attach_coordinates(job, array, &finite));
    space.array = packed_array(finite.coordinates, space.count = finite.vertex_count, array->dim,
                               SURE_FLOAT64);
    Simulator simulator =
        sure__simulator_start(job, &(Cloud){.count = space.count, .ambient = array->dim}, noise);
    simulator.truth.space = &space;
    Oracle oracle = sure__simulator_oracle(&simulator);
    TRY(sure__ask_for_high_hull(&oracle, hull, candidates));
    for (size_t i = 0; i < candidates->count; i++)
        candidates->items[i] = finite.indices[candidates->items[i]];
    for (size_t slot = 0; slot < hull->polytope.vertex_count; slot++)
        hull->polytope.indices[slot] = finite.indices[hull->polytope.indices[slot]];
    return sure__attach_coordinates(job, array, &hull->polytope);
}

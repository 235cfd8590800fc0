/* The three ways to make a hull. */
#include "api/algorithms.h"
#include "api/any_oracle.h"
#include "api/arguments.h"
#include "api/results.h"
#include "derived/geographic/geographic.h"
#include "exact/exact.h"
#include "oracle/question.h"

typedef struct HullInput HullInput;
typedef sure_status Route(Job *job, const HullInput *input, sure_hull *hull);

struct HullInput {
    Route *route;
    const sure_array *array; /* of an oracle's points, only the count and dim */
    double noise;
    const Team *team;
    sure_oracle *oracle;
    void *context;
};

static bool is_simplified(const sure_options *options) {
    return options->tolerance != 0 || options->max_vertices > 0;
}

/* A guess may not be convex, so it is left as it is. */
sure_status sure__finish_hull(Job *job, const sure_array *points, sure_scalar scalar,
                              sure_hull *hull) {
    const Polygons *faces = &hull->approximation.faces;
    if (is_simplified(&job->options) && job->stats.proof == SURE_PROVED)
        TRY(sure__simplify(job, points,
                           (Fidelity){job->options.tolerance, scalar, job->options.max_vertices},
                           &hull->mesh, &hull->approximation));
    sure__mesh_move(&hull->mesh, &job->pool, &hull->outcome.pool);
    MOVE(&job->pool, &hull->outcome.pool, hull->candidates.items, faces->corners.items,
         faces->ends.items);
    return SURE_OK;
}

static sure_status finish_high_hull(Job *job, sure_hull *hull) {
    const Polytope *polytope = &hull->high->polytope;
    TRY(sure__finish_high_hull(job, hull->high, &hull->outcome.pool));
    MOVE(&job->pool, &hull->outcome.pool, hull->candidates.items);
    hull->mesh =
        (Mesh){polytope->ambient, polytope->dimension, .vertices.count = polytope->vertex_count,
               .indices = polytope->indices, .coordinates = polytope->coordinates};
    hull->approximation =
        (Approximation){hull->high->fit.tolerance, .distance = hull->high->fit.distance};
    return SURE_OK;
}

static sure_status exact_route(Job *job, const HullInput *input, sure_hull *hull) {
    sure_array array;
    TRY(sure__check_array(job, input->array, &array));
    job->stats.algorithm = "exact";
    if (hull->high)
        return sure__find_high_hull(job, &array, hull->high);
    hull->is_geographic = job->options.geographic;
    TRY(hull->is_geographic ? sure__geographic_hull(job, &array, &hull->mesh)
                            : sure__exact_hull(job, &array, &hull->mesh));
    return sure__finish_hull(job, &array, array.scalar, hull);
}

static sure_status simulated_route(Job *job, const HullInput *input, sure_hull *hull) {
    TRY(sure__check_noise(job, input->noise));
    sure_array array;
    TRY(sure__check_array(job, input->array, &array));
    if (hull->high)
        return sure__simulate_high_hull(job, &array, input->noise, hull->high, &hull->candidates);
    TRY(sure__simulated_hull(job, &array, input->noise, input->team, &hull->mesh,
                             &hull->candidates));
    return sure__finish_hull(job, &array, array.scalar, hull);
}

static sure_status oracle_route(Job *job, const HullInput *input, sure_hull *hull) {
    Oracle oracle;
    if (is_simplified(&job->options))
        return FAIL(
            job, SURE_ERROR_ARGUMENT,
            "a tolerance or a budget of vertices needs distances, which an oracle does not give");
    if (input->array->dim == 3 && job->options.algorithm == SURE_ALGORITHM_PAPER)
        return FAIL(job, SURE_ERROR_ARGUMENT,
                    "in 3D the paper's algorithm asks about constructed points, which only the "
                    "simulated oracle can answer; use sift or repeat");
    TRY(sure__callers_oracle(job, "hull", input->oracle, input->context, input->array->count,
                             input->array->dim, &oracle));
    if (hull->high)
        return sure__ask_for_high_hull(&oracle, hull->high, &hull->candidates);
    TRY(sure__run_noisy(&oracle, &hull->mesh, &hull->candidates));
    TRY(sure__mesh_attach(job, &hull->mesh, NULL, NULL));
    return sure__finish_hull(job, NULL, SURE_FLOAT64, hull);
}

static sure_status find_hull(Job *job, const void *given, void *made) {
    const HullInput *input = given;
    sure_hull *hull = made;
    TRY(check_given(job, input->array, "array"));
    TRY(sure__check_any_dimension(job, input->array->dim));
    if (job->options.geographic &&
        (input->route != exact_route || input->array->dim != 2 || is_simplified(&job->options)))
        return FAIL(job, SURE_ERROR_ARGUMENT,
                    "a geographic hull is exact, and of two coordinates: longitude and latitude");
    TRY(input->array->dim > 3 ? ALLOCATE_FILLED(&hull->outcome.pool, &hull->high, 1, 0) : SURE_OK);
    TRY(input->route(job, input, hull));
    TRY(hull->high ? finish_high_hull(job, hull) : SURE_OK);
    hull->points = input->array->count;
    hull->skipped = job->skipped;
    return SURE_OK;
}

sure_status sure_hull_from_points(const double *points, size_t count, int dim,
                                  const sure_options *options, sure_hull **hull) {
    return sure_hull_from_array(&(sure_array){points, count, .dim = dim}, options, hull);
}

sure_status sure_hull_from_array(const sure_array *points, const sure_options *options,
                                 sure_hull **hull) {
    HullInput input = {exact_route, .array = points};
    return MAKE_RESULT(find_hull, &input, options, hull);
}

sure_status sure_hull_from_noisy_points(const double *points, size_t count, int dim, double noise,
                                        const sure_options *options, sure_hull **hull) {
    return sure__hull_by_team(&(sure_array){points, count, .dim = dim}, noise, NULL, options, hull);
}

sure_status sure_hull_from_noisy_array(const sure_array *points, double noise,
                                       const sure_options *options, sure_hull **hull) {
    return sure__hull_by_team(points, noise, NULL, options, hull);
}

sure_status sure__hull_by_team(const sure_array *array, double noise, const Team *team,
                               const sure_options *options, sure_hull **hull) {
    HullInput input = {simulated_route, array, noise, .team = team};
    return MAKE_RESULT(find_hull, &input, options, hull);
}

static sure_status hull_by_oracle(Route *route, sure_oracle *oracle, void *context, size_t count,
                                  int dim, const sure_options *options, sure_hull **hull) {
    sure_array array = {.count = count, .dim = dim};
    HullInput input = {route, &array, .oracle = oracle, .context = context};
    return MAKE_RESULT(find_hull, &input, options, hull);
}

sure_status sure__hull_from_any_oracle(sure_oracle *oracle, void *context, size_t count, int dim,
                                       const sure_options *options, sure_hull **hull) {
    return hull_by_oracle(oracle_route, oracle, context, count, dim, options, hull);
}

static sure_status low_oracle_route(Job *job, const HullInput *input, sure_hull *hull) {
    if (hull->high)
        return FAIL(job, SURE_ERROR_ARGUMENT,
                    "dim is %d; above 3, the function is sure_hull_from_orient_oracle",
                    input->array->dim);
    return oracle_route(job, input, hull);
}

sure_status sure_hull_from_oracle(sure_oracle *oracle, void *context, size_t count, int dim,
                                  const sure_options *options, sure_hull **hull) {
    return hull_by_oracle(low_oracle_route, oracle, context, count, dim, options, hull);
}

typedef struct {
    sure_orient_oracle *oracle;
    void *context;
    Pool *pool;
    ARRAY(sure_orient_question) questions;
    sure_status status;
} Unpacking;

static bool answer_unpacked(void *context, const sure_question *questions, size_t count,
                            uint32_t *yeses) {
    Unpacking *unpacking = context;
    unpacking->status = RENEW(unpacking->pool, &unpacking->questions, count);
    for (size_t i = 0; i < count && unpacking->status == SURE_OK && unpacking->questions.items;
         i++) {
        unpacking->questions.items[i] = (sure_orient_question){.repeats = questions[i].repeats};
        (void)sure__points_asked(&questions[i], unpacking->questions.items[i].index);
    }
    return unpacking->status == SURE_OK &&
           unpacking->oracle(unpacking->context, unpacking->questions.items, count, yeses);
}

static sure_status orient_route(Job *job, const HullInput *input, sure_hull *hull) {
    Unpacking *unpacking = input->context;
    if (!hull->high)
        return FAIL(job, SURE_ERROR_ARGUMENT,
                    "dim is %d; up to 3, the function is sure_hull_from_oracle", input->array->dim);
    unpacking->pool = &job->pool;
    sure_status status = oracle_route(job, input, hull);
    if (unpacking->status != SURE_OK)
        job->error.message[0] = '\0';
    return unpacking->status != SURE_OK ? unpacking->status : status;
}

sure_status sure_hull_from_orient_oracle(sure_orient_oracle *oracle, void *context, size_t count,
                                         int dim, const sure_options *options, sure_hull **hull) {
    return hull_by_oracle(orient_route, oracle ? answer_unpacked : NULL,
                          &(Unpacking){oracle, .context = context}, count, dim, options, hull);
}

void sure_hull_free(sure_hull *hull) {
    sure__free_result(hull);
}

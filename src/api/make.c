/* The three ways to make a hull. */
#include "api/algorithms.h"
#include "api/hull.h"
#include "api/options.h"
#include "exact/exact.h"
#include "geometry/sample.h"
#include "oracle/liar.h"

typedef struct Input Input;
typedef sure_status Route(Job *job, const Input *input, Mesh *mesh);

struct Input {
    const sure_array *array; /* of an oracle's points, only the count and dim */
    double noise;
    sure_oracle *oracle;
    void *context;
    Route *route;
};

/* Whether so many steps of this size stay within what can be addressed. */
static bool is_in_reach(size_t steps, ptrdiff_t stride) {
    size_t size = stride < 0 ? -(size_t)stride : (size_t)stride, bytes;
    return !__builtin_mul_overflow(steps, max_size(size, 1), &bytes) && bytes < PTRDIFF_MAX / 4;
}

/* Checks an array, and spells out its strides. */
static sure_status check_array(Job *job, const sure_array *given, sure_array *array) {
    if (!given->data && given->count > 0)
        return FAIL(job, SURE_ERROR_ARGUMENT, "points is NULL");
    if (given->scalar != SURE_FLOAT64 && given->scalar != SURE_FLOAT32)
        return FAIL(job, SURE_ERROR_ARGUMENT, "there is no scalar type %d", (int)given->scalar);
    bool packed = given->point_stride == 0 && given->axis_stride == 0;
    *array = packed ? packed_array(given->data, given->count, given->dim, given->scalar) : *given;
    if (!is_in_reach(array->count, array->point_stride) || !is_in_reach(2, array->axis_stride))
        return FAIL(job, SURE_ERROR_ARGUMENT, "no array holds %zu points%s", array->count,
                    packed ? "" : " with such strides");
    return SURE_OK;
}

static sure_status exact_route(Job *job, const Input *input, Mesh *mesh) {
    sure_array array;
    TRY(check_array(job, input->array, &array));
    job->stats.algorithm = "exact";
    return exact_hull(job, &array, mesh);
}

static sure_status liar_route(Job *job, const Input *input, Mesh *mesh) {
    TRY(check_noise(job, input->noise));
    sure_array array;
    Cloud cloud;
    TRY(check_array(job, input->array, &array));
    TRY(cloud_of_array(job, &array, &cloud));
    Liar liar = liar_start(job, &cloud, input->noise);
    Oracle oracle = liar_oracle(&liar);
    TRY(run_noisy(&oracle, mesh));
    return mesh_attach(job, mesh, cloud.coordinates, cloud.indices);
}

static sure_status oracle_route(Job *job, const Input *input, Mesh *mesh) {
    Oracle oracle;
    if (input->array->dim == 3 && job->options.algorithm == SURE_ALGORITHM_PAPER)
        return FAIL(
            job, SURE_ERROR_ARGUMENT,
            "in 3D the paper's algorithm asks about constructed points, which only the built-in "
            "oracle can answer; use sift or repeat");
    TRY(callers_oracle(job, "hull", input->oracle, input->context, input->array->count,
                       input->array->dim, &oracle));

    TRY(run_noisy(&oracle, mesh));
    return mesh_attach(job, mesh, NULL, NULL);
}

static sure_status find_hull(Job *job, const void *given, void *made) {
    const Input *input = given;
    sure_hull *hull = made;
    if (!input->array)
        return FAIL(job, SURE_ERROR_ARGUMENT, "array is NULL");
    TRY(check_dimension(job, input->array->dim));
    TRY(input->route(job, input, &hull->mesh));
    mesh_move(&hull->mesh, &job->pool, &hull->outcome.pool);
    hull->points = input->array->count;
    hull->skipped = job->skipped;
    return SURE_OK;
}

static sure_status make(Route *route, Input input, const sure_options *options, sure_hull **hull) {
    sure_status status;
    input.route = route;
    sure_hull *made = make_result(find_hull, &input, sizeof *made, options, hull, &status);
    if (hull)
        *hull = made;
    return status;
}

sure_status sure_hull_from_points(const double *points, size_t count, int dim,
                                  const sure_options *options, sure_hull **hull) {
    return sure_hull_from_array(&(sure_array){points, count, .dim = dim}, options, hull);
}

sure_status sure_hull_from_array(const sure_array *array, const sure_options *options,
                                 sure_hull **hull) {
    return make(exact_route, (Input){.array = array}, options, hull);
}

sure_status sure_hull_from_noisy_points(const double *points, size_t count, int dim, double noise,
                                        const sure_options *options, sure_hull **hull) {
    sure_array array = {points, count, .dim = dim};
    return make(liar_route, (Input){&array, .noise = noise}, options, hull);
}

sure_status sure_hull_from_oracle(sure_oracle *oracle, void *context, size_t count, int dim,
                                  const sure_options *options, sure_hull **hull) {
    sure_array array = {.count = count, .dim = dim};
    return make(oracle_route, (Input){&array, .oracle = oracle, .context = context}, options, hull);
}

void sure_hull_free(sure_hull *hull) {
    free_result(hull);
}

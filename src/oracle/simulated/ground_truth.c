#include "oracle/simulated/ground_truth.h"

#include "base/parallel.h"
#include "numeric/predicates.h"

enum { BOX_PIECES = 64, LEAST_GRAIN = 1 << 13 };

typedef struct {
    const Cloud *cloud;
    size_t grain;
    Box boxes[BOX_PIECES];
} Bounding;

static void bound_piece(void *context, size_t begin, size_t end) {
    Bounding *bounding = context;
    const Cloud *cloud = bounding->cloud;
    bounding->boxes[begin / bounding->grain] =
        sure__cloud_box(&(Cloud){cloud_point(cloud, begin), end - begin, cloud->ambient, NULL});
}

/* Rounding is monotonic, so no difference of two points is larger than the side of their box, and
 * no bound is larger than the one for differences that all are that large. */
static double greatest_error(const Job *job, const Cloud *cloud) {
    if (cloud->count == 0 || cloud->ambient > 3)
        return 0;
    Bounding bounding = {cloud,
                         .grain = max_size(LEAST_GRAIN, piece_count(cloud->count, BOX_PIECES))};
    sure__parallel_for(job, cloud->count, bounding.grain, bound_piece, &bounding);
    for (size_t piece = 1; piece < piece_count(cloud->count, bounding.grain); piece++)
        box_merge(&bounding.boxes[0], &bounding.boxes[piece]);
    const double *low = bounding.boxes[0].low, *high = bounding.boxes[0].high;
    return cloud->ambient == 3 ? estimate3(low, high, high, high).error
                               : estimate2(low, high, high, PLANE_XY).error;
}

GroundTruth sure__truth_start(Job *job, Cloud cloud) {
    return (GroundTruth){job, cloud, .error = greatest_error(job, &cloud)};
}

const RoundedVector sure__unit_vectors[4] = {
    {{1, 0, 0, 0}}, {{0, 1, 0, 0}}, {{0, 0, 1, 0}}, {{0, 0, 0, 1}}};

Vector sure__truth_vector(const GroundTruth *truth, Arena *arena, Id id) {
    if (id < truth->perturbed.exact.count)
        return truth->perturbed.exact.items[id];
    if (id >= FIRST_AXIS)
        return sure__vector_of(arena, sure__unit_vectors[id - FIRST_AXIS].at);
    if (id >= truth->cloud.count)
        return truth->made.exact.items[id - truth->cloud.count];
    const double *point = cloud_point(&truth->cloud, id), *origin = truth->cloud.coordinates;
    Vector vector = sure__vector_of(arena, (double[]){point[0], point[1], point[2], 1});
    for (int axis = 0; axis < 3; axis++)
        vector.at[axis] =
            sure__dyadic_sum(arena, vector.at[axis], sure__dyadic_of(arena, -origin[axis]));
    return vector;
}

static Vector carry_out(const void *context, Arena *arena, size_t i) {
    const GroundTruth *truth = context;
    Construction construction = truth->pending.items[i];
    Vector a = sure__truth_vector(truth, arena, construction.a),
           b = sure__truth_vector(truth, arena, construction.b);
    if (construction.kind == MIX) {
        Dyadic weight = sure__dyadic_scaled(arena, sure__dyadic_of(arena, construction.weight),
                                            construction.exponent);
        return sure__vector_combination(arena, sure__dyadic_of(arena, 1), &a, weight, &b);
    }
    Vector c = sure__truth_vector(truth, arena, construction.c);
    return (construction.kind == CROSS ? sure__vector_cross : sure__vector_cut)(arena, &a, &b, &c);
}

sure_status sure__truth_catch_up(GroundTruth *truth) {
    size_t count = truth->pending.count;
    truth->pending.count = 0;
    return count > 0 ? truth_add(truth, count, carry_out, truth) : SURE_OK;
}

static size_t first_pending(const GroundTruth *truth) {
    return truth->cloud.count + truth->made.exact.count;
}

static bool is_pending(const GroundTruth *truth, Id id) {
    return id >= first_pending(truth) && id < FIRST_AXIS;
}

sure_status sure__truth_construct(GroundTruth *truth, Construction construction, Id *id) {
    if (is_pending(truth, construction.a) || is_pending(truth, construction.b) ||
        is_pending(truth, construction.c))
        TRY(sure__truth_catch_up(truth));
    if (first_pending(truth) + truth->pending.count >= FIRST_AXIS)
        return SURE_ERROR_TOO_LARGE;
    *id = (Id)(first_pending(truth) + truth->pending.count);
    return PUSH(&truth->job->pool, &truth->pending, construction);
}

void sure__truth_forget(GroundTruth *truth, Id first) {
    size_t kept = is_pending(truth, first) ? first - first_pending(truth) : 0;
    truth->pending.count = min_size(truth->pending.count, kept);
    sure__vectors_truncate(&truth->made, first - truth->cloud.count);
}

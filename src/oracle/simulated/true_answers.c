/* A question about the cloud alone goes to the predicates on doubles. Any other is a sign in
 * homogeneous coordinates, where a turn is `above` with an axis for its fourth point, and an order
 * along one axis is `above` with the other two. */
#include "oracle/simulated/true_answers.h"

#include "numeric/predicates.h"
#include "oracle/question.h"
#include "oracle/simulated/perturbation.h"

/* The points of a question are fetched so many questions before it. */
enum { LOOKAHEAD = 12 };

static bool cloud_truth(const Cloud *cloud, const sure_question *question) {
    const double *a = cloud_point(cloud, question->index[0]);
    const double *b = cloud_point(cloud, question->index[1]);
    const double *c = cloud_point(cloud, question->index[2]);
    if (question->kind == SURE_BEFORE)
        return compare_points(a, b, cloud->ambient) < 0;
    if (question->kind == SURE_ABOVE)
        return orient3(a, b, c, cloud_point(cloud, question->index[3])) > 0;
    return orient2(a, b, c, (Plane)(question->kind - SURE_LEFT)) > 0;
}

/* The four points of `above` for a question; for `before`, on one axis. */
static void spell_out(const sure_question *question, Id axis, Id points[4]) {
    for (int i = 0; i < 4; i++)
        points[i] = question->index[i];
    if (question->kind == SURE_BEFORE) {
        points[2] = FIRST_AXIS + (axis + 1) % 3;
        points[3] = FIRST_AXIS + (axis + 2) % 3;
    } else if (question->kind != SURE_ABOVE) {
        points[3] = FIRST_AXIS + (question->kind - SURE_LEFT + 2) % 3;
    }
}

static bool is_about_cloud(const Cloud *cloud, const sure_question *question) {
    const uint32_t *index = question->index;
    size_t count = cloud->count;
    return index[0] < count && index[1] < count && index[2] < count && index[3] < count;
}

static inline const RoundedVector *rounded_at(const GroundTruth *truth, Id id,
                                              RoundedVector *room) {
    const RoundedVector *stored = stored_rounding(truth, id);
    if (stored)
        return stored;
    const double *point = cloud_point(&truth->cloud, id), *origin = truth->cloud.coordinates;
    *room =
        sure__rounded_vector(point[0] - origin[0], point[1] - origin[1], point[2] - origin[2], 1);
    return room;
}

static int filter_one(const GroundTruth *truth, const sure_question *question) {
    const uint32_t *index = question->index;
    if (is_about_cloud(&truth->cloud, question) && !is_perturbed(truth))
        return cloud_truth(&truth->cloud, question);
    if (is_about_cloud(&truth->cloud, question) && question->kind == SURE_ABOVE) {
        const Cloud *cloud = &truth->cloud;
        Estimate estimate = estimate3(cloud_point(cloud, index[0]), cloud_point(cloud, index[1]),
                                      cloud_point(cloud, index[2]), cloud_point(cloud, index[3]));
        if (fabs(estimate.value) > estimate.error + PERTURBED_SHARE * truth->error)
            return estimate.value > 0;
    }
    RoundedVector room[4];
    const RoundedVector *a = rounded_at(truth, index[0], room),
                        *b = rounded_at(truth, index[1], room + 1);
    int sign = question->kind == ABOVE_PLANE ? sure__filtered_dot(a, b) : 0;
    Id axes = question->kind == SURE_BEFORE ? 3 : question->kind != ABOVE_PLANE;
    for (Id axis = 0, points[4]; axis < axes && sign == 0; axis++) {
        spell_out(question, axis, points);
        sign = sure__filtered_above(a, b, rounded_at(truth, points[2], room + 2),
                                    rounded_at(truth, points[3], room + 3));
    }
    return sign == UNSURE ? UNSURE : sign > 0;
}

/* The determinant of an orientation in the cloud's own space, and 0 for any other question. */
static inline double estimate_in(const Cloud *cloud, const sure_question *question) {
    sure_question_kind space = cloud->ambient == 3 ? SURE_ABOVE : SURE_LEFT;
    if (question->kind != space || !is_about_cloud(cloud, question))
        return 0;
    const double *a = cloud_point(cloud, question->index[0]);
    const double *b = cloud_point(cloud, question->index[1]);
    const double *c = cloud_point(cloud, question->index[2]);
    return space == SURE_ABOVE ? estimate3(a, b, c, cloud_point(cloud, question->index[3])).value
                               : estimate2(a, b, c, PLANE_XY).value;
}

/* The id may be a construction's, so the address is only a number. */
static inline void prefetch_point(const Cloud *cloud, Id id) {
    uintptr_t offset = ((uintptr_t)id * (uintptr_t)cloud->ambient + 1) * sizeof(double);
    /* NOLINTNEXTLINE(performance-no-int-to-ptr) */
    __builtin_prefetch((const void *)((uintptr_t)cloud->coordinates + offset));
}

/* Most questions are settled by the one bound for the whole cloud, which saves working out their
 * own. It is compiled once for each `ambient`. */
ALWAYS_INLINE void filter_all(const GroundTruth *truth, int ambient, const sure_question *questions,
                              size_t count, int8_t *truths) {
    const Cloud cloud = {truth->cloud.coordinates, truth->cloud.count, ambient, NULL};
    double error = truth->error * (1 + PERTURBED_SHARE);
    bool has_stored = truth->made.rounded.count > 0;
    for (size_t i = 0; i < count; i++) {
        const sure_question *later = &questions[min_size(i + LOOKAHEAD, count - 1)];
        if (!has_stored || is_about_cloud(&cloud, later))
            for (int j = 0; j <= ambient; j++)
                prefetch_point(&cloud, later->index[j]);
        else
            for (int j = 0; j <= ambient; j++)
                __builtin_prefetch(stored_rounding(truth, later->index[j]));
        double value = estimate_in(&cloud, &questions[i]);
        truths[i] = (int8_t)(fabs(value) > error ? value > 0 : filter_one(truth, &questions[i]));
    }
}

static void list_indices(const sure_question *question, size_t indices[MOST_ASKED]) {
    Id points[MOST_ASKED];
    for (int i = sure__points_asked(question, points); i-- > 0;)
        indices[i] = points[i];
}

static void filter_orients(const Embedding *space, const sure_question *questions, size_t count,
                           int8_t *truths) {
    for (size_t i = 0; i < count; i++) {
        size_t indices[MOST_ASKED];
        double points[MOST_ASKED * MOST_ASKED];
        list_indices(&questions[i], indices);
        sure__rough_points(space, indices, (size_t)space->dim + 1, points);
        int sign = sure__rough_orientation(space->dim, points, space->blur);
        truths[i] = (int8_t)(sign == 0 ? UNSURE : sign > 0);
    }
}

void sure__filtered_answers(const GroundTruth *truth, const sure_question *questions, size_t count,
                            int8_t *truths) {
    if (truth->space)
        filter_orients(truth->space, questions, count, truths);
    else if (truth->cloud.ambient == 3)
        filter_all(truth, 3, questions, count, truths);
    else
        filter_all(truth, 2, questions, count, truths);
}

bool sure__exact_answer(const GroundTruth *truth, Arena *arena, const sure_question *question) {
    if (truth->space) {
        size_t indices[MOST_ASKED];
        list_indices(question, indices);
        return sure__orientation(arena, truth->space, indices) > 0;
    }
    Vector a = sure__truth_vector(truth, arena, question->index[0]),
           b = sure__truth_vector(truth, arena, question->index[1]);
    if (question->kind == ABOVE_PLANE)
        return dyadic_sign(sure__vector_dot(arena, &a, &b)) > 0;
    int sign = 0;
    for (Id axis = 0, points[4]; axis < (question->kind == SURE_BEFORE ? 3 : 1) && sign == 0;
         axis++) {
        spell_out(question, axis, points);
        Vector c = sure__truth_vector(truth, arena, points[2]),
               d = sure__truth_vector(truth, arena, points[3]);
        sign = sure__exact_above(arena, (Vector[]){a, b, c, d});
    }
    return sign > 0;
}

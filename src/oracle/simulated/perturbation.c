/* Each point moves towards the inside of a tetrahedron of input points: in homogeneous coordinates,
 * point i becomes
 *
 *     p + sum over the corners s of (e (1 - |p|^2 / R^2) + f (i + u)) s,
 *
 * where R is greater than every |p|, each u is random in [0, 1), and f n is far less than e.
 *
 * The first term is strictly concave. So a point in a face or an edge moves further in than the
 * corners round it, and ends up strictly inside. The second does the same to all but the first of
 * equal points, and its random part breaks every other tie. For small enough e and f, the hull of
 * the perturbed points is thus the true hull with its faces cut into triangles, on its corners
 * alone. (Edelsbrunner and Muecke, "Simulation of Simplicity", 1990, perturb symbolically. That
 * would not reach the points that are constructed from these.) */
#include "oracle/simulated/perturbation.h"

#include "base/collect.h"

enum { GRAIN = 1 << 10 };

/* Powers of two: over every coordinate; and that divide every coordinate, and every weight. */
typedef struct {
    int64_t radius, last_digit, last_of_weight;
} Digits;

#define NO_DIGITS ((Digits){INT32_MIN, INT32_MAX, 0})

static int64_t least_of(int64_t a, int64_t b) {
    return a < b ? a : b;
}

static Digits joined(Digits a, Digits b) {
    return (Digits){-least_of(-a.radius, -b.radius), least_of(a.last_digit, b.last_digit),
                    least_of(a.last_of_weight, b.last_of_weight)};
}

/* No distance that decides the hull is less than the extent over the cube of 2^span. */
static int64_t enough_bits(Digits digits) {
    int64_t span = digits.radius - digits.last_digit - digits.last_of_weight;
    return 4 * span + LEAST_PERTURBATION_BITS;
}

typedef struct {
    const GroundTruth *truth;
    Vector corners[4];
    Random random;
    int64_t first_order, second_order; /* the logarithms of e, and of the last bit of f u */
    Digits all, *pieces;               /* all.radius is that of R */
} Perturbation;

/* The points' weights are in [1, 2). */
static sure_status bound_piece(void *context, Job *own, size_t begin, size_t end) {
    const Perturbation *perturbation = context;
    Arena arena = {.pool = &own->pool};
    Digits digits = NO_DIGITS;
    for (size_t i = begin; i < end; i++) {
        Vector point = sure__truth_vector(perturbation->truth, arena_reset(&arena), (Id)i);
        for (const Dyadic *x = point.at; x < point.at + 3; x++)
            if (dyadic_sign(*x) != 0)
                digits =
                    joined(digits, (Digits){dyadic_magnitude(*x) + 1, 64 * (int64_t)x->exponent,
                                            64 * (int64_t)point.at[3].exponent});
    }
    perturbation->pieces[begin / GRAIN] = digits;
    sure__arena_release(&arena);
    return arena.status;
}

static sure_status find_digits(Job *job, size_t count, Perturbation *perturbation) {
    TRY(ALLOCATE(&job->pool, &perturbation->pieces, piece_count(count, GRAIN)));
    TRY(sure__run_pieces(job, count, GRAIN, bound_piece, perturbation));
    perturbation->all = NO_DIGITS;
    for (size_t piece = 0; piece < piece_count(count, GRAIN); piece++)
        perturbation->all = joined(perturbation->all, perturbation->pieces[piece]);
    FREE(&job->pool, perturbation->pieces);
    return SURE_OK;
}

/* The formula times w^2, for a point of weight w. */
static Vector perturbed_point(const void *context, Arena *arena, size_t i) {
    const Perturbation *perturbation = context;
    Vector point = sure__truth_vector(perturbation->truth, arena, (Id)i), offset = point;
    Dyadic weight = point.at[3], square = sure__dyadic_product(arena, weight, weight);
    offset.at[3] = (Dyadic){0};
    Dyadic norm = sure__dyadic_scaled(arena, sure__vector_dot(arena, &offset, &offset),
                                      -2 * perturbation->all.radius);
    Dyadic concave = sure__dyadic_scaled(arena, dyadic_difference(arena, square, norm),
                                         perturbation->first_order);
    Random random = random_branch(perturbation->random, i);
    for (int k = 0; k < 4; k++) {
        uint64_t rank = (uint64_t)i << RANDOM_BITS | random_bits(&random) >> (64 - RANDOM_BITS);
        Dyadic tie_break = sure__dyadic_from(arena, rank, perturbation->second_order);
        Dyadic share =
            sure__dyadic_sum(arena, concave, sure__dyadic_product(arena, square, tie_break));
        for (int axis = 0; axis < 4; axis++)
            point.at[axis] = sure__dyadic_sum(
                arena,
                k == 0 ? sure__dyadic_product(arena, weight, point.at[axis]) : point.at[axis],
                sure__dyadic_product(arena, share, perturbation->corners[k].at[axis]));
    }
    return point;
}

sure_status sure__perturb(GroundTruth *truth, const Id *simplex, int *bits) {
    Job *job = truth->job;
    sure__vectors_truncate(&truth->perturbed, 0);
    if (!simplex)
        return SURE_OK;
    ASSERT(*bits >= LEAST_PERTURBATION_BITS && truth->pending.count == 0);
    size_t count = truth->cloud.count + truth->made.exact.count;
    Perturbation perturbation = {truth, .random = {random_bits(&job->random)}};
    TRY(find_digits(job, count, &perturbation));
    *bits = (int)least_of(*bits, enough_bits(perturbation.all));
    perturbation.first_order = -*bits;
    perturbation.second_order = -finest_bits(*bits, count);
    Arena arena = {.pool = &job->pool};
    for (int k = 0; k < 4; k++)
        perturbation.corners[k] = sure__truth_vector(truth, &arena, simplex[k]);
    TRY(arena.status);
    TRY(sure__vectors_append(job, &truth->perturbed, count, perturbed_point, &perturbation));
    sure__arena_release(&arena);
    return SURE_OK;
}

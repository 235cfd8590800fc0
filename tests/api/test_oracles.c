/* The noisy hulls against a caller's oracle: honest, within its bound, and far outside it. */
#include "tests/support/clouds.h"

typedef enum {
    FAIR,     /* lies at the rate */
    ONLY_YES, /* lies at the rate, only ever to say yes */
    ONLY_NO,  /* the reverse */
    VARYING,  /* at the rate for some questions, never for the others */
    STUBBORN, /* always wrong about that share of the questions */
    ALWAYS_YES,
    ALTERNATING,
    TEMPERS
} Temper;

/* Its points are integers under 2^15, so its own arithmetic is exact. */
typedef struct {
    Points points;
    Temper temper;
    double rate;
    Random random;
    uint64_t calls, rounds, steps;
} Judge;

static bool truth(const Points *points, const sure_question *question) {
    double d[3][3] = {{0}};
    size_t dim = (size_t)points->dim;
    for (int i = 0; i < 4; i++)
        REQUIRE(question->index[i] < points->count);
    for (size_t i = 0; i < 3 * dim; i++)
        d[i / dim][i % dim] = points->xyz[question->index[i / dim + 1] * dim + i % dim] -
                              points->xyz[question->index[0] * dim + i % dim];
    double xy = d[0][0] * d[1][1] - d[0][1] * d[1][0], yz = d[0][1] * d[1][2] - d[0][2] * d[1][1];
    double zx = d[0][2] * d[1][0] - d[0][0] * d[1][2];
    double leading = d[0][0] != 0 ? d[0][0] : d[0][1] != 0 ? d[0][1] : d[0][2];
    double values[] = {leading, xy, yz, zx, yz * d[2][0] + zx * d[2][1] + xy * d[2][2]};
    REQUIRE(question->kind <= (dim == 2 ? SURE_LEFT : SURE_ABOVE) && question->repeats > 0);
    return values[question->kind] > 0;
}

static bool answer_once(Judge *judge, const sure_question *question, bool right) {
    Random own = {question->kind};
    for (int i = 0; i < 4; i++)
        own = random_branch(own, question->index[i]);
    bool lie = random_unit(&judge->random) < judge->rate;
    switch (judge->temper) {
    case FAIR:
        return right != lie;
    case ONLY_YES:
        return right || lie;
    case ONLY_NO:
        return right && !lie;
    case VARYING:
        return right != (lie && random_unit(&own) < 0.7);
    case STUBBORN:
        return right != (random_unit(&own) < judge->rate);
    case ALWAYS_YES:
        return true;
    default:
        return judge->calls % 2;
    }
}

static bool answer(void *context, const sure_question *questions, size_t count, uint32_t *yeses) {
    Judge *judge = context;
    uint64_t before = judge->calls;
    REQUIRE(count > 0);
    for (size_t i = 0; i < count; i++) {
        bool right = truth(&judge->points, &questions[i]);
        yeses[i] = 0;
        for (uint32_t repeat = 0; repeat < questions[i].repeats; repeat++, judge->calls++)
            yeses[i] += answer_once(judge, &questions[i], right);
    }
    judge->rounds++;
    judge->steps += (uint64_t)ceil((double)(judge->calls - before) / (double)judge->points.count);
    return true;
}

static Points whole_points(size_t count, uint64_t seed) {
    static const char *const shapes[] = {"disk", "circle", "ball", "sphere"};
    if (seed % 7 >= 4)
        return awkward_points(seed % 7 == 4 ? LOW_RANK : SMALL_GRID, 2 + (int)(seed % 2), count,
                              seed);
    Points points = shape_points(shapes[seed % 7], count, seed);
    for (size_t i = 0; i < count * (size_t)points.dim; i++)
        points.xyz[i] = round(points.xyz[i] * 10000);
    return points;
}

typedef struct {
    size_t right, wrong, reported, restarted;
} Outcomes;

/* Whatever comes back must at least be a closed mesh of input points. */
static void check_well_formed(const sure_hull *hull, size_t count) {
    size_t dim = (size_t)sure_hull_ambient_dimension(hull), corners[3], neighbors[3];
    bool full = sure_hull_dimension(hull) == (int)dim;
    for (size_t facet = 0; sure_hull_facet(hull, facet, corners); facet++) {
        REQUIRE(sure_hull_facet_neighbors(hull, facet, neighbors));
        for (size_t i = 0; i < dim; i++)
            REQUIRE(corners[i] < count && (neighbors[i] < sure_hull_facet_count(hull) || !full));
    }
}

static void run(Judge judge, size_t count, sure_options options, Outcomes *outcomes) {
    judge.points = whole_points(count, options.seed);
    if (options.algorithm == SURE_ALGORITHM_PAPER)
        judge.points.dim = 2; /* in 3D it takes no caller's oracle */
    judge.random = (Random){options.seed};
    sure_hull *exact = hull_by(EXACT, judge.points, NULL), *hull;
    sure_error error;
    options.error = &error;
    sure_status status =
        sure_hull_from_oracle(answer, &judge, count, judge.points.dim, &options, &hull);
    if (status == SURE_OK) {
        check_well_formed(hull, count);
        const sure_stats *stats = sure_hull_stats(hull);
        REQUIRE(stats->calls == judge.calls && stats->rounds == judge.rounds &&
                stats->steps == judge.steps);
        ++*(same_hull(hull, exact) ? &outcomes->right : &outcomes->wrong);
        outcomes->restarted += stage_count(hull, "restarts") > 0 && same_hull(hull, exact);
    } else {
        REQUIRE(status == SURE_ERROR_NOISE && !hull && strstr(error.message, "oracle"));
        outcomes->reported++;
    }
    sure_hull_free(hull);
    sure_hull_free(exact);
    free(judge.points.xyz);
}

static Outcomes run_many(Judge judge, size_t count, sure_algorithm algorithm, double bound,
                         double delta, uint64_t seeds) {
    sure_options options = sure_default_options();
    options.algorithm = algorithm;
    options.error_rate = bound;
    options.delta = delta;
    Outcomes outcomes = {0};
    for (; options.seed < seeds; options.seed++)
        run(judge, count, options, &outcomes);
    return outcomes;
}

#define FOR_EACH_ALGORITHM(algorithm)                                                              \
    for (sure_algorithm algorithm = SURE_ALGORITHM_SIFT; (algorithm) <= SURE_ALGORITHM_PAPER;      \
         (algorithm)++)

TEST(an_honest_oracle_needs_no_restart) {
    FOR_EACH_ALGORITHM(algorithm) {
        Outcomes outcomes = run_many((Judge){.rate = 0}, 700, algorithm, 0, 1e-6, 70);
        assert_int_equal(outcomes.right, 70);
        assert_int_equal(outcomes.restarted, 0);
    }
}

TEST(wrong_hulls_stay_under_a_large_delta) {
    FOR_EACH_ALGORITHM(algorithm) {
        for (Temper temper = FAIR; temper <= VARYING; temper++) {
            for (int i = 0; i < 2; i++) {
                double p = i ? 0.3 : 0.1, delta = i ? 0.1 : 0.5;
                Outcomes outcomes =
                    run_many((Judge){.temper = temper, .rate = p}, 40, algorithm, p, delta, 280);
                /* A cross-check may catch a hull that would have been wrong. */
                assert_true((double)(outcomes.wrong + outcomes.reported) < delta * 280);
                assert_in_range(outcomes.reported, 0, 3);
            }
        }
    }
}

TEST(the_ends_of_the_ranges_work) {
    const double rates[] = {1e-300, 0.001, 0.49};
    FOR_EACH_ALGORITHM(algorithm) {
        for (uint64_t seed = 0; seed < 7 * COUNT_OF(rates); seed++) {
            Points points = whole_points(60, seed);
            sure_options options = sure_default_options();
            options.algorithm = algorithm;
            options.delta = 1e-30;
            sure_hull *exact = hull_by(EXACT, points, NULL), *hull;
            REQUIRE_OK(sure_hull_from_noisy_points(points.xyz, 60, points.dim, rates[seed / 7],
                                                   &options, &hull));
            REQUIRE(same_hull(exact, hull));
            sure_hull_free(exact);
            sure_hull_free(hull);
            free(points.xyz);
        }
    }
}

/* Far above its bound, an oracle spoils many guesses, but few proofs at a tiny delta. */
TEST(sift_mends_wrong_guesses) {
    Outcomes outcomes = run_many((Judge){.rate = 0.08}, 60, SURE_ALGORITHM_SIFT, 0.004, 1e-30, 700);
    assert_int_equal(outcomes.wrong, 0);
    assert_true(outcomes.restarted >= 20);
}

TEST(contradictions_never_crash_or_hang) {
    const double bounds[] = {0, 0.001, 0.1}, rates[] = {0.002, 0.03, 0.2, 0.5, 1};
    FOR_EACH_ALGORITHM(algorithm) {
        size_t reported = 0, restarted = 0;
        for (size_t i = 0; i < TEMPERS * COUNT_OF(bounds) * COUNT_OF(rates); i++) {
            Judge judge = {.temper = (Temper)(i % TEMPERS),
                           .rate = rates[i / TEMPERS % COUNT_OF(rates)]};
            Outcomes outcomes = run_many(judge, 5 + i * 7 % 90, algorithm,
                                         bounds[i / TEMPERS / COUNT_OF(rates)], 0.01, 14);
            reported += outcomes.reported;
            restarted += outcomes.restarted;
        }
        restarted += run_many((Judge){.rate = 0.06}, 60, algorithm, 0.001, 0.01, 300).restarted;
        assert_true(reported > 100 && restarted > 0);
    }
}

TEST(a_coin_is_reported) {
    FOR_EACH_ALGORITHM(algorithm) {
        assert_int_equal(run_many((Judge){.rate = 0.5}, 500, algorithm, 0.1, 1e-6, 14).reported,
                         14);
    }
}

/* Unanimous, so no alarm goes off: each point seems to be outside, yet the hull never grows. */
static bool stall(void *context, const sure_question *questions, size_t count, uint32_t *yeses) {
    REQUIRE(++*(uint64_t *)context < 1000000);
    for (size_t i = 0; i < count; i++)
        yeses[i] = count == 2 && i == 1 && questions[i].repeats > 2 ? 0 : questions[i].repeats;
    return true;
}

TEST(a_guess_that_gets_nowhere_is_reported) {
    sure_options options = sure_default_options();
    options.error_rate = 0.1;
    sure_hull *hull;
    assert_int_equal(sure_hull_from_oracle(stall, &(uint64_t){0}, 1000, 2, &options, &hull),
                     SURE_ERROR_NOISE);
}

TEST(outliers_and_flat_faces_take_few_rounds) {
    Points circle = shape_points("circle", 40000, 0),
           grid = awkward_points(SMALL_GRID, 2, 50000, 3);
    circle.xyz[0] = 100;
    for (uint64_t seed = 0; seed < 6; seed++) {
        sure_options options = sure_default_options();
        options.seed = seed;
        Points points = seed % 3 ? circle : grid;
        sure_hull *exact = hull_by(EXACT, points, NULL), *hull = hull_by(SIFT, points, &options);
        assert_true(same_hull(exact, hull));
        assert_in_range(sure_hull_stats(hull)->rounds, 1, 4000);
        sure_hull_free(exact);
        sure_hull_free(hull);
    }
    free(circle.xyz);
    free(grid.xyz);
}

TEST(sift_keeps_to_its_budgets) {
    static const struct {
        const char *shape;
        uint64_t count, calls;
    } budgets[] = {{"square", 100000, 42}, {"disk", 100000, 48}, {"circle", 20000, 90},
                   {"cube", 100000, 72},   {"ball", 100000, 90}, {"sphere", 20000, 280}};
    for (size_t i = 0; i < COUNT_OF(budgets); i++) {
        Points points = shape_points(budgets[i].shape, (size_t)budgets[i].count, 0);
        sure_hull *sift = hull_by(SIFT, points, NULL), *repeat = hull_by(REPEAT, points, NULL);
        const sure_stats *stats = sure_hull_stats(sift);
        assert_true(same_hull(sift, repeat));
        assert_in_range(stats->calls, 1, budgets[i].calls * budgets[i].count);
        assert_in_range(stats->rounds, 1, 2000);
        assert_true(2 * stats->calls <= sure_hull_stats(repeat)->calls);
        sure_hull_free(sift);
        sure_hull_free(repeat);
        free(points.xyz);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_honest_oracle_needs_no_restart),
        cmocka_unit_test(wrong_hulls_stay_under_a_large_delta),
        cmocka_unit_test(the_ends_of_the_ranges_work),
        cmocka_unit_test(sift_mends_wrong_guesses),
        cmocka_unit_test(contradictions_never_crash_or_hang),
        cmocka_unit_test(a_coin_is_reported),
        cmocka_unit_test(a_guess_that_gets_nowhere_is_reported),
        cmocka_unit_test(outliers_and_flat_faces_take_few_rounds),
        cmocka_unit_test(sift_keeps_to_its_budgets),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Hull, sort and max with no rate, with two, and with too few calls. */
#include "bench/trials.h"
#include "tests/support/clouds.h"

#define AUTO SURE_ERROR_RATE_AUTO

static const Instrument COIN = {.dim = 2, .false_yes = 0.5, .false_no = 0.5};
static const Instrument THURSTONE = {.deviation = 0.0707};
static const Instrument RISING = {
    .false_yes = 0.01, .false_no = 0.01, .near_rate = 0.29, .near_gap = 0.01};

/* The three hull algorithms in 2D, two of them in 3D, sort and max. */
enum { JOBS = 7 };

static Trials try_job(size_t job, Instrument judge, size_t count, sure_options options,
                      size_t runs) {
    judge.dim = job < 3 ? 2 : 3;
    options.algorithm = (sure_algorithm)(job % 3);
    return job < 5
               ? try_hulls(judge, count, options, runs)
               : try_orders(job == 5 ? SURE_TASK_SORT : SURE_TASK_MAX, judge, count, options, runs);
}

static void require_sound(Trials trials) {
    assert_int_equal(trials.wrong + trials.missed + trials.refused, 0);
}

TEST(every_job_is_proved_with_no_rate_or_two) {
    const double rates[][2] = {{0, 0}, {0.2, 0.2}, {0.4, 0}, {0, 0.7}, {0.6, 0.1}};
    for (size_t i = 0; i < JOBS * COUNT_OF(rates) * 2; i++) {
        const double *own = rates[i / 2 % COUNT_OF(rates)];
        if (i % 2 && own[0] + own[1] > 0.5)
            continue;
        sure_options options = trial_options(i % 2 ? AUTO : own[0], i % 2 ? AUTO : own[1], 1e-9, 0);
        Trials trials =
            try_job(i / 2 / COUNT_OF(rates), (Instrument){.false_yes = own[0], .false_no = own[1]},
                    24, options, 3);
        require_sound(trials);
        assert_int_equal(trials.by_proof[SURE_PROVED], 3);
    }
}

TEST(degenerate_input_needs_no_rate) {
    for (uint64_t seed = 0; seed < 48; seed++) {
        Points points =
            awkward_points(seed % 2 ? LOW_RANK : SMALL_GRID, 2 + (int)(seed / 2 % 2), 30, seed);
        sure_options options = sure_default_options();
        options.error_rate = AUTO;
        sure_hull *exact = hull_by(EXACT, points, NULL),
                  *hull = hull_by((Route)(SIFT + seed % 3), points, &options);
        assert_true(same_hull(exact, hull) && sure_hull_stats(hull)->error_rate == 0.5);
        assert_int_equal(sure_hull_candidate_count(hull), sure_hull_vertex_count(exact));
        sure_hull_free(exact);
        sure_hull_free(hull);
        free(points.xyz);
    }
}

/* The questions that decide the result are those that it errs on most, up to a coin's rate. */
TEST(close_calls_keep_a_large_delta) {
    for (size_t job = 0; job < JOBS; job++) {
        Instrument judge = {.near_rate = 0.5, .near_gap = job < 3 ? 0.02 : job < 5 ? 0.002 : 0.1};
        Trials trials = try_job(job, judge, 8, trial_options(AUTO, AUTO, 0.2, 6000), 100);
        assert_in_range(trials.wrong + trials.missed + trials.refused, 0, 20);
        assert_in_range(trials.by_proof[SURE_PROVED], 1, 99);
    }
}

TEST(measured_points_leave_only_shallow_candidates) {
    static const struct {
        int dim;
        size_t count, calls, runs;
        double deviation, deepest;
    } cases[] = {{2, 50, 400, 40, 0.01, 5},   {2, 50, 400, 20, 0.001, 5},
                 {2, 500, 400, 2, 0.003, 5},  {2, 2000, 400, 1, 0.01, 5},
                 {3, 200, 1000, 2, 0.001, 6}, {3, 200, 1000, 2, 0.01, 6}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Trials trials = try_hulls(
            (Instrument){.dim = cases[i].dim, .deviation = cases[i].deviation}, cases[i].count,
            trial_options(AUTO, AUTO, 1e-6, cases[i].count * cases[i].calls), cases[i].runs);
        require_sound(trials);
        assert_true(trials.deepest <= cases[i].deepest * cases[i].deviation);
    }
}

TEST(max_holds_where_errors_rise_as_the_gap_closes) {
    Trials trials = try_orders(SURE_TASK_MAX, RISING, 200, trial_options(AUTO, AUTO, 1e-6, 0), 600);
    require_sound(trials);
    assert_true(trials.by_proof[SURE_PROVED] == 600 && trials.calls < 60 * 200);
}

TEST(a_judges_best_guess_is_near_and_its_ranks_hold) {
    Trials few =
        try_orders(SURE_TASK_SORT, THURSTONE, 100, trial_options(AUTO, AUTO, 1e-6, 2000), 10);
    Trials any = try_orders(SURE_TASK_SORT, THURSTONE, 60, trial_options(AUTO, AUTO, 1e-6, 0), 2);
    require_sound(few);
    require_sound(any);
    assert_true(few.places_off < 0.9 && few.by_proof[SURE_UNPROVED_LIMIT] == 10);
    assert_true(any.candidates < 3 && any.by_proof[SURE_UNPROVED_CLOSE_CALL] == 2);
}

TEST(no_job_runs_for_ever_on_a_coin) {
    for (size_t job = 0; job < JOBS; job++) {
        sure_options options = trial_options(AUTO, AUTO, 1e-6, 0);
        Trials trials = try_job(job, COIN, 8, options, 2);
        require_sound(trials);
        assert_true(trials.by_proof[SURE_UNPROVED_CLOSE_CALL] == 2 && trials.calls < 200000);
        options.best_effort = false;
        assert_int_equal(try_job(job, COIN, 8, options, 1).refused, 1);
    }
}

TEST(best_effort_holds_at_any_limit) {
    const double bounds[] = {0, 0.1, AUTO};
    const size_t counts[] = {1, 2, 3, 5, 40};
    for (size_t i = 0; i < JOBS * COUNT_OF(bounds) * COUNT_OF(counts); i++) {
        double bound = bounds[i / JOBS % COUNT_OF(bounds)], rate = bound == 0 ? 0 : 0.1;
        Trials trials = {0};
        for (uint64_t limit = 1; trials.by_proof[SURE_PROVED] < 2; limit += 1 + limit / 2) {
            REQUIRE(limit < 1000000);
            trials = try_job(i % JOBS, (Instrument){.false_yes = rate, .false_no = rate},
                             counts[i / JOBS / COUNT_OF(bounds)],
                             trial_options(bound, bound, 1e-9, limit), 2);
            require_sound(trials);
        }
    }
}

TEST(most_of_the_calls_give_most_of_the_result) {
    Instrument judge = {.dim = 2, .false_yes = 0.1, .false_no = 0.1};
    double calls = try_hulls(judge, 2000, trial_options(0.1, 0.1, 1e-6, 0), 3).calls;
    Trials trials = try_hulls(judge, 2000, trial_options(0.1, 0.1, 1e-6, (uint64_t)calls), 3);
    require_sound(trials);
    assert_true(trials.candidates < 1000);
}

static void try_derived(Points points, const sure_options *options, size_t *unproved) {
    sure_array array = array_of(points);
    sure_hull *exact = hull_by(EXACT, points, NULL);
    size_t corners[3 * 200];
    for (size_t facet = 0; points.dim == 3 && sure_hull_facet(exact, facet, corners + 3 * facet);)
        facet++;
    sure_surface surface =
        points.dim == 3
            ? (sure_surface){points.xyz, points.count, corners, NULL, sure_hull_facet_count(exact)}
            : (sure_surface){sure_hull_coordinates(exact),
                             .vertex_count = sure_hull_vertex_count(exact)};
    sure_verdict *verdict;
    REQUIRE_OK(sure_verify_noisy(&array, &surface, 0.1, options, &verdict));
    bool is_proved = sure_verdict_stats(verdict)->proof == SURE_PROVED;
    REQUIRE(!is_proved || sure_verdict_witness(verdict)->fault == SURE_FAULT_NONE);
    REQUIRE(sure_verdict_stats(verdict)->calls <= options->max_calls);
    *unproved += !is_proved;
    sure_verdict_free(verdict);
    sure_hull_free(exact);

    double rows[4 * 20];
    for (size_t i = 0; i < 20 * (size_t)(points.dim + 1); i++)
        rows[i] = i % (size_t)(points.dim + 1) == (size_t)points.dim ? -1 : points.xyz[i];
    sure_region *region;
    REQUIRE_OK(
        sure_region_from_noisy_halfspaces(rows, 20, points.dim, NULL, 0.1, options, &region));
    *unproved += sure_region_stats(region)->proof != SURE_PROVED;
    sure_region_free(region);

    sure_delaunay *delaunay;
    array.dim = 2;
    REQUIRE_OK(sure_delaunay_from_noisy_array(&array, 0.1, options, &delaunay));
    REQUIRE(sure_delaunay_stats(delaunay)->calls <= options->max_calls);
    *unproved += sure_delaunay_stats(delaunay)->proof != SURE_PROVED;
    sure_delaunay_free(delaunay);
}

TEST(the_derived_jobs_have_a_best_effort_too) {
    for (uint64_t seed = 0; seed < 12; seed++) {
        Points points = seed % 4 == 3 ? awkward_points(SMALL_GRID, 3, 30, seed)
                                      : shape_points(seed % 2 ? "ball" : "disk", 30, seed);
        sure_options options = trial_options(0.1, 0.1, 1e-6, 1);
        options.algorithm = (sure_algorithm)(seed % 3);
        options.seed = seed;
        for (size_t unproved = 3; unproved > 0; options.max_calls += 1 + options.max_calls) {
            unproved = 0;
            try_derived(points, &options, &unproved);
            REQUIRE(unproved == 3 || options.max_calls > 100);
        }
        free(points.xyz);
    }
}

TEST(errors_that_persist_are_shown) {
    const double bounds[] = {0.01, 0.1, AUTO};
    for (size_t i = 0; i < 3 * COUNT_OF(bounds); i++) {
        double bound = bounds[i / 3];
        Trials trials = try_job((size_t[]){0, 3, 5}[i % 3], (Instrument){.persistent = 0.05}, 100,
                                trial_options(bound, bound, 1e-6, 0), 20);
        assert_in_range(trials.contradictions, 18, 20);
    }
}

TEST(estimates_hold_the_cost) {
    for (size_t i = 0; i < 8; i++) {
        size_t job = (size_t[]){0, 3, 5, 6}[i % 4];
        sure_options options = trial_options(i < 4 ? 0.1 : AUTO, i < 4 ? 0.1 : AUTO, 1e-6, 0);
        sure_estimate estimate;
        REQUIRE_OK(sure_estimate_cost(job < 5    ? SURE_TASK_HULL
                                      : job == 5 ? SURE_TASK_SORT
                                                 : SURE_TASK_MAX,
                                      500, job == 0 ? 2 : 3, &options, &estimate));
        Trials trials =
            try_job(job, (Instrument){.false_yes = 0.1, .false_no = 0.1}, 500, options, 4);
        assert_true(estimate.calls[0] < 1.1 * trials.calls &&
                    trials.calls < 1.1 * estimate.calls[1]);
        assert_true(estimate.rounds[0] < 1.5 * trials.rounds &&
                    trials.rounds < 1.5 * estimate.rounds[1]);
        assert_true((estimate.calls[0] == estimate.calls[1]) == (job >= 5 && i < 4));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_job_is_proved_with_no_rate_or_two),
        cmocka_unit_test(degenerate_input_needs_no_rate),
        cmocka_unit_test(close_calls_keep_a_large_delta),
        cmocka_unit_test(measured_points_leave_only_shallow_candidates),
        cmocka_unit_test(max_holds_where_errors_rise_as_the_gap_closes),
        cmocka_unit_test(a_judges_best_guess_is_near_and_its_ranks_hold),
        cmocka_unit_test(no_job_runs_for_ever_on_a_coin),
        cmocka_unit_test(best_effort_holds_at_any_limit),
        cmocka_unit_test(most_of_the_calls_give_most_of_the_result),
        cmocka_unit_test(the_derived_jobs_have_a_best_effort_too),
        cmocka_unit_test(errors_that_persist_are_shown),
        cmocka_unit_test(estimates_hold_the_cost),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* A price on rounds lowers calls + price * rounds, and leaves the guarantee as it is. */
#include "bench/trials.h"
#include "tests/support/clouds.h"

static sure_options priced(double rate, double delta, double round_cost) {
    sure_options options = trial_options(rate, rate, delta, 0);
    options.round_cost = round_cost;
    return options;
}

/* For each point, at 10 calls a point for a round. */
static double hull_cost(Route route, const char *shape, size_t count, bool knows_price) {
    enum { SEEDS = 3 };
    double price = 10 * (double)count, cost = 0;
    sure_options options = sure_default_options();
    options.round_cost = knows_price ? price : 0;
    for (; options.seed < SEEDS; options.seed++) {
        Points points = shape_points(shape, count, options.seed);
        sure_hull *exact = hull_by(EXACT, points, NULL), *hull = hull_by(route, points, &options);
        REQUIRE(same_hull(exact, hull));
        cost +=
            (double)sure_hull_stats(hull)->calls + price * (double)sure_hull_stats(hull)->rounds;
        sure_hull_free(exact);
        sure_hull_free(hull);
        free(points.xyz);
    }
    return cost / SEEDS / (double)count;
}

TEST(hulls_gain) {
    REQUIRE(hull_cost(SIFT, "square", 1000, true) < 800);
    REQUIRE(hull_cost(SIFT, "cube", 1000, true) < 2200);
    static const char *const shapes[] = {"disk", "circle", "ball", "sphere", "grid"};
    for (Route route = SIFT; route < ROUTES; route++)
        for (size_t i = 0; i < COUNT_OF(shapes); i++)
            REQUIRE(hull_cost(route, shapes[i], 500, true) <
                    0.75 * hull_cost(route, shapes[i], 500, false));
}

TEST(awkward_hulls_stay_exact_at_any_price) {
    for (uint64_t seed = 0; seed < 180; seed++) {
        Points points = awkward_points((Kind)(seed % KINDS), 2 + (int)(seed / KINDS % 2),
                                       1 + (size_t)seed % 47, seed);
        sure_options options = sure_default_options();
        options.round_cost = pow(10, (double)(seed % 7) - 1);
        sure_hull *exact = hull_by(EXACT, points, NULL),
                  *hull = hull_by((Route)(SIFT + seed / 60), points, &options);
        REQUIRE(same_hull(exact, hull));
        sure_hull_free(exact);
        sure_hull_free(hull);
        free(points.xyz);
    }
}

static Trials try_task(sure_task task, double noise, size_t count, sure_options options,
                       size_t runs) {
    Instrument judge = {
        .dim = task == SURE_TASK_HULL ? 2 : 1, .false_yes = noise, .false_no = noise};
    return task == SURE_TASK_SEARCH ? try_searches((FlakyTest){.before = noise, .after = 1 - noise},
                                                   0, count, options, runs)
           : task == SURE_TASK_HULL ? try_hulls(judge, count, options, runs)
                                    : try_orders(task, judge, count, options, runs);
}

TEST(each_job_gains_with_a_rate_and_without) {
    static const double rates[] = {0.1, SURE_ERROR_RATE_AUTO}, price = 1000;
    for (sure_task task = SURE_TASK_HULL; task <= SURE_TASK_SEARCH; task++) {
        for (size_t i = 0; i < COUNT_OF(rates); i++) {
            Trials plain = try_task(task, 0.1, 100, priced(rates[i], 1e-6, 0), 10),
                   hasty = try_task(task, 0.1, 100, priced(rates[i], 1e-6, price), 10);
            REQUIRE(hasty.by_proof[SURE_PROVED] == hasty.runs && hasty.wrong == 0);
            REQUIRE(hasty.calls + price * hasty.rounds <
                    0.75 * (plain.calls + price * plain.rounds));
        }
    }
}

TEST(a_sort_of_100_takes_about_13_rounds) {
    Trials trials = try_task(SURE_TASK_SORT, 0.1, 100, priced(0.1, 1e-6, 1000), 100);
    REQUIRE(trials.wrong == 0 && trials.calls / 100 + 10 * trials.rounds < 230);
}

/* 300 runs at delta = 0.05 go wrong over 30 times less than once in 5,000. */
TEST(delta_holds_at_any_price) {
    for (sure_task task = SURE_TASK_HULL; task <= SURE_TASK_SEARCH; task++) {
        for (int power = 0; power <= 4; power += 2) {
            Trials trials = try_task(task, 0.3, 12, priced(0.3, 0.05, pow(10, power)), 300);
            REQUIRE(trials.wrong + trials.refused <= 30);
        }
    }
}

TEST(a_limit_on_calls_caps_the_price) {
    for (sure_task task = SURE_TASK_HULL; task <= SURE_TASK_SEARCH; task++) {
        sure_options options = priced(0.1, 1e-6, 1e15);
        options.max_calls = 50000;
        Trials trials = try_task(task, 0.1, 100, options, 5);
        REQUIRE(trials.by_proof[SURE_PROVED] == trials.runs && trials.calls <= 50000);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(hulls_gain),
                                       cmocka_unit_test(awkward_hulls_stay_exact_at_any_price),
                                       cmocka_unit_test(each_job_gains_with_a_rate_and_without),
                                       cmocka_unit_test(a_sort_of_100_takes_about_13_rounds),
                                       cmocka_unit_test(delta_holds_at_any_price),
                                       cmocka_unit_test(a_limit_on_calls_caps_the_price)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

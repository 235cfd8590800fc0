/* Sort, max and search: their results, their promise under uneven errors, and their costs. */
#include "tests/support/support.h"

enum { MOST = 10000 };

typedef enum { FAIR, ONLY_YES, ONLY_NO, VARYING, TEMPERS } Temper;

typedef struct {
    size_t values[MOST], count, first;
    Temper temper;
    double rate;
    Random random;
    uint64_t calls;
} Judge;

static bool answer(void *context, const sure_question *questions, size_t count, uint32_t *yeses) {
    Judge *judge = context;
    for (size_t q = 0; q < count; q++) {
        size_t i = questions[q].index[0], j = questions[q].index[1];
        REQUIRE(i < judge->count && j < judge->count);
        bool truth = questions[q].kind == SURE_REACHED ? i >= judge->first
                                                       : judge->values[i] < judge->values[j];
        bool honest = judge->temper == (truth ? ONLY_YES : ONLY_NO) ||
                      (judge->temper == VARYING && (i + j) % 3 == 0);
        for (uint32_t repeat = 0; repeat < questions[q].repeats; repeat++, judge->calls++)
            yeses[q] += truth != (random_unit(&judge->random) < judge->rate && !honest);
    }
    return true;
}

typedef sure_status Task(sure_oracle *, void *, size_t, const sure_options *, sure_indices **);

static Task *const TASKS[] = {sure_sort, sure_max, sure_search};

static bool comes_first(const Judge *judge, size_t a, size_t b) {
    return judge->values[a] < judge->values[b] || (judge->values[a] == judge->values[b] && a < b);
}

static bool is_right(const Judge *judge, Task *task, const size_t *items, size_t count) {
    if (task == sure_search)
        return count == 1 && items[0] == judge->first;
    bool right = count == (task == sure_sort ? judge->count : judge->count > 0);
    for (size_t i = 0; i < judge->count && right; i++)
        right = task == sure_sort ? i == 0 || comes_first(judge, items[i - 1], items[i])
                                  : judge->values[i] + (i < items[0]) <= judge->values[items[0]];
    return right;
}

typedef struct {
    size_t wrong, refused;
    double calls;
} Outcomes;

/* Sizes run from `least` to `most`; odd seeds have many equal items. */
static Outcomes run_many(Task *task, Temper temper, double rate, double bound, double delta,
                         size_t least, size_t most, uint64_t seeds) {
    static Judge judge;
    Outcomes outcomes = {0};
    sure_options options = sure_default_options();
    options.error_rate = bound;
    options.delta = delta;
    for (; options.seed < seeds; options.seed++) {
        judge.random = (Random){options.seed};
        judge.count = least + options.seed % (most - least + 1);
        judge.first = random_below(&judge.random, judge.count + 1);
        judge.temper = temper;
        judge.rate = rate;
        judge.calls = 0;
        for (size_t i = 0; i < judge.count && task != sure_search; i++)
            judge.values[i] = random_below(&judge.random, options.seed % 2 ? 5 : SIZE_MAX / 2);
        sure_indices *result;
        sure_status status = task(answer, &judge, judge.count, &options, &result);
        REQUIRE(status == SURE_ERROR_NOISE ||
                (status == SURE_OK && sure_indices_stats(result)->calls == judge.calls));
        outcomes.refused += status != SURE_OK;
        outcomes.wrong += status == SURE_OK && !is_right(&judge, task, sure_indices_items(result),
                                                         sure_indices_count(result));
        outcomes.calls += (double)judge.calls / (double)seeds;
        sure_indices_free(result);
    }
    return outcomes;
}

TEST(results_are_right_at_all_rates_and_small_sizes) {
    const double rates[] = {0, 1e-300, 0.01, 0.3, 0.48};
    for (size_t i = 0; i < COUNT_OF(TASKS) * COUNT_OF(rates); i++) {
        Outcomes outcomes =
            run_many(TASKS[i % 3], FAIR, rates[i / 3], rates[i / 3], 1e-12, 0, 20, 42);
        assert_true(outcomes.wrong == 0 && outcomes.refused == 0);
    }
}

TEST(wrong_results_stay_under_a_large_delta) {
    for (size_t i = 0; i < COUNT_OF(TASKS) * TEMPERS; i++) {
        Outcomes outcomes = run_many(TASKS[i % 3], (Temper)(i / 3), 0.3, 0.3, 0.05, 2, 30, 1000);
        /* A cross-check may catch a result that would have been wrong. A maximum uses up nearly all
         * of its delta, and its checks catch about half of that. */
        assert_true(outcomes.wrong + outcomes.refused < 50);
        assert_true(outcomes.refused <= (TASKS[i % 3] == sure_max ? outcomes.wrong + 8 : 0));
    }
}

TEST(sort_and_max_need_no_rate) {
    for (size_t i = 0; i < (size_t)2 * TEMPERS; i++) {
        Outcomes outcomes =
            run_many(TASKS[i % 2], (Temper)(i / 2), 0.2, SURE_ERROR_RATE_AUTO, 1e-6, 0, 24, 25);
        assert_true(outcomes.wrong == 0 && outcomes.refused == 0);
    }
}

/* In a job of a few calls, a coin can look honest by chance. */
TEST(a_coin_is_nearly_always_refused) {
    for (size_t i = 0; i < COUNT_OF(TASKS); i++)
        assert_in_range(run_many(TASKS[i], FAIR, 0.5, 0.1, 1e-6, 8, 40, 300).refused, 291, 300);
}

/* The yardsticks at p = 0.1 and delta = 1e-6 are 35.4 and 7.86 calls an item, and 40.7 calls. */
TEST(costs_are_close_to_their_yardsticks) {
    assert_true(run_many(sure_sort, FAIR, 0.1, 0.1, 1e-6, MOST, MOST, 2).calls <
                1.25 * 35.4 * MOST);
    assert_true(run_many(sure_max, FAIR, 0.1, 0.1, 1e-6, MOST, MOST, 2).calls < 1.35 * 7.86 * MOST);
    assert_true(run_many(sure_search, FAIR, 0.1, 0.1, 1e-6, MOST, MOST, 1000).calls < 1.15 * 40.7);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(results_are_right_at_all_rates_and_small_sizes),
        cmocka_unit_test(wrong_results_stay_under_a_large_delta),
        cmocka_unit_test(sort_and_max_need_no_rate),
        cmocka_unit_test(a_coin_is_nearly_always_refused),
        cmocka_unit_test(costs_are_close_to_their_yardsticks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

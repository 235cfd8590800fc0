/* Search against flaky tests: its promise in each mode, its ends, skips and cost. */
#include "bench/trials.h"
#include "tests/support/support.h"

#define AUTO SURE_ERROR_RATE_AUTO

/* With the first item that is reached given, not drawn. */
static sure_status search(FlakyTest *test, size_t count, sure_options options,
                          sure_indices **found) {
    return sure_search(ask_flaky_test, test, count, &options, found);
}

TEST(each_mode_keeps_a_large_delta) {
    static const struct {
        double before, after, false_yes, false_no;
    } modes[] = {{0.2, 0.6, AUTO, AUTO}, {0, 0.3, 0, AUTO},     {0.2, 0.6, 0.2, AUTO},
                 {0.6, 1, AUTO, 0},      {0.2, 0.6, AUTO, 0.4}, {0.1, 0.4, 0.1, 0.6},
                 {0, 0.2, 0, 0.8}};
    for (size_t i = 0; i < 2 * COUNT_OF(modes); i++) {
        FlakyTest test = {.before = modes[i / 2].before, .after = modes[i / 2].after};
        sure_options options = trial_options(modes[i / 2].false_yes, modes[i / 2].false_no, 0.2, 0);
        options.parallel_calls = i % 2 ? 5 : 0;
        Trials trials = try_searches(test, 0, 12, options, 300);
        assert_in_range(trials.missed + trials.refused, 0, 60);
        assert_in_range(trials.by_proof[SURE_PROVED], 295, 300);
    }
}

/* It errs at its bound only on the item before the first, which then looks most like reached. */
static bool lie_next_to_the_step(void *context, const sure_question *questions, size_t count,
                                 uint32_t *yeses) {
    FlakyTest *test = context;
    for (size_t q = 0; q < count; q++) {
        test->before = questions[q].index[0] + 1 == test->first ? 0.3 : 0;
        REQUIRE(ask_flaky_test(test, questions + q, 1, yeses + q));
    }
    return true;
}

TEST(a_bound_covers_a_rate_that_differs_by_item) {
    for (int knows_both = 0; knows_both < 2; knows_both++) {
        size_t wrong = 0;
        sure_options options = trial_options(0.3, knows_both ? 0.4 : AUTO, 0.05, 0);
        for (uint64_t run = 0; run < 400; run++) {
            FlakyTest test = {9, .after = 0.6, .random = random_branch((Random){0}, run)};
            sure_indices *found;
            REQUIRE_OK(sure_search(lie_next_to_the_step, &test, 16, &options, &found));
            wrong += sure_indices_stats(found)->proof == SURE_PROVED &&
                     sure_indices_items(found)[0] != 9;
            sure_indices_free(found);
        }
        assert_in_range(wrong, 0, 20);
    }
}

TEST(flaky_tests_take_few_runs) {
    static const struct {
        double before, after, false_yes, most;
    } budgets[] = {{0, 0.8, 0, 40},    {0, 0.5, 0, 79},     {0, 0.3, 0, 141},
                   {0, 0.8, AUTO, 50}, {0, 0.5, AUTO, 110}, {0.05, 0.4, AUTO, 245}};
    for (size_t i = 0; i < COUNT_OF(budgets); i++) {
        Trials trials =
            try_searches((FlakyTest){.before = budgets[i].before, .after = budgets[i].after}, 0,
                         1024, trial_options(budgets[i].false_yes, AUTO, 0.01, 0), 120);
        assert_true(trials.calls <= budgets[i].most && trials.wrong <= 2);
        assert_int_equal(trials.by_proof[SURE_PROVED], 120);
    }
}

TEST(parallel_calls_save_rounds) {
    sure_options options = trial_options(0, AUTO, 0.01, 0);
    Trials one = try_searches((FlakyTest){.after = 0.3}, 0, 1024, options, 40);
    options.parallel_calls = 8;
    Trials eight = try_searches((FlakyTest){.after = 0.3}, 0, 1024, options, 40);
    assert_true(eight.rounds < one.rounds / 5 && eight.calls < 1.3 * one.calls);
}

TEST(a_test_with_one_answer_ends_on_a_stated_assumption) {
    for (size_t i = 0; i < 8; i++) {
        bool fails = i % 2;
        size_t count = i / 2 % 2 ? 1000 : 1;
        FlakyTest test = {.before = fails, .after = fails};
        sure_indices *found;
        REQUIRE_OK(search(&test, count, trial_options(i < 4 ? AUTO : 0, AUTO, 0.01, 0), &found));
        const sure_stats *stats = sure_indices_stats(found);
        assert_int_equal(sure_indices_items(found)[0], fails ? 0 : count);
        assert_true(stats->proof == SURE_PROVED && stats->calls < 200 && stats->error_rate == 0.5);
        /* Where good items never fail, one failure of the first settles it. */
        assert_true(stats->least_step == (fails && i >= 4 ? 0 : 0.05));
        sure_indices_free(found);
    }
}

TEST(a_step_of_five_in_a_hundred_at_the_last_item_is_seldom_missed) {
    size_t missed = 0;
    for (uint64_t run = 0; run < 100; run++) {
        FlakyTest test = {3, .after = 0.05, .random = random_branch((Random){0}, run)};
        sure_indices *found;
        REQUIRE_OK(search(&test, 4, trial_options(0, AUTO, 0.05, 0), &found));
        missed += sure_indices_items(found)[0] != 3;
        sure_indices_free(found);
    }
    assert_in_range(missed, 0, 5);
}

TEST(no_step_is_unproved) {
    const double rates[][2] = {{0.5, 0.5}, {0.1, 0.1}, {0.8, 0.2}};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        FlakyTest test = {.before = rates[i][0], .after = rates[i][1]};
        sure_options options = trial_options(AUTO, AUTO, 1e-6, 0);
        Trials trials = try_searches(test, 0, 50, options, 3);
        assert_int_equal(trials.by_proof[SURE_UNPROVED_NO_STEP], 3);
        assert_true(trials.calls < 30000);
        options.best_effort = false;
        assert_int_equal(try_searches(test, 0, 50, options, 1).refused, 1);
    }
}

TEST(skips_beside_the_first_leave_a_range) {
    const double bounds[][2] = {{0, 0}, {0.1, 0.1}, {0, AUTO}, {AUTO, AUTO}};
    for (size_t i = 0; i < COUNT_OF(bounds); i++) {
        sure_options options = trial_options(bounds[i][0], bounds[i][1], 1e-6, 0);
        FlakyTest test = {40, .after = i == 0 ? 1 : 0.9, .skipped = {38, 5}};
        sure_indices *found;
        REQUIRE_OK(search(&test, 100, options, &found));
        assert_int_equal(sure_indices_stats(found)->proof, SURE_UNPROVED_SKIPPED);
        assert_int_equal(sure_indices_candidate_range_count(found), 1);
        assert_memory_equal(sure_indices_candidate_ranges(found), (&(sure_range){38, 43}),
                            sizeof(sure_range));
        sure_indices_free(found);

        Trials apart = try_searches(test, 1, 100, options, 20);
        assert_true(apart.by_proof[SURE_PROVED] == 20 && apart.wrong == 0);
        options.best_effort = false;
        assert_int_equal(search(&test, 100, options, &found), SURE_ERROR_ORACLE);
        test.skipped = (Span){0, 100};
        assert_int_equal(search(&test, 100, options, &found), SURE_ERROR_ORACLE);
    }
}

/* It skips an item that it has answered before, one time in four. */
static bool skip_now_and_then(void *context, const sure_question *questions, size_t count,
                              uint32_t *yeses) {
    FlakyTest *test = context;
    REQUIRE(count > 0 && ask_flaky_test(test, questions, count, yeses));
    yeses[0] = random_below(&test->random, 4) == 0 ? SURE_SKIP : yeses[0];
    return true;
}

TEST(items_may_be_skipped_after_their_answers) {
    for (uint64_t run = 0; run < 6000; run++) {
        FlakyTest test = {run % 9, 0.3, 0.7, .random = random_branch((Random){0}, run)};
        sure_options options = trial_options(run % 5 ? 0.3 : AUTO, run % 7 ? 0.3 : AUTO, 0.5, 0);
        sure_indices *found;
        REQUIRE_OK(sure_search(skip_now_and_then, &test, 8, &options, &found));
        assert_in_range(sure_indices_items(found)[0], 0, 8);
        sure_indices_free(found);
    }
}

TEST(candidates_narrow_as_the_limit_rises) {
    double last = 1026;
    for (uint64_t limit = 1; limit < 200; limit *= 5) {
        Trials trials = try_searches((FlakyTest){.after = 0.3}, 0, 1024,
                                     trial_options(0, AUTO, 1e-4, limit), 20);
        assert_true(trials.missed == 0 && trials.by_proof[SURE_UNPROVED_LIMIT] > 10);
        assert_true(trials.candidates < last);
        last = trials.candidates;
    }
    assert_true(last < 600);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_mode_keeps_a_large_delta),
        cmocka_unit_test(a_bound_covers_a_rate_that_differs_by_item),
        cmocka_unit_test(flaky_tests_take_few_runs),
        cmocka_unit_test(parallel_calls_save_rounds),
        cmocka_unit_test(a_test_with_one_answer_ends_on_a_stated_assumption),
        cmocka_unit_test(a_step_of_five_in_a_hundred_at_the_last_item_is_seldom_missed),
        cmocka_unit_test(no_step_is_unproved),
        cmocka_unit_test(skips_beside_the_first_leave_a_range),
        cmocka_unit_test(items_may_be_skipped_after_their_answers),
        cmocka_unit_test(candidates_narrow_as_the_limit_rises),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

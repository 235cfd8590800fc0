/* How a later run reads a journal. */
#include "platform/posix.h"

#include "bench/trials.h"
#include "tests/support/support.h"

#include <stdio.h>

enum { ITEMS = 30 };

typedef struct {
    sure_status status;
    uint64_t paid, calls; /* in this run; and with those from the journal */
    size_t first;
} Billed;

static Billed run_on(const char *path, sure_task task, Instrument *judge, size_t count,
                     sure_options options) {
    sure_indices *found;
    uint64_t before = judge->calls;
    REQUIRE_OK(sure_journal_open(path, NULL, 0, &options, &options.journal));
    Billed bill = {.status = (task == SURE_TASK_SORT ? sure_sort : sure_max)(
                       ask_instrument, judge, count, &options, &found)};
    sure_journal_close(options.journal);
    bill.paid = judge->calls - before;
    bill.calls = found ? sure_indices_stats(found)->calls : 0;
    bill.first = found ? sure_indices_items(found)[0] : SURE_NONE;
    sure_indices_free(found);
    return bill;
}

static Instrument judge_of(const double *scores, double rate, uint64_t seed) {
    return (Instrument){scores, 1, .false_yes = rate, .false_no = rate,
                        .random = random_branch((Random){0}, seed)};
}

TEST(other_options_pay_only_for_what_is_missing) {
    double scores[ITEMS];
    for (size_t i = 0; i < ITEMS; i++)
        scores[i] = (double)((i * 7 + 3) % ITEMS);
    static const struct {
        double rate, delta, most_paid;
        uint64_t seed;
    } later[] = {{0.1, 1e-6, 0, 0},
                 {0.1, 1e-9, 0.35, 0},
                 {0.15, 1e-6, 0.55, 0},
                 {0.1, 1e-6, 0.4, 5},
                 {SURE_ERROR_RATE_AUTO, 1e-6, 0.85, 0}};
    for (size_t i = 0; i < COUNT_OF(later); i++) {
        ShortText path = new_file();
        Instrument judge = judge_of(scores, 0.1, i);
        REQUIRE_OK(
            run_on(path.text, SURE_TASK_SORT, &judge, ITEMS, trial_options(0.1, 0.1, 1e-6, 0))
                .status);
        sure_options options = trial_options(later[i].rate, later[i].rate, later[i].delta, 0);
        options.seed = later[i].seed;
        Billed second = run_on(path.text, SURE_TASK_SORT, &judge, ITEMS, options);
        assert_true(second.status == SURE_OK && scores[second.first] == 0);
        assert_true((double)second.paid <= later[i].most_paid * (double)second.calls);
        assert_int_equal(run_on(path.text, SURE_TASK_MAX, &judge, ITEMS - 1, options).status,
                         SURE_ERROR_JOURNAL);
        REQUIRE(unlink(path.text) == 0);
    }
}

static ShortText journal_with(const char *lines) {
    ShortText path = new_file();
    FILE *file = fopen(path.text, "wb");
    REQUIRE(file);
    fprintf(file, "surehull journal 1\nmax count=2 dim=1 label=cbf29ce484222325\n%s", lines);
    REQUIRE(fclose(file) == 0);
    return path;
}

/* The vote on `before 0 1` needs a lead of 7. The first line goes to the check of both ways. */
TEST(lines_are_read_whole_oldest_first_and_once) {
    static const struct {
        const char *lines;
        size_t greatest;
        uint64_t calls;
    } cases[] = {{"0 0 0 1 0 0 0 2\n1 0 1 0 0 0 0 2\n5 0 0 1 0 0 10 30\n", 0, 44},
                 {"0 0 0 1 0 0 0 2\n1 0 1 0 0 0 0 2\n5 0 0 1 0 0 10 0\n5 0 0 1 0 0 0 30\n", 0, 44},
                 {"0 0 0 1 0 0 0 2\n1 0 1 0 0 0 0 2\n9 0 0 1 0 0 0 9\n5 0 0 1 0 0 30 0\n", 0, 13},
                 {"0 0 0 1 0 0 0 2\n1 0 1 0 0 0 0 2\n5 0 0 1 0 0 0 1\n", 1, 13}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        ShortText path = journal_with(cases[i].lines);
        Instrument judge = judge_of((const double[]){0, 1}, 0, 0);
        Billed bill = run_on(path.text, SURE_TASK_MAX, &judge, 2, trial_options(0.1, 0.1, 1e-6, 0));
        assert_int_equal(bill.first, cases[i].greatest);
        assert_in_range(bill.calls, cases[i].calls, cases[i].calls + 2);
        REQUIRE(unlink(path.text) == 0);
    }
}

/* A careful run leaves long lines, and a rash one takes them. */
TEST(reuse_keeps_a_large_delta) {
    size_t wrong = 0;
    for (uint64_t run = 0; run < 400; run++) {
        ShortText path = new_file();
        Instrument judge = judge_of((const double[]){1, 0}, 0.4, run);
        (void)run_on(path.text, SURE_TASK_MAX, &judge, 2, trial_options(0.4, 0.4, 1e-20, 0));
        wrong +=
            run_on(path.text, SURE_TASK_MAX, &judge, 2, trial_options(0.4, 0.4, 0.05, 0)).first !=
            0;
        REQUIRE(unlink(path.text) == 0);
    }
    assert_in_range(wrong, 0, 20);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(other_options_pay_only_for_what_is_missing),
        cmocka_unit_test(lines_are_read_whole_oldest_first_and_once),
        cmocka_unit_test(reuse_keeps_a_large_delta),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The tables of "Real oracles" in docs/performance.md, but for git_bayesect's row: bench-oracles */
#include "bench/bench.h"
#include "bench/trials.h"

#include <math.h>

#define AUTO SURE_ERROR_RATE_AUTO
#define DELTA 1e-6

enum { COMMITS = 1024, SEARCHES = 2000, ITEMS = 100 };

static void check(Trials trials) {
    if (trials.wrong + trials.missed + trials.refused > 0)
        give_up("surehull", "a run was wrong or refused");
}

static void flaky_tests(void) {
    static const FlakyTest tests[] = {{.after = 0.8},
                                      {.after = 0.5},
                                      {.after = 0.3},
                                      {.after = 0.1},
                                      {.before = 0.05, .after = 0.4}};
    static const struct {
        const char *name;
        double false_yes;
        uint32_t jobs;
    } modes[] = {
        {"`0,auto`", 0, 1}, {"no rate", AUTO, 1}, {"no rate, `--jobs 8`: rounds", AUTO, 8}};
    puts(
        "| fails before / after | 0 / 0.8 | 0 / 0.5 | 0 / 0.3 | 0 / 0.1 | 0.05 / 0.4 "
        "|\n|---|--:|--:|--:|--:|--:|");
    for (size_t m = 0; m < sizeof modes / sizeof *modes; m++) {
        printf("| %s |", modes[m].name);
        for (size_t t = 0; t < sizeof tests / sizeof *tests; t++) {
            sure_options options = trial_options(modes[m].false_yes, AUTO, 0.01, 0);
            options.parallel_calls = modes[m].jobs;
            if (modes[m].false_yes != 0 || tests[t].before == 0) {
                Trials trials = try_searches(tests[t], 0, COMMITS, options, SEARCHES);
                printf(" %.0f (%.1f%%)",
                       trials.by_proof[SURE_PROVED] < SEARCHES ? (double)NAN
                       : modes[m].jobs > 1                     ? trials.rounds
                                                               : trials.calls,
                       100.0 * (double)trials.wrong / SEARCHES);
            }
            printf(" |");
        }
        putchar('\n');
    }
}

static void no_rate(void) {
    static const char *const names[] = {"hull, disk", "hull, ball", "sort", "max"};
    static const double rates[] = {0, 0.01, 0.1, 0.3};
    puts("\n| job | p = 0 | 0.01 | 0.1 | 0.3 |\n|---|--:|--:|--:|--:|");
    for (int job = 0; job < 4; job++) {
        printf("| %s |", names[job]);
        for (size_t i = 0; i < 2 * sizeof rates / sizeof *rates; i++) {
            double p = rates[i / 2];
            Instrument judge = {.dim = 2 + job, .false_yes = p, .false_no = p};
            sure_options options = trial_options(i % 2 ? p : AUTO, i % 2 ? p : AUTO, DELTA, 0);
            Trials trials = job < 2 ? try_hulls(judge, 1000, options, 10)
                                    : try_orders(job == 2 ? SURE_TASK_SORT : SURE_TASK_MAX, judge,
                                                 1000, options, 10);
            check(trials);
            printf(i % 2 ? " (%.0f) |" : " %.0f", trials.calls / 1000);
        }
        putchar('\n');
    }
}

static void measured_points(void) {
    static const struct {
        int dim;
        size_t count, calls, runs;
    } clouds[] = {{2, 50, 400, 1000}, {2, 200, 400, 300}, {2, 2000, 400, 30}, {3, 200, 1000, 200}};
    static const double deviations[] = {0.001, 0.003, 0.01};
    puts(
        "\n| points | calls a point | runs | σ = 0.001 | 0.003 | 0.01 "
        "|\n|---|--:|--:|--:|--:|--:|");
    for (size_t c = 0; c < sizeof clouds / sizeof *clouds; c++) {
        size_t count = clouds[c].count, runs = clouds[c].runs;
        printf("| %s %zu | %zu | %zu |", clouds[c].dim == 2 ? "disk" : "ball", count,
               clouds[c].calls, runs);
        for (size_t d = 0; d < sizeof deviations / sizeof *deviations; d++) {
            Trials trials =
                try_hulls((Instrument){.dim = clouds[c].dim, .deviation = deviations[d]}, count,
                          trial_options(AUTO, AUTO, DELTA, count * clouds[c].calls), runs);
            check(trials);
            printf(" %.1f σ (%.0f%%) |", trials.deepest / deviations[d],
                   100.0 * (double)trials.by_proof[SURE_PROVED] / (double)runs);
        }
        putchar('\n');
    }
}

static void thurstone_judge(void) {
    static const uint64_t limits[] = {500, 1000, 2000, 20000, 200000};
    puts("\n| `--max-calls` | places off | places in a range | rounds |\n|--:|--:|--:|--:|");
    for (size_t i = 0; i < sizeof limits / sizeof *limits; i++) {
        Trials trials = try_orders(SURE_TASK_SORT, (Instrument){.deviation = 0.1 / sqrt(2)}, ITEMS,
                                   trial_options(AUTO, AUTO, DELTA, limits[i]), 100);
        check(trials);
        printf("| %.0f | %.2f | %.1f | %.0f |\n", (double)limits[i], trials.places_off,
               trials.candidates, trials.rounds);
    }
}

static void persistent_errors(void) {
    static const char *const names[] = {"hull, disk", "hull, ball", "sort", "max"};
    static const double rates[] = {0, 0.01, 0.1, AUTO};
    enum { RUNS = 200 };
    puts("\n| job | rate 0 | 0.01 | 0.1 | none |\n|---|--:|--:|--:|--:|");
    for (int job = 0; job < 4; job++) {
        printf("| %s |", names[job]);
        for (size_t r = 0; r < sizeof rates / sizeof *rates; r++) {
            Instrument judge = {.dim = 2 + job, .persistent = 0.05};
            sure_options options = trial_options(rates[r], rates[r], DELTA, 0);
            Trials trials = job < 2 ? try_hulls(judge, ITEMS, options, RUNS)
                                    : try_orders(job == 2 ? SURE_TASK_SORT : SURE_TASK_MAX, judge,
                                                 ITEMS, options, RUNS);
            printf(" %.0f%% (%.0f%%) |", 100.0 * (double)trials.refused / RUNS,
                   100.0 * (double)trials.wrong / RUNS);
        }
        putchar('\n');
    }
}

int main(void) {
    flaky_tests();
    no_rate();
    measured_points();
    thurstone_judge();
    persistent_errors();
    return 0;
}

/* Calls against rounds as a round's price varies, at p = 0.1 and delta = 1e-6: tab-separated rows
 * for bench/noisy.py. Prices and calls are for each item, but for a search. */
#include "bench/bench.h"
#include "bench/trials.h"

#define NOISE 0.1

enum { ITEMS_PER_MEAN = 20000, SEARCHES = 200 };

static Trials hull_trials(Case input, sure_options options, size_t runs) {
    Trials trials = {.runs = runs};
    for (options.seed = 1; options.seed <= runs; options.seed++) {
        Drawn sample = draw(input, options.seed);
        sure_array array = array_of(&sample);
        sure_hull *exact = exact_hull_of(&array, NULL), *hull;
        if (sure_hull_from_noisy_points(sample.points, sample.count, sample.ambient, NOISE,
                                        &options, &hull) != SURE_OK)
            give_up(input.shape, "a noisy hull failed");
        trials.wrong += !same_vertices(exact, hull);
        trials.calls += (double)sure_hull_stats(hull)->calls / (double)runs;
        trials.rounds += (double)sure_hull_stats(hull)->rounds / (double)runs;
        sure_hull_free(exact);
        sure_hull_free(hull);
        free(sample.points);
    }
    return trials;
}

static Trials trials_of(Case input, sure_options options) {
    size_t runs = ITEMS_PER_MEAN / input.count + 1;
    Instrument judge = {.dim = 1, .false_yes = NOISE, .false_no = NOISE};
    if (strcmp(input.shape, "search") == 0)
        return try_searches((FlakyTest){.before = NOISE, .after = 1 - NOISE}, 0, input.count,
                            options, SEARCHES);
    if (strcmp(input.shape, "sort") == 0 || strcmp(input.shape, "max") == 0)
        return try_orders(input.shape[0] == 's' ? SURE_TASK_SORT : SURE_TASK_MAX, judge,
                          input.count, options, runs);
    options.threads = 0;
    return hull_trials(input, options, runs);
}

static void run(Case input) {
    static const double prices[] = {0, 0.01, 0.1, 1, 10, 100};
    double items = strcmp(input.shape, "search") == 0 ? 1 : (double)input.count;
    for (size_t i = 0; i < sizeof prices / sizeof *prices; i++) {
        sure_options options = trial_options(NOISE, NOISE, 1e-6, 0);
        options.round_cost = prices[i] * items;
        Trials trials = trials_of(input, options);
        if (trials.wrong + trials.refused > 0)
            give_up(input.shape, "a result is wrong or missing");
        printf("%s %zu\t%g\t%.1f\t%.1f\n", input.shape, input.count, prices[i],
               trials.calls / items, trials.rounds);
        (void)fflush(stdout);
    }
}

int main(int argc, char **argv) {
    static const Case usual[] = {{"square", 1000},  {"square", 100000},  {"disk", 10000},
                                 {"circle", 10000}, {"cube", 1000},      {"cube", 100000},
                                 {"ball", 10000},   {"sphere", 10000},   {"sort", 100},
                                 {"max", 100},      {"search", 1000000}, {NULL, 0}};
    puts("\ninput\tprice\tcalls\trounds");
    run_cases(argc, argv, usual, run);
    return 0;
}

/* What the noisy algorithms cost at delta = 1e-6: bench-calls [SHAPE N]... */
#include "bench/bench.h"

#include "base/random.h"

#include <math.h>

enum { SEEDS = 5, ITEMS = 10000, SEARCHES = 2000 };

static const double RATES[] = {0.01, 0.1, 0.3, 0.45};

enum { RATE_COUNT = sizeof RATES / sizeof *RATES };

/* Means over some runs. */
typedef struct {
    double calls, rounds;
} Cost;

static Cost hull_cost(Case input, sure_algorithm algorithm, double noise, uint64_t seeds) {
    Cost cost = {0};
    sure_options options = sure_default_options();
    options.algorithm = algorithm;
    for (options.seed = 1; options.seed <= seeds; options.seed++) {
        Drawn sample = draw(input, options.seed);
        sure_hull *exact, *noisy;
        if (sure_hull_from_points(sample.points, sample.count, sample.ambient, NULL, &exact) ||
            sure_hull_from_noisy_points(sample.points, sample.count, sample.ambient, noise,
                                        &options, &noisy) ||
            !same_vertices(exact, noisy))
            give_up("surehull", "the noisy hull is not the exact one");
        cost.calls += (double)sure_hull_stats(noisy)->calls / (double)(sample.count * seeds);
        cost.rounds += (double)sure_hull_stats(noisy)->rounds / (double)seeds;
        sure_hull_free(exact);
        sure_hull_free(noisy);
        free(sample.points);
    }
    return cost;
}

static void run(Case input) {
    static const char *const names[] = {"sift", "repeat", "paper"};
    for (sure_algorithm algorithm = 0; algorithm <= SURE_ALGORITHM_PAPER; algorithm++) {
        printf("| %s %zu | `%s` |", input.shape, input.count, names[algorithm]);
        for (size_t r = 0; r < RATE_COUNT; r++) {
            Cost cost = hull_cost(input, algorithm, RATES[r],
                                  algorithm == SURE_ALGORITHM_SIFT && RATES[r] == 0.1 ? SEEDS : 1);
            printf(" %.*f (%.0f) |", cost.calls < 100, cost.calls, cost.rounds);
        }
        putchar('\n');
        (void)fflush(stdout);
    }
}

/* Item i has the value i, and the first that is reached is `first`. */
typedef struct {
    double noise;
    size_t first;
    Random random;
} Judge;

static bool judge(void *context, const sure_question *questions, size_t count, uint32_t *yeses) {
    Judge *own = context;
    for (size_t q = 0; q < count; q++) {
        const uint32_t *index = questions[q].index;
        bool truth =
            questions[q].kind == SURE_REACHED ? index[0] >= own->first : index[0] < index[1];
        for (uint32_t i = 0; i < questions[q].repeats; i++)
            yeses[q] += truth != (random_unit(&own->random) < own->noise);
    }
    return true;
}

typedef sure_status Task(sure_oracle *, void *, size_t, const sure_options *, sure_indices **);

static double task_calls(Task *task, double noise) {
    uint64_t runs = task == sure_search ? SEARCHES : noise == 0.1 ? SEEDS : 1, calls = 0;
    sure_options options = sure_default_options();
    options.error_rate = noise;
    for (options.seed = 0; options.seed < runs; options.seed++) {
        Judge own = {noise, (size_t)(options.seed * ITEMS / runs), {options.seed}};
        sure_indices *result;
        if (task(judge, &own, ITEMS, &options, &result) != SURE_OK)
            give_up("surehull", "a job failed");
        for (size_t i = 0; i < sure_indices_count(result); i++)
            if (sure_indices_items(result)[i] != (task == sure_sort  ? i
                                                  : task == sure_max ? ITEMS - 1
                                                                     : own.first))
                give_up("surehull", "a result is wrong");
        calls += sure_indices_stats(result)->calls;
        sure_indices_free(result);
    }
    return (double)calls / (double)runs;
}

static double yardstick(Task *task, double p) {
    double drift = (1 - 2 * p) * log((1 - p) / p),
           capacity = 1 + p * log2(p) + (1 - p) * log2(1 - p), n = ITEMS;
    if (task == sure_search)
        return log2(n) / capacity + 2 * log(1e6) / drift;
    return task == sure_max ? n * log(1e6) / drift
                            : lgamma(n + 1) / log(2) / capacity + n * log(n * 1e6) / drift;
}

static void run_order_jobs(void) {
    static const struct {
        const char *name;
        Task *task;
    } tasks[] = {{"sort, an item", sure_sort}, {"max, an item", sure_max}, {"search", sure_search}};
    puts("\n| job | p = 0.01 | 0.1 | 0.3 | 0.45 |\n|---|--:|--:|--:|--:|");
    for (size_t t = 0; t < sizeof tasks / sizeof *tasks; t++) {
        printf("| %s |", tasks[t].name);
        for (size_t r = 0; r < RATE_COUNT; r++) {
            double calls = task_calls(tasks[t].task, RATES[r]);
            printf(" %.1f (%.2f) |", calls / (tasks[t].task == sure_search ? 1 : ITEMS),
                   calls / yardstick(tasks[t].task, RATES[r]));
        }
        putchar('\n');
    }
}

int main(int argc, char **argv) {
    static const Case usual[] = {{"square", 100000}, {"disk", 100000}, {"circle", 20000},
                                 {"cube", 100000},   {"ball", 100000}, {"sphere", 20000},
                                 {NULL, 0}};
    puts("| input | algorithm | p = 0.01 | 0.1 | 0.3 | 0.45 |\n|---|---|--:|--:|--:|--:|");
    run_cases(argc, argv, usual, run);
    run_order_jobs();
    return 0;
}

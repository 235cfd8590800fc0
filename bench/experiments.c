/* The measurements behind docs/paper.md, as tab-separated rows: bench-experiments costs [NAME...]
 * or failures. bench/report.py turns them into tables and plots. */

#include "api/algorithms.h"
#include "bench/bench.h"
#include "oracle/simulated/simulator.h"
#include "paper/paper.h"

#include <inttypes.h>
#include <math.h>
#include <sys/resource.h>

/* The greatest count of the stages whose names begin so. */
static uint64_t largest_count(const sure_stats *stats, const char *name) {
    uint64_t largest = 0;
    for (size_t i = 0; i < stats->stage_count; i++)
        if (strncmp(stats->stages[i].name, name, strlen(name)) == 0)
            largest = max_count(largest, stats->stages[i].count);
    return largest;
}

static const char *const COUNTED[] = {"level",
                                      "polling",
                                      "recursion",
                                      "size reduction",
                                      "Dobkin-Lipton regions",
                                      "polytopes recomputed",
                                      "points located"};

enum { COUNTED_COUNT = sizeof COUNTED / sizeof *COUNTED };

static void print_row(const char *shape, int bits, double noise, const sure_stats *stats,
                      bool wrong) {
    struct rusage usage;
    (void)getrusage(RUSAGE_SELF, &usage);
    printf("%s\t%d\t%g\t%s\t%" PRIu64 "\t%" PRIu64 "\t%" PRIu64 "\t%.4f\t%" PRIu64 "\t%d\t%ld",
           shape, bits, noise, stats->algorithm, stats->calls, stats->rounds, stats->steps,
           stats->seconds, stats->fallbacks, wrong, usage.ru_maxrss);
    for (size_t i = 0; i < COUNTED_COUNT; i++)
        printf("\t%" PRIu64, largest_count(stats, COUNTED[i]));
    putchar('\n');
}

/* Rows are wanted if there are no names, or their shape or algorithm is among them. */
static bool is_wanted(char **names, const char *shape, const char *algorithm) {
    bool wanted = !*names;
    for (; *names; names++)
        wanted |= strcmp(*names, shape) == 0 || strcmp(*names, algorithm) == 0;
    return wanted;
}

/* One row for each algorithm, at delta = 1 / n. */
static void measure_costs(char **names, const char *shape, int bits, double noise, uint64_t seed) {
    Drawn sample = draw((Case){shape, (size_t)1 << bits}, seed);
    sure_array array = array_of(&sample);
    sure_hull *exact = exact_hull_of(&array, NULL), *hull;
    sure_options options = sure_default_options();
    options.delta = ldexp(1, -bits);
    options.seed = seed;
    for (options.algorithm = 0; options.algorithm <= SURE_ALGORITHM_PAPER; options.algorithm++) {
        if (!is_wanted(names, shape, sure__algorithm_name(options.algorithm)))
            continue;
        if (sure_hull_from_noisy_points(sample.points, sample.count, sample.ambient, noise,
                                        &options, &hull) != SURE_OK)
            give_up(shape, "a noisy hull failed");
        print_row(shape, bits, noise, sure_hull_stats(hull), !same_vertices(exact, hull));
        sure_hull_free(hull);
    }
    (void)fflush(stdout);
    sure_hull_free(exact);
    free(sample.points);
}

/* Every size at p = 0.1, with more seeds for the small; fewer sizes at other rates. */
static void run_costs(char **names) {
    static const struct {
        const char *shape;
        int most_bits, most_at_other_rates;
    } series[] = {{"disk", 20, 16},
                  {"circle", 20, 16},
                  {"ball", 17, 12},
                  {"cube", 17, 12},
                  {"sphere", 20, 12}};
    static const double other_rates[] = {0.01, 0.25, 0.4};
    printf("shape\tbits\tp\talgorithm\tcalls\trounds\tsteps\tseconds\tfallbacks\twrong\tpeak KiB");
    for (size_t i = 0; i < COUNTED_COUNT; i++)
        printf("\t%s", COUNTED[i]);
    putchar('\n');
    for (size_t s = 0; s < sizeof series / sizeof *series; s++) {
        for (int bits = 8; bits <= series[s].most_bits; bits++) {
            int below_top = series[s].most_bits - bits;
            for (uint64_t seed = 1; seed <= (below_top >= 3 ? 3U : 1U); seed++)
                measure_costs(names, series[s].shape, bits, 0.1, seed);
            for (size_t r = 0; r < 3 && bits % 4 == 0 && bits <= series[s].most_at_other_rates; r++)
                measure_costs(names, series[s].shape, bits, other_rates[r], 1);
        }
    }
}

static bool is_wrong(const Drawn *sample, const sure_hull *exact, double delta,
                     SweepConstants sweeping, uint64_t seed) {
    sure_options options = sure_default_options();
    options.error_rate = 0.2;
    options.delta = delta;
    options.seed = seed;
    Job job = sure__job_start(&options);
    Simulator simulator = sure__simulator_start(
        &job, &(Cloud){sample->points, sample->count, 2, NULL}, options.error_rate);
    Oracle oracle = sure__simulator_oracle(&simulator);
    Mesh mesh;
    bool wrong = sure__paper_polygon(&oracle, SURE_LEFT, sweeping, delta, &mesh) != SURE_OK ||
                 mesh.vertices.count != sure_hull_vertex_count(exact);
    for (size_t i = 0; !wrong && i < mesh.vertices.count; i++)
        wrong = mesh.vertices.items[i] != sure_hull_vertices(exact)[i];
    sure__pool_clear(&job.pool);
    return wrong;
}

/* On a circle of 512 points at p = 0.2, with children at the usual error and at 1 / m. */
static void run_failures(void) {
    enum { RUNS = 1000 };
    static const double deltas[] = {0.5, 0.1, 0.01, 0.001}, risks[] = {0.01, 1};
    Drawn sample = draw((Case){"circle", 512}, 1);
    sure_array array = array_of(&sample);
    sure_hull *exact = exact_hull_of(&array, NULL);
    puts("delta\trisk\tsweep\truns\twrong");
    for (size_t i = 0; i < 4 * (sizeof deltas / sizeof *deltas); i++) {
        SweepConstants sweeping = TUNED_SWEEP;
        sweeping.skipped = i % 2;
        sweeping.risk = risks[i / 2 % 2];
        int wrong = 0;
        for (uint64_t seed = 0; seed < RUNS; seed++)
            wrong += is_wrong(&sample, exact, deltas[i / 4], sweeping, seed);
        printf("%g\t%g\t%s\t%d\t%d\n", deltas[i / 4], sweeping.risk,
               sweeping.skipped ? "off" : "on", RUNS, wrong);
    }
    sure_hull_free(exact);
    free(sample.points);
}

int main(int argc, char **argv) {
    if (argc < 2 || (strcmp(argv[1], "costs") != 0 && strcmp(argv[1], "failures") != 0))
        give_up(argv[0], "give costs or failures");
    if (argv[1][0] == 'c')
        run_costs(argv + 2);
    else
        run_failures();
    return 0;
}

/* How the noisy hulls use two cores, at p = 0.1: bench-noisy_scaling [sift|paper [SHAPE N]...] */
#include "api/algorithms.h"
#include "bench/bench.h"
#include "bench/serial_share.h"

#include <math.h>

enum { LEAST_RUNS = 2, MOST_RUNS = 30 };

/* A row stops repeating once it has taken this many seconds. */
#define ENOUGH 8.0

static double time_noisy(const Drawn *sample, sure_algorithm algorithm, int threads) {
    sure_options options = sure_default_options();
    options.algorithm = algorithm;
    options.threads = threads;
    sure_hull *hull;
    double start = sure__clock_seconds();
    if (sure_hull_from_noisy_points(sample->points, sample->count, sample->ambient, 0.1, &options,
                                    &hull) != SURE_OK)
        give_up("surehull", "a noisy hull failed");
    double seconds = sure__clock_seconds() - start;
    sure_hull_free(hull);
    return seconds;
}

/* The thread counts take turns, so that a slow spell of the machine hits both alike. */
static void run(sure_algorithm algorithm, Case input) {
    Drawn sample = draw(input, 1);
    double least[2] = {HUGE_VAL, HUGE_VAL}, share = 1, start = sure__clock_seconds();
    for (int i = 0; i < MOST_RUNS && (i < LEAST_RUNS || sure__clock_seconds() - start < ENOUGH);
         i++) {
        for (int threads = 1; threads <= 2; threads++)
            least[threads - 1] = fmin(least[threads - 1], time_noisy(&sample, algorithm, threads));
        if (i < LEAST_RUNS) {
            watch_loops();
            share = fmin(share, serial_share(time_noisy(&sample, algorithm, MODEL_CORES)).share);
        }
    }
    printf("| %s %zu, `%s` |", input.shape, input.count, sure__algorithm_name(algorithm));
    print_milliseconds(least[0]);
    print_milliseconds(least[1]);
    printf(" %.2f | %.1f%% |\n", least[0] / least[1], 100 * share);
    (void)fflush(stdout);
    free(sample.points);
}

static void run_sift(Case input) {
    run(SURE_ALGORITHM_SIFT, input);
}

static void run_paper(Case input) {
    run(SURE_ALGORITHM_PAPER, input);
}

int main(int argc, char **argv) {
    static const Case for_sift[] = {
        {"square", 1000000}, {"disk", 1000000},  {"circle", 300000}, {"cube", 1000000},
        {"ball", 1000000},   {"sphere", 100000}, {NULL, 0}};
    static const Case for_paper[] = {
        {"disk", 100000}, {"circle", 100000}, {"ball", 50000}, {"sphere", 20000}, {NULL, 0}};
    int named = argc > 1;
    puts("\n| input | ms, 1 thread | 2 threads | speed-up | serial |\n|---|--:|--:|--:|--:|");
    if (!named || strcmp(argv[1], "sift") == 0)
        run_cases(argc - named, argv + named, for_sift, run_sift);
    if (!named || strcmp(argv[1], "paper") == 0)
        run_cases(argc - named, argv + named, for_paper, run_paper);
    return 0;
}

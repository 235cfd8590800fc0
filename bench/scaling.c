/* How the exact hull scales with threads, size, instructions and layout: bench-scaling [SHAPE N]...
 */
#include "base/parallel.h"
#include "bench/bench.h"
#include "bench/serial_share.h"

#include <malloc.h>
#include <math.h>

enum { MOST_RUNS = 100, BATCH_POINTS = 1 << 19 };

/* A comparison stops repeating once it has taken this many seconds. */
#define ENOUGH 6.0

static sure_options options_for(int threads, sure_simd simd) {
    sure_options options = sure_default_options();
    options.threads = threads;
    options.simd = simd;
    return options;
}

/* The share of time outside parallel loops, and the speed-up that the pieces allow. */
static void print_serial_share(const sure_array *array) {
    sure_options options = options_for(MODEL_CORES, SURE_SIMD_AUTO);
    double share = 1, bound = 0;
    for (int run = 0; run < 3; run++) {
        watch_loops();
        SerialShare serial = serial_share(time_array(array, &options));
        share = fmin(share, serial.share);
        bound = fmax(bound, serial.speed_up);
    }
    printf(" %.1f%% (%.0f) |", 100 * share, bound);
}

static double resident_bytes(const char *key) {
    FILE *status = fopen("/proc/self/status", "r");
    double bytes = (double)NAN;
    for (char line[256]; status && fgets(line, sizeof line, status);)
        if (strncmp(line, key, strlen(key)) == 0)
            bytes = 1024 * strtod(line + strlen(key), NULL);
    if (status)
        (void)fclose(status);
    return bytes;
}

/* How far one call raises the resident set, its result included. */
static void print_memory(const sure_array *array) {
    (void)malloc_trim(0);
    FILE *peak = fopen("/proc/self/clear_refs", "w");
    if (!peak || fputs("5", peak) < 0 || fclose(peak) != 0)
        give_up("/proc/self/clear_refs", "cannot reset the peak of the resident set");
    double before = resident_bytes("VmRSS:");
    sure_options options = options_for(2, SURE_SIMD_AUTO);
    sure_hull *hull = exact_hull_of(array, &options);
    double bytes = resident_bytes("VmHWM:") - before;
    printf(" %.1f (%.0f%%) |", bytes / (1 << 20),
           100 * bytes / (double)array->count / array->dim / 8);
    sure_hull_free(hull);
}

typedef struct {
    const sure_array *array;
    sure_options options;
    double least;
} Entrant;

/* They take turns, so that a slow spell of the machine hits all alike. */
static void race(Entrant *entrants, size_t count) {
    double start = sure__clock_seconds();
    for (int run = 0; run < MOST_RUNS && (run < 2 || sure__clock_seconds() - start < ENOUGH);
         run++) {
        for (Entrant *entrant = entrants; entrant < entrants + count; entrant++) {
            double seconds = sure_simd_available(entrant->options.simd)
                                 ? time_array(entrant->array, &entrant->options)
                                 : (double)NAN;
            entrant->least = run == 0 ? seconds : fmin(entrant->least, seconds);
        }
    }
}

static void run_threads(Case input) {
    Drawn sample = draw(input, 1), larger = draw((Case){input.shape, 10 * input.count}, 1);
    sure_array array = array_of(&sample), tenfold = array_of(&larger);
    Entrant entrants[] = {{&array, .options = options_for(1, SURE_SIMD_AUTO)},
                          {&array, .options = options_for(2, SURE_SIMD_AUTO)},
                          {&tenfold, .options = options_for(2, SURE_SIMD_AUTO)}};
    race(entrants, 2); /* without the larger, which would leave them few turns */
    printf("| %s %zu | %.2f |", input.shape, input.count, entrants[0].least / entrants[1].least);
    race(entrants + 1, 2);
    print_serial_share(&array);
    print_serial_share(&tenfold);
    printf(" %.1f |", entrants[2].least / entrants[1].least);
    print_memory(&array);
    print_memory(&tenfold);
    puts("");
    (void)fflush(stdout);
    free(sample.points);
    free(larger.points);
}

static void run_kernels(Case input) {
    Drawn sample = draw(input, 1);
    size_t count = sample.count, dim = (size_t)sample.ambient;
    float *floats = malloc(count * dim * sizeof *floats);
    double *columns = malloc(count * dim * sizeof *columns);
    if (!floats || !columns)
        give_up(input.shape, "out of memory");
    for (size_t i = 0; i < count * dim; i++)
        floats[i] = (float)(columns[i % dim * count + i / dim] = sample.points[i]);
    sure_array arrays[] = {array_of(&sample),
                           {floats, count, sample.ambient, .scalar = SURE_FLOAT32},
                           {columns, count, sample.ambient, SURE_FLOAT64, 8, 8 * (ptrdiff_t)count}};
    Entrant entrants[] = {{&arrays[0], .options = options_for(2, SURE_SIMD_AVX512)},
                          {&arrays[0], .options = options_for(2, SURE_SIMD_AVX2)},
                          {&arrays[0], .options = options_for(2, SURE_SIMD_PORTABLE)},
                          {&arrays[1], .options = options_for(2, SURE_SIMD_AUTO)},
                          {&arrays[2], .options = options_for(2, SURE_SIMD_AUTO)}};
    race(entrants, 5);
    printf("| %s %zu |", input.shape, input.count);
    for (size_t i = 0; i < 5; i++)
        print_milliseconds(entrants[i].least);
    printf(" %.2f |\n", entrants[1].least / entrants[0].least);
    (void)fflush(stdout);
    free(sample.points);
    free(floats);
    free(columns);
}

static void run_batch(Case input) {
    size_t count = piece_count(BATCH_POINTS, input.count);
    Drawn sample = draw((Case){input.shape, count * input.count}, 1);
    sure_array *arrays = calloc(count, sizeof *arrays);
    sure_hull **hulls = calloc(count, sizeof(sure_hull *));
    if (!arrays || !hulls)
        give_up(input.shape, "out of memory");
    for (size_t i = 0; i < count; i++)
        arrays[i] = array_of(&(Drawn){sample.points + i * input.count * (size_t)sample.ambient,
                                      input.count, sample.ambient});
    double least[2] = {HUGE_VAL, HUGE_VAL};
    for (int run = 0; run < 2 * 5; run++) {
        sure_options options = options_for(1 + run % 2, SURE_SIMD_AUTO);
        double start = sure__clock_seconds();
        if (sure_hulls_from_arrays(arrays, count, &options, hulls) != SURE_OK)
            give_up(input.shape, "the batch failed");
        least[run % 2] = fmin(least[run % 2], sure__clock_seconds() - start);
        for (size_t i = 0; i < count; i++)
            sure_hull_free(hulls[i]);
    }
    printf("| %s %zu | %.0f | %.0f |\n", input.shape, input.count, (double)count / least[0],
           (double)count / least[1]);
    free(sample.points);
    free(arrays);
    free(hulls);
}

int main(int argc, char **argv) {
    static const Case shapes[] = {{"square", 1000000}, {"disk", 1000000},
                                  {"gauss2", 1000000}, {"circle", 1000000},
                                  {"cube", 1000000},   {"gauss3", 1000000},
                                  {"ball", 1000000},   {"grid", 1000000},
                                  {"sphere", 1000000}, {NULL, 0}};
    static const Case culled[] = {{"square", 10000000}, {"disk", 10000000}, {"cube", 1000000},
                                  {"gauss3", 1000000},  {"ball", 1000000},  {NULL, 0}};
    static const Case small[] = {
        {"disk", 32}, {"ball", 32}, {"ball", 256}, {"ball", 4096}, {NULL, 0}};
    puts(
        "\n| input | 2 threads over 1 | serial | serial at 10 n | time at 10 n | MiB | "
        "MiB at 10 n |\n|---|--:|--:|--:|--:|--:|--:|");
    run_cases(argc, argv, shapes, run_threads);
    puts(
        "\n| input | AVX-512 | AVX2 | portable | float32 | columns | AVX2 over AVX-512 |\n"
        "|---|--:|--:|--:|--:|--:|--:|");
    run_cases(argc, argv, culled, run_kernels);
    if (argc == 1) {
        puts("\n| clouds | hulls a second, 1 thread | 2 threads |\n|---|--:|--:|");
        run_cases(argc, argv, small, run_batch);
    }
    return 0;
}

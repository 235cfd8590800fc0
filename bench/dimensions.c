/* Hulls above 3D, and the Delaunay triangulation in 3D, beside Qhull's and CGAL's:
 * bench-dimensions [SHAPE DIM N]. The shapes are gauss, box and sphere.
 *
 * Memory is measured first, while the heap is fresh, and each time in a process of its own. */
#include "base/random.h"
#include "bench/bench.h"
#include "bench/peers.h"

#include <math.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { ROUNDS = 3, RUNS_PER_ROUND = 3, MOST_SECONDS = 30 };

typedef enum { QHULL, CGAL, ONE_THREAD, TWO_THREADS, CONTENDERS } Contender;

typedef struct {
    double seconds, mebibytes;
    size_t simplices;
} Outcome;

typedef struct {
    const char *shape;
    int dim;
    size_t count;
    Outcome outcomes[CONTENDERS];
} Row;

static double gaussian(Random *random) {
    double radius = sqrt(-2 * log(1 - random_unit(random)));
    return radius * cos(2 * acos(-1) * random_unit(random));
}

static Drawn draw_cloud(const char *shape, int dim, size_t count) {
    Drawn cloud = {calloc(count, (size_t)dim * sizeof(double)), count, dim};
    Random random = {1};
    if (!cloud.points)
        give_up(shape, "out of memory");
    for (double *point = cloud.points; count-- > 0; point += dim) {
        double square = 0;
        for (int axis = 0; axis < dim; axis++) {
            point[axis] = strcmp(shape, "box") == 0 ? random_unit(&random) : gaussian(&random);
            square += point[axis] * point[axis];
        }
        for (int axis = 0; axis < dim && strcmp(shape, "sphere") == 0; axis++)
            point[axis] /= sqrt(square);
    }
    return cloud;
}

static double time_ours(const Drawn *cloud, int threads, size_t *simplices) {
    sure_array array = array_of(cloud);
    sure_options options = sure_default_options();
    options.threads = threads;
    sure_delaunay *delaunay = NULL;
    sure_hull *hull = NULL;
    double start = sure__clock_seconds();
    if (cloud->ambient > 3)
        *simplices = sure_hull_facet_count(hull = exact_hull_of(&array, &options));
    else if (sure_delaunay_from_array(&array, &options, &delaunay) == SURE_OK)
        *simplices = sure_delaunay_triangle_count(delaunay);
    else
        give_up("surehull", "the triangulation failed");
    double seconds = sure__clock_seconds() - start;
    sure_hull_free(hull);
    sure_delaunay_free(delaunay);
    return seconds;
}

static double time_contender(Contender who, const Drawn *cloud, size_t *simplices) {
    if (who == QHULL)
        return (cloud->ambient > 3 ? time_qhull : time_qhull_delaunay)(cloud->points, cloud->count,
                                                                       cloud->ambient);
    if (who == CGAL)
        return cloud->ambient > 3
                   ? time_cgal_polytope(cloud->points, cloud->count, cloud->ambient, simplices)
                   : time_cgal_delaunay(cloud->points, cloud->count, simplices);
    return time_ours(cloud, who == ONE_THREAD ? 1 : 2, simplices);
}

static double peak_mebibytes(void) {
    struct rusage usage;
    return getrusage(RUSAGE_SELF, &usage) == 0 ? (double)usage.ru_maxrss / 1024 : (double)NAN;
}

/* NaN if CGAL takes too long. */
static Outcome run_apart(Contender who, const Row *row) {
    Outcome outcome = {(double)NAN, (double)NAN, 0};
    int ends[2];
    pid_t child = pipe(ends) == 0 ? fork() : -1;
    if (child < 0)
        give_up("a process", "cannot be started");
    if (child == 0) {
        Drawn cloud = draw_cloud(row->shape, row->dim, row->count);
        (void)alarm(who == CGAL ? MOST_SECONDS : 0);
        double before = peak_mebibytes();
        outcome.seconds = time_contender(who, &cloud, &outcome.simplices);
        outcome.mebibytes = peak_mebibytes() - before;
        _exit(write(ends[1], &outcome, sizeof outcome) < 0);
    }
    (void)close(ends[1]);
    if (read(ends[0], &outcome, sizeof outcome) < 0 || waitpid(child, NULL, 0) < 0)
        give_up("a process", "was lost");
    (void)close(ends[0]);
    return outcome;
}

static void time_row(Row *row) {
    Drawn cloud = draw_cloud(row->shape, row->dim, row->count);
    Outcome *best = row->outcomes;
    for (int round = 0; round < ROUNDS; round++)
        for (Contender who = QHULL; who < CONTENDERS; who++)
            for (int left = who > CGAL ? RUNS_PER_ROUND : who == QHULL; left > 0; left--)
                best[who].seconds =
                    fmin(best[who].seconds, time_contender(who, &cloud, &best[who].simplices));
    if (best[CGAL].simplices > 0 && best[CGAL].simplices != best[TWO_THREADS].simplices)
        give_up(row->shape, "CGAL finds another number of simplices");
    printf("| %s%dD %s %zu | %zu |", row->dim > 3 ? "" : "Delaunay, ", row->dim, row->shape,
           row->count, best[TWO_THREADS].simplices);
    for (Contender who = QHULL; who < CONTENDERS; who++)
        print_milliseconds(best[who].seconds);
    printf(" %.1f | %.1f | %.1f |\n", best[QHULL].seconds / best[TWO_THREADS].seconds,
           best[QHULL].mebibytes, best[TWO_THREADS].mebibytes);
    (void)fflush(stdout);
    free(cloud.points);
}

int main(int argc, char **argv) {
    Row rows[] = {{"gauss", 4, .count = 1000000}, {"box", 4, .count = 1000000},
                  {"sphere", 4, .count = 100000}, {"box", 5, .count = 100000},
                  {"gauss", 6, .count = 10000},   {"gauss", 8, .count = 200},
                  {"gauss", 10, .count = 60},     {"box", 3, .count = 300000}};
    size_t count = argc == 4 ? 1 : sizeof rows / sizeof *rows;
    if (argc == 4)
        rows[0] =
            (Row){argv[1], (int)strtol(argv[2], NULL, 10), .count = (size_t)strtod(argv[3], NULL)};
    for (size_t i = 0; i < count; i++)
        for (Contender who = QHULL; who < CONTENDERS; who++)
            rows[i].outcomes[who] = run_apart(who, &rows[i]);
    puts(
        "| input | simplices | Qhull | CGAL | surehull, 1 | surehull, 2 | speed-up | MiB, Qhull | "
        "MiB, surehull |\n|---|--:|--:|--:|--:|--:|--:|--:|--:|");
    for (size_t i = 0; i < count; i++)
        time_row(&rows[i]);
    return 0;
}

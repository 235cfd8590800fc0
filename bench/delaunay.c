/* The exact Delaunay triangulation beside Qhull's, in one process: bench-delaunay [SHAPE N]... */
#include "bench/bench.h"
#include "bench/peers.h"

#include <math.h>

enum { RUNS = 3 };

static void run(Case input) {
    Drawn sample = draw(input, 1);
    if (sample.ambient != 2)
        give_up(input.shape, "give a 2D shape");
    sure_array array = array_of(&sample);
    double qhull = time_qhull_delaunay(sample.points, sample.count, 2),
           ours[2] = {HUGE_VAL, HUGE_VAL};
    size_t triangles = 0;
    for (int i = 0; i < 2 * RUNS; i++) {
        sure_options options = sure_default_options();
        options.threads = 1 + i % 2;
        sure_delaunay *delaunay;
        if (sure_delaunay_from_array(&array, &options, &delaunay) != SURE_OK)
            give_up(input.shape, "the triangulation failed");
        ours[i % 2] = fmin(ours[i % 2], sure_delaunay_stats(delaunay)->seconds);
        triangles = sure_delaunay_triangle_count(delaunay);
        sure_delaunay_free(delaunay);
    }
    printf("| %s %zu | %zu |", input.shape, input.count, triangles);
    print_milliseconds(qhull);
    print_milliseconds(ours[0]);
    print_milliseconds(ours[1]);
    printf(" %.1f |\n", qhull / ours[1]);
    (void)fflush(stdout);
    free(sample.points);
}

int main(int argc, char **argv) {
    static const Case usual[] = {
        {"square", 1000000}, {"gauss2", 1000000}, {"clusters2", 1000000}, {NULL, 0}};
    puts(
        "\n| input | triangles | Qhull | surehull, 1 | surehull, 2 | speed-up "
        "|\n|---|--:|--:|--:|--:|--:|");
    run_cases(argc, argv, usual, run);
    return 0;
}

/* The stages of the paper's 2D algorithm, its sweep against planted faults, and its bounds. */
#include "paper/hull2d/chains.h"
#include "paper/paper.h"
#include "paper/toolbox/sample_sort.h"
#include "tests/support/clouds.h"

enum { MOST = 600 };

/* Whole points in lexicographic order, so that a rank is an index and doubles are exact. */
typedef struct {
    double xy[2 * MOST];
    Id ranks[MOST];
    Rig rig;
    Chains chains;
} Scene;

static void scene_start(Scene *scene, size_t count, double noise, uint64_t seed) {
    for (Id i = 0; i < count; i++)
        scene->ranks[i] = i;
    rig_start(&scene->rig, (Points){scene->xy, count, 2}, noise, seed);
    REQUIRE_OK(
        sure__chains_start(&scene->chains, &scene->rig.oracle, TUNED_SWEEP, scene->ranks, count));
}

/* Arcs of parabolas at several heights, with noise, shared x and collinear runs for some seeds. */
static void draw_arcs(Scene *scene, size_t count, size_t split, uint64_t seed) {
    Random random = {seed};
    double x = 0, y = 0, top = 0, peak = 0, bend = 0;
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || i == split) {
            peak = x + (double)random_below(&random, 4 * count) - (double)count;
            top = (double)random_below(&random, 1 + count * count);
            bend = (double)random_below(&random, 4);
        }
        bool vertical = seed % 3 == 0 && i > 0 && random_below(&random, 4) == 0;
        x += vertical ? 0 : 1 + (double)random_below(&random, 2);
        y = vertical ? y + 1
                     : top - bend * (x - peak) * (x - peak) -
                           (double)random_below(&random, 1 + seed % 4 * (seed % 4));
        scene->xy[2 * i] = x;
        scene->xy[2 * i + 1] = y;
    }
}

static double turn(const double *xy, size_t a, size_t b, size_t c) {
    return (xy[2 * b] - xy[2 * a]) * (xy[2 * c + 1] - xy[2 * a + 1]) -
           (xy[2 * b + 1] - xy[2 * a + 1]) * (xy[2 * c] - xy[2 * a]);
}

/* Graham's scan. */
static size_t scan(const double *xy, Span span, Id *chain) {
    size_t length = 0;
    for (size_t i = span.begin; i < end_of(span); i++) {
        while (length >= 2 && turn(xy, chain[length - 2], chain[length - 1], i) >= 0)
            length--;
        chain[length++] = (Id)i;
    }
    return length;
}

static Problem solved(Scene *scene, Span span) {
    return (Problem){span,
                     {span.begin, scan(scene->xy, span, scene->chains.chains + span.begin)},
                     plain_view(SURE_LEFT),
                     .error = 1e-9};
}

static bool is_right(const Scene *scene, const Problem *problem) {
    Id chain[MOST];
    size_t length = scan(scene->xy, problem->items, chain);
    return length == problem->result.count &&
           memcmp(chain, chain_of(&scene->chains, problem), length * sizeof *chain) == 0;
}

TEST(tangents_match_a_scan_in_logarithmic_calls) {
    static Scene scene;
    for (uint64_t seed = 0; seed < 30000; seed++) {
        size_t count = 2 + seed * 7 % (seed % 8 < 6 ? 23 : MOST - 1),
               split = 1 + seed / 5 % (count - 1);
        double noise = seed % 5 == 0 ? 0.2 : 0;
        draw_arcs(&scene, count, split, seed);
        scene_start(&scene, count, noise, seed);
        Problem parent = {{0, count}, .error = 1e-9};
        Problem groups[] = {solved(&scene, (Span){0, split}),
                            solved(&scene, (Span){split, count - split})};
        Tangent tangent = {.groups = {0, 1}};
        REQUIRE_OK(sure__find_tangents(&scene.chains, &parent, groups, &tangent, 1));
        Id whole[MOST] = {0};
        size_t length = scan(scene.xy, parent.items, whole), bridge = 1;
        while (bridge < length && whole[bridge] < split)
            bridge++;
        for (size_t s = 0; s < 2; s++)
            REQUIRE(chain_of(&scene.chains, &groups[s])[tangent.contacts[s]] ==
                    whole[bridge - 1 + s]);
        REQUIRE(noise > 0 || scene.rig.job.stats.calls <= 12 * bit_length(count));
        sure__pool_clear(&scene.rig.job.pool);
    }
}

TEST(recursion_and_brute_force_match_a_scan) {
    static Scene scene;
    for (uint64_t seed = 0; seed < 1200; seed++) {
        size_t count = 1 + seed * 13 % (seed % 10 ? 40 : MOST);
        draw_arcs(&scene, count, count / 3, seed / 2);
        scene_start(&scene, count, seed % 4 < 2 ? 0 : 0.15, seed);
        Problem problem = {{0, count}, .view = plain_view(SURE_LEFT), .error = 1e-9};
        REQUIRE_OK(seed % 2 ? sure__upper_hulls(&scene.chains, &problem, 1)
                            : sure__brute_force_chains(&scene.chains, &problem, 1));
        REQUIRE(is_right(&scene, &problem));
        REQUIRE(seed % 4 >= 2 || rig_count(&scene.rig, "chains wrong") == 0);
        sure__pool_clear(&scene.rig.job.pool);
    }
}

/* Lemma 1 as printed rejects (1, 3): its chain is L, L, p, T, T, R. */
TEST(brute_force_keeps_a_corner_next_to_the_extremes) {
    static Scene scene = {.xy = {0, 0,   1, 3,   3,  4,    5,  0,    6,  -9,   7,  -20,
                                 8, -40, 9, -70, 10, -110, 11, -160, 12, -220, 13, -290}};
    scene_start(&scene, 12, 0.1, 0);
    Problem problem = {{0, 12}, .view = plain_view(SURE_LEFT), .error = 1e-9};
    REQUIRE_OK(sure__brute_force_chains(&scene.chains, &problem, 1));
    assert_int_equal(problem.result.count, 12);
    sure__pool_clear(&scene.rig.job.pool);
}

TEST(the_sweep_mends_each_kind_of_wrong_chain) {
    enum { SIZE = 7, RIGHT = 0 };
    static const double group[2 * SIZE] = {0, 0, 1, 5, 2, 4, 3, 9, 4, 9, 5, 9, 6, 0};
    static const struct {
        size_t length;
        Id chain[SIZE];
    } planted[] = {
        [RIGHT] = {5, {0, 1, 3, 5, 6}},
        {6, {0, 1, 2, 3, 5, 6}}, /* a reflex vertex */
        {6, {0, 1, 3, 4, 5, 6}}, /* one inside an edge */
        {4, {0, 3, 5, 6}},       /* a missed point */
        {4, {1, 3, 5, 6}},       /* a wrong start */
        {4, {0, 1, 3, 5}},       /* a wrong end */
        {5, {0, 3, 1, 5, 6}},    /* a wrong order */
        {6, {0, 1, 3, 3, 5, 6}}, /* a vertex twice */
        {0, {0}},
    };
    static Scene scene;
    size_t kinds = COUNT_OF(planted);
    for (size_t i = 0; i < 2 * kinds * SIZE; i++)
        scene.xy[i] = group[i % COUNT_OF(group)] + (i % 2 ? 0 : (double)(i - i % COUNT_OF(group)));
    scene_start(&scene, kinds * SIZE, 0.2, 0);
    Problem parent = {{0, kinds * SIZE}, .error = 1e-9}, children[COUNT_OF(planted)];
    for (size_t k = 0; k < kinds; k++) {
        children[k] = (Problem){
            {k * SIZE, SIZE}, {k * SIZE, planted[k].length}, .view = plain_view(SURE_LEFT)};
        for (size_t i = 0; i < planted[k].length; i++)
            chain_of(&scene.chains, &children[k])[i] = (Id)(k * SIZE) + planted[k].chain[i];
        REQUIRE(is_right(&scene, &children[k]) == (k == RIGHT));
    }
    REQUIRE_OK(sure__sweep(&scene.chains.solver, &parent, children, kinds));
    assert_int_equal(rig_count(&scene.rig, "chains swept"), kinds);
    assert_int_equal(rig_count(&scene.rig, "chains wrong"), kinds - 1);
    assert_int_equal(rig_count(&scene.rig, "chains recomputed"), kinds - 1);
    for (size_t k = 0; k < kinds; k++)
        assert_true(is_right(&scene, &children[k]) && !parent.failed);
    sure__pool_clear(&scene.rig.job.pool);
}

/* No certificate of the chain can see that (0, 0), (3, 1), (2, 0) is out of order. */
TEST(only_the_sorts_sweep_catches_a_wrong_order) {
    static Scene scene = {.xy = {0, 0, 3, 1, 2, 0}};
    scene_start(&scene, 3, 0.1, 0);
    Problem parent = {{0, 3}, .error = 1e-9}, child = solved(&scene, parent.items);
    REQUIRE_OK(sure__upper_hull_method.verify(&scene.chains, &child, 1));
    assert_false(child.failed);
    SampleSort sorter;
    sure__sorter_start(&sorter, &scene.rig.oracle, TUNED_SWEEP, scene.ranks);
    REQUIRE_OK(sure__sweep(&sorter.solver, &parent, &child, 1));
    assert_memory_equal(scene.ranks, ((Id[]){0, 2, 1}), 3 * sizeof(Id));
    sure__pool_clear(&scene.rig.job.pool);
}

TEST(children_really_fail_and_only_the_sweep_saves_the_hull) {
    Points points = shape_points("circle", 3000, 0);
    for (int skipped = 0; skipped < 2; skipped++) {
        Rig rig;
        rig_start(&rig, points, 0.2, 1);
        Mesh mesh;
        REQUIRE_OK(sure__paper_polygon(&rig.oracle, SURE_LEFT,
                                       (SweepConstants){20, 0, 1e9, 0.5, skipped},
                                       rig.job.options.delta, &mesh));
        assert_true(is_hull_of(&mesh, points) == !skipped);
        assert_true(skipped || (rig_count(&rig, "chains recomputed") > 50 &&
                                rig_count(&rig, "restarts") == 0));
        sure__pool_clear(&rig.job.pool);
    }
    free(points.xyz);
}

/* Counts, not times, so the outcome is fixed by the seeds. */
TEST(calls_and_steps_keep_to_their_bounds) {
    double calls[2], steps[2];
    for (int i = 0; i < 2; i++) {
        int bits = i ? 15 : 10;
        Points points = shape_points("circle", (size_t)1 << bits, 0);
        sure_options options = sure_default_options();
        options.algorithm = SURE_ALGORITHM_PAPER;
        options.delta = ldexp(1, -bits);
        sure_hull *hull;
        REQUIRE_OK(sure_hull_from_noisy_points(points.xyz, points.count, 2, 0.1, &options, &hull));
        calls[i] = ldexp((double)sure_hull_stats(hull)->calls, -bits) / bits;
        steps[i] = (double)sure_hull_stats(hull)->steps / bits;
        sure_hull_free(hull);
        free(points.xyz);
    }
    assert_true(calls[1] < 1.25 * calls[0] && steps[1] < 1.25 * steps[0]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tangents_match_a_scan_in_logarithmic_calls),
        cmocka_unit_test(recursion_and_brute_force_match_a_scan),
        cmocka_unit_test(brute_force_keeps_a_corner_next_to_the_extremes),
        cmocka_unit_test(the_sweep_mends_each_kind_of_wrong_chain),
        cmocka_unit_test(only_the_sorts_sweep_catches_a_wrong_order),
        cmocka_unit_test(children_really_fail_and_only_the_sweep_saves_the_hull),
        cmocka_unit_test(calls_and_steps_keep_to_their_bounds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

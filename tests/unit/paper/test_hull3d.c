/* The stages of the paper's 3D algorithm against brute force, with an honest oracle and a lying
 * one; its sweep against planted faults; and the whole. */
#include "oracle/simulated/true_answers.h"
#include "paper/hull3d/division.h"
#include "paper/hull3d/recursion.h"
#include "paper/paper.h"
#include "tests/support/clouds.h"

static const char *const SHAPES[] = {"sphere", "ball", "cube"};

typedef struct {
    Points points;
    Rig rig;
    Recursion recursion;
    Problem all;
} Scene;

static void scene_start(Scene *scene, Points points, double noise, Constants constants,
                        uint64_t seed) {
    scene->points = points;
    rig_start(&scene->rig, points, noise, seed);
    REQUIRE_OK(sure__recursion_start(&scene->recursion, &scene->rig.oracle, constants));
    for (Id i = 0; i < points.count; i++)
        REQUIRE_OK(PUSH(&scene->rig.job.pool, &scene->recursion.points, i));
    scene->all = (Problem){{0, points.count}, .error = 1e-9};
}

static void scene_end(Scene *scene) {
    sure__pool_clear(&scene->rig.job.pool);
    free(scene->points.xyz);
}

static Constants with_samples(size_t size, size_t base_size) {
    Constants constants = TUNED_CONSTANTS;
    constants.least_sample = size;
    constants.sample_exponent = constants.reduction_exponent = 0;
    constants.base_size = base_size;
    constants.polls = 1;
    constants.spare_cells = 1000; /* for four facets */
    return constants;
}

/* The truth, which test_constructions.c checks. */
static bool is_above(Scene *scene, Triangle facet, Id point) {
    Claim claim = claim_above(facet, point);
    GroundTruth *truth = &scene->rig.simulator.truth;
    int8_t filtered;
    REQUIRE_OK(sure__truth_catch_up(truth));
    sure__filtered_answers(truth, &claim.question, 1, &filtered);
    if (filtered != UNSURE)
        return filtered;
    Arena arena = {.pool = &scene->rig.job.pool};
    bool above = sure__exact_answer(truth, &arena, &claim.question);
    sure__arena_release(&arena);
    return above;
}

/* By the definition: distinct facets with no point above, as many as close up on their vertices. */
static bool is_solved(Scene *scene, const Problem *problem) {
    const Triangle *facets = scene->recursion.facets.items + problem->result.begin;
    for (size_t f = 0; f < problem->result.count; f++)
        for (size_t i = 0; i < problem->items.count; i++)
            if (is_above(scene, facets[f], points_of(&scene->recursion, problem->items)[i]))
                return false;
    Mesh mesh;
    bool closed;
    REQUIRE_OK(
        sure__mesh_of_triangles(&scene->rig.job, facets, problem->result.count, 3, &mesh, &closed));
    return closed && !problem->failed && problem->result.count == 2 * mesh.vertices.count - 4;
}

TEST(brute_force_and_repetition_find_the_hull) {
    for (uint64_t seed = 0; seed < 240; seed++) {
        Scene scene;
        bool brute = seed % 2;
        scene_start(&scene, shape_points(SHAPES[seed % 3], 4 + seed % (brute ? 17 : 150), seed),
                    seed % 4 < 2 ? 0 : 0.2, TUNED_CONSTANTS, seed);
        REQUIRE_OK((brute ? sure__hulls_by_brute_force
                          : sure__hulls_by_repetition)(&scene.recursion, &scene.all, 1));
        REQUIRE(is_solved(&scene, &scene.all));
        scene_end(&scene);
    }
}

/* A list has all true conflicts. It may have a few false ones, which do no harm. */
static void check_conflicts(Scene *scene, const Division *division) {
    const SampleHull *sample = &division->samples.items[0];
    size_t listed = 0, missing = 0, all = division->conflicts.pairs.count;
    REQUIRE(!sample->is_broken);
    for (Id f = 0; f < mesh_facet_count(mesh_of(sample)); f++) {
        Triangle facet = mesh_triangle(mesh_of(sample), f);
        for (size_t i = 0; i < sample->tested.count; i++)
            missing += is_above(scene, facet, points_of(&scene->recursion, sample->tested)[i]);
        Stabbers stabbers = stabbers_of(&division->conflicts, sample, &f, 1);
        for (const Keyed *pair; (pair = next_stabber(&stabbers)); listed++)
            missing -= is_above(scene, facet, (Id)pair->key);
        REQUIRE(missing == 0);
    }
    REQUIRE(listed == all);
}

/* Each contour vertex, and each end, is a facet of the hull of all halfspaces and the cone's walls.
 */
static void check_contours(Scene *scene, const Division *division, const Cone *cone) {
    Span halfspaces = halfspaces_of(&scene->recursion, division->problems);
    for (int s = 0; s < 3; s++) {
        ConeSide side = cone->sides[s];
        for (size_t k = 0, size = contour_size(division, side); k <= size; k++) {
            Triangle facet = {
                {k < size ? contour_at(division, side, k) : cone->sides[(s + 1) % 3].wall,
                 k > 0 ? contour_at(division, side, k - 1) : cone->sides[(s + 2) % 3].wall,
                 side.wall}};
            for (size_t i = 0; i < halfspaces.count; i++)
                REQUIRE(!is_above(scene, facet, points_of(&scene->recursion, halfspaces)[i]));
        }
    }
}

static bool has_point(const Scene *scene, const Problem *problem, Id point) {
    for (size_t i = 0; i < problem->items.count; i++)
        if (points_of(&scene->recursion, problem->items)[i] == point)
            return true;
    return false;
}

/* Each true vertex is in one cone, whose child has its three halfspaces. */
static void check_pruning(Scene *scene, const Division *division) {
    Problem whole = *division->problems;
    REQUIRE_OK(sure__hulls_by_repetition(&scene->recursion, &whole, 1));
    size_t vertices = 0, total = 0;
    for (size_t f = whole.result.begin; f < end_of(whole.result); f++) {
        Triangle facet = scene->recursion.facets.items[f];
        size_t homes = 0;
        if (max_size(facet.at[0], max_size(facet.at[1], facet.at[2])) >= scene->points.count)
            continue;
        for (const Cone *cone = division->cones.items;
             cone < division->cones.items + division->cones.count; cone++) {
            if (is_above(scene, facet, cone->sides[0].wall) ||
                is_above(scene, facet, cone->sides[1].wall) ||
                is_above(scene, facet, cone->sides[2].wall))
                continue;
            REQUIRE(cone->child != NO_ID);
            for (int i = 0; i < 3; i++)
                REQUIRE(has_point(scene, &division->children.items[cone->child], facet.at[i]));
            homes++;
        }
        REQUIRE(homes == 1);
        vertices++;
    }
    for (size_t c = 0; c < division->children.count; c++)
        total += division->children.items[c].items.count - 3;
    REQUIRE(total <= whole.items.count + 3 * vertices);
}

/* Runs and checks one level, and returns its largest child. */
static Problem check_level(Scene *scene, Problem *problem) {
    Division division = {&scene->recursion, problem, .count = 1};
    REQUIRE_OK(sure__choose_samples(&division));
    REQUIRE_OK(sure__find_conflicts(&scene->recursion, &division.samples, &division.conflicts));
    check_conflicts(scene, &division);
    REQUIRE_OK(sure__raise_cones(&division));
    REQUIRE_OK(sure__trace_contours(&division));
    for (size_t c = 0; c < division.cones.count; c++)
        check_contours(scene, &division, &division.cones.items[c]);
    REQUIRE_OK(sure__prune_cones(&division));
    check_pruning(scene, &division);
    Problem largest = {0};
    for (Problem *child = division.children.items;
         child < division.children.items + division.children.count; child++) {
        child->error = 1e-9;
        largest = child->items.count > largest.items.count ? *child : largest;
    }
    REQUIRE_OK(sure__hulls_by_repetition(&scene->recursion, division.children.items,
                                         division.children.count));
    REQUIRE_OK(sure__assemble_results(&division));
    REQUIRE(is_solved(scene, problem));
    return largest;
}

TEST(each_stage_of_a_level_matches_brute_force) {
    for (uint64_t seed = 0; seed < 30; seed++) {
        Scene scene;
        size_t sample = 4 + seed % 5 * (seed % 5);
        scene_start(&scene, shape_points(SHAPES[seed % 3], 40 + 5 * (size_t)seed, seed),
                    seed % 2 ? 0.15 : 0, with_samples(sample, 0), seed);
        scene.recursion.constants.spare_cells = 10000; /* for six facets */
        Problem child = check_level(&scene, &scene.all);
        REQUIRE((rig_count(&scene.rig, "Dobkin-Lipton regions") > 0) == (sample <= 5));
        /* Within walls too; a sample of two there has six facets at most. */
        scene.recursion.constants.least_sample = seed % 10 == 0 ? 2 : sample;
        if (child.items.count >= 3 + 4)
            (void)check_level(&scene, &child);

        scene_end(&scene);
    }
}

/* In the cone of the positive octant, the middle halfspace owns three edges and no vertex. Without
 * it, its three neighbours meet in a vertex that it cuts off. A sample of one leaves the cone
 * whole. */
TEST(a_false_vertex_is_cut_off) {
    enum { AXES = 4, COUNT = AXES + 10 };
    Points points = {calloc(COUNT, 3 * sizeof(double)), COUNT, 3};
    REQUIRE(points.xyz);
    Random random = {0};
    for (size_t i = 0; i < 3; i++) {
        points.xyz[3 * (1 + i) + i] = -1;
        points.xyz[3 * (points.count - 1) + i] = 1;
        for (size_t j = 0; j < 3; j++) {
            double *point = points.xyz + 3 * (AXES + 3 * i + j);
            for (size_t axis = 0; axis < 3 && i != j; axis++)
                point[axis] = axis == j ? -0.5 : -0.3;
            point[i] = (i == j ? 1.8 : 1.9) + 0.01 * random_unit(&random);
            point[(i + 1) % 3] += 0.01 * random_unit(&random);
        }
    }
    Scene scene;
    scene_start(&scene, points, 0.1, with_samples(1, 0), 0);
    for (Id axis = 1; axis < AXES; axis++)
        REQUIRE_OK(
            construct(&scene.rig.oracle, direction(0, axis), &scene.recursion.points.items[axis]));
    scene.all.items = (Span){1, COUNT - 1};
    assert_int_equal(check_level(&scene, &scene.all).items.count, 3 + 9);
    assert_int_equal(rig_count(&scene.rig, "edges added back"), 3);
    assert_int_equal(rig_count(&scene.rig, "false vertices cut off"), 1);
    scene_end(&scene);
}

/* Planes z <= j^2 - 2jy, each on two contours of a cone across them, and between each two a tilted
 * one, so that all own vertices inside. The paper's rule drops the first six. */
TEST(pruning_keeps_halfspaces_that_are_on_two_contours) {
    enum { PLANES = 11 };
    for (uint64_t seed = 0; seed < 20; seed++) {
        Points points = {calloc(PLANES, 3 * sizeof(double)), PLANES, 3};
        REQUIRE(points.xyz);
        Random random = {seed};
        for (size_t i = 0; i < PLANES; i++) {
            double j = (double)i / 2, room = j * j + (i % 2 ? 0.25 : 0) + 1e4,
                   *dual = points.xyz + 3 * i;
            dual[0] = ((i % 2 ? -0.1 : 0) + 1e-6 * random_unit(&random)) / room;
            dual[1] = 2 * j / room;
            dual[2] = 1 / room;
        }
        Scene scene;
        scene_start(&scene, points, 0.1, with_samples(4, 0), seed);
        (void)check_level(&scene, &scene.all);
        assert_int_equal(scene.all.result.count, 2 * PLANES - 4);
        scene_end(&scene);
    }
}

static Problem plant(Scene *scene, Span items, const Triangle *facets, size_t count) {
    Problem problem = {items, .result = {scene->recursion.facets.count, count}};
    for (size_t f = 0; f < count; f++)
        REQUIRE_OK(PUSH(&scene->rig.job.pool, &scene->recursion.facets, facets[f]));
    return problem;
}

/* Sweeps one child, which must be found wrong if it is, and be right afterwards. */
static void check_sweep(Scene *scene, Problem child, bool wrong) {
    Problem parent = {{0, 100000}, .error = 1e-6};
    uint64_t before = rig_count(&scene->rig, "polytopes recomputed");
    child.parent = 0;
    REQUIRE(is_solved(scene, &child) == !wrong);
    REQUIRE_OK(sure__sweep(&scene->recursion.solver, &parent, &child, 1));
    REQUIRE(rig_count(&scene->rig, "polytopes recomputed") == before + wrong);
    REQUIRE(is_solved(scene, &child) && !parent.failed);
}

TEST(the_sweep_mends_a_pentagram) {
    static const double star[] = {10, 0,  0,  -8, 6, 1, 3,  -10, 0, 3,  10,
                                  -1, -8, -6, 0,  0, 1, 20, 1,   0, -20};
    Points points = {malloc(sizeof star), 7, 3};
    REQUIRE(points.xyz);
    memcpy(points.xyz, star, sizeof star);
    Scene scene;
    scene_start(&scene, points, 0.2, TUNED_CONSTANTS, 0);
    Triangle facets[10];
    for (Id i = 0; i < 5; i++) {
        facets[i] = (Triangle){{i, (i + 1) % 5, 5}};
        facets[5 + i] = (Triangle){{(i + 1) % 5, i, 6}};
        REQUIRE(!is_above(&scene, facets[i], 6) && !is_above(&scene, facets[i], (i + 2) % 5));
    }
    check_sweep(&scene, plant(&scene, scene.all.items, facets, 10), true);
    scene_end(&scene);
}

typedef enum { NO_FAULT, MISSED_POINT, FLIPPED_EDGE, HOLE, INSIDE_OUT, FAULTS } Fault;

static Problem spoiled(Scene *scene, Problem problem, Fault fault) {
    Problem solved = problem;
    REQUIRE_OK(sure__hulls_by_repetition(&scene->recursion, &solved, 1));
    Triangle *facets = scene->recursion.facets.items + solved.result.begin;
    if (fault == MISSED_POINT) { /* a vertex is moved to the end, and left out */
        Id *points = points_of(&scene->recursion, problem.items), vertex = NO_ID;
        for (size_t f = 0; f < solved.result.count; f++)
            vertex = (Id)min_size(vertex, facets[f].at[2]);
        for (size_t i = 0; i < problem.items.count; i++)
            if (points[i] == vertex)
                swap_ids(&points[i], &points[problem.items.count - 1]);
        solved.items.count--;
        REQUIRE_OK(sure__hulls_by_repetition(&scene->recursion, &solved, 1));
    }
    for (size_t f = 1; fault == FLIPPED_EDGE && f < solved.result.count; f++) {
        Id a = facets[0].at[0], b = facets[0].at[1], c = facets[0].at[2];
        int at = corner_at(facets[f], b);
        if (facets[f].at[at] == b && facets[f].at[(at + 1) % 3] == a) {
            Id d = facets[f].at[(at + 2) % 3];
            facets[0] = (Triangle){{a, d, c}};
            facets[f] = (Triangle){{b, c, d}};
            break;
        }
    }
    for (size_t f = 0; fault == INSIDE_OUT && f < solved.result.count; f++)
        swap_ids(&facets[f].at[0], &facets[f].at[1]);
    problem.result = (Span){solved.result.begin, solved.result.count - (fault == HOLE)};
    return problem;
}

TEST(the_sweep_mends_each_kind_of_wrong_polytope) {
    for (uint64_t seed = 0; seed < 4; seed++) {
        Scene scene;
        scene_start(&scene, shape_points(SHAPES[seed % 2], 200, seed), seed < 2 ? 0 : 0.15,
                    with_samples(8, 0), seed);
        Problem child = check_level(&scene, &scene.all);
        for (Fault fault = NO_FAULT; fault < FAULTS; fault++) {
            check_sweep(&scene, spoiled(&scene, scene.all, fault), fault != NO_FAULT);
            check_sweep(&scene, spoiled(&scene, child, fault), fault != NO_FAULT);
        }
        scene_end(&scene);
    }
}

/* Runs the whole, which must give the exact hull by itself, with small levels. */
static void run_whole(Scene *scene) {
    Mesh mesh;
    REQUIRE_OK(sure__paper_polyhedron(&scene->rig.oracle, scene->recursion.constants, &mesh));
    REQUIRE(is_hull_of(&mesh, scene->points) && scene->rig.job.stats.fallbacks == 0);
    for (size_t i = 0; i < scene->rig.job.stats.stage_count; i++)
        if (strncmp(scene->rig.job.stages[i].name, "level ", 6) == 0)
            REQUIRE(scene->rig.job.stages[i].count <= 8 * scene->points.count);
}

TEST(the_whole_with_tuned_constants) {
    for (uint64_t seed = 0; seed < 3; seed++) {
        Scene scene;
        scene_start(&scene, shape_points(SHAPES[seed], 2000, seed), 0.1, TUNED_CONSTANTS, seed);
        run_whole(&scene);
        assert_true(rig_count(&scene.rig, "polytopes swept") > 10);
        scene_end(&scene);
    }
}

TEST(the_whole_with_small_samples_takes_every_stage) {
    static const char *const stages[] = {
        "brute-force hulls", "Dobkin-Lipton regions", "size reduction",  "floods",
        "level 3 size",      "Kirkpatrick holes",     "polytopes swept", "edges added back"};
    for (uint64_t seed = 0; seed < 2; seed++) {
        Scene scene;
        scene_start(&scene, shape_points("ball", 400, seed), seed ? 0.1 : 0, with_samples(4, 24),
                    seed);
        run_whole(&scene);
        for (size_t i = 0; i < COUNT_OF(stages); i++)
            assert_true(rig_count(&scene.rig, stages[i]) > 0);
        scene_end(&scene);
    }
}

TEST(an_honest_oracle_makes_no_child_wrong_at_any_depth) {
    Constants constants = with_samples(12, 16);
    Scene scene;
    scene_start(&scene, shape_points("sphere", 3000, 0), 0, constants, 0);
    run_whole(&scene);
    assert_true(rig_count(&scene.rig, "level 3 size") > 0);
    assert_int_equal(rig_count(&scene.rig, "polytopes wrong"), 0);
    scene_end(&scene);
}

TEST(children_really_fail_and_the_hull_is_right) {
    Constants constants = with_samples(16, 64);
    constants.sweeping = (SweepConstants){.risk = 100, .confidence = 1, .budget = 1e9};
    Scene scene;
    scene_start(&scene, shape_points("sphere", 1500, 0), 0.2, constants, 0);
    run_whole(&scene);
    assert_true(rig_count(&scene.rig, "polytopes recomputed") >= 5);
    scene_end(&scene);
}

/* The oracle errs while the algorithm takes it to be exact, so it may end in any way but crash. */
TEST(contradictions_never_crash_or_hang) {
    size_t right = 0, other = 0;
    for (uint64_t seed = 0; seed < 85; seed++) {
        Scene scene;
        Points points = seed % 5 ? shape_points(SHAPES[seed % 3], 60, seed)
                                 : awkward_points((Kind)(seed / 5 % 3), 3, 40, seed);
        scene_start(&scene, points, ldexp(0.5, -1 - (int)(seed % 17)),
                    with_samples(seed % 28 ? 7 + seed % 9 : 4, 12), seed);
        scene.rig.oracle.noise = sure__noise_model(0, 0);
        Mesh mesh;
        sure_status status =
            sure__paper_polyhedron(&scene.rig.oracle, scene.recursion.constants, &mesh);
        REQUIRE(status == SURE_OK || status == SURE_ERROR_NOISE);
        ++*(status == SURE_OK && is_hull_of(&mesh, points) ? &right : &other);
        scene_end(&scene);
    }
    assert_true(right > 10 && other > 10);
}

static void check_whole(Points points, sure_paper_constants constants, uint64_t seed) {
    sure_options options = sure_default_options();
    options.paper_constants = constants;
    options.seed = seed;
    sure_hull *exact = hull_by(EXACT, points, NULL), *hull = hull_by(PAPER, points, &options);
    REQUIRE(same_hull(exact, hull) && sure_hull_stats(hull)->fallbacks == 0);
    REQUIRE(sure_hull_dimension(hull) < 3 || points.count < 1000 || stage_count(hull, "cones") > 0);
    sure_hull_free(exact);
    sure_hull_free(hull);
    free(points.xyz);
}

TEST(degenerate_input_needs_no_fallback) {
    for (Kind kind = 0; kind < KINDS; kind++) {
        bool is_long = kind == MIXED_SCALES; /* its numbers have thousands of digits */
        check_whole(awkward_points(kind, 3, is_long ? 140 : 1000, 5), SURE_PAPER_TUNED, 0);
        check_whole(awkward_points(kind, 3, is_long ? 20 : 60, 6), SURE_PAPER_PRINTED, 1);
    }
}

TEST(of_equal_corners_the_first_is_the_vertex) {
    for (uint64_t seed = 0; seed < 40; seed++) {
        Points points = shape_points("sphere", 20 + 10 * (size_t)seed, seed);
        Random random = {seed};
        for (size_t i = 0; i < points.count / 2; i++)
            memmove(point_at(points, random_below(&random, points.count)),
                    point_at(points, random_below(&random, points.count)), 3 * sizeof *points.xyz);
        check_whole(points, SURE_PAPER_TUNED, seed);
    }
}

TEST(printed_constants_run_every_stage_on_2000_points) {
    static const char *const stages[] = {"recursion", "polling", "Dobkin-Lipton regions",
                                         "size reduction"};
    sure_options options = sure_default_options();
    options.paper_constants = SURE_PAPER_PRINTED;
    for (size_t shape = 0; shape < COUNT_OF(SHAPES); shape++) {
        Points points = shape_points(SHAPES[shape], 2000, 0);
        sure_hull *exact = hull_by(EXACT, points, NULL), *hull = hull_by(PAPER, points, &options);
        REQUIRE(same_hull(exact, hull));
        for (size_t i = 0; i < COUNT_OF(stages); i++)
            REQUIRE(stage_count(hull, stages[i]) > 0);
        sure_hull_free(exact);
        sure_hull_free(hull);
        free(points.xyz);
    }
}

static bool never_asked(void *context, const sure_question *questions, size_t count,
                        uint32_t *yeses) {
    (void)context, (void)questions, (void)count;
    *yeses = 0;
    return false;
}

TEST(a_callers_oracle_is_refused) {
    sure_error error;
    sure_options options = sure_default_options();
    options.algorithm = SURE_ALGORITHM_PAPER;
    options.error_rate = 0.1;
    options.error = &error;
    sure_hull *hull;
    assert_int_equal(sure_hull_from_oracle(never_asked, NULL, 9, 3, &options, &hull),
                     SURE_ERROR_ARGUMENT);
    assert_non_null(strstr(error.message, "constructed points"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(brute_force_and_repetition_find_the_hull),
        cmocka_unit_test(each_stage_of_a_level_matches_brute_force),
        cmocka_unit_test(a_false_vertex_is_cut_off),
        cmocka_unit_test(pruning_keeps_halfspaces_that_are_on_two_contours),
        cmocka_unit_test(the_sweep_mends_a_pentagram),
        cmocka_unit_test(the_sweep_mends_each_kind_of_wrong_polytope),
        cmocka_unit_test(the_whole_with_tuned_constants),
        cmocka_unit_test(the_whole_with_small_samples_takes_every_stage),
        cmocka_unit_test(an_honest_oracle_makes_no_child_wrong_at_any_depth),
        cmocka_unit_test(children_really_fail_and_the_hull_is_right),
        cmocka_unit_test(contradictions_never_crash_or_hang),
        cmocka_unit_test(degenerate_input_needs_no_fallback),
        cmocka_unit_test(of_equal_corners_the_first_is_the_vertex),
        cmocka_unit_test(printed_constants_run_every_stage_on_2000_points),
        cmocka_unit_test(a_callers_oracle_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

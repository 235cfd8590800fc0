/* The certificate and the triangulation, fed wrong hulls on purpose. */
#include "noisy/certificate.h"
#include "oracle/simulated/simulator.h"
#include "tests/support/clouds.h"

/* Faces are strings of point numbers, 'a' being 0, separated by spaces. */
static bool is_proved(Points points, const char *faces) {
    Job job = noisy_job(0, 0);
    Cloud cloud = {points.xyz, points.count, points.dim, NULL};
    Simulator simulator = sure__simulator_start(&job, &cloud, 0);
    Oracle oracle = sure__simulator_oracle(&simulator);
    FaceList face_list = {.dimension = points.dim};
    for (const char *c = faces; c == faces || c[-1]; c++) {
        if (*c >= 'a')
            REQUIRE_OK(PUSH(&job.pool, &face_list.corners, (Id)(*c - 'a')));
        else if (points.dim == 3)
            REQUIRE_OK(PUSH(&job.pool, &face_list.ends, (Id)face_list.corners.count));
    }
    Mesh mesh;
    bool proved;
    REQUIRE_OK(sure__certify(&oracle, points.dim == 2 ? SURE_LEFT : SURE_ABOVE, &face_list, 0.1,
                             0.1, &mesh, &proved));
    sure__pool_clear(&job.pool);
    return proved;
}

TEST(rings) {
    double xy[] = {10, 0, 3, 10, -8, 6, -8, -6, 3, -10, 0, 0, -8, 0};
    Points points = {xy, 7, 2};
    assert_true(is_proved(points, "abcde"));
    assert_false(is_proved(points, "edcba"));  /* clockwise */
    assert_false(is_proved(points, "acebd"));  /* a pentagram */
    assert_false(is_proved(points, "abfcde")); /* a dent */
    assert_false(is_proved(points, "abcgde")); /* a point on an edge */
    assert_false(is_proved(points, "abcdeabcde"));
    assert_false(is_proved(points, "ab"));
}

TEST(the_bipyramid_over_a_pentagram_is_refused) {
    double xyz[] = {10, 0, 0, -8, 6, 1, 3, -10, 0, 3, 10, -1, -8, -6, 0, 0, 1, 20, 1, 0, -20};
    Points points = {xyz, 7, 3};
    assert_false(is_proved(points, "abf bcf cdf def eaf bag cbg dcg edg aeg"));
    assert_true(is_proved(points, "adf dbf bef ecf caf dag bdg ebg ceg acg"));
}

TEST(a_first_face_that_winds_twice_is_refused) {
    double xyz[] = {10, 0, 0, 3, 10, 0, -8, 6, 0, -8, -6, 0, 3, -10, 0, 0, 0, -9};
    Points points = {xyz, 6, 3};
    assert_true(is_proved(points, "abcde baf cbf dcf edf aef"));
    assert_false(is_proved(points, "acebd caf ecf bef dbf adf"));
}

TEST(faces_must_be_flat_and_whole_and_vertices_corners) {
    double xyz[] = {0, 0, 0, 2, 0, 0, 2, 2, 0, 0, 2, 0, 0, 0, 2,
                    2, 0, 2, 2, 2, 2, 0, 2, 2, 1, 0, 0, 1, 1, 2};
    Points cube = {xyz, 10, 3};
    assert_true(is_proved(cube, "adcb efgh abfe bcgf cdhg daeh"));
    assert_false(is_proved(cube, "abcd hgfe efba fgcb ghdc head"));            /* inside out */
    assert_false(is_proved(cube, "adcb abfe bcgf cdhg daeh"));                 /* open */
    assert_false(is_proved(cube, "adcb efg egh abfe bcgf cdhg daeh"));         /* a face in two */
    assert_false(is_proved(cube, "adcbi efgh aibfe bcgf cdhg daeh"));          /* on an edge */
    assert_false(is_proved(cube, "adcb efj fgj ghj hej abfe bcgf cdhg daeh")); /* in a face */
    xyz[20] = 3;
    assert_false(is_proved(cube, "adcb efgh abfe bcgf cdhg daeh")); /* a bent face */
}

/* One hull's faces over other points: accepted exactly if they are those points' hull too. */
TEST(only_the_true_hull_is_proved) {
    size_t accepted = 0, refused = 0;
    for (uint64_t seed = 0; seed < 6000; seed++) {
        Points points = awkward_points(SMALL_GRID, 3, 5 + seed % 6, seed);
        sure_hull *hull = hull_by(EXACT, points, NULL);
        char faces[128] = "", *end = faces;
        size_t corners[10], count = sure_hull_vertex_count(hull);
        for (size_t face = 0; face < sure_hull_face_count(hull); face++) {
            for (size_t i = 0, size = sure_hull_face(hull, face, corners, 10); i < size; i++)
                *end++ = (char)('a' + corners[i]);
            *end++ = face + 1 < sure_hull_face_count(hull) ? ' ' : '\0';
        }
        if (sure_hull_dimension(hull) == 3) {
            REQUIRE(is_proved(points, faces));
            double *moved = points.xyz + 3 * sure_hull_vertices(hull)[seed % count];
            moved[seed / 7 % 3] += (double)(seed / 21 % 5) - 2;
            for (size_t i = 0, kept = 0; i < points.count; i++) {
                if (kept < count && sure_hull_vertices(hull)[kept] == i)
                    kept++;
                else
                    points.xyz[3 * i] = (double)NAN;
            }
            sure_options options = sure_default_options();
            options.skip_nan = true;
            sure_hull *now = hull_by(EXACT, points, &options);
            REQUIRE(is_proved(points, faces) == same_hull(hull, now));
            ++*(same_hull(hull, now) ? &accepted : &refused);
            sure_hull_free(now);
        }
        sure_hull_free(hull);
        free(points.xyz);
    }
    assert_true(accepted > 1000 && refused > 1000);
}

static void check_links(const Triangulation *triangulation) {
    const Simplex *simplices = triangulation->simplices.items;
    size_t ghosts = 0;
    for (Id id = 0; id < triangulation->simplices.count; id++) {
        ghosts += is_ghost(&simplices[id]);
        for (int side = 0; side <= triangulation->dimension; side++) {
            const Simplex *other = &simplices[simplices[id].neighbor[side]];
            int back = side_towards(other, id), shared = 0, size = triangulation->dimension + 1;
            REQUIRE(other->neighbor[back] == id);
            for (int i = 0; i < size * size; i++)
                shared += i / size != side && i % size != back &&
                          simplices[id].vertex[i / size] == other->vertex[i % size];
            REQUIRE(shared == triangulation->dimension);
        }
    }
    REQUIRE(ghosts == triangulation->facet_count);
}

static bool could_be_seen(const Triangulation *triangulation, const Ids *seen) {
    Id horizon[1024];
    Keyed scratch[2048];
    size_t count = 0;
    for (size_t i = 0; i < seen->count; i++) {
        for (int side = 1; side <= triangulation->dimension; side++) {
            bool is_inner = false;
            for (size_t j = 0; j < seen->count; j++)
                is_inner |=
                    triangulation->simplices.items[seen->items[i]].neighbor[side] == seen->items[j];
            REQUIRE(count < 1024);
            horizon[count] = 4 * seen->items[i] + (Id)side;
            count += !is_inner;
        }
    }
    return sure__order_horizon(triangulation, horizon, count, scratch);
}

TEST(no_set_of_facets_corrupts_a_triangulation) {
    for (uint64_t seed = 0; seed < 40; seed++) {
        Job job = noisy_job(0, seed);
        Triangulation triangulation = {0};
        REQUIRE_OK(sure__triangulation_start(&job, &triangulation, 2 + (int)(seed % 2),
                                             (Id[]){0, 1, 2, 3}));
        Ids seen = {0};
        size_t refusals = 0;
        for (Id point = 4; point < 200; point++) {
            size_t odds = 1 + random_below(&job.random, triangulation.facet_count);
            seen.count = 0;
            for (Id id = 0; id < triangulation.simplices.count; id++)
                if (is_ghost(&triangulation.simplices.items[id]) &&
                    !random_below(&job.random, odds))
                    REQUIRE_OK(PUSH(&job.pool, &seen, id));
            bool placed = could_be_seen(&triangulation, &seen);
            if (placed)
                REQUIRE_OK(sure__triangulation_place(&job, &triangulation, point, &seen));
            refusals += !placed;
            check_links(&triangulation);
        }
        assert_true(refusals > 20 && triangulation.points.count > 20);
        sure__pool_clear(&job.pool);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rings),
        cmocka_unit_test(the_bipyramid_over_a_pentagram_is_refused),
        cmocka_unit_test(a_first_face_that_winds_twice_is_refused),
        cmocka_unit_test(faces_must_be_flat_and_whole_and_vertices_corners),
        cmocka_unit_test(only_the_true_hull_is_proved),
        cmocka_unit_test(no_set_of_facets_corrupts_a_triangulation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Delaunay triangulations against their definition, in rational arithmetic. */
#include "derived/delaunay/delaunay.h"
#include "numeric/in_sphere.h"
#include "tests/support/clouds.h"
#include "tests/support/reference.h"

static sure_delaunay *triangulate(Points points, Route route, int threads) {
    sure_array array = array_of(points);
    sure_options options = sure_default_options();
    options.threads = threads;
    options.skip_nan = true;
    options.algorithm = route == EXACT ? SURE_ALGORITHM_SIFT : (sure_algorithm)(route - SIFT);
    sure_delaunay *delaunay;
    REQUIRE_OK(route == EXACT ? sure_delaunay_from_array(&array, &options, &delaunay)
                              : sure_delaunay_from_noisy_array(&array, 0.1, &options, &delaunay));
    REQUIRE(route == PAPER || sure_delaunay_stats(delaunay)->fallbacks == 0);
    return delaunay;
}

static void check_same(const sure_delaunay *expected, sure_delaunay *other) {
    REQUIRE(sure_delaunay_triangle_count(expected) == sure_delaunay_triangle_count(other));
    REQUIRE(sure_delaunay_vertex_count(expected) == sure_delaunay_vertex_count(other));
    size_t ours[6], theirs[6];
    for (size_t t = 0; sure_delaunay_triangle(expected, t, ours); t++) {
        REQUIRE(sure_delaunay_triangle_neighbors(expected, t, ours + 3));
        REQUIRE(sure_delaunay_triangle(other, t, theirs) &&
                sure_delaunay_triangle_neighbors(other, t, theirs + 3));
        REQUIRE(memcmp(ours, theirs, sizeof ours) == 0);
    }
    sure_delaunay_free(other);
}

static bool is_first_of_its_twins(Points points, size_t i) {
    for (size_t j = 0; j < i; j++)
        if (point_at(points, i)[0] == point_at(points, j)[0] &&
            point_at(points, i)[1] == point_at(points, j)[1])
            return false;
    return !isnan(point_at(points, i)[0]);
}

/* Returns whether the side is on the rim, where no point may be beyond it. Any other has a
 * neighbour whose far corner is not in the circle; if it is on it, the lowest index ends the side.
 */
static bool check_side(const sure_delaunay *delaunay, Points points, size_t t, size_t side) {
    size_t own[3], neighbors[3], other[3];
    REQUIRE(sure_delaunay_triangle(delaunay, t, own) &&
            sure_delaunay_triangle_neighbors(delaunay, t, neighbors));
    size_t from = own[(side + 1) % 3], to = own[(side + 2) % 3];
    const double *a = point_at(points, from), *b = point_at(points, to);
    for (size_t i = 0; neighbors[side] == SURE_NONE && i < points.count; i++)
        REQUIRE(isnan(point_at(points, i)[0]) || reference_turn(a, b, point_at(points, i)) >= 0);
    if (neighbors[side] == SURE_NONE)
        return true;
    REQUIRE(sure_delaunay_triangle(delaunay, neighbors[side], other));
    size_t far = 0;
    while (far < 3 && !(other[(far + 1) % 3] == to && other[(far + 2) % 3] == from))
        far++;
    REQUIRE(far < 3);
    int height = reference_lifted_orientation(a, b, point_at(points, own[side]),
                                              point_at(points, other[far]));
    REQUIRE(height > 0 || (height == 0 && min_size(from, to) < min_size(own[side], other[far])));
    return false;
}

static void check_delaunay(const sure_delaunay *delaunay, Points points) {
    size_t triangles = sure_delaunay_triangle_count(delaunay), rim = 0, vertices = 0, corners[3];
    if (triangles == 0) {
        for (size_t i = 0; i < points.count * points.count; i++)
            REQUIRE(reference_turn(points.xyz, point_at(points, i / points.count),
                                   point_at(points, i % points.count)) == 0);
        REQUIRE(sure_delaunay_vertex_count(delaunay) == 0);
        return;
    }
    for (size_t t = 0; sure_delaunay_triangle(delaunay, t, corners); t++) {
        REQUIRE(corners[0] < min_size(corners[1], corners[2]));
        REQUIRE(reference_turn(point_at(points, corners[0]), point_at(points, corners[1]),
                               point_at(points, corners[2])) > 0);
        for (size_t side = 0; side < 3; side++)
            rim += check_side(delaunay, points, t, side);
    }
    for (size_t i = 0; i < points.count; i++)
        if (is_first_of_its_twins(points, i))
            REQUIRE(vertices < sure_delaunay_vertex_count(delaunay) &&
                    sure_delaunay_vertices(delaunay)[vertices++] == i);
    REQUIRE(vertices == sure_delaunay_vertex_count(delaunay) &&
            triangles == 2 * vertices - 2 - rim);
}

TEST(the_in_circle_test_gets_the_rational_sign) {
    Random random = {1};
    size_t signs[3] = {0};
    for (uint64_t seed = 0; seed < 12000; seed++) {
        Points points = awkward_points((Kind)(seed / 2 % KINDS), 2, 4, seed);
        int scale = (int)random_below(&random, 2000) - 1050;
        for (size_t i = 0; i < 4 && seed % 2; i++) { /* on a circle, up to rounding */
            double angle = 7 * random_unit(&random);
            memcpy(point_at(points, i),
                   (double[]){ldexp(3 + cos(angle), scale), ldexp(sin(angle), scale)},
                   2 * sizeof(double));
        }
        const double *p = points.xyz;
        int expected = reference_lifted_orientation(p, p + 2, p + 4, p + 6);
        assert_int_equal(sure__orient_lifted(p, p + 2, p + 4, p + 6), expected);
        assert_int_equal(in_circle((const double *[]){p, p + 2, p + 4}, p + 6, 0), -expected);
        signs[expected + 1]++;
        free(points.xyz);
    }
    REQUIRE(signs[0] > 2000 && signs[1] > 500 && signs[2] > 2000);
}

TEST(awkward_clouds_get_one_triangulation_on_all_routes) {
    for (uint64_t seed = 0; seed < 600; seed++) {
        Points points = awkward_points((Kind)(seed % KINDS), 2, seed / KINDS % 25, seed);
        sure_delaunay *exact = triangulate(points, EXACT, 1);
        check_delaunay(exact, points);
        check_same(exact, triangulate(points,
                                      seed % 41 == 0  ? PAPER
                                      : seed % 5 == 0 ? REPEAT
                                                      : SIFT,
                                      1));
        sure_delaunay_free(exact);
        free(points.xyz);
    }
}

TEST(points_on_one_circle_are_a_fan) {
    double xy[] = {3, 4, -5, 0, 0, 5, 4, -3, 3, 4, -3, -4, 5, 0};
    Points points = {xy, 7, 2};
    sure_delaunay *exact = triangulate(points, EXACT, 1);
    check_delaunay(exact, points);
    check_same(exact, triangulate(points, SIFT, 1));
    sure_delaunay_free(exact);
}

TEST(a_point_between_the_first_two_is_a_vertex) {
    sure_delaunay *exact =
        triangulate((Points){(double[]){0, -1, 0, 1, 0, 0, -1, 1}, 4, 2}, EXACT, 1);
    REQUIRE(sure_delaunay_vertex_count(exact) == 4 && sure_delaunay_triangle_count(exact) == 2);
    sure_delaunay_free(exact);
}

/* Rounding makes duplicates and circles. At 10^9 a lifted double would have lost the points' steps.
 */
TEST(large_clouds_far_from_the_origin) {
    static const double scales[] = {0, 40, 1000};
    for (size_t i = 0; i < COUNT_OF(scales); i++) {
        Points points = shape_points(i == 2 ? "gauss2" : "disk", 5000, i);
        for (size_t j = 0; j < 2 * points.count; j++)
            points.xyz[j] = 1e9 + (i == 0 ? points.xyz[j] : round(points.xyz[j] * scales[i]));
        points.xyz[200] = i == 1 ? (double)NAN : points.xyz[200];
        sure_delaunay *exact = triangulate(points, EXACT, 2);
        REQUIRE(sure_delaunay_skipped_count(exact) == (i == 1) &&
                sure_delaunay_point_count(exact) == 5000);
        check_delaunay(exact, points);
        check_same(exact, triangulate(points, EXACT, 1));
        check_same(exact, triangulate(points, SIFT, 2));
        sure_delaunay_free(exact);
        free(points.xyz);
    }
}

TEST(too_many_dimensions_are_refused) {
    sure_delaunay *delaunay;
    sure_array array = {(double[17]){0}, 1, .dim = 17};
    REQUIRE(sure_delaunay_from_array(&array, NULL, &delaunay) == SURE_ERROR_ARGUMENT && !delaunay);
    REQUIRE(sure_delaunay_from_noisy_array(NULL, 0.1, NULL, &delaunay) == SURE_ERROR_ARGUMENT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_in_circle_test_gets_the_rational_sign),
        cmocka_unit_test(awkward_clouds_get_one_triangulation_on_all_routes),
        cmocka_unit_test(points_on_one_circle_are_a_fan),
        cmocka_unit_test(a_point_between_the_first_two_is_a_vertex),
        cmocka_unit_test(large_clouds_far_from_the_origin),
        cmocka_unit_test(too_many_dimensions_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The edges of the public interface: bad arguments and odd oracles. */
#include "tests/support/clouds.h"

static double square_xy[] = {0, 0, 1, 0, 1, 1, 0, 1};
static const Points SQUARE = {square_xy, 4, 2};

static void check_refused(Route route, Points points, sure_options options, const char *words) {
    sure_error error;
    sure_hull *hull = (sure_hull *)&error;
    options.error = &error;
    assert_int_equal(try_route(route, points, &options, &hull), SURE_ERROR_ARGUMENT);
    assert_null(hull);
    assert_non_null(strstr(error.message, words));
}

static void release_nothing(__attribute__((unused)) void *context,
                            __attribute__((unused)) void *block) {
}

TEST(bad_arguments_are_named) {
    const sure_options good = sure_default_options();
    for (Route route = 0; route < ROUTES; route++) {
        check_refused(route, (Points){square_xy, 0, 17}, good, "dim is 17");
        check_refused(route, (Points){NULL, 4, 2}, good, "points is NULL");
        check_refused(route, (Points){square_xy, SIZE_MAX, 2}, good, "no array");
        assert_int_equal(try_route(route, SQUARE, NULL, NULL), SURE_ERROR_ARGUMENT);
    }
    sure_options bad[] = {good, good, good, good, good};
    bad[0].threads = -1;
    bad[1].simd = (sure_simd)9;
    bad[2].delta = 0;
    bad[3].delta = (double)NAN;
    bad[4].error_rate = 0.5;
    const char *words[] = {"threads is -1", "vector", "delta is 0", "delta is", "rate is 0.5"};
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        check_refused(SIFT, SQUARE, bad[i], words[i]);

    sure_options half = good;
    half.allocator.release = release_nothing;
    check_refused(EXACT, SQUARE, half, "allocator");
    assert_int_equal(sure_journal_open("/", NULL, 0, &half, &half.journal), SURE_ERROR_ARGUMENT);
}

TEST(points_that_are_not_finite_are_named_or_skipped) {
    for (Route route = 0; route < ROUTES; route++) {
        Points points = shape_points("cube", 5000, 0);
        points.xyz[3 * 70 + 2] = points.xyz[3 * 4000 + 1] = (double)NAN;
        points.xyz[3 * 4999 + 1] = 7;
        sure_error error;
        sure_options options = sure_default_options();
        options.error = &error;
        sure_hull *hull;
        assert_int_equal(try_route(route, points, &options, &hull), SURE_ERROR_NOT_FINITE);
        assert_int_equal(error.index, 70);
        assert_string_equal(error.message, "point 70 has a coordinate that is NaN");

        options.skip_nan = true;
        hull = hull_by(route, points, &options);
        assert_int_equal(sure_hull_point_count(hull), 5000);
        assert_int_equal(sure_hull_skipped_count(hull), 2);
        assert_int_equal(sure_hull_vertices(hull)[sure_hull_vertex_count(hull) - 1], 4999);
        assert_string_equal(error.message, "");
        sure_hull_free(hull);

        points.xyz[3 * 123 + 1] = -HUGE_VAL;
        assert_int_equal(try_route(route, points, &options, &hull), SURE_ERROR_NOT_FINITE);
        assert_int_equal(error.index, 123);
        free(points.xyz);
    }
}

/* Says no to all, so that its points are equal; or fails; or says yes too often. */
static bool odd_oracle(void *context, const sure_question *questions, size_t count,
                       uint32_t *yeses) {
    const char *mode = context;
    for (size_t i = 0; i < count; i++)
        yeses[i] = strcmp(mode, "excess") == 0 ? questions[i].repeats + 1 : 0;
    return strcmp(mode, "fail") != 0;
}

TEST(an_oracle_needs_sane_rates_and_answers) {
    sure_options options = sure_default_options();
    sure_hull *hull;
    const double pairs[][2] = {
        {0.5, 0.5}, {-0.1, 0.1}, {0, (double)NAN}, {0, SURE_ERROR_RATE_AUTO}};
    options.error_rate = SURE_ERROR_RATE_PAIR;
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        options.false_yes_rate = pairs[i][0];
        options.false_no_rate = pairs[i][1];
        assert_int_equal(sure_hull_from_oracle(odd_oracle, "no", 5, 2, &options, &hull),
                         SURE_ERROR_ARGUMENT);
    }
    options.error_rate = 0.1;
    assert_int_equal(sure_hull_from_oracle(NULL, NULL, 5, 2, &options, &hull), SURE_ERROR_ARGUMENT);
    assert_int_equal(sure_hull_from_oracle(odd_oracle, "fail", 5, 2, &options, &hull),
                     SURE_ERROR_ORACLE);
    assert_int_equal(sure_hull_from_oracle(odd_oracle, "excess", 5, 2, &options, &hull),
                     SURE_ERROR_ORACLE);
    assert_int_equal(sure_hull_from_oracle(odd_oracle, "no", SIZE_MAX, 2, &options, &hull),
                     SURE_ERROR_TOO_LARGE);
    REQUIRE_OK(sure_hull_from_oracle(odd_oracle, "no", 5, 2, &options, &hull));
    assert_int_equal(sure_hull_dimension(hull), 0);
    assert_null(sure_hull_coordinates(hull));
    assert_true(isnan(sure_hull_area(hull)) && isnan(sure_hull_volume(hull)));
    sure_hull_free(hull);
}

TEST(readers_stay_within_bounds) {
    sure_hull *hull = hull_by(EXACT, SQUARE, NULL);
    size_t indices[] = {9, 9, 9};
    double plane[3];
    assert_false(sure_hull_facet(hull, 4, indices) || sure_hull_facet_neighbors(hull, 4, indices) ||
                 sure_hull_facet_plane(hull, 4, plane) || sure_hull_face(hull, 1, indices, 3));
    assert_int_equal(sure_hull_face(hull, 0, NULL, 0), 4);
    assert_int_equal(sure_hull_face(hull, 0, indices, 2), 4);
    assert_memory_equal(indices, ((size_t[]){0, 1, 9}), sizeof indices);
    assert_true(sure_hull_facet_plane(hull, 1, plane));
    assert_memory_equal(plane, ((double[]){1, 0, -1}), sizeof plane);
    sure_hull_free(hull);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_arguments_are_named),
        cmocka_unit_test(points_that_are_not_finite_are_named_or_skipped),
        cmocka_unit_test(an_oracle_needs_sane_rates_and_answers),
        cmocka_unit_test(readers_stay_within_bounds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

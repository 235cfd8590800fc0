/* The predicates against rational arithmetic. */
#include "base/sort_keys.h"
#include "numeric/int128.h"
#include "numeric/predicates.h"
#include "tests/support/clouds.h"
#include "tests/support/reference.h"

static void check(const double *p, size_t signs[3]) {
    const double *a = p, *b = p + 3, *c = p + 6, *d = p + 9;
    int expected = reference_orientation(a, b, c, d);
    assert_int_equal(orient3(a, b, c, d), expected);
    assert_int_equal(
        sign_of(sure__exact_determinant3((const double *[]){a, b, c, d}, false).fraction),
        expected);
    signs[expected + 1]++;
    IntegerPlane plane;
    int sign;
    sure__integer_plane(a, b, c, &plane);
    REQUIRE(!sure__integer_orient3(&plane, d, &sign) || sign == expected);
    for (int u = 0; u < 3; u++) {
        int v = (u + 1) % 3;
        expected = reference_orientation((double[]){a[u], a[v], 0}, (double[]){b[u], b[v], 0},
                                         (double[]){c[u], c[v], 0}, (double[]){a[u], a[v], 1});
        assert_int_equal(orient2(a, b, c, (Plane)u), expected);
        REQUIRE(!sure__integer_orient2(a, b, c, u, v, &sign) || sign == expected);
    }
}

TEST(awkward_points_get_the_rational_sign) {
    for (Kind kind = 0; kind < KINDS; kind++) {
        size_t signs[3] = {0};
        for (uint64_t seed = 0; seed < 3000; seed++) {
            Points points = awkward_points(kind, 3, 4, seed);
            check(points.xyz, signs);
            free(points.xyz);
        }
        assert_true(signs[1] > 0 && (kind == LOW_RANK || (signs[0] > 0 && signs[2] > 0)));
    }
}

/* The last point is a rounded mix of the others, so the estimate is all rounding error. Each axis
 * has its own scale, so that products overflow, underflow, or underflow and are scaled up again. */
TEST(the_filter_never_trusts_rounding_error) {
    Random random = {1};
    size_t signs[3] = {0};
    for (int trial = 0; trial < 30000; trial++) {
        double p[12], s = random_unit(&random), t = trial % 2 ? random_unit(&random) : 0;
        for (int axis = 0; axis < 3; axis++) {
            for (int i = 0; i < 3; i++)
                p[3 * i + axis] = random_unit(&random) - 0.5;
            p[9 + axis] = p[6 + axis];
            p[6 + axis] = p[axis] + s * (p[3 + axis] - p[axis]) + t * (p[9 + axis] - p[axis]);
            int scale = trial % 3 ? (int)random_below(&random, 2090) - 1070 : 0;
            for (int i = 0; i < 4; i++)
                p[3 * i + axis] = ldexp(p[3 * i + axis], scale);
        }
        check(p, signs);
    }
    assert_true(signs[0] > 10000 && signs[2] > 10000);
}

/* The largest differences that the 128-bit stage admits make its largest products. */
TEST(integers_settle_coordinates_of_like_size) {
    Random random = {1};
    size_t signs[3] = {0};
    for (int trial = 0; trial < 20000; trial++) {
        double p[12];
        for (int i = 0; i < 12; i++)
            p[i] = (random_bits(&random) & 1 ? 1 : -1) *
                   (2 - (double)random_below(&random, 3) * (trial % 2 ? 0x1p-52 : 0.45));
        check(p, signs);
#ifdef HAS_INT128
        IntegerPlane plane;
        sure__integer_plane(p, p + 3, p + 6, &plane);
        REQUIRE(sure__integer_orient3(&plane, p + 9, &(int){0}));
#endif
    }
    assert_true(signs[0] > 1000 && signs[1] > 100 && signs[2] > 1000);
}

TEST(ranks_follow_the_order_of_doubles) {
    const double values[] = {-DBL_MAX, -1, -DBL_TRUE_MIN, 0, DBL_TRUE_MIN, DBL_MIN, 1, DBL_MAX};
    for (size_t i = 0; i + 1 < COUNT_OF(values); i++) {
        assert_true(ordered_bits(values[i]) < ordered_bits(values[i + 1]));
        assert_true(ordered_bits(values[i]) + 1 == ordered_bits(nextafter(values[i], HUGE_VAL)));
    }
    assert_true(ordered_bits(-0.0) == ordered_bits(0.0));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(awkward_points_get_the_rational_sign),
        cmocka_unit_test(the_filter_never_trusts_rounding_error),
        cmocka_unit_test(integers_settle_coordinates_of_like_size),
        cmocka_unit_test(ranks_follow_the_order_of_doubles),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

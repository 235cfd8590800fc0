/* Each call is booked once, under the stage that made it. */
#include "tests/support/clouds.h"

static double share_of(const sure_hull *hull, const char *stage) {
    const sure_stats *stats = sure_hull_stats(hull);
    uint64_t all = 0, own = 0;
    for (size_t i = 0; i < stats->cost_count; i++) {
        all += stats->costs[i].count;
        own += strcmp(stats->costs[i].name, stage) == 0 ? stats->costs[i].count : 0;
    }
    REQUIRE(all == stats->calls);
    return (double)own / (double)all;
}

/* A witness is four claims of some twelve calls each, which no walk to it much exceeds. */
TEST(sift_tells_proving_from_growing) {
    for (size_t count = 5000; count < 400000; count *= 60) { /* the second is eliminated in bulk */
        Points points = shape_points("ball", count, 0);
        sure_hull *hull = hull_by(SIFT, points, NULL);
        REQUIRE(share_of(hull, "prove") > 0.45 && share_of(hull, "grow") > 0.1);
        REQUIRE(share_of(hull, "certify") > 0 && share_of(hull, "dimension") > 0);
        sure_hull_free(hull);
        free(points.xyz);
    }
}

TEST(each_step_of_the_paper_has_its_own_calls) {
    static const char *const stages[] = {
        "dimension", "polling",          "conflicts", "contours", "pruning",
        "base case", "failure sweeping", "corners",   "certify",  "point location"};
    Points points = shape_points("ball", 2000, 0);
    sure_hull *hull = hull_by(PAPER, points, NULL);
    for (size_t i = 0; i < COUNT_OF(stages); i++)
        REQUIRE(share_of(hull, stages[i]) > 0 && share_of(hull, stages[i]) < 0.7);
    sure_hull_free(hull);
    free(points.xyz);
}

TEST(the_paper_takes_few_more_calls_than_repetition) {
    enum { BITS = 15 };
    Points points = shape_points("sphere", 1 << BITS, 0);
    sure_options options = sure_default_options();
    options.delta = ldexp(1, -BITS);
    sure_hull *hull = hull_by(PAPER, points, &options);
    REQUIRE(sure_hull_stats(hull)->calls < points.count * 85 * BITS);
    sure_hull_free(hull);
    free(points.xyz);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sift_tells_proving_from_growing),
        cmocka_unit_test(each_step_of_the_paper_has_its_own_calls),
        cmocka_unit_test(the_paper_takes_few_more_calls_than_repetition)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The exact hull of the duals, by Quickhull and by its fallback, beside the noisy route's. */
#include "derived/halfspace/halfspace.h"
#include "exact/exact.h"
#include "tests/support/clouds.h"
#include "tests/support/support.h"

enum { ROWS = 40 };

static void check_rows(const double *rows, int dim, int work_factor, size_t *fallbacks) {
    sure_region *expected;
    REQUIRE_OK(sure_region_from_noisy_halfspaces(rows, ROWS, dim, NULL, 0, NULL, &expected));
    Job job = sure__job_start(NULL);
    System system;
    Interior interior;
    Ids kept = {0};
    Mesh hull = {0};
    Region region;
    REQUIRE_OK(sure__system_start(&system, &job, rows, ROWS, dim));
    REQUIRE_OK(sure__find_interior(&system, &interior));
    if (!interior.empty)
        REQUIRE_OK(sure__exact_dual_hull(&system, &interior, work_factor, &kept, &hull));
    REQUIRE_OK(sure__describe_region(&system, &interior, &hull, &kept, &region));
    assert_int_equal(region.redundant.count, sure_region_redundant_count(expected));
    assert_int_equal(region.ends.count, sure_region_corner_count(expected));
    for (size_t i = 0; i < region.redundant.count; i++)
        assert_int_equal(region.redundant.items[i], sure_region_redundant(expected)[i]);
    for (size_t i = 0; i < region.corners.count; i++)
        REQUIRE(region.corners.items[i] == sure_region_corners(expected)[i]);
    *fallbacks += (size_t)job.stats.fallbacks;
    sure__pool_clear(&job.pool);
    sure_region_free(expected);
}

TEST(awkward_normals_give_one_region_on_all_routes) {
    size_t fallbacks[2] = {0};
    for (uint64_t seed = 0; seed < 12 * (uint64_t)KINDS; seed++) {
        size_t dim = 2 + seed / KINDS % 2;
        Points normals = awkward_points((Kind)(seed % KINDS), (int)dim, ROWS, seed);
        double rows[4 * ROWS];
        for (size_t i = 0; i < (dim + 1) * ROWS; i++)
            rows[i] = i % (dim + 1) < dim ? point_at(normals, i / (dim + 1))[i % (dim + 1)]
                                          : -(double)(1 + i % (1 + seed / KINDS % 3));
        check_rows(rows, (int)dim, USUAL_WORK_FACTOR, &fallbacks[0]);
        check_rows(rows, (int)dim, 0, &fallbacks[1]);
        free(normals.xyz);
    }
    REQUIRE(fallbacks[0] == 0 && fallbacks[1] > 3 * (size_t)KINDS);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(awkward_normals_give_one_region_on_all_routes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

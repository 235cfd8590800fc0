/* Clouds large enough for threads and many rounds. */
#include "exact/exact.h"
#include "points/sample.h"
#include "tests/support/clouds.h"

static const char *const SHAPES[] = {"square", "disk",   "circle", "gauss2", "cube",
                                     "ball",   "sphere", "gauss3", "grid"};

/* In integers, independently of the library: no point is outside a facet, and no earlier
 * point equals one of its corners. The facets close up, so they bound the hull. */
static void check_encloses(const sure_hull *hull, Points points) {
    size_t dim = (size_t)points.dim, corners[3] = {0}, neighbors[3];
    for (size_t facet = 0; sure_hull_facet(hull, facet, corners); facet++) {
        const double *a = points.xyz + corners[0] * dim;
        int64_t u[3] = {0}, v[3] = {0, 0, 1}, normal[3];
        for (size_t axis = 0; axis < dim; axis++) {
            u[axis] = (int64_t)(points.xyz[corners[1] * dim + axis] - a[axis]);
            if (dim == 3)
                v[axis] = (int64_t)(points.xyz[corners[2] * dim + axis] - a[axis]);
        }
        for (int i = 0; i < 3; i++)
            normal[i] = u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3];
        REQUIRE(normal[0] || normal[1] || normal[2]);
        for (size_t i = 0; i < points.count; i++) {
            int64_t height = 0, differs = 0;
            for (size_t axis = 0; axis < dim; axis++) {
                int64_t step = (int64_t)(points.xyz[i * dim + axis] - a[axis]);
                height += normal[axis] * step;
                differs |= step;
            }
            REQUIRE(height <= 0 && (differs || i >= corners[0]));
        }
        REQUIRE(sure_hull_facet_neighbors(hull, facet, neighbors));
        REQUIRE(neighbors[0] != SURE_NONE && neighbors[1] != SURE_NONE);
    }
    size_t vertices = sure_hull_vertex_count(hull);
    REQUIRE(sure_hull_facet_count(hull) == (dim == 2 ? vertices : 2 * vertices - 4));
}

static void check_routes_agree(const sure_hull *exact, Points points, uint64_t seed) {
    sure_options options = sure_default_options();
    options.seed = seed;
    /* The paper's 3D algorithm is far slower, and has its own tests. */
    for (Route route = SIFT; route < (points.dim == 3 ? PAPER : ROUTES); route++) {
        sure_hull *noisy = hull_by(route, points, &options);
        REQUIRE(same_hull(exact, noisy));
        sure_hull_free(noisy);
    }
}

/* Rounding to a coarse grid makes duplicates and flat faces. */
TEST(rounded_shapes_are_enclosed) {
    for (size_t i = 0; i < 2 * COUNT_OF(SHAPES); i++) {
        Points points = shape_points(SHAPES[i / 2], 4000, i);
        for (size_t j = 0; j < points.count * (size_t)points.dim; j++)
            points.xyz[j] = round(points.xyz[j] * (i % 2 ? 8 : 10000));
        sure_hull *hull = hull_by(EXACT, points, NULL);
        check_encloses(hull, points);
        check_routes_agree(hull, points, i);
        sure_hull_free(hull);
        free(points.xyz);
    }
}

TEST(awkward_clouds_agree_on_all_routes) {
    for (uint64_t seed = 0; seed < (uint64_t)8 * KINDS; seed++) {
        Points points =
            awkward_points((Kind)(seed % KINDS), 2 + (int)(seed / KINDS % 2), 1100, seed);
        sure_hull *hull = hull_by(EXACT, points, NULL);
        check_routes_agree(hull, points, seed);
        sure_hull_free(hull);
        free(points.xyz);
    }
}

/* The history of 400,000 points in a good insertion order needs no larger block. */
static void *limited_reallocate(__attribute__((unused)) void *context, void *block, size_t size) {
    return size > 160 << 20 ? NULL : realloc(block, size);
}

/* Inserting these in the order given would take quadratic time: the test would not end. So would
 * a single step of Quickhull in 3D, if it tested each site against all of its cone. */
TEST(sorted_points_that_are_all_corners) {
    size_t count = 400000;
    for (int dim = 2; dim <= 3; dim++) {
        Points points = shape_points(dim == 2 ? "square" : "cube", count, 0);
        for (size_t i = 0; i < count * (size_t)dim; i++) {
            size_t point = i / (size_t)dim;
            double t = (double)point - (double)count / 2;
            points.xyz[i] = i % (size_t)dim == 0 ? t : points.xyz[i - 1] * t; /* the moment curve */
        }
        sure_hull *hull;
        sure_options options = sure_default_options();
        options.allocator = (sure_allocator){limited_reallocate, plain_release, NULL};
        REQUIRE_OK(try_route(EXACT, points, &options, &hull));
        assert_int_equal(sure_hull_vertex_count(hull), count);
        assert_int_equal(sure_hull_stats(hull)->fallbacks, 0);
        sure_hull_free(hull);
        free(points.xyz);
    }
}

TEST(a_vertex_has_the_zeros_of_its_own_point) {
    for (uint64_t seed = 0; seed < 60; seed++) {
        size_t dim = 2 + seed % 2;
        Points points = awkward_points(SMALL_GRID, (int)dim, (size_t)20 << seed % 11, seed);
        Random random = {seed};
        for (size_t i = 0; i < points.count * dim; i++)
            points.xyz[i] = points.xyz[i] == 0 && random_bits(&random) % 2 ? -0.0 : points.xyz[i];
        sure_hull *hull = hull_by(EXACT, points, NULL);
        for (size_t i = 0; i < sure_hull_vertex_count(hull); i++)
            assert_memory_equal(sure_hull_coordinates(hull) + i * dim,
                                point_at(points, sure_hull_vertices(hull)[i]),
                                dim * sizeof(double));
        sure_hull_free(hull);
        free(points.xyz);
    }
}

TEST(the_fallback_finds_the_same_hull_and_is_counted) {
    for (Kind kind = 0; kind < KINDS; kind++) {
        Points points =
            kind == LOW_RANK ? shape_points("sphere", 3000, 0) : awkward_points(kind, 3, 3000, 1);
        Job job = noisy_job(0, 0);
        sure_array array = packed_array(points.xyz, points.count, 3, SURE_FLOAT64);
        Mesh mesh;
        size_t survivors;
        REQUIRE_OK(sure__exact_hull_3d(&job, &array, 0, &mesh, &survivors));
        REQUIRE(is_hull_of(&mesh, points) && job.stats.fallbacks == (mesh.dimension == 3));
        sure__pool_clear(&job.pool);
        free(points.xyz);
    }
}

TEST(runs_do_not_depend_on_the_thread_count) {
    for (size_t i = 0; i < COUNT_OF(SHAPES); i += 2) {
        for (Route route = 0; route < ROUTES; route++) {
            Points points = shape_points(SHAPES[i],
                                         route == EXACT             ? 50000
                                         : route == PAPER && i >= 4 ? 700
                                                                    : 8000,
                                         i);
            sure_options options = sure_default_options();
            options.threads = 1;
            sure_hull *first = hull_by(route, points, &options);
            for (options.threads = 2; options.threads <= 7; options.threads += 5) {
                sure_hull *hull = hull_by(route, points, &options);
                REQUIRE(same_hull(first, hull));
                REQUIRE(sure_hull_stats(first)->calls == sure_hull_stats(hull)->calls);
                REQUIRE(sure_hull_stats(first)->rounds == sure_hull_stats(hull)->rounds);
                REQUIRE(stage_count(first, "culled") == stage_count(hull, "culled"));
                sure_hull_free(hull);
            }
            sure_hull_free(first);
            free(points.xyz);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rounded_shapes_are_enclosed),
        cmocka_unit_test(awkward_clouds_agree_on_all_routes),
        cmocka_unit_test(sorted_points_that_are_all_corners),
        cmocka_unit_test(a_vertex_has_the_zeros_of_its_own_point),
        cmocka_unit_test(the_fallback_finds_the_same_hull_and_is_counted),
        cmocka_unit_test(runs_do_not_depend_on_the_thread_count),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

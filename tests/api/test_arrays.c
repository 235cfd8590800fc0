/* Points read where they lie, and many arrays in one call. */
#include "tests/support/clouds.h"

#if HAS_PROCESSES
#include <sys/mman.h>
#endif

/* Counts the bytes that are asked for, on one thread. */
static void *tallied_reallocate(void *bytes, void *block, size_t size) {
    *(size_t *)bytes += size;
    return realloc(block, size);
}

/* Writes points into a buffer as an array lays them out. */
static void lay_out(Points points, const sure_array *array) {
    for (size_t i = 0; i < points.count * (size_t)points.dim; i++) {
        char *at = (char *)array->data + (ptrdiff_t)i / points.dim * array->point_stride +
                   (ptrdiff_t)i % points.dim * array->axis_stride;
        if (array->scalar == SURE_FLOAT32)
            memcpy(at, &(float){(float)points.xyz[i]}, sizeof(float));
        else
            memcpy(at, &points.xyz[i], sizeof(double));
    }
}

static void check_layouts(Points points, sure_scalar scalar) {
    ptrdiff_t size = scalar == SURE_FLOAT32 ? 4 : 8, dim = points.dim, n = (ptrdiff_t)points.count;
    const struct {
        ptrdiff_t offset, point_stride, axis_stride, bytes;
    } layouts[] = {
        {0, dim * size, size, n * dim * size},                      /* rows */
        {1, dim * size, size, n * dim * size + 1},                  /* not aligned */
        {0, size, n * size, n * dim * size},                        /* columns */
        {3, 37, size + 1, n * 37},                                  /* among other fields */
        {(n * dim - 1) * size, -dim * size, -size, n * dim * size}, /* backwards */
    };
    sure_hull *expected = hull_by(EXACT, points, NULL);
    size_t coordinates = sure_hull_vertex_count(expected) * (size_t)dim;
    for (size_t i = 0; i < COUNT_OF(layouts); i++) {
        char *buffer = malloc((size_t)layouts[i].bytes);
        REQUIRE(buffer);
        sure_array array = {buffer + layouts[i].offset, points.count,          points.dim, scalar,
                            layouts[i].point_stride,    layouts[i].axis_stride};
        lay_out(points, &array);
        if (i == 0)
            array.point_stride = array.axis_stride = 0;
        sure_hull *hull;
        REQUIRE_OK(sure_hull_from_array(&array, NULL, &hull));
        REQUIRE(same_hull(hull, expected));
        for (size_t j = 0; j < coordinates; j++)
            REQUIRE(sure_hull_coordinates(hull)[j] == sure_hull_coordinates(expected)[j]);
        sure_hull_free(hull);
        free(buffer);
    }
    sure_hull_free(expected);
}

TEST(every_layout_gives_the_same_hull) {
    static const char *const shapes[] = {"disk", "circle", "ball", "sphere", "grid"};
    static const size_t counts[] = {1, 5, 257, 9001};
    for (size_t i = 0; i < COUNT_OF(shapes) * COUNT_OF(counts); i++) {
        Points points = shape_points(shapes[i % COUNT_OF(shapes)], counts[i / COUNT_OF(shapes)], i);
        check_layouts(points, SURE_FLOAT64);
        for (size_t j = 0; j < points.count * (size_t)points.dim; j++)
            points.xyz[j] = (double)(float)points.xyz[j];
        check_layouts(points, SURE_FLOAT32);
        free(points.xyz);
    }
}

static void allow_writes(void *pages, size_t size, bool allowed) {
    (void)pages, (void)size, (void)allowed;
#if HAS_PROCESSES
    REQUIRE(mprotect(pages, size, allowed ? PROT_READ | PROT_WRITE : PROT_READ) == 0);
#endif
}

/* All that is ever allocated is less than a copy would take, and a write would be a fault. */
TEST(floats_in_columns_are_neither_copied_nor_changed) {
    enum { COUNT = 1 << 20, PAGE = 1 << 16 };
    for (int dim = 2; dim <= 3; dim++) {
        Points points = shape_points(dim == 2 ? "square" : "gauss3", COUNT, 0);
        size_t size = (size_t)dim * COUNT * sizeof(float), asked = 0;
        char *block = malloc(size + PAGE), *columns = block + -(uintptr_t)block % PAGE;
        REQUIRE(block);
        sure_array array = {columns, COUNT, dim, SURE_FLOAT32, 4, (ptrdiff_t)4 * COUNT};
        lay_out(points, &array);
        allow_writes(columns, size, false);
        sure_options options = sure_default_options();
        options.allocator = (sure_allocator){tallied_reallocate, plain_release, &asked};
        options.threads = 2;
        sure_hull *hull;
        REQUIRE_OK(sure_hull_from_array(&array, &options, &hull));
        REQUIRE(sure_hull_dimension(hull) == dim && asked < size / 4);
        allow_writes(columns, size, true);
        sure_hull_free(hull);
        free(block);
        free(points.xyz);
    }
}

TEST(impossible_arrays_are_refused) {
    const double xy[2] = {0};
    const sure_array arrays[] = {{xy, 1, 2, .scalar = (sure_scalar)2},
                                 {xy, 9, 2, SURE_FLOAT64, PTRDIFF_MIN, 8},
                                 {xy, 1, 2, SURE_FLOAT64, 16, PTRDIFF_MAX}};
    sure_hull *hull;
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        REQUIRE(sure_hull_from_array(&arrays[i], NULL, &hull) == SURE_ERROR_ARGUMENT && !hull);
    REQUIRE(sure_hull_from_array(NULL, NULL, &hull) == SURE_ERROR_ARGUMENT);
}

enum { ARRAYS = 600 };

static bool stop_after_the_start(void *context, const sure_progress *progress) {
    (void)context;
    REQUIRE(progress->total == ARRAYS);
    return progress->done == 0;
}

static void check_batch_fails(const sure_array *arrays, const sure_options *options,
                              sure_status status) {
    sure_hull *hulls[ARRAYS];
    assert_int_equal(sure_hulls_from_arrays(arrays, ARRAYS, options, hulls), status);
    for (size_t i = 0; i < ARRAYS; i++)
        assert_null(hulls[i]);
}

TEST(a_batch_gives_all_hulls_or_names_the_first_fault) {
    Points points = shape_points("ball", 4000, 0);
    sure_array arrays[ARRAYS];
    sure_hull *hulls[ARRAYS];
    for (size_t i = 0; i < ARRAYS; i++)
        arrays[i] = (sure_array){points.xyz + 3 * i, i * 5, .dim = 2 + (int)(i % 2)};
    sure_error error;
    sure_options options = sure_default_options();
    options.threads = 2;
    options.error = &error;
    REQUIRE_OK(sure_hulls_from_arrays(arrays, ARRAYS, &options, hulls));
    for (size_t i = 0; i < ARRAYS; i++) {
        sure_hull *alone = hull_by(EXACT, (Points){points.xyz + 3 * i, i * 5, arrays[i].dim}, NULL);
        REQUIRE(same_hull(hulls[i], alone));
        sure_hull_free(alone);
        sure_hull_free(hulls[i]);
    }
    REQUIRE_OK(sure_hulls_from_arrays(NULL, 0, &options, NULL));

    options.progress = stop_after_the_start;
    check_batch_fails(arrays, &options, SURE_ERROR_CANCELLED);
    options.progress = NULL;
    arrays[77].data = arrays[400].data = NULL;
    check_batch_fails(arrays, &options, SURE_ERROR_ARGUMENT);
    assert_int_equal(error.index, 77);
    assert_string_equal(error.message, "array 77: points is NULL");
    free(points.xyz);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_layout_gives_the_same_hull),
        cmocka_unit_test(floats_in_columns_are_neither_copied_nor_changed),
        cmocka_unit_test(impossible_arrays_are_refused),
        cmocka_unit_test(a_batch_gives_all_hulls_or_names_the_first_fault),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

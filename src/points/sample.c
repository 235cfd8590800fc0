/* Blocks for the vector kernels. A block stays in the nearest cache, so converting one costs little
 * beside fetching it. */
#include "points/sample.h"

#include <stdalign.h>

enum { CACHE_LINE = 64, BLOCKS_AHEAD = 2 };

static bool is_packed(const sure_array *array) {
    return array->axis_stride == (ptrdiff_t)scalar_size(array->scalar) &&
           array->point_stride == array->dim * array->axis_stride;
}

bool sure__is_packed_doubles(const sure_array *array) {
    return array->scalar == SURE_FLOAT64 && is_packed(array) &&
           (uintptr_t)array->data % alignof(double) == 0;
}

static void widen_floats(const sure_array *array, size_t first, size_t count, double *buffer) {
    const char *floats = array_address(array, first);
    size_t size = count * (size_t)array->dim;
    if (first + (BLOCKS_AHEAD + 1) * count <= array->count)
        for (size_t byte = 0; byte < size * sizeof(float); byte += CACHE_LINE)
            __builtin_prefetch(floats + BLOCKS_AHEAD * size * sizeof(float) + byte);
    for (size_t i = 0; i < size; i++)
        buffer[i] = scalar_at(floats + i * sizeof(float), SURE_FLOAT32);
}

/* All addresses are found before any is read, so that the cache misses overlap. */
static void gather_points(const Sample *sample, size_t first, size_t count, double *buffer) {
    const sure_array array = *sample->array;
    size_t indices[BLOCK_POINTS];
    for (size_t i = 0; i < count; i++) {
        indices[i] = sample_index(sample, first + i);
        __builtin_prefetch(array_address(&array, indices[i]));
    }
    /* In 2D each z lands on the next x, which overwrites it. */
    for (size_t i = 0; i < count; i++) {
        Point point = array_point(&array, indices[i]);
        for (size_t axis = 0; axis < 3; axis++)
            buffer[i * (size_t)array.dim + axis] = point.xyz[axis];
    }
}

const double *sure__sample_block(const Sample *sample, size_t first,
                                 double buffer[3 * BLOCK_POINTS]) {
    const sure_array *array = sample->array;
    size_t count = min_size(BLOCK_POINTS, sample->count - first), dim = (size_t)array->dim;
    if (!sample->parent && count == BLOCK_POINTS && sure__is_packed_doubles(array))
        return (const double *)array->data + first * dim;
    if (!sample->parent && array->scalar == SURE_FLOAT64 && is_packed(array))
        memcpy(buffer, array_address(array, first), count * dim * sizeof *buffer);
    else if (!sample->parent && array->scalar == SURE_FLOAT32 && is_packed(array))
        widen_floats(array, first, count, buffer);
    else
        gather_points(sample, first, count, buffer);
    memset(buffer + count * dim, 0, (BLOCK_POINTS - count) * dim * sizeof *buffer);
    return buffer;
}

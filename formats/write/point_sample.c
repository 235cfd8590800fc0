/* Few points pass the bar once it has been lowered, so most cost one hash. */
#include "formats/write/point_sample.h"

#include "base/radix_sort.h"
#include "base/sort_keys.h"
#include "points/sample.h"

#include <math.h>

/* Never 0. */
static uint64_t hash_of(const double *point, int dim) {
    Random hash = {0};
    for (int axis = 0; axis < dim; axis++)
        hash = random_branch(hash, ordered_bits(point[axis]));
    return hash.state | 1;
}

sure_status point_sample_cut(Pool *pool, PointSample *sample, int dim) {
    size_t axes = (size_t)dim, count = sample->points.count / axes, kept = 0;
    double *points = sample->points.items;
    Keyed *order;
    TRY(ALLOCATE(pool, &order, 2 * count));
    for (size_t i = 0; i < count; i++)
        order[i] = (Keyed){hash_of(points + i * axes, dim), (Id)i};
    sure__sort_keyed_here(order, order + count, count);
    for (size_t i = 0; i < count; i++) {
        if (kept == sample->most || (i > 0 && order[i].key == order[i - 1].key))
            points[order[i].id * axes] = (double)NAN;
        else if (++kept == sample->most)
            sample->bar = order[i].key;
    }
    FREE(pool, order);
    sample->points.count = 0;
    for (size_t i = 0; i < count * axes; i += axes)
        for (size_t axis = 0; axis < axes && !isnan(points[i]); axis++)
            points[sample->points.count++] = points[i + axis];
    return SURE_OK;
}

sure_status point_sample_add(Pool *pool, PointSample *sample, const sure_array *array) {
    for (size_t i = 0; i < array->count; i++) {
        Point point = array_point(array, i);
        if (isnan(point.xyz[0]) || isnan(point.xyz[1]) || isnan(point.xyz[2]) ||
            (sample->bar != 0 && hash_of(point.xyz, array->dim) >= sample->bar))
            continue;
        for (int axis = 0; axis < array->dim; axis++)
            TRY(PUSH(pool, &sample->points, point.xyz[axis]));
        if (sample->points.count == 2 * sample->most * (size_t)array->dim)
            TRY(point_sample_cut(pool, sample, array->dim));
    }
    return SURE_OK;
}

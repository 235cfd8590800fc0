/* Threads convert the points and only note an infinite one. The first is then sought in turn. */
#include "formats/read/binary.h"

#include "base/parallel.h"

#include <math.h>
#include <stdatomic.h>

/* Points that fill a huge page, so that two threads seldom clear the same one. */
enum { GRAIN = 1 << 17 };

typedef struct {
    const BinaryPoints *points;
    size_t axes;
    double *out;
    atomic_bool met_infinity;
} Conversion;

static void convert(void *context, size_t begin, size_t end) {
    Conversion *conversion = context;
    BinaryPoints points = *conversion->points;
    size_t axes = conversion->axes;
    double *out = conversion->out + begin * axes;
    for (size_t i = begin; i < end; i++) {
        for (size_t axis = 0; axis < axes; axis++, out++) {
            *out = load_scalar(points.first[axis] + i * points.step, points.type[axis],
                               points.big_endian);
            if (isinf(*out))
                conversion->met_infinity = true;
        }
    }
}

sure_status add_binary_points(const Source *source, const BinaryPoints *points) {
    if (points->count == 0)
        return SURE_OK;
    Reader *reader = source->reader;
    Doubles *coordinates = &reader->coordinates;
    size_t axes = (size_t)reader->ambient, total = coordinates->count + points->count * axes;
    TRY(RESERVE(&reader->pool, coordinates, total));
    Conversion conversion = {points, axes, coordinates->items + coordinates->count, false};
    parallel_for(source->input.job, points->count, GRAIN, convert, &conversion);
    for (size_t i = 0; conversion.met_infinity && i < points->count; i++)
        TRY(check_binary_point(source, i, conversion.out + i * axes));
    coordinates->count = total;
    return SURE_OK;
}

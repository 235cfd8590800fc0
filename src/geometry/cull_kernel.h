/* The culling kernel for any vector width. Its includer first defines what operators cannot say:
 *
 *   load_axes(points, ambient, axes)  LANES / 2 packed points, as one vector for each axis
 *   narrow(low, high)                 two vectors of doubles, rounded into one of floats
 *   load_lids(lids, cells, at)        the lids of these cells, as one vector for each coefficient
 *   bits_below_one(values)            bit i for whether lane i is less than 1 */
#ifndef SURE_GEOMETRY_CULL_KERNEL_H
#define SURE_GEOMETRY_CULL_KERNEL_H

#include "geometry/cull.h"
#include "geometry/lanes.h"

enum { BYTES_AHEAD = 4096, CACHE_LINE = 64 };

KERNEL Floats magnitude(Floats values) {
    return (Floats)((Ints)values & INT32_MAX);
}

KERNEL Floats choose(Ints where, Floats then, Floats otherwise) {
    return (Floats)(((Ints)then & where) | ((Ints)otherwise & ~where));
}

/* As lens_image. It stays in doubles until the cancellation is over. */
KERNEL void load_images(const Lens *lens, const double *points, int ambient, Floats image[3]) {
    const double(*m)[3] = lens->matrix;
    Doubles halves[2][3];
    for (int half = 0; half < 2; half++) {
        Doubles axes[3] = {{0}};
        load_axes(points + (ptrdiff_t)half * ambient * (LANES / 2), ambient, axes);
        Doubles x = axes[0] - lens->centre[0], y = axes[1] - lens->centre[1];
        halves[half][0] = m[0][0] * x;
        halves[half][1] = m[1][0] * x + m[1][1] * y;
        halves[half][2] = m[2][0] * x + m[2][1] * y + m[2][2] * (axes[2] - lens->centre[2]);
    }
    for (int axis = 0; axis < ambient; axis++)
        image[axis] = narrow(halves[0][axis], halves[1][axis]);
}

/* Adding 1.5 * 2^23 leaves a float's nearest whole number in its low bits. The grid is shrunk by a
 * hair so that 1 falls in the last cell, and the mask keeps even a NaN on the chart. */
KERNEL Ints cells_along(Floats across, int bits) {
    float half = (float)(1 << bits) / 2;
    return (Ints)(across * (half * (1 - 0x1p-20F)) + (half - 0.5F) + 0x1.8p23F) & ((1 << bits) - 1);
}

typedef struct {
    Floats u, v, depth;
    Ints cells;
} Bearings;

/* As bearing_of. Each coordinate goes into u, v or the depth, so a NaN is never lost. */
KERNEL Bearings bearings_of(const Floats image[3], int ambient, int bits) {
    Ints second = magnitude(image[1]) > magnitude(image[0]), face = second & 2;
    Floats depth = choose(second, image[1], image[0]), u, v = {0};
    if (ambient == 2) {
        u = choose(second, image[0], image[1]) / depth;
    } else {
        Ints third = magnitude(image[2]) > magnitude(depth);
        depth = choose(third, image[2], depth);
        face = (third & 4) | (face & ~third);
        Floats inverse = 1 / depth;
        u = choose(third, image[0], choose(second, image[2], image[1])) * inverse;
        v = choose(third, image[1], choose(second, image[0], image[2])) * inverse;
    }
    Ints cells = face - ((Ints)depth >> 31);
    if (ambient == 3)
        cells = cells << bits | cells_along(v, bits);
    return (Bearings){u, v, magnitude(depth), cells << bits | cells_along(u, bits)};
}

/* In two loops, each with a chain of dependent steps short enough for several to overlap. */
KERNEL uint64_t under_lids(const Chart *chart, const double *points, int ambient) {
    Bearings bearings[64 / LANES];
    for (int i = 0; i < 64 / LANES; i++, points += (ptrdiff_t)ambient * LANES) {
        for (size_t byte = 0; byte < sizeof(double) * (size_t)ambient * LANES; byte += CACHE_LINE)
            /* NOLINTNEXTLINE(performance-no-int-to-ptr): the address may be past the array */
            __builtin_prefetch((const void *)((uintptr_t)points + BYTES_AHEAD + byte), 0, 2);
        Floats image[3];
        load_images(&chart->lens, points, ambient, image);
        bearings[i] = bearings_of(image, ambient, chart->bits);
    }
    uint64_t under = 0;
    for (int i = 0; i < 64 / LANES; i++) {
        Floats at[3];
        load_lids(chart->lids, (const int32_t *)&bearings[i].cells, at);
        Floats sum = at[0] + at[1] * bearings[i].u;
        if (ambient == 3)
            sum += at[2] * bearings[i].v;
        under |= (uint64_t)bits_below_one(bearings[i].depth * sum) << i * LANES;
    }
    return under;
}

KERNEL void cull_block(const Chart *chart, const double *block, uint64_t *marks) {
    const Chart own = *chart;
    for (size_t i = 0; i < BLOCK_POINTS / 64; i++)
        marks[i] = own.lens.ambient == 2 ? ~under_lids(&own, block + i * 2 * 64, 2)
                                         : ~under_lids(&own, block + i * 3 * 64, 3);
}

#endif

/* The narrowest pair of parallel planes round some points. */
#pragma once

#include "base/array.h"
#include "numeric/double_double.h"

/* Axes in which some points are nearly level. Their heights are then small, and are known to their
 * own last digits, so plain arithmetic can measure a width far below the points' rounding. */
typedef struct {
    Vec3 origin, x, y, z;
} Frame;

/* The points must not be on a line. They turn counter-clockwise seen from above. */
Frame sure__frame_of(Vec3 a, Vec3 b, Vec3 c);

Vec3 sure__in_frame(const Frame *frame, Vec3 point);

enum { MOST_IN_BASIS = 16 };

typedef struct {
    Vec3 normal; /* of unit length */
    double low, high;
    size_t covered;              /* the first so many points lie between those */
    size_t basis[MOST_IN_BASIS]; /* some of them, which decide the normal */
    int basis_size;
} Slab;

/* For points in a frame, three of which are not on a line. */
static inline Slab level_slab(size_t a, size_t b, size_t c) {
    return (Slab){{0, 0, 1}, HUGE_VAL, -HUGE_VAL, 0, {a, b, c}, 3};
}

/* Makes it cover all the points, and turns it until its width is `enough` or the least. Returns
 * whether that is at most `limit`; if not, the slab is of no use. */
bool sure__fit_slab(const Vec3 *points, size_t count, double enough, double limit, Slab *slab);

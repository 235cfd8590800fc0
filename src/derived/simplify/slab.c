/* An exchange method. The narrowest slab round a few points, the basis, is found by brute force: it
 * is parallel to two of their segments (Houle and Toussaint, "Computing the Width of a Set", 1988).
 * That width is a lower bound, and the width of all points along the same normal an upper one. The
 * lowest and the highest point join the basis until the two meet. */
#include "derived/simplify/slab.h"

/* A width that equals its limit is not to be lost to rounding. */
#define TIE (1 + 0x1p-46)

Frame sure__frame_of(Vec3 a, Vec3 b, Vec3 c) {
    DoubleVec3 first = sure__dd_offset(b, a), second = sure__dd_offset(c, a);
    Frame frame = {a, vec3_unit(first.high), .z = vec3_unit(sure__dd_cross(&first, &second).high)};
    frame.y = vec3_cross(frame.z, frame.x);
    return frame;
}

Vec3 sure__in_frame(const Frame *frame, Vec3 point) {
    DoubleVec3 offset = sure__dd_offset(point, frame->origin);
    return (Vec3){sure__dd_dot(&offset, &(DoubleVec3){.high = frame->x}).high,
                  sure__dd_dot(&offset, &(DoubleVec3){.high = frame->y}).high,
                  sure__dd_dot(&offset, &(DoubleVec3){.high = frame->z}).high};
}

/* Sets the slab's normal, and returns the basis's width. */
static double turn_to_basis(const Vec3 *points, Slab *slab) {
    Vec3 segments[MOST_IN_BASIS * (MOST_IN_BASIS - 1) / 2];
    size_t count = 0;
    double least = HUGE_VAL;
    for (int j = 1; j < slab->basis_size; j++)
        for (int i = 0; i < j; i++)
            segments[count++] = vec3_sub(points[slab->basis[j]], points[slab->basis[i]]);
    for (size_t pair = 0, later = 1; pair < pair_count(count); pair++) {
        later += pair == pair_count(later + 1);
        Vec3 normal = vec3_cross(segments[pair - pair_count(later)], segments[later]);
        double size = vec3_length(normal), low = HUGE_VAL, high = -HUGE_VAL;
        for (int k = 0; k < slab->basis_size && !(high - low >= least * size); k++) {
            double height = vec3_dot(normal, points[slab->basis[k]]);
            low = height < low ? height : low;
            high = height > high ? height : high;
        }
        if (size > 0 && high - low < least * size) {
            least = (high - low) / size;
            slab->normal = vec3_scale(normal, (normal.z < 0 ? -1 : 1) / size);
        }
    }
    return least;
}

/* Returns whether the point is new to it. */
static bool join_basis(Slab *slab, size_t point) {
    for (int i = 0; i < slab->basis_size; i++)
        if (slab->basis[i] == point)
            return false;
    if (point == SIZE_MAX || slab->basis_size == MOST_IN_BASIS)
        return false;
    slab->basis[slab->basis_size++] = point;
    return true;
}

bool sure__fit_slab(const Vec3 *points, size_t count, double enough, double limit, Slab *slab) {
    if (slab->basis_size > MOST_IN_BASIS / 2 - 2)
        slab->basis_size = 3;
    for (bool has_turned = false;; has_turned = true) {
        size_t lowest = SIZE_MAX, highest = SIZE_MAX;
        for (; slab->covered < count; slab->covered++) {
            double height = vec3_dot(slab->normal, points[slab->covered]);
            if (height < slab->low)
                slab->low = height, lowest = slab->covered;
            if (height > slab->high)
                slab->high = height, highest = slab->covered;
        }
        if (slab->high - slab->low <= enough * TIE)
            return true;
        bool has_grown = join_basis(slab, lowest);
        if (!join_basis(slab, highest) && !has_grown && has_turned)
            return slab->high - slab->low <= limit * TIE;
        if (turn_to_basis(points, slab) > limit * TIE)
            return false;
        slab->low = HUGE_VAL, slab->high = -HUGE_VAL, slab->covered = 0;
    }
}

/* The exact stages of the predicates, cheapest first. */
#include "geometry/predicates.h"

#include "geometry/whole.h"

/* Lying in a plane across an axis is the commonest way for a determinant to be 0. */
static bool share_axis(const double *const *points, int size, int axis) {
    bool same = true;
    for (int i = 1; i <= size; i++)
        same &= points[i][axis] == points[0][axis];
    return same;
}

int exact_sign2(const double *a, const double *b, const double *c, int u, int v) {
    const double *points[] = {a, b, c};
    int sign = 0;
    if (share_axis(points, 2, u) || share_axis(points, 2, v) || whole_turn(a, b, c, u, v, &sign))
        return sign;
    return sign_of(exact_determinant2(a, b, c, u, v).fraction);
}

int exact_sign3(const double *a, const double *b, const double *c, const double *d) {
    const double *points[] = {a, b, c, d};
    if (share_axis(points, 3, 0) || share_axis(points, 3, 1) || share_axis(points, 3, 2))
        return 0;
    WholePlane plane;
    int sign;
    whole_plane(a, b, c, &plane);
    if (whole_side(&plane, d, &sign))
        return sign;
    return sign_of(exact_determinant3(a, b, c, d).fraction);
}

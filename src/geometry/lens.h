/* An affine map that makes a hull look round from its middle, however it is placed, turned or
 * stretched; and directions seen through it, on the faces of a cube. */
#ifndef SURE_GEOMETRY_LENS_H
#define SURE_GEOMETRY_LENS_H

#include <math.h>
#include <stdbool.h>

/* A point x has the image matrix (x - centre). The matrix is lower triangular with a positive
 * diagonal, so orientation is kept. In 2D its last row is 0. */
typedef struct {
    int ambient;
    double centre[3], matrix[3][3];
} Lens;

/* The lens that shows a box as a cube. No lens's entries need be finite. */
Lens lens_for_box(const double *low, const double *high, int ambient);

/* The integrals of 1, y and y y^T over a body's image, up to a factor. All zero is no body. */
typedef struct {
    double size, first[3], second[3][3];
} Moments;

/* Adds a triangle in 2D, or a tetrahedron in 3D. */
void moments_add(Moments *moments, const Lens *lens, const double *const *corners);

/* Gives the body mean 0 and covariance 1. False if it is so thin that this needs another step. */
bool lens_focus(Lens *lens, const Moments *moments);

/* Each coordinate is off by at most 4u times its row of |matrix| |x - centre|. */
static inline void lens_image(const Lens *lens, const double *point, double image[3]) {
    const double(*m)[3] = lens->matrix;
    double x = point[0] - lens->centre[0], y = point[1] - lens->centre[1];
    double z = lens->ambient == 3 ? point[2] - lens->centre[2] : 0;
    image[0] = m[0][0] * x;
    image[1] = m[1][0] * x + m[1][1] * y;
    image[2] = m[2][0] * x + m[2][1] * y + m[2][2] * z;
}

/* The vector depth (1, u, v), with the axes taken cyclically from face / 2, and negated if the face
 * is odd. u and v are in [-1, 1]; in 2D, v is 0. */
typedef struct {
    int face;
    double u, v, depth;
} Bearing;

/* An image on the axes of a face. */
static inline void on_face(const double image[3], int face, int ambient, double turned[3]) {
    static const int AXES[2][3][3] = {{{0, 1, 2}, {1, 0, 2}}, {{0, 1, 2}, {1, 2, 0}, {2, 0, 1}}};
    const int *axes = AXES[ambient - 2][face / 2];
    double sign = 1 - 2 * (face % 2);
    for (int i = 0; i < 3; i++)
        turned[i] = sign * image[axes[i]];
}

/* u and v are NaN for the centre itself, and one of the numbers is if the image is not finite. */
static inline Bearing bearing_of(const Lens *lens, const double *point) {
    double image[3], turned[3];
    lens_image(lens, point, image);
    int axis = fabs(image[1]) > fabs(image[0]);
    axis += (2 - axis) * (fabs(image[2]) > fabs(image[axis]));
    int face = 2 * axis + (image[axis] < 0);
    on_face(image, face, lens->ambient, turned);
    return (Bearing){face, turned[1] / turned[0], turned[2] / turned[0], turned[0]};
}

static inline void image_on_face(const Lens *lens, const double *point, int face,
                                 double turned[3]) {
    double image[3];
    lens_image(lens, point, image);
    on_face(image, face, lens->ambient, turned);
}

/* How far an image is off a ray, looking along it. */
typedef struct {
    double u, v;
} Offset;

static inline Offset offset_from(Bearing ray, const double turned[3]) {
    return (Offset){turned[1] - ray.u * turned[0], turned[2] - ray.v * turned[0]};
}

/* About det[a, b, ray] of the images: positive if the ray passes to the left of a 3D edge, seen
 * from outside. Turning the edge round negates it exactly. */
static inline double passes_left(Bearing ray, Offset a, Offset b) {
    return (1 - 2 * (ray.face % 2)) * (a.u * b.v - a.v * b.u);
}

#endif

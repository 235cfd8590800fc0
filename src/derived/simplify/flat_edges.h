/* The few places where a hull is not clearly bent. Only there can a tolerance change it. */
#pragma once

#include "derived/simplify/vertices.h"
#include "numeric/predicates.h"

/* The longest cross product of two edges of the tetrahedron 0, b, c, d. */
static inline double widest_cross(Vec3 b, Vec3 c, Vec3 d) {
    Vec3 bc = vec3_cross(b, c), cd = vec3_cross(c, d), db = vec3_cross(d, b);
    const Vec3 all[] = {bc,
                        cd,
                        db,
                        vec3_add(bc, cd),
                        vec3_add(cd, db),
                        vec3_add(db, bc),
                        vec3_add(vec3_add(bc, cd), db)};
    double most = 0;
    for (size_t i = 0; i < sizeof all / sizeof *all; i++)
        most = vec3_square(all[i]) > most ? vec3_square(all[i]) : most;
    return sqrt(most);
}

/* Whether four points need a slab of over three times the tolerance. A tetrahedron's width is its
 * determinant over the longest cross product of two edges, which is at most `square`. */
static inline bool is_clearly_solid(Vec3 a, Vec3 b, Vec3 c, Vec3 d, double tolerance) {
    b = vec3_sub(b, a), c = vec3_sub(c, a), d = vec3_sub(d, a);
    double square = 2 * (vec3_square(b) + vec3_square(c) + vec3_square(d));
    double volume =
        fabs(vec3_dot(vec3_cross(b, c), d)) - 0x1p-50 * square * sqrt(square) - UNDERFLOW_DISTANCE;
    return volume > 3.01 * tolerance * square ||
           volume > 3.01 * tolerance * (widest_cross(b, c, d) + 0x1p-48 * square);
}

/* Whether the middle point is over the tolerance from the line of the others. */
static inline bool is_clearly_bent(Vec3 before, Vec3 middle, Vec3 after, double tolerance) {
    Vec3 back = vec3_sub(before, middle), on = vec3_sub(after, middle);
    double error = 0x1p-98 * vec3_square(back) * vec3_square(on) + UNDERFLOW_DISTANCE;
    return vec3_square(vec3_cross(back, on)) >
           2.01 * (tolerance * tolerance * vec3_square(vec3_sub(on, back)) + error);
}

/* Of a solid: the edges whose two triangles are not clearly a solid. Each is listed once, as three
 * times a triangle plus the corner opposite. Of a polygon: the slots at which it is not clearly
 * bent.
 *
 * A vertex at none of these is over the tolerance from the hull of the others. For the closest
 * point of that hull has a third of its weight on some neighbour, and each neighbour is three times
 * the tolerance under one of the vertex's triangles. */
sure_status sure__list_flat_edges(Job *job, const Mesh *mesh, int exponent, double tolerance,
                                  Ids *edges);

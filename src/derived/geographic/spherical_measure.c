#include "derived/geographic/geographic.h"

#include "numeric/sphere.h"

/* Each triangle of a fan, by Van Oosterom and Strackee ("The Solid Angle of a Plane Triangle",
 * 1983). The determinant is taken of differences, which keeps its digits in a small triangle. */
double sure__geographic_area(const Mesh *mesh) {
    double angle = 0;
    for (Id slot = 2; slot < mesh->vertices.count; slot++) {
        Vec3 a = unit_vector(mesh_point(mesh, 0)), b = unit_vector(mesh_point(mesh, slot - 1)),
             c = unit_vector(mesh_point(mesh, slot));
        angle += 2 * atan2(fabs(vec3_dot(a, vec3_cross(vec3_sub(b, a), vec3_sub(c, a)))),
                           1 + vec3_dot(a, b) + vec3_dot(b, c) + vec3_dot(c, a));
    }
    return angle * SURE_EARTH_RADIUS * SURE_EARTH_RADIUS;
}

double sure__geographic_perimeter(const Mesh *mesh) {
    double angle = 0;
    for (Id slot = 0; slot < mesh->vertices.count; slot++) {
        Vec3 a = unit_vector(mesh_point(mesh, slot)),
             b = unit_vector(mesh_point(mesh, (slot + 1) % (Id)mesh->vertices.count));
        angle += 2 * atan2(vec3_length(vec3_sub(a, b)), vec3_length(vec3_add(a, b)));
    }
    return angle * SURE_EARTH_RADIUS;
}

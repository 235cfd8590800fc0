/* A hull's vertices as they are measured: in a unit that keeps products of lengths within range. */
#pragma once

#include "mesh/mesh.h"
#include "numeric/vec3.h"

/* What underflow can add to a distance in such a unit. */
#define UNDERFLOW_DISTANCE 0x1p-400

typedef struct {
    const double *coordinates;
    size_t count;
    int ambient;
    int exponent; /* the unit is 2 to this power */
} Vertices;

static inline Vec3 in_unit(const Vertices *vertices, const double *point) {
    return vec3_ldexp(vec3_of(point, vertices->ambient), -vertices->exponent);
}

static inline Vec3 vertex_at(const Vertices *vertices, size_t i) {
    return in_unit(vertices, vertices->coordinates + i * (size_t)vertices->ambient);
}

static inline Vertices vertices_of(const Mesh *mesh, int exponent) {
    return (Vertices){mesh->coordinates, mesh->vertices.count, mesh->ambient, exponent};
}

/* The largest absolute value. */
static inline double magnitude_of(const double *values, size_t count) {
    double largest[2] = {0}; /* two chains run side by side */
    for (size_t i = 0; i < count; i++)
        largest[i % 2] = fabs(values[i]) > largest[i % 2] ? fabs(values[i]) : largest[i % 2];
    return fmax(largest[0], largest[1]);
}

static inline double mesh_magnitude(const Mesh *mesh) {
    return magnitude_of(mesh->coordinates, mesh->vertices.count * (size_t)mesh->ambient);
}

static inline int unit_for(double magnitude) {
    return magnitude == 0 || (magnitude > 0x1p-60 && magnitude < 0x1p60) ? 0 : ilogb(magnitude);
}

/* A bound in such a unit, as one in the input's. */
static inline double bound_from_unit(double bound, int exponent) {
    double plain = ldexp(bound, exponent);
    return ldexp(plain, -exponent) < bound ? nextafter(plain, HUGE_VAL) : plain;
}

/* Of every so many vertices: the farthest from the first, the farthest from that, from their line,
 * and from the plane of the three. */
void sure__spread_out(const Vertices *vertices, size_t stride, Id spread[4], Vec3 at[4]);

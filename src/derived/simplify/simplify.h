/* The hull that was meant: one on fewer of the points, within a tolerance or a budget of vertices.
 */
#pragma once

#include "derived/simplify/merge_faces.h"

typedef struct {
    double tolerance; /* in the end */
    double distance;  /* a bound on how far any point is from the result */
    Polygons faces;   /* empty if they are the mesh's own */
    bool is_warped;   /* it is a polygon whose vertices are not quite in a plane */
} Approximation;

/* What SURE_TOLERANCE_AUTO and SURE_TOLERANCE_FLOAT32 stand for, for coordinates of this type and
 * up to this magnitude. Any other tolerance stands for itself. */
double sure__resolve_tolerance(double tolerance, sure_scalar scalar, double magnitude);

/* As in the options. */
typedef struct {
    double tolerance;
    sure_scalar scalar; /* of the points as they were given */
    size_t most;
} Fidelity;

/* Puts it in the place of an exact hull with coordinates. The points are those of the hull, or NULL
 * if only its vertices are at hand. */
sure_status sure__simplify(Job *job, const sure_array *points, Fidelity fidelity, Mesh *mesh,
                           Approximation *approximation);

/* Whether a hull is so thin that its automatic tolerance would most likely lower its dimension. */
bool sure__is_flat_within_rounding(const Mesh *mesh, sure_scalar scalar);

static inline size_t polygon_count(const Mesh *mesh, const Polygons *polygons) {
    return polygons->ends.count > 0 ? polygons->ends.count : mesh_face_count(mesh);
}

static inline size_t polygon_start(const Polygons *polygons, size_t face) {
    return face > 0 ? polygons->ends.items[face - 1] : 0;
}

static inline size_t polygon_size(const Mesh *mesh, const Polygons *polygons, size_t face) {
    return polygons->ends.count > 0 ? polygons->ends.items[face] - polygon_start(polygons, face)
                                    : mesh_face_size(mesh, face);
}

static inline Id polygon_slot(const Mesh *mesh, const Polygons *polygons, size_t face,
                              size_t corner) {
    return polygons->ends.count > 0
               ? polygons->corners.items[polygon_start(polygons, face) + corner]
               : mesh_face_slot(mesh, face, corner);
}

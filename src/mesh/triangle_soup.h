/* Meshes of loose triangles, for algorithms that work on many small ones. */
#pragma once

#include "mesh/mesh.h"

/* Three points, counter-clockwise. */
typedef struct {
    Id at[3];
} Triangle;

typedef ARRAY(Triangle) Triangles;

/* Links triangles into a mesh in which each keeps its number and is a face. The vertices ascend.
 * *sound is false if there are none, or if they do not pair up edge for edge; with dimension 2,
 * sides may stay open. Release the mesh either way. */
sure_status sure__mesh_of_triangles(Job *job, const Triangle *triangles, size_t count,
                                    int dimension, Mesh *mesh, bool *sound);

/* The same for the many triangles of one solid, on points under `point_count`, as the ghosts of a
 * triangulation that has no other simplices. Release it either way. */
sure_status sure__surface_of_triangles(Job *job, const Triangle *triangles, size_t count,
                                       size_t point_count, Triangulation *surface, bool *closed);

static inline Triangle mesh_triangle(const Mesh *mesh, size_t t) {
    const Id *slots = mesh->triangles.items + 3 * t, *points = mesh->vertices.items;
    return (Triangle){{points[slots[0]], points[slots[1]], points[slots[2]]}};
}

/* Which corner of a triangle a point is; 2 if it is neither of the first two. */
static inline int corner_at(Triangle triangle, Id point) {
    return triangle.at[0] == point ? 0 : triangle.at[1] == point ? 1 : 2;
}

/* The next triangle counter-clockwise round one of its points. */
static inline Id next_around(const Mesh *mesh, Id t, Id point) {
    return mesh->neighbors
        .items[3 * (size_t)t + (size_t)(corner_at(mesh_triangle(mesh, t), point) + 1) % 3];
}

/* The slot of a point in such a mesh, or NO_ID if it is no vertex. */
static inline Id slot_of(const Mesh *mesh, Id point) {
    size_t slot = ids_under(mesh->vertices.items, mesh->vertices.count, point);
    return slot < mesh->vertices.count && mesh->vertices.items[slot] == point ? (Id)slot : NO_ID;
}

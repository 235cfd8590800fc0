/* A hull in its canonical form, which is the same whichever algorithm found it. */
#pragma once

#include "mesh/face_list.h"

/* A slot is a position in `vertices`. In 2D the order of the vertices says all, and the three
 * arrays about triangles are empty. */
typedef struct {
    int ambient, dimension;
    Ids vertices;  /* points; the exact route keeps only their count */
    Ids triangles; /* three slots each; a face is a fan (a, b, c), (a, c, d), ... */
    Ids neighbors; /* three triangles each, opposite the three slots; NO_ID at an open side */
    Ids face_ends; /* the triangle before which each face ends */

    /* For each slot, once mesh_attach has run. */
    size_t *indices;
    double *coordinates; /* NULL if the points have none */
} Mesh;

/* Puts faces over the points 0 to point_count - 1 into canonical form, and uses them up. In 2D the
 * ring must start at the least corner. *closed is false, and the mesh of no use, if the faces are
 * too small or do not pair up edge for edge; only a wrong vote can cause that. */
sure_status sure__mesh_build(Job *job, FaceList *face_list, int ambient, size_t point_count,
                             Mesh *mesh, bool *closed);

/* Copies in the vertices' coordinates and their indices in the input. `coordinates` may be NULL for
 * none, and `indices` if the points are the input's own. */
sure_status sure__mesh_attach(Job *job, Mesh *mesh, const double *coordinates,
                              const size_t *indices);

/* Instead, makes room for the indices and coordinates of so many vertices. */
sure_status sure__mesh_reserve_vertices(Job *job, Mesh *mesh, size_t count);

/* As sure_hull_facet and sure_hull_facet_neighbors. */
bool sure__mesh_read_facet(const Mesh *mesh, size_t facet, size_t *vertices);
bool sure__mesh_read_neighbors(const Mesh *mesh, size_t facet, size_t *neighbors);

/* Hands all of the mesh's memory to another pool. */
void sure__mesh_move(Mesh *mesh, Pool *from, Pool *to);

void sure__mesh_release(Job *job, Mesh *mesh);

/* For debug builds and tests. Each returns what is wrong with a mesh, or NULL. The first checks
 * that vertices, triangles and neighbours fit together. The second also checks, exactly, that the
 * mesh is a hull with convex edges and flat faces; it needs coordinates. */
const char *sure__mesh_topology_fault(const Mesh *mesh);
const char *sure__mesh_hull_fault(const Mesh *mesh);

/* The corner of a triangle that is not on its edge from a to b. */
static inline Id third_corner(const Id triangle[3], Id a, Id b) {
    return triangle[0] ^ triangle[1] ^ triangle[2] ^ a ^ b;
}

static inline size_t mesh_facet_count(const Mesh *mesh) {
    if (mesh->ambient == 3)
        return mesh->triangles.count / 3;
    return mesh->dimension == 2 ? mesh->vertices.count : mesh->dimension == 1;
}

/* The slot at one corner of a facet. */
static inline Id mesh_facet_slot(const Mesh *mesh, size_t facet, int corner) {
    if (mesh->ambient == 3)
        return mesh->triangles.items[3 * facet + (size_t)corner];
    return (Id)((facet + (size_t)corner) % mesh->vertices.count);
}

static inline size_t mesh_face_count(const Mesh *mesh) {
    return mesh->ambient == 3 ? mesh->face_ends.count : mesh->dimension == 2;
}

/* The first triangle of a 3D face. */
static inline size_t mesh_face_start(const Mesh *mesh, size_t face) {
    return face == 0 ? 0 : mesh->face_ends.items[face - 1];
}

static inline size_t mesh_face_size(const Mesh *mesh, size_t face) {
    if (mesh->ambient == 2)
        return mesh->vertices.count;
    return mesh->face_ends.items[face] - mesh_face_start(mesh, face) + 2;
}

/* The slot at one corner of a face. */
static inline Id mesh_face_slot(const Mesh *mesh, size_t face, size_t corner) {
    if (mesh->ambient == 2)
        return (Id)corner;
    const Id *fan = mesh->triangles.items + 3 * mesh_face_start(mesh, face);
    return corner < 2 ? fan[corner] : fan[3 * (corner - 2) + 2];
}

static inline const double *mesh_point(const Mesh *mesh, Id slot) {
    ASSERT(slot < mesh->vertices.count);
    return mesh->coordinates + (size_t)slot * (size_t)mesh->ambient;
}

/* Fills mesh->neighbors in linear time. *closed tells whether no directed edge is a loop or occurs
 * twice and, for a solid, each has its reverse. */
sure_status sure__link_triangles(Job *job, Mesh *mesh, bool *closed);

double sure__mesh_area(const Mesh *mesh);
double sure__mesh_perimeter(const Mesh *mesh);
double sure__mesh_volume(const Mesh *mesh);

/* The outward unit normal, then the offset. */
void sure__mesh_plane(const Mesh *mesh, size_t facet, double *plane);

/* As sure_hull_bounding_planes. */
size_t sure__bounding_planes(const Mesh *mesh, double *planes, size_t capacity);

/* How far a point is from a hull that it is strictly outside of; infinite if that is empty. */
double sure__mesh_distance(const Mesh *mesh, const double *point);

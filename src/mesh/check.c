/* Checking a whole mesh against its definition, for debug builds and tests. */
#include "mesh/mesh.h"

#include "numeric/predicates.h"

static const char *check_triangle(const Mesh *mesh, size_t t) {
    const Id *own = mesh->triangles.items + 3 * t;
    if (own[0] >= own[1] || own[0] >= own[2] || own[1] == own[2] ||
        max_size(own[1], own[2]) >= mesh->vertices.count)
        return "a triangle does not have three vertices with the lowest first";
    for (size_t side = 0; side < 3; side++) {
        Id other = mesh->neighbors.items[3 * t + side];
        if (other == NO_ID && mesh->dimension == 2)
            continue;
        bool is_mutual = false;
        for (size_t i = 0; i < 3 && other < mesh_facet_count(mesh); i++)
            is_mutual |= mesh->neighbors.items[3 * (size_t)other + i] == t &&
                         mesh_facet_slot(mesh, other, (int)(i + 1) % 3) == own[(side + 2) % 3] &&
                         mesh_facet_slot(mesh, other, (int)(i + 2) % 3) == own[(side + 1) % 3];
        if (!is_mutual)
            return "two neighbours do not share their edge";
    }
    return NULL;
}

const char *sure__mesh_topology_fault(const Mesh *mesh) {
    size_t vertices = mesh->vertices.count;
    if (mesh->dimension < 2 ? vertices != (size_t)mesh->dimension + 1 : vertices < 3)
        return "the number of vertices does not fit the dimension";
    if (mesh->ambient == 2)
        return NULL;
    for (size_t slot = 1; slot < vertices && mesh->indices; slot++)
        if (mesh->indices[slot - 1] >= mesh->indices[slot])
            return "the vertices do not ascend";
    const char *fault = NULL;
    for (size_t t = 0; t < mesh_facet_count(mesh) && !fault; t++)
        fault = check_triangle(mesh, t);
    return fault;
}

static const char *polygon_fault(const Mesh *mesh) {
    size_t count = mesh->vertices.count;
    const double *points[3];
    Plane plane = PLANE_XY;
    for (size_t i = 0; i < count; i++) {
        for (size_t k = 0; k < 3; k++)
            points[k] = mesh_point(mesh, mesh_face_slot(mesh, 0, (i + k) % count));
        while (i == 0 && mesh->ambient == 3 && plane < PLANE_ZX &&
               orient2(points[0], points[1], points[2], plane) == 0)
            plane++;
        const double *first = mesh_point(mesh, mesh_face_slot(mesh, 0, 0));
        if (orient2(points[0], points[1], points[2], plane) <= 0 ||
            (i + 2 < count && orient2(first, points[1], points[2], plane) <= 0))
            return "the polygon is not strictly convex";
    }
    return NULL;
}

const char *sure__mesh_hull_fault(const Mesh *mesh) {
    const char *fault = sure__mesh_topology_fault(mesh);
    if (fault || mesh->dimension < 2)
        return fault;
    if (mesh->dimension == 2)
        return polygon_fault(mesh);
    if (mesh_facet_count(mesh) + 4 != 2 * mesh->vertices.count)
        return "Euler's formula does not hold";
    for (size_t face = 0, t = 0; face < mesh_face_count(mesh); face++) {
        for (size_t end = mesh->face_ends.items[face]; t < end; t++) {
            const Id *own = mesh->triangles.items + 3 * t;
            for (size_t side = 0; side < 3; side++) {
                size_t other = mesh->neighbors.items[3 * t + side];
                Id across = third_corner(mesh->triangles.items + 3 * other, own[(side + 1) % 3],
                                         own[(side + 2) % 3]);
                bool same_face = other >= mesh_face_start(mesh, face) && other < end;
                if (orient3(mesh_point(mesh, own[0]), mesh_point(mesh, own[1]),
                            mesh_point(mesh, own[2]), mesh_point(mesh, across)) != same_face - 1)
                    return "an edge is not convex between faces, or not flat within one";
            }
        }
    }
    return NULL;
}

/* Point location in a mesh of triangles by the visibility walk: cross any edge that the target lies
 * beyond, until there is none (Devillers, Pion and Teillaud, "Walking in a Triangulation", 2002).
 *
 * "Beyond" may be judged in the plane, or seen from a centre inside a convex surface. The walk ends
 * in a Delaunay triangulation and on a convex surface, since some function of the triangle rises at
 * each step. Only inside a flat face could it circle, so the edge is chosen at random. */
#pragma once

#include "mesh/mesh.h"
#include "numeric/predicates.h"

/* Set `triangle`, and leave `random` zero. */
typedef struct {
    Id triangle;
    uint32_t random;
} VisibilityWalk;

/* Bit e for edges e of a triangle that the target lies beyond; it need not name them all. */
typedef unsigned ExitTest(void *context, Id triangle);

/* The triangle across an edge, or NO_ID where the walk must not go on. */
typedef Id Crossing(void *context, Id triangle, int edge);

typedef enum { WALK_ARRIVED, WALK_BLOCKED, WALK_TOO_LONG } WalkEnd;

static inline int choose_exit(unsigned exits, bool coin) {
    static const uint8_t CHOICES[2][8] = {{0, 0, 1, 0, 2, 0, 1, 0}, {0, 0, 1, 1, 2, 2, 2, 1}};
    return CHOICES[coin][exits];
}

/* Takes at most so many steps, and can be called again to take more. It is inlined with its two
 * functions. */
ALWAYS_INLINE WalkEnd visibility_walk(VisibilityWalk *walk, size_t steps, ExitTest *test,
                                      Crossing *cross, void *context) {
    for (; steps > 0; steps--) {
        unsigned exits = test(context, walk->triangle);
        if (exits == 0)
            return WALK_ARRIVED;
        walk->random = walk->random * 1664525U + 1013904223U;
        Id next = cross(context, walk->triangle, choose_exit(exits, walk->random >> 31));
        if (next == NO_ID)
            return WALK_BLOCKED;
        walk->triangle = next;
    }
    return WALK_TOO_LONG;
}

/* The context of a walk in a finished mesh, where edge e lies opposite corner e. */
typedef struct {
    const Mesh *mesh;
    const double *point;
} MeshQuery;

/* Writes the point at which each edge starts. */
static inline void edge_starts(const Mesh *mesh, Id triangle, const double *starts[3]) {
    for (size_t edge = 0; edge < 3; edge++)
        starts[edge] =
            mesh_point(mesh, mesh->triangles.items[3 * (size_t)triangle + (edge + 1) % 3]);
}

static inline Id cross_mesh_edge(void *query, Id triangle, int edge) {
    return ((const MeshQuery *)query)->mesh->neighbors.items[3 * (size_t)triangle + (size_t)edge];
}

/* A convex polygon needs no walk. This bisects the fan from its first corner, and writes the slots
 * of the triangle that holds the point if any does. */
static inline void bisect_fan(const Mesh *polygon, Plane plane, const double *point, Id slots[3]) {
    const double *apex = mesh_point(polygon, slots[0] = mesh_face_slot(polygon, 0, 0));
    size_t low = 1, high = mesh_face_size(polygon, 0) - 1;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        const double *corner = mesh_point(polygon, mesh_face_slot(polygon, 0, middle));
        *(orient2(apex, corner, point, plane) > 0 ? &low : &high) = middle;
    }
    slots[1] = mesh_face_slot(polygon, 0, low);
    slots[2] = mesh_face_slot(polygon, 0, high);
}

/* Among slivers a walk can cross most of a mesh. So some of a call's points get this many steps
 * together, and those that are left go to separating chains. The walks then take no longer than
 * those would. */
static inline size_t walking_allowance(const Mesh *mesh, size_t some, size_t all) {
    enum { STEPS_PER_POINT = 32, STEPS_PER_FACET = 2 };
    return STEPS_PER_POINT * some +
           (size_t)((uint64_t)STEPS_PER_FACET * mesh_facet_count(mesh) * some / all);
}

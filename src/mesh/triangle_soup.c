/* Corners are sorted to find the slots, so the cost does not depend on how large the ids are. */
#include "mesh/triangle_soup.h"

#include "base/parallel.h"
#include "base/radix_sort.h"

enum { GRAIN = 1 << 12 };

sure_status sure__mesh_of_triangles(Job *job, const Triangle *triangles, size_t count,
                                    int dimension, Mesh *mesh, bool *sound) {
    Pool *pool = &job->pool;
    *mesh = (Mesh){.ambient = 3, .dimension = dimension};
    *sound = false;
    if (count == 0)
        return SURE_OK;
    Keyed *corners;
    TRY(ALLOCATE(pool, &corners, 3 * count));
    for (size_t i = 0; i < 3 * count; i++) {
        corners[i] = (Keyed){triangles[i / 3].at[i % 3], (Id)i};
        TRY(PUSH(pool, &mesh->triangles, NO_ID));
    }
    TRY(sure__sort_keyed(job, corners, 3 * count));
    for (size_t i = 0; i < 3 * count; i++) {
        if (i == 0 || corners[i].key != corners[i - 1].key)
            TRY(PUSH(pool, &mesh->vertices, (Id)corners[i].key));
        mesh->triangles.items[corners[i].id] = (Id)mesh->vertices.count - 1;
    }
    FREE(pool, corners);
    for (size_t t = 1; t <= count; t++)
        TRY(PUSH(pool, &mesh->face_ends, (Id)t));
    return sure__link_triangles(job, mesh, sound);
}

typedef struct {
    const Triangle *triangles;
    FaceList faces;
    Mesh mesh;
    Simplex *ghosts;
} SurfaceBuilding;

static void list_face(void *context, size_t t) {
    const SurfaceBuilding *building = context;
    memcpy(building->faces.corners.items + 3 * t, building->triangles[t].at, 3 * sizeof(Id));
    building->faces.ends.items[t] = 3 * (Id)(t + 1);
}

/* A ghost lists its facet backwards. */
static void make_ghost(void *context, size_t t) {
    const SurfaceBuilding *building = context;
    const Id *slots = building->mesh.triangles.items + 3 * t,
             *across = building->mesh.neighbors.items + 3 * t;
    building->ghosts[t] =
        (Simplex){{NO_ID, slots[2], slots[1], slots[0]}, {NO_ID, across[2], across[1], across[0]}};
}

sure_status sure__surface_of_triangles(Job *job, const Triangle *triangles, size_t count,
                                       size_t point_count, Triangulation *surface, bool *closed) {
    SurfaceBuilding building = {triangles, .faces = {.dimension = 3}};
    *surface = (Triangulation){.dimension = 3};
    TRY(RESERVE(&job->pool, &building.faces.corners, 3 * count));
    TRY(RESERVE(&job->pool, &building.faces.ends, count));
    building.faces.corners.count = 3 * count;
    building.faces.ends.count = count;
    for_each(job, count, GRAIN, list_face, &building);
    TRY(sure__mesh_build(job, &building.faces, 3, point_count, &building.mesh, closed));
    if (*closed) {
        TRY(RESERVE(&job->pool, &surface->simplices, count));
        surface->simplices.count = surface->facet_count = count;
        building.ghosts = surface->simplices.items;
        for_each(job, count, GRAIN, make_ghost, &building);
        surface->points = building.mesh.vertices;
        building.mesh.vertices = (Ids){0};
    }
    sure__mesh_release(job, &building.mesh);
    return SURE_OK;
}

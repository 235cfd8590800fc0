#include "derived/simplify/skeleton.h"

#include "base/parallel.h"

typedef struct {
    const Mesh *mesh;
    const size_t *points;
    const uint8_t *wanted;
    Skeleton *skeleton;
    bool fills; /* or else it counts */
} SkeletonBuild;

static inline Id point_in(const SkeletonBuild *build, size_t slot) {
    return (Id)(build->points ? build->points[slot] : slot);
}

static inline void add_edge(const SkeletonBuild *build, Id from, Id to) {
    Id point = point_in(build, from);
    if (build->wanted && !build->wanted[point])
        return;
    if (build->fills)
        neighbors_of(build->skeleton, point)[build->skeleton->around[point].count] =
            point_in(build, to);
    build->skeleton->around[point].count++;
}

static inline Id ring_slot(const Mesh *mesh, size_t i) {
    return mesh->dimension == 2 ? mesh_face_slot(mesh, 0, i) : (Id)i;
}

static void add_edges(const SkeletonBuild *build) {
    const Mesh *mesh = build->mesh;
    size_t count = mesh->vertices.count;
    for (size_t i = 0; mesh->dimension == 3 && i < mesh->triangles.count; i += 3)
        for (size_t k = 0; k < 3; k++)
            add_edge(build, mesh->triangles.items[i + k], mesh->triangles.items[i + (k + 1) % 3]);
    for (size_t i = 0, last = count - 1; mesh->dimension < 3 && i < count; last = i++) {
        add_edge(build, ring_slot(mesh, last), ring_slot(mesh, i));
        add_edge(build, ring_slot(mesh, i), ring_slot(mesh, last));
    }
}

sure_status sure__skeleton_start(Job *job, size_t points, Skeleton *skeleton) {
    *skeleton = (Skeleton){0};
    return ALLOCATE_FILLED_BY(job, &skeleton->around, points, 0);
}

sure_status sure__skeleton_link(Job *job, const Mesh *mesh, const size_t *points,
                                const uint8_t *wanted, Skeleton *skeleton) {
    SkeletonBuild build = {mesh, points, wanted, skeleton, false};
    for (size_t i = 0; i < skeleton->linked.count; i++)
        skeleton->around[skeleton->linked.items[i]].count = 0;
    skeleton->linked.count = 0;
    add_edges(&build);
    Id total = 0;
    for (size_t slot = 0; slot < mesh->vertices.count; slot++) {
        Id point = point_in(&build, slot);
        if (wanted && !wanted[point])
            continue;
        TRY(PUSH(&job->pool, &skeleton->linked, point));
        Id count = skeleton->around[point].count;
        skeleton->around[point] = (NeighborRange){total, 0};
        total += count;
    }
    TRY(RENEW(&job->pool, &skeleton->neighbors, (size_t)total + 1));
    skeleton->neighbors.count = total;
    build.fills = true;
    add_edges(&build);
    return SURE_OK;
}

#include "derived/simplify/flat_edges.h"

#include "base/collect.h"

/* A large hull's vertices lie all over memory, so a block of triangles fetches all it needs first.
 */
enum { BLOCK = 32, BLOCKS_PER_PIECE = 128 };

typedef struct {
    const Mesh *mesh;
    Vertices vertices;
    double tolerance;
} EdgeScan;

static sure_status scan_triangles(void *context, Job *own, size_t block, void *edges) {
    const EdgeScan *scan = context;
    const Id *triangles = scan->mesh->triangles.items, *neighbors = scan->mesh->neighbors.items;
    size_t first = block * BLOCK * 3,
           end = min_size(first + (size_t)BLOCK * 3, scan->mesh->triangles.count), count = 0;
    Id listed[3 * BLOCK] = {0}, across[3 * BLOCK];
    for (size_t edge = first; edge < end; edge++) {
        __builtin_prefetch(scan->vertices.coordinates + 3 * (size_t)triangles[edge]);
        listed[count] = (Id)edge;
        count += neighbors[edge] > edge / 3;
    }
    for (size_t i = 0; i < count; i++)
        __builtin_prefetch(triangles + 3 * (size_t)neighbors[listed[i]]);
    for (size_t i = 0; i < count; i++) {
        const Id *corners = triangles + (listed[i] - listed[i] % 3);
        across[i] = third_corner(triangles + 3 * (size_t)neighbors[listed[i]],
                                 corners[(listed[i] + 1) % 3], corners[(listed[i] + 2) % 3]);
        __builtin_prefetch(scan->vertices.coordinates + 3 * (size_t)across[i]);
    }
    for (size_t i = 0; i < count; i++) {
        const Id *corners = triangles + (listed[i] - listed[i] % 3);
        if (!is_clearly_solid(vertex_at(&scan->vertices, corners[0]),
                              vertex_at(&scan->vertices, corners[1]),
                              vertex_at(&scan->vertices, corners[2]),
                              vertex_at(&scan->vertices, across[i]), scan->tolerance))
            TRY(PUSH(&own->pool, (Ids *)edges, listed[i]));
    }
    return SURE_OK;
}

static sure_status scan_ring(void *context, Job *own, size_t block, void *slots) {
    const EdgeScan *scan = context;
    const Mesh *mesh = scan->mesh;
    size_t count = mesh->vertices.count, first = block * BLOCK;
    Vec3 before =
             vertex_at(&scan->vertices, mesh_face_slot(mesh, 0, (first > 0 ? first : count) - 1)),
         middle = vertex_at(&scan->vertices, mesh_face_slot(mesh, 0, first));
    for (size_t i = first; i < min_size(first + BLOCK, count); i++) {
        Vec3 after = vertex_at(&scan->vertices, mesh_face_slot(mesh, 0, i + 1 < count ? i + 1 : 0));
        if (!is_clearly_bent(before, middle, after, scan->tolerance))
            TRY(PUSH(&own->pool, (Ids *)slots, mesh_face_slot(mesh, 0, i)));
        before = middle, middle = after;
    }
    return SURE_OK;
}

sure_status sure__list_flat_edges(Job *job, const Mesh *mesh, int exponent, double tolerance,
                                  Ids *edges) {
    EdgeScan scan = {mesh, vertices_of(mesh, exponent), tolerance};
    bool is_solid = mesh->dimension == 3;
    size_t count = is_solid               ? mesh_facet_count(mesh)
                   : mesh->dimension == 2 ? mesh->vertices.count
                                          : 0;
    edges->count = 0;
    return COLLECT(job, piece_count(count, BLOCK), BLOCKS_PER_PIECE,
                   is_solid ? scan_triangles : scan_ring, &scan, edges, NULL);
}

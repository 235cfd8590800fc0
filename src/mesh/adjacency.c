/* Half-edges are sorted by their ends, which puts each next to its reverse.
 *
 * Half-edge 3t + i is the side of triangle t opposite its corner i. */
#include "mesh/mesh.h"

#include "base/parallel.h"
#include "base/radix_sort.h"

enum { GRAIN = 1 << 12 };

typedef struct {
    const Mesh *mesh;
    Keyed *edges; /* a key is odd if the half-edge runs downwards */
    bool is_faulty;
} Linking;

static void key_edges(void *context, size_t begin, size_t end) {
    Linking *linking = context;
    const Id *slots = linking->mesh->triangles.items;
    uint64_t count = linking->mesh->vertices.count;
    for (size_t edge = begin; edge < end; edge++) {
        Id tail = slots[edge % 3 == 2 ? edge - 2 : edge + 1],
           head = slots[edge % 3 == 0 ? edge + 2 : edge - 1];
        linking->edges[edge] = (Keyed){
            (min_size(tail, head) * count + max_size(tail, head)) << 1 | (tail > head), (Id)edge};
        if (tail == head)
            raise_flag(&linking->is_faulty);
    }
}

static void pair_edges(void *context, size_t begin, size_t end) {
    Linking *linking = context;
    const Mesh *mesh = linking->mesh;
    const Keyed *edges = linking->edges;
    for (size_t i = begin; i < end; i++) {
        size_t other = edges[i].key % 2 ? i - 1 : i + 1;
        bool is_paired = other < mesh->triangles.count && (edges[other].key ^ edges[i].key) == 1;
        mesh->neighbors.items[edges[i].id] = is_paired ? edges[other].id / 3 : NO_ID;
        if ((!is_paired && mesh->dimension != 2) || (i > 0 && edges[i - 1].key == edges[i].key))
            raise_flag(&linking->is_faulty);
    }
}

sure_status sure__link_triangles(Job *job, Mesh *mesh, bool *closed) {
    size_t count = mesh->triangles.count;
    Linking linking = {.mesh = mesh};
    TRY(ALLOCATE(&job->pool, &linking.edges, count));
    sure__parallel_for(job, count, GRAIN, key_edges, &linking);
    TRY(sure__sort_keyed(job, linking.edges, count));
    TRY(RESERVE(&job->pool, &mesh->neighbors, count));
    mesh->neighbors.count = count;
    sure__parallel_for(job, count, GRAIN, pair_edges, &linking);
    *closed = !linking.is_faulty;
    FREE(&job->pool, linking.edges);
    return SURE_OK;
}

#include "mesh/mesh.h"

#include "base/parallel.h"

enum { GRAIN = 1 << 12 };

typedef struct {
    const Mesh *mesh;
    const double *coordinates;
    const size_t *indices;
} Attaching;

static void attach_piece(void *context, size_t begin, size_t end) {
    const Attaching *attaching = context;
    const Mesh *mesh = attaching->mesh;
    size_t ambient = (size_t)mesh->ambient;
    for (size_t slot = begin; slot < end; slot++) {
        size_t point = mesh->vertices.items[slot];
        mesh->indices[slot] = attaching->indices ? attaching->indices[point] : point;
        for (size_t axis = 0; attaching->coordinates && axis < ambient; axis++)
            mesh->coordinates[slot * ambient + axis] =
                attaching->coordinates[point * ambient + axis];
    }
}

sure_status sure__mesh_attach(Job *job, Mesh *mesh, const double *coordinates,
                              const size_t *indices) {
    size_t count = mesh->vertices.count;
    TRY(ALLOCATE(&job->pool, &mesh->indices, count));
    if (coordinates)
        TRY(ALLOCATE(&job->pool, &mesh->coordinates, (size_t)mesh->ambient * count));
    sure__parallel_for(job, count, GRAIN, attach_piece, &(Attaching){mesh, coordinates, indices});
    return SURE_OK;
}

sure_status sure__mesh_reserve_vertices(Job *job, Mesh *mesh, size_t count) {
    mesh->vertices.count = count;
    TRY(ALLOCATE(&job->pool, &mesh->indices, count));
    return ALLOCATE(&job->pool, &mesh->coordinates, count * (size_t)mesh->ambient);
}

bool sure__mesh_read_facet(const Mesh *mesh, size_t facet, size_t *vertices) {
    if (facet >= mesh_facet_count(mesh))
        return false;
    for (int corner = 0; corner < mesh->ambient; corner++)
        vertices[corner] = mesh->indices[mesh_facet_slot(mesh, facet, corner)];
    return true;
}

bool sure__mesh_read_neighbors(const Mesh *mesh, size_t facet, size_t *neighbors) {
    size_t count = mesh_facet_count(mesh);
    if (facet >= count)
        return false;
    if (mesh->ambient == 2) {
        neighbors[0] = count > 1 ? (facet + 1) % count : SURE_NONE;
        neighbors[1] = count > 1 ? (facet + count - 1) % count : SURE_NONE;
        return true;
    }
    for (size_t side = 0; side < 3; side++) {
        Id neighbor = mesh->neighbors.items[3 * facet + side];
        neighbors[side] = neighbor == NO_ID ? SURE_NONE : neighbor;
    }
    return true;
}

void sure__mesh_move(Mesh *mesh, Pool *from, Pool *to) {
    MOVE(from, to, mesh->vertices.items, mesh->triangles.items, mesh->neighbors.items,
         mesh->face_ends.items, mesh->indices, mesh->coordinates);
}

void sure__mesh_release(Job *job, Mesh *mesh) {
    Pool doomed = {.allocator = job->pool.allocator};
    sure__mesh_move(mesh, &job->pool, &doomed);
    sure__pool_clear(&doomed);
    *mesh = (Mesh){0};
}

/* Welding equal points into nodes. Equal coordinates are how STL says that two corners are one, so
 * this is part of reading the surface, and asks the oracle nothing. */
#include "derived/verify/verifier.h"

#include "base/radix_sort.h"
#include "base/sort_keys.h"
#include "numeric/predicates.h"

static sure_status check_size(Job *job, const sure_surface *surface, size_t corners) {
    if (surface->vertex_count > MAX_POINTS / 2 || surface->face_count > MAX_POINTS ||
        corners > MAX_POINTS)
        return FAIL(job, SURE_ERROR_TOO_LARGE,
                    "a surface may have up to 2^28 vertices and 2^29 corners");
    if ((!surface->vertices && surface->vertex_count > 0) || (!surface->corners && corners > 0))
        return FAIL(job, SURE_ERROR_ARGUMENT, "the surface's vertices or corners are NULL");
    return SURE_OK;
}

/* Sets node_of to 0 for each vertex that counts, and to NO_ID for the others. */
static sure_status mark_used(Verifier *verifier) {
    Job *job = verifier->job;
    const sure_surface *surface = verifier->surface;
    TRY(check_size(job, surface, 0));
    TRY(ALLOCATE_FILLED(&job->pool, &verifier->node_of, surface->vertex_count,
                        surface->face_count > 0 ? 0xff : 0));
    for (size_t face = 0, corner = 0; face < surface->face_count; face++) {
        size_t end = corner + min_size(face_size(surface, face), MAX_POINTS + 1);
        TRY(check_size(job, surface, end));
        for (; corner < end; corner++) {
            if (surface->corners[corner] >= surface->vertex_count) {
                job->error.index = face;
                return FAIL(job, SURE_ERROR_ARGUMENT,
                            "face %zu names vertex %zu, but there are only %zu", face,
                            surface->corners[corner], surface->vertex_count);
            }
            verifier->node_of[surface->corners[corner]] = 0;
        }
    }
    return SURE_OK;
}

/* The surface's vertices come first, and then the hull's. */
static const double *coordinates_of(const Verifier *verifier, const Mesh *hull, Id id) {
    size_t vertices = verifier->surface->vertex_count;
    return id < vertices ? verifier->surface->vertices + id * (size_t)hull->ambient
                         : mesh_point(hull, id - (Id)vertices);
}

static sure_status sort_all(const Verifier *verifier, const Mesh *hull, Keyed *order,
                            size_t *count) {
    size_t vertices = verifier->surface->vertex_count;
    *count = 0;
    for (Id id = 0; id < vertices + hull->vertices.count; id++)
        if (id >= vertices || verifier->node_of[id] != NO_ID)
            order[(*count)++].id = id;
    for (int axis = hull->ambient; axis-- > 0;) {
        for (size_t i = 0; i < *count; i++) {
            double value = coordinates_of(verifier, hull, order[i].id)[axis];
            if (!isfinite(value)) {
                verifier->job->error.index = order[i].id;
                return FAIL(verifier->job, SURE_ERROR_NOT_FINITE,
                            "vertex %u of the surface is not finite", (unsigned)order[i].id);
            }
            order[i].key = ordered_bits(value);
        }
        TRY(sure__sort_keyed(verifier->job, order, *count));
    }
    return SURE_OK;
}

sure_status sure__weld(Verifier *verifier, const Mesh *hull) {
    Pool *pool = &verifier->job->pool;
    TRY(mark_used(verifier));
    size_t vertices = verifier->surface->vertex_count, ambient = (size_t)hull->ambient, count;
    Keyed *order;
    TRY(ALLOCATE(pool, &order, vertices + hull->vertices.count));
    TRY(sort_all(verifier, hull, order, &count));
    double *coordinates;
    TRY(ALLOCATE(pool, &coordinates, ambient * count));
    TRY(ALLOCATE(pool, &verifier->nodes, count));
    size_t nodes = 0;
    for (size_t i = 0; i < count; i++) {
        Id id = order[i].id;
        const double *point = coordinates_of(verifier, hull, id);
        if (i == 0 ||
            compare_points(coordinates + (nodes - 1) * ambient, point, hull->ambient) != 0) {
            memcpy(coordinates + nodes * ambient, point, ambient * sizeof *point);
            verifier->nodes[nodes++] = (Node){SURE_NONE, id < vertices ? id : SURE_NONE, false};
        }
        if (id < vertices)
            verifier->node_of[id] = (Id)nodes - 1;
        else
            verifier->nodes[nodes - 1].point = hull->indices[id - vertices];
    }
    verifier->cloud = (Cloud){coordinates, nodes, hull->ambient, NULL};
    FREE(pool, order);
    return SURE_OK;
}

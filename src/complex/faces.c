/* Simplices in one plane make a face. A point of the triangulation is a strict corner if no other
 * lies on all of its faces. */
#include "complex/faces.h"

#include "complex/pulling.h"

typedef struct {
    Job *job;
    int width;
    size_t most;
    Ids vertices, faces;
} Recutting;

static sure_status list_faces(Job *job, const Complex *complex, size_t count,
                              const uint8_t *is_flat, IdLists *faces) {
    Pool *pool = &job->pool;
    uint8_t *is_reached;
    Id *queue, *last_face;
    IdLists unsorted = {0}, faces_at = {0};
    TRY(ALLOCATE_FILLED(pool, &is_reached, complex->count, 0));
    TRY(ALLOCATE(pool, &queue, complex->count));
    TRY(ALLOCATE_FILLED(pool, &last_face, count, 0xff));
    for (Id seed = 0; seed < complex->count; seed++) {
        size_t size = !is_reached[seed];
        is_reached[queue[0] = seed] = 1;
        for (size_t i = 0; i < size * (size_t)complex->width; i++) {
            size_t side = queue[i / (size_t)complex->width] * (size_t)complex->width +
                          i % (size_t)complex->width;
            if (last_face[complex->vertices[side]] != seed)
                TRY(PUSH(pool, &unsorted.items, complex->vertices[side]));
            last_face[complex->vertices[side]] = seed;
            if (is_flat[side] && !is_reached[complex->neighbors[side]])
                is_reached[queue[size++] = complex->neighbors[side]] = 1;
        }
        if (size > 0)
            TRY(end_list(pool, &unsorted));
    }
    TRY(sure__invert_lists(pool, &unsorted, count, &faces_at));
    TRY(sure__invert_lists(pool, &faces_at, unsorted.ends.count, faces));
    FREE(pool, is_reached, queue, last_face);
    release_lists(pool, &unsorted);
    release_lists(pool, &faces_at);
    return SURE_OK;
}

static bool is_corner(const IdLists *faces, const IdLists *faces_at, Id point) {
    Span own = list_at(faces_at, point), least = {0, SIZE_MAX};
    for (size_t i = own.begin; i < end_of(own); i++)
        if (list_at(faces, faces_at->items.items[i]).count < least.count)
            least = list_at(faces, faces_at->items.items[i]);
    for (size_t k = least.begin; own.count > 0 && k < end_of(least); k++) {
        size_t i = own.begin;
        while (faces->items.items[k] != point && i < end_of(own) &&
               list_has(faces, faces_at->items.items[i], faces->items.items[k]))
            i++;
        if (i == end_of(own))
            return false;
    }
    return own.count > 0;
}

static sure_status keep_corners(Job *job, size_t count, IdLists *faces, uint8_t *is_vertex,
                                size_t *kept) {
    IdLists faces_at = {0};
    Id *slots;
    TRY(sure__invert_lists(&job->pool, faces, count, &faces_at));
    TRY(ALLOCATE(&job->pool, &slots, count));
    for (Id point = 0; point < count; point++) {
        slots[point] = (Id)*kept;
        *kept += is_vertex[point] = is_corner(faces, &faces_at, point);
    }
    faces->items.count = 0;
    for (size_t face = 0, i = 0; face < faces->ends.count; face++) {
        for (; i < faces->ends.items[face]; i++)
            if (is_vertex[faces->items.items[i]])
                faces->items.items[faces->items.count++] = slots[faces->items.items[i]];
        faces->ends.items[face] = (Id)faces->items.count;
    }
    FREE(&job->pool, slots);
    release_lists(&job->pool, &faces_at);
    return SURE_OK;
}

static sure_status take_simplex(void *context, const Id *vertices, Id face) {
    enum { SIMPLICES_PER_REPORT = 1 << 16 };
    Recutting *recutting = context;
    if (recutting->faces.count == recutting->most)
        return SURE_ERROR_FACETS;
    if ((recutting->faces.count + 1) % SIMPLICES_PER_REPORT == 0)
        TRY(sure__job_progress(recutting->job, "cut faces", recutting->faces.count, 0));
    for (int i = 0; i < recutting->width; i++)
        TRY(PUSH(&recutting->job->pool, &recutting->vertices, vertices[i]));
    return PUSH(&recutting->job->pool, &recutting->faces, face);
}

sure_status sure__make_canonical(Job *job, size_t count, const uint8_t *is_flat, size_t most,
                                 Complex *complex, uint8_t *is_vertex) {
    if (!is_flat) {
        memset(is_vertex, 1, count);
        return sure__sort_complex(job, count, NULL, complex);
    }
    Recutting recutting = {job, complex->width, .most = most};
    IdLists faces = {0};
    size_t kept = 0;
    TRY(list_faces(job, complex, count, is_flat, &faces));
    sure__complex_release(&job->pool, complex);
    TRY(keep_corners(job, count, &faces, is_vertex, &kept));
    TRY(sure__pull_boundary(&job->pool, complex->width, kept, &faces, false, take_simplex,
                            &recutting));
    release_lists(&job->pool, &faces);
    complex->count = recutting.faces.count;
    complex->vertices = recutting.vertices.items;
    TRY(ALLOCATE(&job->pool, &complex->neighbors, recutting.vertices.count));
    TRY(sure__link_simplices(job, complex));
    TRY(sure__sort_complex(job, kept, recutting.faces.items, complex));
    RELEASE(&job->pool, &recutting.faces);
    return SURE_OK;
}

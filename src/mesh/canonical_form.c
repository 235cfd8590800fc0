/* Canonical order: vertices ascend, a face starts at its lowest, and faces are sorted by their
 * first edge, which no two of them share. */
#include "mesh/mesh.h"

#include "base/radix_sort.h"
#include "base/segments.h"

enum { GRAIN = 1 << 12 };

typedef struct {
    const FaceList *face_list;
    Mesh *mesh;
    Id *slots;      /* for each point: at first itself if it is a corner, and then its slot */
    Keyed *order;   /* of the faces */
    size_t *starts; /* of their triangles, in that order */
    bool has_small_face;
} Canonical;

static void mark_corners(void *context, size_t begin, size_t end) {
    const Canonical *canonical = context;
    const Id *corners = canonical->face_list->corners.items;
    for (size_t i = begin; i < end; i++)
        __atomic_store_n(&canonical->slots[corners[i]], corners[i], __ATOMIC_RELAXED);
}

static void number_corners(void *context, size_t begin, size_t end) {
    const Canonical *canonical = context;
    for (size_t slot = begin; slot < end; slot++)
        canonical->slots[canonical->mesh->vertices.items[slot]] = (Id)slot;
}

static void rename_corners(void *context, size_t begin, size_t end) {
    const Canonical *canonical = context;
    Id *corners = canonical->face_list->corners.items;
    for (size_t i = begin; i < end; i++)
        corners[i] = canonical->slots[corners[i]];
}

/* Lists the distinct corners in ascending order, and turns the faces' points into slots. */
static sure_status list_vertices(Job *job, Canonical *canonical, size_t point_count) {
    size_t corners = canonical->face_list->corners.count;
    Ids *vertices = &canonical->mesh->vertices;
    TRY(ALLOCATE_FILLED_BY(job, &canonical->slots, point_count, 0xff));
    TRY(RESERVE(&job->pool, vertices, min_size(corners, point_count)));
    sure__parallel_for(job, corners, GRAIN, mark_corners, canonical);
    vertices->count = sure__compact(job, canonical->slots, point_count, vertices->items);
    sure__parallel_for(job, vertices->count, GRAIN, number_corners, canonical);
    sure__parallel_for(job, corners, GRAIN, rename_corners, canonical);
    FREE(&job->pool, canonical->slots);
    return SURE_OK;
}

/* One face of a list, read from its lowest corner. */
typedef struct {
    const Id *corners;
    size_t size, lowest;
} Face;

static Span corners_of(const FaceList *face_list, size_t face) {
    size_t start = face == 0 ? 0 : face_list->ends.items[face - 1];
    return (Span){start, face_list->ends.items[face] - start};
}

static Face face_of(const FaceList *face_list, size_t face) {
    Span corners = corners_of(face_list, face);
    Face result = {face_list->corners.items + corners.begin, corners.count, 0};
    for (size_t i = 1; i < result.size; i++)
        if (result.corners[i] < result.corners[result.lowest])
            result.lowest = i;
    return result;
}

static Id corner_of(const Face *face, size_t i) {
    size_t at = face->lowest + i;
    return face->corners[at < face->size ? at : at - face->size];
}

static void key_faces(void *context, size_t begin, size_t end) {
    const Canonical *canonical = context;
    for (size_t i = begin; i < end; i++) {
        Face face = face_of(canonical->face_list, i);
        canonical->order[i] =
            (Keyed){(uint64_t)corner_of(&face, 0) << 32 | corner_of(&face, 1), (Id)i};
    }
}

static size_t fan_size(const void *context, size_t i) {
    const Canonical *canonical = context;
    return corners_of(canonical->face_list, canonical->order[i].id).count - 2;
}

static void write_fans(void *context, size_t begin, size_t end) {
    const Canonical *canonical = context;
    for (size_t i = begin; i < end; i++) {
        Face face = face_of(canonical->face_list, canonical->order[i].id);
        Id *slots = canonical->mesh->triangles.items + 3 * canonical->starts[i];
        for (size_t corner = 2; corner < face.size; corner++) {
            *slots++ = corner_of(&face, 0);
            *slots++ = corner_of(&face, corner - 1);
            *slots++ = corner_of(&face, corner);
        }
        canonical->mesh->face_ends.items[i] = (Id)canonical->starts[i + 1];
    }
}

static sure_status cut_into_fans(Job *job, Canonical *canonical) {
    Mesh *mesh = canonical->mesh;
    size_t faces = canonical->face_list->ends.count;
    TRY(ALLOCATE(&job->pool, &canonical->order, faces));
    sure__parallel_for(job, faces, GRAIN, key_faces, canonical);
    TRY(sure__sort_keyed(job, canonical->order, faces));
    TRY(sure__lay_out_segments(job, faces, fan_size, canonical, &canonical->starts));
    TRY(RESERVE(&job->pool, &mesh->triangles, 3 * canonical->starts[faces]));
    TRY(RESERVE(&job->pool, &mesh->face_ends, faces));
    mesh->triangles.count = 3 * canonical->starts[faces];
    mesh->face_ends.count = faces;
    sure__parallel_for(job, faces, GRAIN, write_fans, canonical);
    FREE(&job->pool, canonical->order, canonical->starts);
    return SURE_OK;
}

static void look_for_small_faces(void *context, size_t begin, size_t end) {
    Canonical *canonical = context;
    for (size_t face = begin; face < end; face++)
        if (corners_of(canonical->face_list, face).count < 3)
            raise_flag(&canonical->has_small_face);
}

static bool has_enough_corners(const Job *job, const FaceList *face_list) {
    Canonical canonical = {.face_list = face_list};
    sure__parallel_for(job, face_list->ends.count, 4 * (size_t)GRAIN, look_for_small_faces,
                       &canonical);
    return !canonical.has_small_face &&
           (face_list->dimension < 0 || face_list->corners.count > (size_t)face_list->dimension);
}

static sure_status build_in_space(Job *job, FaceList *face_list, size_t point_count, Mesh *mesh,
                                  bool *closed) {
    Canonical canonical = {face_list, .mesh = mesh};
    TRY(list_vertices(job, &canonical, point_count));
    if (face_list->dimension < 2)
        return SURE_OK;
    if (face_list->dimension == 2)
        TRY(PUSH(&job->pool, &face_list->ends, (Id)face_list->corners.count));
    TRY(cut_into_fans(job, &canonical));
    sure__face_list_release(job, face_list);
    return sure__link_triangles(job, mesh, closed);
}

sure_status sure__mesh_build(Job *job, FaceList *face_list, int ambient, size_t point_count,
                             Mesh *mesh, bool *closed) {
    *mesh = (Mesh){.ambient = ambient, .dimension = face_list->dimension};
    *closed = has_enough_corners(job, face_list);
    if (ambient == 2) {
        mesh->vertices = face_list->corners;
        face_list->corners = (Ids){0};
    } else if (*closed) {
        TRY(build_in_space(job, face_list, point_count, mesh, closed));
    }
    sure__face_list_release(job, face_list);
    return SURE_OK;
}

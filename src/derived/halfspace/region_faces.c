/* A region's faces, and its volume. The faces round a vertex of the dual hull are the corners round
 * a face of the region, in the same turn. So they close up even where corners round to the same
 * doubles. */
#include "derived/halfspace/halfspace.h"

#include "derived/simplify/vertices.h"

/* Adds a cycle of corners, in which NO_ID is a gap. It starts after that, or else at the lowest. */
static sure_status add_face(Pool *pool, const Ids *cycle, Region *region) {
    size_t first = 0, count = cycle->count;
    bool is_open = false;
    for (size_t i = 0; i < count && !is_open; i++) {
        is_open = cycle->items[i] != NO_ID && cycle->items[(i + count - 1) % count] == NO_ID;
        first = is_open || cycle->items[i] < cycle->items[first] ? i : first;
    }
    for (size_t i = 0; i < count; i++)
        if (cycle->items[(first + i) % count] != NO_ID)
            TRY(PUSH(pool, &region->face_corners, cycle->items[(first + i) % count]));
    return PUSH(pool, &region->face_ends, region->face_corners.count);
}

static size_t place_of(const Mesh *dual, Id triangle, Id slot) {
    const Id *slots = dual->triangles.items + 3 * (size_t)triangle;
    return slots[0] == slot ? 0 : slots[1] == slot ? 1 : 2;
}

static sure_status list_solid_faces(Pool *pool, const Mesh *dual, const Ids *rows,
                                    const Id *corner_of, Region *region) {
    Id *face_of, *starts;
    Ids cycle = {0};
    TRY(ALLOCATE(pool, &face_of, mesh_facet_count(dual)));
    TRY(ALLOCATE(pool, &starts, dual->vertices.count));
    for (Id triangle = 0, face = 0; triangle < mesh_facet_count(dual); triangle++) {
        face += triangle == dual->face_ends.items[face];
        face_of[triangle] = face;
        for (int i = 0; i < 3; i++)
            starts[mesh_facet_slot(dual, triangle, i)] = triangle;
    }
    for (Id slot = 0; slot < dual->vertices.count; slot++) {
        Id triangle = starts[slot];
        cycle.count = 0;
        do {
            Id next = dual->neighbors
                          .items[3 * (size_t)triangle + (place_of(dual, triangle, slot) + 1) % 3];
            if (face_of[next] != face_of[triangle])
                TRY(PUSH(pool, &cycle, corner_of[face_of[next]]));
            triangle = next;
        } while (triangle != starts[slot]);
        if (rows->items[dual->vertices.items[slot]] != 0) /* the plane at infinity */
            TRY(add_face(pool, &cycle, region));
    }
    FREE(pool, face_of, starts, cycle.items);
    return SURE_OK;
}

sure_status sure__list_region_faces(Job *job, const Mesh *dual, const Ids *rows,
                                    const Id *corner_of, Region *region) {
    if (dual->dimension == 3)
        return list_solid_faces(&job->pool, dual, rows, corner_of, region);
    size_t faces =
        region->dimension == 3 ? dual->vertices.count : 0; /* it holds lines, so they are empty */
    for (size_t slot = 0; slot < faces; slot++)
        if (rows->items[dual->vertices.items[slot]] != 0)
            TRY(PUSH(&job->pool, &region->face_ends, 0));
    if (dual->dimension < 2 || region->dimension != 2)
        return SURE_OK;
    return add_face(&job->pool, &(Ids){(Id *)corner_of, .count = dual->vertices.count}, region);
}

/* Cones from the first corner, in a unit in which no product leaves the range. */
double sure__region_volume(const Region *region, int ambient) {
    double magnitude = magnitude_of(region->corners.items, region->corners.count), sum = 0;
    if (region->dimension < ambient)
        return 0;
    if (region->rays.count > 0 || isinf(magnitude))
        return HUGE_VAL;
    Vertices corners = {region->corners.items, region->ends.count, ambient, unit_for(magnitude)};
    for (size_t face = 0; face < region->face_ends.count; face++) {
        Span span = stretch_at(&region->face_ends, face);
        const size_t *ring = region->face_corners.items + span.begin;
        for (size_t i = 2; i < span.count; i++) {
            Vec3 apex = vertex_at(&corners, ring[0]),
                 normal = vec3_cross(vec3_sub(vertex_at(&corners, ring[i - 1]), apex),
                                     vec3_sub(vertex_at(&corners, ring[i]), apex));
            sum +=
                ambient == 2 ? normal.z : vec3_dot(normal, vec3_sub(apex, vertex_at(&corners, 0)));
        }
    }
    return ldexp(fmax(sum, 0) / (ambient == 2 ? 2 : 6), ambient * corners.exponent);
}

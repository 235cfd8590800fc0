#include "derived/simplify/reduce.h"

#include "derived/simplify/flat_edges.h"
#include "derived/simplify/thinning.h"

static size_t kept_count(const Subset *subset) {
    size_t count = 0;
    for (size_t point = 0; point < subset->vertices.count; point++)
        count += subset->kept[point];
    return count;
}

/* Closes the gaps that the unkept ones of some ascending slots leave in a ring. */
static void cut_from_ring(Mesh *ring, const Ids *slots, const uint8_t *kept) {
    size_t count = 0, begin = 0;
    for (size_t i = 0; i <= slots->count; i++) {
        if (i < slots->count && kept[i])
            continue;
        size_t end = i < slots->count ? slots->items[i] : ring->vertices.count;
        memmove(ring->indices + count, ring->indices + begin, (end - begin) * sizeof(size_t));
        memmove(ring->coordinates + 2 * count, ring->coordinates + 2 * begin,
                2 * (end - begin) * sizeof(double));
        count += end - begin;
        begin = end + 1;
    }
    ring->vertices.count = count;
}

/* A ring in the plane whose first corner is not flat. Its flat corners and their neighbours make a
 * smaller one, from which the same corners can go. */
static sure_status decimate_ring(Job *job, Limits limits, Mesh *ring, const Ids *flat,
                                 double *distance) {
    Ids slots = {0}, part_flat = {0};
    Mesh part = {.ambient = 2, .dimension = 2};
    Subset subset;
    TRY(PUSH(&job->pool, &slots, 0));
    for (const Id *slot = flat->items; slot < flat->items + flat->count; slot++) {
        for (Id near = *slot - 1; near <= *slot + 1 && near < ring->vertices.count; near++)
            if (near > slots.items[slots.count - 1])
                TRY(PUSH(&job->pool, &slots, near));
        TRY(PUSH(&job->pool, &part_flat, (Id)slots.count - 1 - (*slot + 1 < ring->vertices.count)));
    }
    TRY(sure__mesh_reserve_vertices(job, &part, slots.count));
    for (size_t i = 0; i < slots.count; i++)
        memcpy(part.coordinates + 2 * i, mesh_point(ring, slots.items[i]), 2 * sizeof(double));
    TRY(sure__subset_start(job, &part, limits.exponent, &subset));
    TRY(sure__decimate(&subset, &part_flat, limits.tolerance));
    *distance = sure__subset_distance(&subset);
    cut_from_ring(ring, &slots, subset.kept);
    sure__subset_release(&subset);
    sure__mesh_release(job, &part);
    FREE(&job->pool, slots.items, part_flat.items);
    return SURE_OK;
}

sure_status sure__reduce(Job *job, Limits limits, Mesh *mesh, double *distance, Ids *flat_edges) {
    size_t count = mesh->vertices.count;
    double tolerance =
        limits.tolerance == 0 && count > limits.most ? limits.rounding : limits.tolerance;
    *distance = 0;
    if (tolerance > 0)
        TRY(sure__list_flat_edges(job, mesh, limits.exponent, tolerance, flat_edges));
    if (flat_edges->count == 0 && count <= limits.most)
        return SURE_OK;
    if (mesh->ambient == 2 && mesh->dimension == 2 && count <= limits.most &&
        flat_edges->items[0] > 0 && 4 * flat_edges->count < count)
        return decimate_ring(job, limits, mesh, flat_edges, distance);
    Subset subset;
    TRY(sure__subset_start(job, mesh, limits.exponent, &subset));
    TRY(sure__decimate(&subset, flat_edges, tolerance));
    if (count > limits.most && kept_count(&subset) > limits.most)
        TRY(sure__spend_vertices(&subset, limits.most));
    *distance = sure__subset_distance(&subset);
    TRY(sure__take_subset(&subset, mesh));
    sure__subset_release(&subset);
    return limits.tolerance > 0 && mesh->vertices.count < count && mesh->dimension == 3
               ? sure__list_flat_edges(job, mesh, limits.exponent, tolerance, flat_edges)
               : SURE_OK;
}

#include "polytope/finish.h"

#include "base/parallel.h"
#include "base/radix_sort.h"
#include "complex/faces.h"

enum { GRAIN = 1 << 10 };

static size_t hash_of_site(const Boundary *boundary, size_t site) {
    Random hash = {0};
    for (int axis = 0; axis < boundary->dim; axis++)
        hash.state =
            random_bits(&hash) ^ bits_of(site_at(boundary->dim, boundary, site)[axis] + 0.0);
    return (size_t)random_bits(&hash);
}

/* Gives each site with a mark the lowest index of those equal to it. */
static sure_status take_lowest_indices(Boundary *boundary, const uint8_t *marks, size_t marked) {
    size_t mask = ((size_t)2 << bit_length(marked)) - 1, *indices = boundary->indices.items;
    Id *table;
    if (marked == boundary->indices.count)
        return SURE_OK;
    TRY(ALLOCATE_FILLED(&boundary->job->pool, &table, mask + 1, 0xff));
    for (int mark = 1; mark >= 0; mark--) {
        for (Id site = 0; site < boundary->indices.count; site++) {
            if (marks[site] != mark)
                continue;
            size_t place = hash_of_site(boundary, site) & mask;
            for (; table[place] != NO_ID; place = (place + 1) & mask)
                if (!mark && indices[site] < indices[table[place]] &&
                    sure__are_equal_points(arena_reset(&boundary->arena), boundary->space,
                                           indices[site], indices[table[place]]))
                    indices[table[place]] = indices[site];
            table[place] = mark ? site : NO_ID;
        }
    }
    FREE(&boundary->job->pool, table);
    return boundary->arena.status;
}

typedef struct {
    Boundary *boundary;
    Ids facets;  /* those that are not free */
    Id *numbers; /* of all facets among those */
    Id *slots;   /* for each site */
    uint8_t *is_flat;
    bool has_flat;
    Complex *complex;
} FacetCopying;

/* Each ridge is tested from its lower facet, and then told to the other. */
ALWAYS_INLINE int bend_at(int dim, const Boundary *boundary, Id facet, int side, Arena *arena) {
    const Id *vertices = vertices_of_facet(dim, boundary, facet);
    TestPoint apex = probe_of(boundary, fields_of(dim, boundary, vertices[dim + side])[XOR_FIELD] ^
                                            vertices[2 * dim + XOR_FIELD] ^ vertices[side]);
    return side_of_facet(dim, boundary, facet, &apex, arena);
}

ALWAYS_INLINE void copy_facets(int dim, FacetCopying *extraction, size_t begin, size_t end) {
    for (size_t i = begin; i < end; i++) {
        Id facet = extraction->facets.items[i];
        const Id *vertices = vertices_of_facet(dim, extraction->boundary, facet);
        for (int side = 0; side < dim; side++) {
            int bend = !extraction->boundary->has_tie || vertices[dim + side] < facet
                           ? -1
                           : bend_at(dim, extraction->boundary, facet, side, NULL);
            simplex_at(extraction->complex, i)[side] = extraction->slots[vertices[side]];
            neighbors_at(extraction->complex, i)[side] = extraction->numbers[vertices[dim + side]];
            extraction->is_flat[i * (size_t)dim + (size_t)side] =
                bend == UNSURE ? UNSURE : bend == 0;
            if (bend >= 0)
                raise_flag(&extraction->has_flat);
        }
    }
}

static void copy_piece(void *context, size_t begin, size_t end) {
    FacetCopying *extraction = context;
    IN_DIMENSION(extraction->boundary->dim, copy_facets, extraction, begin, end);
}

static sure_status settle_flat_sides(FacetCopying *extraction) {
    Boundary *boundary = extraction->boundary;
    const Complex *complex = extraction->complex;
    size_t dim = (size_t)boundary->dim;
    extraction->has_flat = false;
    for (size_t side = 0; side < complex->count * dim; side++) {
        uint8_t *is_flat = &extraction->is_flat[side];
        if ((side + 1) % (dim * GRAIN * 8) == 0)
            TRY(sure__job_progress(boundary->job, "faces", side / dim, complex->count));
        if (*is_flat == UNSURE)
            *is_flat = bend_at((int)dim, boundary, extraction->facets.items[side / dim],
                               (int)(side % dim), &boundary->arena) == 0;
        if (*is_flat)
            extraction->is_flat[complex->neighbors[side] * dim +
                                (size_t)place_among((int)dim,
                                                    neighbors_at(complex, complex->neighbors[side]),
                                                    (Id)(side / dim))] = 1;
        extraction->has_flat |= *is_flat;
    }
    return boundary->arena.status;
}

static sure_status number_vertices(FacetCopying *extraction, Polytope *polytope) {
    Boundary *boundary = extraction->boundary;
    Pool *pool = &boundary->job->pool;
    uint8_t *is_used;
    KeyedArray order = {0};
    TRY(ALLOCATE_FILLED(pool, &is_used, boundary->indices.count, 0));
    for (size_t i = 0; i < extraction->facets.count; i++)
        for (int k = 0; k < boundary->dim; k++)
            is_used[vertices_of_facet(boundary->dim, boundary, extraction->facets.items[i])[k]] = 1;
    for (Id site = 0; site < boundary->indices.count; site++)
        if (is_used[site])
            TRY(PUSH(pool, &order, (Keyed){0, site}));
    TRY(take_lowest_indices(boundary, is_used, order.count));
    for (size_t i = 0; i < order.count; i++)
        order.items[i].key = boundary->indices.items[order.items[i].id];
    TRY(sure__sort_keyed(boundary->job, order.items, order.count));
    TRY(ALLOCATE(pool, &extraction->slots, boundary->indices.count));
    TRY(ALLOCATE(pool, &polytope->indices, polytope->vertex_count = order.count));
    for (Id slot = 0; slot < order.count; slot++) {
        extraction->slots[order.items[slot].id] = slot;
        polytope->indices[slot] = (size_t)order.items[slot].key;
    }
    FREE(pool, is_used, order.items);
    return SURE_OK;
}

/* Some vertex is off the first facet's plane, and so under it. */
static sure_status turn_outwards(Job *job, const Embedding *space, const Polytope *polytope) {
    Arena arena = {.pool = &job->pool};
    size_t indices[MOST_ENTRIES];
    int sign = 0;
    for (int i = 0; i < space->dim; i++)
        indices[i] = polytope->indices[polytope->boundary.vertices[i]];
    for (size_t slot = polytope->vertex_count; slot-- > 0 && sign == 0;) {
        indices[space->dim] = polytope->indices[slot];
        sign = sure__orientation(&arena, space, indices);
    }
    if (sign > 0)
        sure__turn_over(&polytope->boundary);
    sure__arena_release(&arena);
    return arena.status;
}

sure_status sure__extract_polytope(Boundary *boundary, Polytope *polytope) {
    Job *job = boundary->job;
    FacetCopying extraction = {boundary, .complex = &polytope->boundary};
    uint8_t *is_vertex;
    TRY(ALLOCATE(&job->pool, &extraction.numbers, boundary->count));
    for (Id facet = 0; facet < boundary->count; facet++) {
        extraction.numbers[facet] = (Id)extraction.facets.count;
        if (!is_free_facet(boundary, facet))
            TRY(PUSH(&job->pool, &extraction.facets, facet));
    }
    TRY(number_vertices(&extraction, polytope));
    TRY(sure__complex_reserve(&job->pool, boundary->dim, extraction.facets.count,
                              &polytope->boundary));
    TRY(ALLOCATE(&job->pool, &extraction.is_flat, extraction.facets.count * (size_t)boundary->dim));
    sure__parallel_for(job, extraction.facets.count, GRAIN, copy_piece, &extraction);
    if (extraction.has_flat)
        TRY(settle_flat_sides(&extraction));
    FREE(&job->pool, extraction.facets.items, extraction.numbers, extraction.slots);
    sure__boundary_release(boundary);
    size_t count = polytope->vertex_count;
    TRY(ALLOCATE(&job->pool, &is_vertex, count));
    sure_status status =
        sure__make_canonical(job, count, extraction.has_flat ? extraction.is_flat : NULL,
                             sure__facet_limit(job), &polytope->boundary, is_vertex);
    TRY(status == SURE_ERROR_FACETS ? sure__refuse_facets(job) : status);
    polytope->vertex_count = 0;
    for (size_t i = 0; i < count; i++)
        if (is_vertex[i])
            polytope->indices[polytope->vertex_count++] = polytope->indices[i];
    FREE(&job->pool, is_vertex, extraction.is_flat);
    return extraction.has_flat ? turn_outwards(job, boundary->space, polytope) : SURE_OK;
}

/* Seen from an interior vector, the rows are points. Those that are needed are the vertices of
 * their hull, and each of its faces is an edge of the cone: a corner of the region, or a ray. If
 * the hull is flat, the region holds whole lines. */
#include "derived/halfspace/cone.h"

#include "base/collect.h"
#include "complex/id_lists.h"
#include "polytope/find_polytope.h"

enum { GRAIN = 16, FACES_PER_REPORT = 1 << 12 };

/* A corner or a ray, padded with zeros so that all compare alike. */
typedef struct {
    double at[MOST_AXES];
    Id face;
    bool is_ray;
} ConeGenerator;

typedef ARRAY(ConeGenerator) Generators;

typedef struct {
    RowCone *cone;
    const ConeInterior *interior;
    Ids rows; /* of the dual points */
    Polytope hull;
    NullSpace fixed; /* of the equations, and of the lines that the region holds */
    Generators generators;
    size_t first;
    Id *corner_of; /* each face, or NO_ID */
} Duality;

/* The first entry is the interior's depth in the row. It takes the place of one that follows from
 * the rest. */
static sure_status hull_duals(Duality *duality) {
    RowCone *cone = duality->cone;
    Job *job = cone->job;
    const ConeInterior *interior = duality->interior;
    ARRAY(Dyadic) vectors = {0};
    int size = cone->size, dropped = 0;
    while (dropped + 1 < size &&
           (is_pivot(&interior->equations, dropped) || interior->point[dropped].size == 0))
        dropped++;
    for (Id row = 0; row < cone_row_count(cone); row++) {
        Dyadic depth = dyadic_negated(
            sure__dyadic_dot(&cone->arena, cone_row(cone, row), interior->point, size));
        if (depth.size == 0)
            continue;
        TRY(PUSH(&job->pool, &duality->rows, row));
        TRY(PUSH(&job->pool, &vectors, depth));
        for (int i = 0; i < size; i++)
            if (i != dropped && !is_pivot(&interior->equations, i))
                TRY(PUSH(&job->pool, &vectors,
                         sure__dyadic_dot(&cone->arena, interior->equations.rows[i],
                                          cone_row(cone, row), size)));
    }
    Embedding space;
    TRY(cone->arena.status);
    TRY(sure__embed_vectors(job, vectors.items, duality->rows.count,
                            size - interior->equations.rank - 1, &space));
    TRY(sure__find_polytope(job, &space, &duality->hull));
    FREE(&job->pool, vectors.items, space.array.data);
    return SURE_OK;
}

static Id row_at(const Duality *duality, size_t slot) {
    return duality->rows.items[duality->hull.indices[slot]];
}

/* A ray's largest entry is 1 or -1. */
static ConeGenerator generator_of(Arena *arena, const Dyadic *vector, int size, int sign, Id face) {
    ConeGenerator made = {.face = face, .is_ray = vector[0].size == 0};
    Dyadic unit = dyadic_abs(vector[0]);
    for (int i = 1; i < size && made.is_ray; i++)
        if (dyadic_sign(dyadic_difference(arena, dyadic_abs(vector[i]), unit)) > 0)
            unit = dyadic_abs(vector[i]);
    for (int i = 1; i < size; i++)
        made.at[i - 1] =
            sure__dyadic_quotient(arena, vector[i], sign < 0 ? dyadic_negated(unit) : unit);
    return made;
}

static sure_status find_lines(Duality *duality) {
    RowCone *cone = duality->cone;
    NullSpace lines = duality->fixed = duality->interior->equations;
    int rank = lines.rank + duality->hull.dimension + 1;
    for (size_t slot = 0;
         rank < cone->size && slot < duality->hull.vertex_count && lines.rank < rank; slot++)
        (void)sure__null_space_add(&cone->arena, &lines, cone_row(cone, row_at(duality, slot)));
    for (int column = 0; rank < cone->size && column < cone->size; column++) {
        for (int sign = -1; sign <= 1 && !is_pivot(&lines, column); sign += 2) {
            TRY(PUSH(&cone->job->pool, &duality->generators,
                     generator_of(&cone->arena, lines.rows[column], cone->size, sign, NO_ID)));
            (void)sure__null_space_add(&cone->arena, &duality->fixed, lines.rows[column]);
        }
    }
    return cone->arena.status;
}

/* A vertex of the hull that is off the face tells which way the edge runs. */
static sure_status solve_face(void *context, Job *own, size_t item, void *generators) {
    const Duality *duality = context;
    const RowCone *cone = duality->cone;
    const Complex *boundary = &duality->hull.boundary;
    size_t face = duality->first + item;
    Arena arena = {.pool = &own->pool};
    NullSpace span = duality->fixed;
    Dyadic vector[MOST_ENTRIES];
    for (int i = 0; i < duality->hull.dimension; i++)
        (void)sure__null_space_add(
            &arena, &span,
            cone_row(cone,
                     row_at(duality, simplex_at(boundary, simplices_of(boundary, face).begin)[i])));
    sure__cofactors(&span, vector);
    int sign = dyadic_sign(vector[0]);
    for (size_t slot = 0; sign == 0 && slot < duality->hull.vertex_count; slot++)
        sign = -dyadic_sign(
            sure__dyadic_dot(&arena, cone_row(cone, row_at(duality, slot)), vector, cone->size));
    ConeGenerator made = generator_of(&arena, vector, cone->size, sign, (Id)face);
    sure__arena_release(&arena);
    TRY(arena.status);
    bool has_lines = duality->fixed.rank > duality->interior->equations.rank;
    return has_lines && !made.is_ray ? SURE_OK : PUSH(&own->pool, (Generators *)generators, made);
}

static int compare_generators(const void *a, const void *b) {
    const ConeGenerator *left = a, *right = b;
    int order = compare_points(left->at, right->at, MOST_AXES);
    return order != 0 ? order : (left->face > right->face) - (left->face < right->face);
}

static sure_status add_generator(Duality *duality, const ConeGenerator *generator, Ids *slots,
                                 Region *region) {
    Pool *pool = &duality->cone->job->pool;
    const Complex *boundary = &duality->hull.boundary;
    const Ids *binding = &duality->interior->binding;
    for (int axis = 0; axis + 1 < duality->cone->size; axis++)
        TRY(PUSH(pool, generator->is_ray ? &region->rays : &region->corners, generator->at[axis]));
    if (generator->is_ray)
        return SURE_OK;
    size_t first = region->meeting.count;
    duality->corner_of[generator->face] = (Id)region->ends.count;
    slots->count = 0;
    if (boundary->count > 0)
        TRY(sure__list_vertices(pool, boundary, simplices_of(boundary, generator->face), slots));
    for (size_t i = 0; i < slots->count + binding->count; i++)
        TRY(PUSH(pool, &region->meeting,
                 (size_t)(i < slots->count ? row_at(duality, slots->items[i])
                                           : binding->items[i - slots->count]) -
                     1));
    if (binding->count > 0)
        qsort(region->meeting.items + first, region->meeting.count - first, sizeof(size_t),
              compare_sizes);
    return PUSH(pool, &region->ends, region->meeting.count);
}

static sure_status list_generators(Duality *duality, Region *region) {
    Job *job = duality->cone->job;
    size_t faces = max_size(face_count_of(&duality->hull.boundary), 1);
    Generators *generators = &duality->generators;
    Ids slots = {0};
    TRY(find_lines(duality));
    for (; duality->first < faces; duality->first += FACES_PER_REPORT) {
        TRY(sure__job_progress(job, "corners", duality->first, faces));
        TRY(COLLECT(job, min_size(FACES_PER_REPORT, faces - duality->first), GRAIN, solve_face,
                    duality, generators, NULL));
    }
    if (generators->count > 1)
        qsort(generators->items, generators->count, sizeof(ConeGenerator), compare_generators);
    TRY(ALLOCATE_FILLED(&job->pool, &duality->corner_of, faces, 0xff));
    for (size_t i = 0; i < generators->count; i++)
        TRY(add_generator(duality, &generators->items[i], &slots, region));
    FREE(&job->pool, slots.items, generators->items);
    return SURE_OK;
}

/* The corners round a polygon, or round a vertex of the dual solid, from after the rays if there
 * are any. */
static sure_status add_ring(const Duality *duality, const Id *corners, Id simplex, int place,
                            Region *region) {
    const Complex *boundary = &duality->hull.boundary;
    Pool *pool = &duality->cone->job->pool;
    const Id *vertices = simplex_at(boundary, simplex);
    bool is_solid = boundary->width == 3;
    Id behind = vertices[is_solid ? (place + 1) % 3 : 1],
       ahead = vertices[is_solid ? (place + 2) % 3 : 0], at = simplex, last;
    do {
        last = corners[at];
        at = sure__turn_round(boundary, at, &behind, &ahead);
    } while (at != simplex && !(last == NO_ID && corners[at] != NO_ID));
    size_t first = region->face_corners.count;
    for (Id start = at; corners[at] != NO_ID;) {
        if (region->face_corners.count == first ||
            (corners[at] != last && corners[at] != corners[start]))
            TRY(PUSH(pool, &region->face_corners, (size_t)(last = corners[at])));
        if ((at = sure__turn_round(boundary, at, &behind, &ahead)) == start)
            break;
    }
    return PUSH(pool, &region->face_ends, region->face_corners.count);
}

static sure_status list_rings(const Duality *duality, Region *region) {
    const Complex *boundary = &duality->hull.boundary;
    Pool *pool = &duality->cone->job->pool;
    Id *corners, *sides; /* of each simplex; and for each slot, a place where it is */
    TRY(ALLOCATE(pool, &corners, boundary->count));
    TRY(ALLOCATE_FILLED(pool, &sides, duality->hull.vertex_count, 0));
    for (size_t face = 0; face < face_count_of(boundary); face++)
        for (size_t i = simplices_of(boundary, face).begin;
             i < end_of(simplices_of(boundary, face)); i++)
            corners[i] = duality->corner_of[face];
    for (Id i = 0; i < boundary->count * (size_t)boundary->width; i++)
        sides[boundary->vertices[i]] = i;
    for (size_t slot = 0; slot < (boundary->width == 3 ? duality->hull.vertex_count : 1); slot++)
        if (boundary->width == 2 || row_at(duality, slot) > 0)
            TRY(add_ring(duality, corners, sides[slot] / (Id)boundary->width, (int)sides[slot] % 3,
                         region));
    FREE(pool, corners, sides);
    return SURE_OK;
}

/* The corners on each halfspace that is needed. */
static sure_status list_corner_sets(Pool *pool, const uint8_t *is_needed, size_t count,
                                    Region *region) {
    IdLists meeting = {0}, faces = {0};
    for (size_t corner = 0, i = 0; corner < region->ends.count; corner++) {
        for (; i < region->ends.items[corner]; i++)
            TRY(PUSH(pool, &meeting.items, (Id)region->meeting.items[i] + 1));
        TRY(end_list(pool, &meeting));
    }
    TRY(sure__invert_lists(pool, &meeting, count, &faces));
    for (size_t row = 1; row < count; row++) {
        for (size_t i = list_at(&faces, row).begin; i < faces.ends.items[row]; i++)
            TRY(PUSH(pool, &region->face_corners, faces.items.items[i]));
        if (is_needed[row])
            TRY(PUSH(pool, &region->face_ends, region->face_corners.count));
    }
    release_lists(pool, &meeting);
    release_lists(pool, &faces);
    return SURE_OK;
}

sure_status sure__describe_cone(RowCone *cone, ConeInterior *interior, Region *region) {
    Pool *pool = &cone->job->pool;
    Duality duality = {cone, .interior = interior};
    Ids needed = {0};
    uint8_t *is_needed;
    *region =
        (Region){.dimension = interior->is_empty ? -1 : cone->size - 1 - interior->equations.rank};
    if (!interior->is_empty)
        TRY(hull_duals(&duality));
    for (size_t slot = 0; slot < duality.hull.vertex_count; slot++)
        TRY(PUSH(pool, &needed, row_at(&duality, slot)));
    TRY(sure__thin_binding_rows(cone, &needed, interior));
    TRY(ALLOCATE_FILLED(pool, &is_needed, cone_row_count(cone), 0));
    for (size_t i = 0; i < needed.count + interior->binding.count; i++)
        is_needed[i < needed.count ? needed.items[i] : interior->binding.items[i - needed.count]] =
            1;
    for (size_t row = 1; row < cone_row_count(cone); row++)
        if (!is_needed[row])
            TRY(PUSH(pool, &region->redundant, row - 1));
    if (!interior->is_empty) {
        TRY(list_generators(&duality, region));
        TRY(cone->size <= 4 && duality.hull.dimension == cone->size - 1
                ? list_rings(&duality, region)
                : list_corner_sets(pool, is_needed, cone_row_count(cone), region));
    }
    FREE(pool, needed.items, is_needed, duality.rows.items, duality.corner_of,
         interior->binding.items);
    sure__polytope_release(pool, &duality.hull);
    return SURE_OK;
}

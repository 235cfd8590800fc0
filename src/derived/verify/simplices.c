/* The hull of the surface's vertices must be that of the points. If each simplex lies in a face of
 * it, all are turned alike, and their sides cancel, then they cover its boundary a whole number of
 * times, which their area tells. */
#include "derived/verify/simplices.h"

#include "base/radix_sort.h"
#include "base/sort_keys.h"
#include "derived/simplify/polytope_steps.h"
#include "derived/simplify/polytope_within.h"
#include "polytope/distance.h"
#include "polytope/find_polytope.h"
#include "polytope/simplex_measures.h"

#include <stdio.h>

enum { FACES_PER_REPORT = 1 << 12 };

typedef struct {
    Job *job;
    const sure_surface *surface;
    sure_witness *witness;
    size_t dim;
    double tolerance;
    Doubles nodes; /* the distinct vertices that count */
    Sizes vertex_of;
    Id *simplices; /* of nodes */
    Embedding space;
    Polytope own;
    IdLists faces_at; /* each node: the faces of its own hull that it is on */
    Arena arena;
} SimplexCheck;

static sure_status mark_vertices(const SimplexCheck *check, Id *node_of) {
    const sure_surface *surface = check->surface;
    for (size_t i = 0; i < surface->face_count * check->dim; i++) {
        size_t face = i / check->dim;
        if ((surface->face_sizes && surface->face_sizes[face] != check->dim) ||
            surface->corners[i] >= surface->vertex_count) {
            check->job->error.index = face;
            return FAIL(check->job, SURE_ERROR_ARGUMENT,
                        "face %zu must be a simplex: %zu of the %zu vertices", face, check->dim,
                        surface->vertex_count);
        }
        node_of[surface->corners[i]] = 0;
    }
    return SURE_OK;
}

static sure_status weld_vertices(SimplexCheck *check) {
    Job *job = check->job;
    const sure_surface *surface = check->surface;
    size_t dim = check->dim;
    KeyedArray order = {0};
    Id *node_of;
    TRY(ALLOCATE_FILLED(&job->pool, &node_of, surface->vertex_count,
                        surface->face_count > 0 ? 0xff : 0));
    TRY(mark_vertices(check, node_of));
    for (Id vertex = 0; vertex < surface->vertex_count; vertex++)
        if (node_of[vertex] == 0)
            TRY(PUSH(&job->pool, &order, (Keyed){0, vertex}));
    for (size_t axis = 0; axis < dim; axis++) {
        for (size_t i = 0; i < order.count; i++) {
            if (!isfinite(surface->vertices[order.items[i].id * dim + axis]))
                return FAIL(job, SURE_ERROR_NOT_FINITE, "vertex %zu of the surface is not finite",
                            job->error.index = order.items[i].id);
            order.items[i].key = ordered_bits(surface->vertices[order.items[i].id * dim + axis]);
        }
        TRY(sure__sort_keyed(job, order.items, order.count));
    }
    for (size_t i = 0; i < order.count; i++) {
        const double *point = surface->vertices + order.items[i].id * dim;
        if (i == 0 ||
            compare_points(point, surface->vertices + order.items[i - 1].id * dim, (int)dim) != 0) {
            TRY(PUSH(&job->pool, &check->vertex_of, order.items[i].id));
            TRY(EXTEND(&job->pool, &check->nodes, dim));
            memcpy(check->nodes.items + check->nodes.count - dim, point, dim * sizeof *point);
        }
        node_of[order.items[i].id] = (Id)check->vertex_of.count - 1;
    }
    TRY(ALLOCATE(&job->pool, &check->simplices, surface->face_count * dim));
    for (size_t i = 0; i < surface->face_count * dim; i++)
        check->simplices[i] = node_of[surface->corners[i]];
    return SURE_OK;
}

/* The slot of one hull's vertex that is farthest outside another, if that is beyond the tolerance.
 */
static sure_status find_outlier(SimplexCheck *check, const Polytope *from, const Polytope *of,
                                int exponent, double tolerance, size_t *slot) {
    Job *job = check->job;
    size_t dim = check->dim;
    int8_t *places;
    double *scaled, point[MOST_AXES];
    Ids all = {0};
    Corral corral;
    sure_array queries = packed_array(of->coordinates, of->vertex_count, (int)dim, SURE_FLOAT64);
    TRY(ALLOCATE(&job->pool, &places, of->vertex_count));
    TRY(sure__classify_by_polytope(job, from, &queries, places));
    TRY(list_ids(&job->pool, from->vertex_count, &all));
    TRY(ALLOCATE(&job->pool, &scaled, all.count * dim));
    for (size_t i = 0; i < all.count * dim; i++)
        scaled[i] = ldexp(from->coordinates[i], -exponent);
    *slot = SURE_NONE;
    for (size_t i = 0; i < of->vertex_count; i++) {
        if (places[i] != SURE_OUTSIDE)
            continue;
        for (size_t axis = 0; axis < dim; axis++)
            point[axis] = ldexp(of->coordinates[i * dim + axis], -exponent);
        double distance =
            all.count == 0 ? HUGE_VAL
                           : ldexp(sure__distance_from(&check->arena,
                                                       &(ListedPoints){scaled, (int)dim, all.items,
                                                                       all.count, NO_ID},
                                                       point, ldexp(tolerance, -exponent), &corral),
                                   exponent);
        if ((distance > tolerance || tolerance == 0) && distance >= check->witness->distance)
            check->witness->distance = distance, *slot = i;
        TRY(sure__job_progress(job, "inspect", i, of->vertex_count));
    }
    return check->arena.status;
}

static sure_status compare_hulls(SimplexCheck *check, const Polytope *hull, sure_scalar scalar) {
    sure_witness *witness = check->witness;
    double magnitude = 0, largest = 1e-300;
    size_t slot;
    for (size_t i = 0; i < hull->vertex_count * check->dim; i++)
        magnitude = fmax(magnitude, fabs(hull->coordinates[i]));
    for (size_t i = 0; i < check->nodes.count; i++)
        largest = fmax(largest, fabs(check->nodes.items[i]));
    int exponent = ilogb(fmax(magnitude, largest)) + 1;
    double tolerance = check->tolerance =
        sure__tolerance_in((int)check->dim, check->job->options.tolerance, scalar, magnitude);
    TRY(find_outlier(check, &check->own, hull, exponent, tolerance, &slot));
    if (slot != SURE_NONE) {
        witness->fault = SURE_FAULT_OUTSIDE, witness->point = hull->indices[slot];
        (void)snprintf(witness->message, sizeof witness->message, "point %zu lies outside, by %.6g",
                       witness->point, witness->distance);
        return SURE_OK;
    }
    TRY(find_outlier(check, hull, &check->own, exponent, tolerance, &slot));
    if (slot != SURE_NONE) {
        witness->fault = SURE_FAULT_BEYOND,
        witness->vertices[0] = check->vertex_of.items[check->own.indices[slot]];
        (void)snprintf(witness->message, sizeof witness->message,
                       "vertex %zu lies beyond the points' hull, by %.6g", witness->vertices[0],
                       witness->distance);
    }
    return SURE_OK;
}

static sure_status refute_face(const SimplexCheck *check, sure_fault fault, size_t face,
                               const char *cause) {
    sure_witness *witness = check->witness;
    witness->fault = fault, witness->face = face;
    (void)snprintf(witness->message, sizeof witness->message, "face %zu %s", face, cause);
    return SURE_OK;
}

static sure_status list_faces_at_nodes(SimplexCheck *check) {
    Pool *pool = &check->job->pool;
    const Polytope *own = &check->own;
    IdLists faces = {0}, at_slots = {0};
    TRY(sure__list_faces(pool, &own->boundary, &faces));
    TRY(sure__invert_lists(pool, &faces, own->vertex_count, &at_slots));
    for (size_t node = 0, slot = 0; node < check->vertex_of.count; node++) {
        bool is_corner = slot < own->vertex_count && own->indices[slot] == node;
        Span known = is_corner ? list_at(&at_slots, slot++) : (Span){0, faces.ends.count};
        for (size_t i = known.begin; i < end_of(known); i++) {
            size_t indices[MOST_ENTRIES];
            for (size_t k = 0; k <= check->dim && !is_corner; k++)
                indices[k] = k < check->dim
                                 ? own->indices[simplex_at(
                                       &own->boundary, simplices_of(&own->boundary, i).begin)[k]]
                                 : node;
            if (is_corner || sure__orientation(&check->arena, &check->space, indices) == 0)
                TRY(PUSH(pool, &check->faces_at.items,
                         is_corner ? at_slots.items.items[i] : (Id)i));
        }
        TRY(end_list(pool, &check->faces_at));
    }
    return check->arena.status;
}

static Id common_face(const SimplexCheck *check, const Id *simplex) {
    Span first = list_at(&check->faces_at, simplex[0]);
    for (const Id *face = check->faces_at.items.items + first.begin; first.count-- > 0; face++) {
        size_t i = 1;
        while (i < check->dim && list_has(&check->faces_at, simplex[i], *face))
            i++;
        if (i == check->dim)
            return *face;
    }
    return NO_ID;
}

/* Each is held against a corner that is off its face. *sense is 1 if they look inwards. */
static sure_status check_places(SimplexCheck *check, int *sense) {
    for (size_t face = 0; face < check->surface->face_count; face++) {
        const Id *simplex = check->simplices + face * check->dim;
        Id own = common_face(check, simplex);
        size_t indices[MOST_ENTRIES], slot = 0;
        if (face % FACES_PER_REPORT == 0)
            TRY(sure__job_progress(check->job, "inspect", face, check->surface->face_count));
        if (own == NO_ID)
            return refute_face(check, SURE_FAULT_REFLEX, face,
                               "is reflex: it cuts through the inside");
        while (list_has(&check->faces_at, check->own.indices[slot], own))
            slot++;
        for (size_t i = 0; i <= check->dim; i++)
            indices[i] = i < check->dim ? simplex[i] : check->own.indices[slot];
        int sign = sure__orientation(&check->arena, &check->space, indices);
        if (sign * *sense < 0)
            return refute_face(check, SURE_FAULT_FLIPPED, face,
                               "and those before it disagree on which side is out: one is flipped");
        *sense = sign != 0 ? sign : *sense;
    }
    return check->arena.status;
}

/* A side with its nodes in order, and the sign of that permutation; 0 if a node is there twice. */
static int sorted_side(const SimplexCheck *check, size_t side, Id *nodes) {
    const Id *simplex = check->simplices + side / check->dim * check->dim;
    int sign = side % check->dim % 2 ? -1 : 1;
    for (size_t i = 0; i + 1 < check->dim; i++) {
        nodes[i] = simplex[i + (i >= side % check->dim)];
        for (size_t at = i; at > 0 && nodes[at - 1] >= nodes[at]; at--) {
            sign *= nodes[at - 1] == nodes[at] ? 0 : -1;
            swap_ids(&nodes[at - 1], &nodes[at]);
        }
    }
    return sign;
}

static sure_status check_sides_cancel(const SimplexCheck *check) {
    size_t sides = check->surface->face_count * check->dim,
           mask = ((size_t)2 << bit_length(sides)) - 1, size = (check->dim - 1) * sizeof(Id);
    Id *table, nodes[MOST_AXES] = {0}, others[MOST_AXES] = {0};
    int *sums;
    TRY(ALLOCATE_FILLED(&check->job->pool, &table, mask + 1, 0xff));
    TRY(ALLOCATE_FILLED(&check->job->pool, &sums, sides, 0));
    for (Id side = 0; side < sides; side++) {
        int sign = sorted_side(check, side, nodes);
        Random hash = {0};
        for (size_t i = 0; i + 1 < check->dim; i++)
            hash.state = random_bits(&hash) ^ nodes[i];
        size_t place = (size_t)random_bits(&hash) & mask;
        while (table[place] != NO_ID &&
               ((void)sorted_side(check, table[place], others), memcmp(nodes, others, size) != 0))
            place = (place + 1) & mask;
        sums[table[place] = table[place] == NO_ID ? side : table[place]] += sign;
    }
    for (size_t side = 0; side < sides; side++)
        if (sums[side] != 0)
            return refute_face(check, SURE_FAULT_HOLE, side / check->dim,
                               "borders a hole: one of its sides has no face across it");
    return SURE_OK;
}

/* Scaling keeps the cover, and brings the areas within range. */
static sure_status check_cover(SimplexCheck *check) {
    Job *job = check->job;
    const Complex *boundary = &check->own.boundary;
    double areas[2], *rough;
    TRY(ALLOCATE(&job->pool, &rough, check->nodes.count));
    for (size_t i = 0; i < check->nodes.count; i++)
        rough[i] = check->nodes.items[i] * check->space.scale[i % check->dim];
    for (size_t i = 0; i < boundary->count * check->dim; i++)
        boundary->vertices[i] = (Id)check->own.indices[boundary->vertices[i]];
    TRY(sure__measure_simplices(job, (PointTable){rough, (int)check->dim}, boundary->vertices,
                                boundary->count, &areas[0], NULL));
    TRY(sure__measure_simplices(job, (PointTable){rough, (int)check->dim}, check->simplices,
                                check->surface->face_count, &areas[1], NULL));
    if (fabs(areas[1] - areas[0]) > areas[0] / 2) {
        check->witness->fault = areas[1] > areas[0] ? SURE_FAULT_DOUBLE_COVER : SURE_FAULT_HOLE;
        (void)snprintf(check->witness->message, sizeof check->witness->message,
                       "the surface covers the hull's boundary %.0f times", areas[1] / areas[0]);
    }
    return SURE_OK;
}

sure_status sure__verify_simplices(Job *job, const sure_array *points, const sure_surface *surface,
                                   sure_witness *witness) {
    SimplexCheck check = {job, surface, witness, (size_t)points->dim, .arena.pool = &job->pool};
    Embedding space;
    Polytope hull;
    int sense = 0;
    if (surface->vertex_count > MAX_POINTS || surface->face_count > MAX_POINTS / check.dim)
        return FAIL(job, SURE_ERROR_TOO_LARGE,
                    "a surface may have up to 2^29 vertices and corners");
    if ((!surface->vertices && surface->vertex_count > 0) ||
        (!surface->corners && surface->face_count > 0))
        return FAIL(job, SURE_ERROR_ARGUMENT, "the surface's vertices or corners are NULL");
    TRY(sure__embed_array(job, points, false, &space));
    TRY(sure__find_polytope(job, &space, &hull));
    TRY(sure__attach_coordinates(job, points, &hull));
    TRY(weld_vertices(&check));
    sure_array nodes =
        packed_array(check.nodes.items, check.vertex_of.count, points->dim, SURE_FLOAT64);
    TRY(sure__embed_array(job, &nodes, false, &check.space));
    TRY(sure__find_polytope(job, &check.space, &check.own));
    TRY(sure__attach_coordinates(job, &nodes, &check.own));
    TRY(compare_hulls(&check, &hull, points->scalar));
    FittedFlat flat = {.dim = check.own.dimension};
    if (job->options.tolerance != 0 && witness->fault == SURE_FAULT_NONE)
        TRY(sure__find_flat(job, &nodes, check.tolerance, &flat));
    if (witness->fault != SURE_FAULT_NONE || flat.dim < points->dim ||
        check.own.dimension < points->dim)
        return SURE_OK;
    TRY(list_faces_at_nodes(&check));
    TRY(check_places(&check, &sense));
    if (witness->fault == SURE_FAULT_NONE)
        TRY(check_sides_cancel(&check));
    if (witness->fault == SURE_FAULT_NONE)
        TRY(check_cover(&check));
    witness->inward = sense > 0 && witness->fault == SURE_FAULT_NONE;
    return SURE_OK;
}

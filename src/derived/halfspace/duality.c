/* Halfspace intersection by duality (Preparata and Muller, "Finding the Intersection of n
 * Half-Spaces in Time O(n log n)", 1979).
 *
 * The dual of a row h is the point (a, b, c) / -(h.v), for the interior point v. The vertices of
 * the duals' hull are the rows that the region needs, and each face is an edge of its cone: a
 * corner if w > 0, and a ray if w = 0. Corners are solved from the rows themselves, exactly, and
 * rounded once.
 *
 * A hull of fewer dimensions than the region means that the region holds whole lines. Then it has
 * no corner, and each direction of those lines is two rays. */
#include "derived/halfspace/halfspace.h"

#include "base/radix_sort.h"
#include "base/sort_keys.h"
#include "numeric/meeting_point.h"
#include "numeric/predicates.h"

typedef struct {
    const System *system;
    const Interior *interior;
    const Ids *rows;
} Duals;

static Vector dual_point(const void *context, Arena *arena, size_t i) {
    const Duals *duals = context;
    return dual_of_row(duals->system, duals->interior, arena, duals->rows->items[i]);
}

sure_status sure__add_dual_points(System *system, const Interior *interior, GroundTruth *truth,
                                  Ids *rows) {
    Duals duals = {system, interior, rows};
    size_t kept = 0;
    for (size_t i = 0; i < rows->count; i++)
        if (dyadic_sign(dual_point(&duals, fresh_scratch(system), i).at[3]) > 0)
            rows->items[kept++] = rows->items[i];
    rows->count = kept;
    TRY(system_status(system));
    return truth_add(truth, kept, dual_point, &duals);
}

/* A corner or a ray, and the hull's face that it came from. */
typedef struct {
    double at[3];
    size_t face;
} Generator;

typedef struct {
    System *system;
    const Interior *interior;
    const Mesh *hull;
    const Ids *rows;
    Basis flat;    /* the equations, and then the directions of the lines */
    Vector middle; /* a sum of rows that no edge of the cone is on; zero until it is needed */
    ARRAY(Generator) corners, rays;
} DualHull;

static Id row_at(const DualHull *dual, size_t slot) {
    return dual->rows->items[dual->hull->vertices.items[slot]];
}

/* The hull's faces of one dimension less than its own: polygons, edges, ends, or the empty one. */
static size_t face_count(const Mesh *hull) {
    return hull->dimension == 3 ? mesh_face_count(hull) : hull->vertices.count;
}

static size_t face_size(const Mesh *hull, size_t face) {
    return hull->dimension == 3 ? mesh_face_size(hull, face) : (size_t)hull->dimension;
}

static size_t face_slot(const Mesh *hull, size_t face, size_t i) {
    return hull->dimension == 3   ? mesh_face_slot(hull, face, i)
           : hull->dimension == 2 ? mesh_face_slot(hull, 0, (face + i) % hull->vertices.count)
                                  : face;
}

static void find_lines(DualHull *dual) {
    System *system = dual->system;
    Basis all = dual->flat = dual->interior->equations;
    for (size_t slot = 0; slot < dual->hull->vertices.count && all.count < 4; slot++) {
        Vector row = sure__row_vector(system, fresh_scratch(system), row_at(dual, slot));
        int before = all.count;
        sure__extend_basis(system, &all, row);
        if (all.count > before) {
            Dyadic one = sure__dyadic_of(&system->kept, 1);
            dual->middle = sure__vector_combination(&system->kept, one, &dual->middle, one, &row);
        }
    }
    for (int axis = 0; axis < 3; axis++) {
        double unit[4] = {0};
        unit[axis] = 1;
        int before = all.count;
        sure__extend_basis(system, &all, sure__vector_of(fresh_scratch(system), unit));
        if (all.count > before)
            dual->flat.at[dual->flat.count++] = all.at[before];
    }
}

/* Scales a ray so that its largest coordinate is 1 or -1. */
static sure_status add_generator(DualHull *dual, Vector vector, size_t face) {
    Arena *arena = &dual->system->scratch;
    Dyadic scale = vector.at[3];
    bool is_ray = dyadic_sign(scale) == 0;
    for (int axis = 0; axis < 3 && is_ray; axis++) {
        Dyadic size = dyadic_abs(vector.at[axis]);
        scale = dyadic_sign(dyadic_difference(arena, size, scale)) > 0 ? size : scale;
    }
    bool has_lines = dual->flat.count > dual->interior->equations.count;
    if (dyadic_sign(scale) <= 0 || (has_lines && !is_ray))
        return SURE_OK;
    Generator generator = {.face = face};
    for (int axis = 0; axis < 3; axis++)
        generator.at[axis] = sure__dyadic_quotient(arena, vector.at[axis], scale);
    return is_ray ? PUSH(arena->pool, &dual->rays, generator)
                  : PUSH(arena->pool, &dual->corners, generator);
}

static Vector opposite_of(Vector vector) {
    for (int i = 0; i < 4; i++)
        vector.at[i] = dyadic_negated(vector.at[i]);
    return vector;
}

/* Most corners of a solid, or in 2D of a polygon, need no long integers. */
static bool round_corner(const DualHull *dual, Generator *corner) {
    int flat = dual->flat.count;
    RoundedVector rows[3] = {{{0, 0, 1, 0}}};
    if (flat != (dual->system->ambient == 2))
        return false;
    for (int i = flat; i < 3; i++)
        rows[i] = sure__rounded_row(
            dual->system, row_at(dual, face_slot(dual->hull, corner->face, (size_t)(i - flat))));
    return sure__round_meeting_point(rows, dual->system->ambient, corner->at);
}

static sure_status find_generators(DualHull *dual) {
    const Mesh *hull = dual->hull;
    int flat = dual->flat.count;
    for (int i = dual->interior->equations.count; i < flat; i++) {
        TRY(add_generator(dual, dual->flat.at[i], 0));
        TRY(add_generator(dual, opposite_of(dual->flat.at[i]), 0));
    }
    /* The dimensions add up unless a vote was wrong. */
    for (size_t face = 0; face < face_count(hull) && flat + hull->dimension == 3; face++) {
        Generator corner = {.face = face};
        if (round_corner(dual, &corner)) {
            TRY(PUSH(&dual->system->job->pool, &dual->corners, corner));
            continue;
        }
        if (sure__is_zero(&dual->middle))
            find_lines(dual);
        Arena *arena = fresh_scratch(dual->system);
        Vector on[3];
        for (int i = 0; i < 3; i++)
            on[i] = i < flat
                        ? dual->flat.at[i]
                        : sure__row_vector(dual->system, arena,
                                           row_at(dual, face_slot(hull, face, (size_t)(i - flat))));
        Vector edge = sure__vector_cross(arena, &on[0], &on[1], &on[2]);
        bool is_inward = dyadic_sign(sure__vector_dot(arena, &edge, &dual->middle)) < 0;
        TRY(add_generator(dual, is_inward ? edge : opposite_of(edge), face));
    }
    return system_status(dual->system);
}

static int compare_generators(const void *a, const void *b) {
    const Generator *left = a, *right = b;
    int order = compare_points(left->at, right->at, 3);
    return order != 0 ? order : (left->face > right->face) - (left->face < right->face);
}

/* By x, and then each run with one x in full. */
static sure_status sort_corners(DualHull *dual) {
    Pool *pool = &dual->system->job->pool;
    size_t count = dual->corners.count;
    Generator *sorted;
    Keyed *order;
    TRY(ALLOCATE(pool, &order, count));
    TRY(ALLOCATE(pool, &sorted, count));
    for (Id i = 0; i < count; i++)
        order[i] = (Keyed){ordered_bits(dual->corners.items[i].at[0]), i};
    TRY(sure__sort_keyed(dual->system->job, order, count));
    for (size_t begin = 0, end = 0; begin < count; begin = end) {
        for (; end < count && order[end].key == order[begin].key; end++)
            sorted[end] = dual->corners.items[order[end].id];
        if (end - begin > 1)
            qsort(sorted + begin, end - begin, sizeof *sorted, compare_generators);
    }
    FREE(pool, order, dual->corners.items);
    dual->corners.items = sorted, dual->corners.capacity = count;
    return SURE_OK;
}

/* A polygon's corners come in the order of its dual's edges, which is counter-clockwise. They start
 * at the least, or if it is unbounded, after the edges that are rays. */
static size_t first_of_polygon(const DualHull *dual) {
    const Generator *corners = dual->corners.items;
    size_t first = 0;
    for (size_t i = 1; i < dual->corners.count; i++)
        if (dual->rays.count > 0 ? corners[i].face > corners[i - 1].face + 1
                                 : compare_generators(&corners[i], &corners[first]) < 0)
            first = i;
    return first;
}

static sure_status add_corner(const DualHull *dual, const Generator *corner, Region *region) {
    Pool *pool = &dual->system->job->pool;
    const Ids *binding = &dual->interior->binding;
    size_t first = region->meeting.count;
    for (int axis = 0; axis < dual->system->ambient; axis++)
        TRY(PUSH(pool, &region->corners, corner->at[axis]));
    for (size_t i = 0; i < binding->count + face_size(dual->hull, corner->face); i++) {
        Id row = i < binding->count
                     ? binding->items[i]
                     : row_at(dual, face_slot(dual->hull, corner->face, i - binding->count));
        if (row != 0)
            TRY(PUSH(pool, &region->meeting, row - 1));
    }
    if (region->meeting.count > first)
        qsort(region->meeting.items + first, region->meeting.count - first, sizeof(size_t),
              compare_sizes);
    return PUSH(pool, &region->ends, region->meeting.count);
}

static sure_status list_redundant(const DualHull *dual, Region *region) {
    Pool *pool = &dual->system->job->pool;
    size_t rows = dual->system->rows;
    bool *needed;
    TRY(ALLOCATE_FILLED(pool, &needed, rows, 0));
    for (size_t i = 0; i < dual->interior->binding.count; i++)
        needed[dual->interior->binding.items[i]] = true;
    for (size_t slot = 0; !dual->interior->empty && slot < dual->hull->vertices.count; slot++)
        needed[row_at(dual, slot)] = true;
    for (size_t row = 1; row < rows; row++)
        if (!needed[row])
            TRY(PUSH(pool, &region->redundant, row - 1));
    FREE(pool, needed);
    return SURE_OK;
}

sure_status sure__describe_region(System *system, const Interior *interior, const Mesh *hull,
                                  const Ids *rows, Region *region) {
    DualHull dual = {system, interior, hull, .rows = rows};
    *region = (Region){.dimension = interior->empty ? -1 : 3 - interior->equations.count};
    TRY(list_redundant(&dual, region));
    if (interior->empty)
        return SURE_OK;
    dual.flat = interior->equations;
    if (dual.flat.count + hull->dimension < 3)
        find_lines(&dual);
    TRY(find_generators(&dual));
    bool is_polygon = system->ambient == 2 && region->dimension == 2;
    TRY(is_polygon ? SURE_OK : sort_corners(&dual));
    size_t first = is_polygon ? first_of_polygon(&dual) : 0;
    Id *corner_of;
    TRY(ALLOCATE_FILLED(&system->job->pool, &corner_of, face_count(hull) + 1, 0xff));
    for (size_t i = 0; i < dual.corners.count; i++) {
        const Generator *corner = &dual.corners.items[(first + i) % dual.corners.count];
        TRY(add_corner(&dual, corner, region));
        corner_of[corner->face] = (Id)i;
    }
    TRY(sure__list_region_faces(system->job, hull, rows, corner_of, region));
    if (dual.rays.count > 0)
        qsort(dual.rays.items, dual.rays.count, sizeof(Generator), compare_generators);
    for (size_t i = 0; i < dual.rays.count; i++)
        for (int axis = 0; axis < system->ambient; axis++)
            TRY(PUSH(&system->job->pool, &region->rays, dual.rays.items[i].at[axis]));
    return SURE_OK;
}

void sure__region_move(Region *region, Pool *from, Pool *to) {
    MOVE(from, to, region->corners.items, region->rays.items, region->meeting.items,
         region->ends.items, region->redundant.items, region->face_corners.items,
         region->face_ends.items);
}

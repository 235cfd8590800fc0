/* Each corner gives way to an earlier one within the tolerance. Those on the box come first, so
 * that the cells still fill it. Two cells judge the face between them by the same corners, and so
 * alike. */
#include "derived/voronoi/join_corners.h"

#include "derived/simplify/polytope_within.h"
#include "numeric/vec3.h"

/* A corner adds up the roundings of its sites. */
#define AUTO_FACTOR 4

typedef struct {
    Pool *pool;
    int dim;
    double tolerance;
    const Voronoi *old;
    Voronoi joined;
    size_t *leaders; /* for each corner */
    size_t *counts;  /* for each: scratch, 0 between uses */
} Joining;

static Vec3 corner_at(const Joining *joining, size_t corner) {
    return vec3_of(joining->old->points.items + corner * (size_t)joining->dim, joining->dim);
}

static double length_of(Vec3 step) {
    return hypot(hypot(step.x, step.y), step.z);
}

/* The squares of a grid are twice the tolerance wide. `octant` picks one of those that the
 * tolerance reaches. */
static size_t hash_of_square(const Joining *joining, size_t corner, int octant) {
    Random hash = {0};
    for (int axis = 0; axis < joining->dim; axis++) {
        double value = joining->old->points.items[corner * (size_t)joining->dim + (size_t)axis],
               place = value / joining->tolerance / 2;
        double shift = octant < 0 ? 0 : (octant >> axis & 1) - 0.5;
        hash.state =
            random_bits(&hash) ^ bits_of(isfinite(place) ? floor(place + shift) + 0.0 : value);
    }
    return (size_t)random_bits(&hash);
}

/* A corner that has no leader in the table joins it. */
static size_t find_leader(const Joining *joining, size_t *table, size_t mask, size_t corner) {
    size_t leader = corner, place;
    for (int octant = 0; octant < 1 << joining->dim && leader == corner; octant++)
        for (place = hash_of_square(joining, corner, octant) & mask; table[place] != SURE_NONE;
             place = (place + 1) & mask)
            if (length_of(vec3_sub(corner_at(joining, corner), corner_at(joining, table[place]))) <=
                joining->tolerance)
                leader = table[place];
    for (place = hash_of_square(joining, corner, -1) & mask; table[place] != SURE_NONE;)
        place = (place + 1) & mask;
    table[place] = leader == corner ? corner : SURE_NONE;
    return leader;
}

static sure_status choose_leaders(Joining *joining, const double *box, size_t count) {
    size_t dim = (size_t)joining->dim, mask = ((size_t)2 << bit_length(count)) - 1, *table;
    TRY(ALLOCATE_FILLED(joining->pool, &table, mask + 1, 0xff));
    for (size_t sides = box ? dim + 1 : 1; sides-- > 0;) {
        for (size_t corner = 0; corner < count; corner++) {
            size_t own = 0;
            for (size_t i = 0; box && i < 2 * dim; i++)
                own += joining->old->points.items[corner * dim + i % dim] == box[i];
            if (own == sides)
                joining->leaders[corner] = find_leader(joining, table, mask, corner);
        }
    }
    FREE(joining->pool, table);
    return SURE_OK;
}

/* Appends the leaders of some corners, once each. */
static sure_status add_leaders(const Joining *joining, const Sizes *from, size_t begin, size_t end,
                               Sizes *to) {
    size_t first = to->count;
    for (size_t i = begin; i < end; i++)
        if (joining->counts[joining->leaders[from->items[i]]]++ == 0)
            TRY(PUSH(joining->pool, to, joining->leaders[from->items[i]]));
    for (size_t i = first; i < to->count; i++)
        joining->counts[to->items[i]] = 0;
    return SURE_OK;
}

/* Whether a corner is off the line between two that are far apart. */
static bool is_wide(const Joining *joining, const size_t *ring, size_t count) {
    Vec3 ends[2] = {corner_at(joining, ring[0]), corner_at(joining, ring[0])};
    for (size_t i = 0; i < 2 * count; i++) {
        Vec3 corner = corner_at(joining, ring[i % count]), *end = &ends[i / count],
             other = ends[1 - i / count];
        *end =
            length_of(vec3_sub(corner, other)) > length_of(vec3_sub(*end, other)) ? corner : *end;
    }
    Vec3 along = vec3_sub(ends[1], ends[0]);
    double length = length_of(along);
    for (size_t i = 0; i < count && count > 2; i++)
        if (length_of(vec3_cross(vec3_sub(corner_at(joining, ring[i]), ends[0]),
                                 (Vec3){along.x / length, along.y / length, along.z / length})) >
            joining->tolerance)
            return true;
    return false;
}

/* Keeps the corners that have a count of three. */
static void keep_corners(const Joining *joining, Sizes *list, size_t begin, size_t end) {
    for (size_t i = begin; i < end; i++)
        if (joining->counts[list->items[i]] >= 3)
            list->items[list->count++] = list->items[i];
}

static sure_status join_solid(Joining *joining, size_t site) {
    const Voronoi *old = joining->old;
    Voronoi *cells = &joining->joined;
    CellEnds start = cell_start(old, site), own = cell_start(cells, site);
    size_t first = cells->face_corners.count;
    for (size_t face = start.faces, neighbor = start.neighbors; face < old->ends.items[site].faces;
         face++) {
        size_t across = old->faces.items[face].across, begin = cells->face_corners.count;
        bool is_open = across != SURE_NONE && old->is_open.items[neighbor++];
        TRY(add_leaders(joining, &old->face_corners, face_start(old, face),
                        old->faces.items[face].end, &cells->face_corners));
        if (!is_open && !is_wide(joining, cells->face_corners.items + begin,
                                 cells->face_corners.count - begin)) {
            cells->face_corners.count = begin;
            continue;
        }
        TRY(PUSH(joining->pool, &cells->faces, (CellFace){cells->face_corners.count, across}));
        TRY(across != SURE_NONE ? PUSH(joining->pool, &cells->neighbors, across) : SURE_OK);
    }
    for (size_t i = first; i < cells->face_corners.count; i++)
        joining->counts[cells->face_corners.items[i]]++;
    cells->face_corners.count = first;
    for (size_t face = own.faces; face < cells->faces.count; face++) {
        keep_corners(joining, &cells->face_corners, first, cells->faces.items[face].end);
        first = cells->faces.items[face].end;
        cells->faces.items[face].end = cells->face_corners.count;
    }
    size_t end = cells->corners.count;
    cells->corners.count = own.corners;
    keep_corners(joining, &cells->corners, own.corners, end);
    for (size_t i = start.corners; i < old->ends.items[site].corners; i++)
        joining->counts[joining->leaders[old->corners.items[i]]] = 0;
    return SURE_OK;
}

/* An edge stays if it still has two ends. */
static sure_status join_polygon(Joining *joining, size_t site) {
    const Voronoi *old = joining->old;
    Voronoi *cells = &joining->joined;
    for (size_t i = cell_start(cells, site).corners; i < cells->corners.count; i++)
        joining->counts[cells->corners.items[i]] = 1;
    for (size_t i = cell_start(old, site).neighbors; i < old->ends.items[site].neighbors; i++) {
        size_t other = old->neighbors.items[i], end = SURE_NONE;
        bool stays = old->is_open.items[i];
        for (size_t k = cell_start(old, other).corners; k < old->ends.items[other].corners; k++) {
            size_t leader = joining->leaders[old->corners.items[k]];
            stays |= joining->counts[leader] && end != SURE_NONE && end != leader;
            end = joining->counts[leader] ? leader : end;
        }
        TRY(stays ? PUSH(joining->pool, &cells->neighbors, other) : SURE_OK);
    }
    for (size_t i = cell_start(cells, site).corners; i < cells->corners.count; i++)
        joining->counts[cells->corners.items[i]] = 0;
    return SURE_OK;
}

sure_status sure__join_corners(Job *job, const DelaunayMesh *mesh, const double *box,
                               sure_scalar scalar, Voronoi *cells) {
    size_t dim = (size_t)mesh->ambient, count = cells->points.count / dim;
    double magnitude = 0, tolerance = job->options.tolerance;
    for (size_t i = 0; i < mesh->vertex_count * dim; i++)
        magnitude = fmax(magnitude, fabs(mesh->coordinates[i]));
    for (size_t i = 0; box && i < 2 * dim; i++)
        magnitude = fmax(magnitude, fabs(box[i]));
    tolerance = sure__tolerance_in(mesh->ambient, tolerance, scalar, magnitude) *
                (tolerance < 0 ? AUTO_FACTOR : 1);
    Joining joining = {&job->pool, mesh->ambient, tolerance, cells,
                       .joined = {cells->points, .rays = cells->rays}};
    Voronoi *joined = &joining.joined;
    TRY(ALLOCATE(&job->pool, &joining.leaders, count));
    TRY(ALLOCATE_FILLED(&job->pool, &joining.counts, count, 0));
    TRY(choose_leaders(&joining, box, count));
    for (size_t site = 0; site < cells->ends.count; site++) {
        CellEnds end = cells->ends.items[site];
        TRY(add_leaders(&joining, &cells->corners, cell_start(cells, site).corners, end.corners,
                        &joined->corners));
        TRY((dim == 3 ? join_solid : join_polygon)(&joining, site));
        TRY(PUSH(&job->pool, &joined->ends,
                 (CellEnds){joined->corners.count, end.rays, joined->neighbors.count,
                            joined->faces.count, end.measure}));
    }
    *cells = *joined;
    return sure__drop_unused_corners(&job->pool, dim, cells);
}

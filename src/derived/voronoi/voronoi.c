/* A cell that is bounded and inside the box is read off the Delaunay simplices round its site. Any
 * other is the exact intersection of the halfspaces of the site's Delaunay neighbours, and of the
 * box. */
#include "derived/voronoi/voronoi.h"

#include "base/radix_sort.h"
#include "complex/id_lists.h"
#include "derived/halfspace/cone.h"
#include "derived/voronoi/circumcentres.h"
#include "numeric/predicates.h"
#include "numeric/vec3.h"

enum { SITES_PER_REPORT = 1 << 12 };

typedef struct {
    Job *job;
    const DelaunayMesh *mesh;
    const double *box;
    Voronoi *cells;
    Id *centre_of; /* each simplex; NULL if those are flat */
    IdLists stars; /* the simplices at each slot */
    Id *seen_by;   /* for each slot, the last whose neighbour it was, */
    Id *open_to;   /* and the last with which it shared a side of the hull */

    /* The cell in hand. */
    Id slot;
    CellEnds start;
    KeyedArray around; /* the slots that share a simplex with it, ascending, each with one such */
    Sizes numbers;
} Tiling;

static const double *corner_point(const Tiling *tiling, size_t corner) {
    return tiling->cells->points.items + corner * (size_t)tiling->mesh->ambient;
}

static int compare_keys(const void *a, const void *b) {
    return (((const Keyed *)a)->key > ((const Keyed *)b)->key) -
           (((const Keyed *)a)->key < ((const Keyed *)b)->key);
}

/* *is_inner tells whether the cell is bounded, and strictly inside the box. */
static sure_status look_round(Tiling *tiling, bool *is_inner) {
    const Complex *complex = &tiling->mesh->complex;
    Span star = list_at(&tiling->stars, tiling->slot);
    int dim = tiling->mesh->ambient;
    *is_inner = tiling->centre_of != NULL;
    tiling->around.count = 0;
    for (const Id *simplex = tiling->stars.items.items + star.begin; star.count-- > 0; simplex++) {
        for (int i = 0; i < complex->width; i++) {
            Id other = simplex_at(complex, *simplex)[i];
            bool is_outer = !tiling->centre_of ||
                            (other != tiling->slot && neighbors_at(complex, *simplex)[i] == NO_ID);
            *is_inner &= !is_outer;
            for (int k = 1; k < complex->width && is_outer; k++)
                tiling->open_to[simplex_at(complex, *simplex)[(i + k) % complex->width]] =
                    tiling->slot;
            if (other != tiling->slot && tiling->seen_by[other] != tiling->slot)
                TRY(PUSH(&tiling->job->pool, &tiling->around, (Keyed){other, *simplex}));
            tiling->seen_by[other] = tiling->slot;
        }
        for (int axis = 0; axis < dim && *is_inner && tiling->box; axis++) {
            double value = corner_point(tiling, tiling->centre_of[*simplex])[axis];
            *is_inner = value > tiling->box[axis] && value < tiling->box[dim + axis];
        }
    }
    if (tiling->around.count > 1)
        qsort(tiling->around.items, tiling->around.count, sizeof(Keyed), compare_keys);
    return SURE_OK;
}

/* The centres round the site in 2D, or round its edge to another in 3D, counter-clockwise. */
static sure_status add_ring(const Tiling *tiling, Id simplex, Id other, Sizes *ring) {
    const Complex *complex = &tiling->mesh->complex;
    const Id *vertices = simplex_at(complex, simplex);
    int own = place_among(complex->width, vertices, tiling->slot),
        places[2] = {(own + 1) % 3, (own + 2) % 3};
    if (complex->width == 4) {
        int far = place_among(4, vertices, other),
            low = own != 0 && far != 0   ? 0
                  : own != 1 && far != 1 ? 1
                                         : 2,
            high = 6 - own - far - low;
        bool is_odd = ((own > far) + (own > low) + (own > high) + (far > low) + (far > high)) % 2;
        places[is_odd] = low, places[!is_odd] = high;
    }
    Id behind = vertices[places[0]], ahead = vertices[places[1]], at = simplex;
    do {
        Id centre = tiling->centre_of[at];
        at = sure__turn_round(complex, at, &behind, &ahead);
        if (tiling->centre_of[at] != centre)
            TRY(PUSH(&tiling->job->pool, ring, centre));
    } while (at != simplex);
    return SURE_OK;
}

static sure_status add_face(const Tiling *tiling, Id other) {
    Voronoi *cells = tiling->cells;
    size_t across = other == NO_ID ? SURE_NONE : tiling->mesh->indices[other];
    if (other != NO_ID) {
        TRY(PUSH(&tiling->job->pool, &cells->neighbors, across));
        TRY(PUSH(&tiling->job->pool, &cells->is_open,
                 !tiling->box && tiling->open_to[other] == tiling->slot));
    }
    return tiling->mesh->ambient == 3 ? PUSH(&tiling->job->pool, &cells->faces,
                                             (CellFace){cells->face_corners.count, across})
                                      : SURE_OK;
}

static sure_status add_inner_cell(const Tiling *tiling) {
    Voronoi *cells = tiling->cells;
    const Complex *complex = &tiling->mesh->complex;
    size_t first = cells->face_corners.count;
    for (const Keyed *edge = tiling->around.items;
         edge < tiling->around.items + tiling->around.count; edge++) {
        bool has_face;
        if (complex->width == 4) {
            TRY(add_ring(tiling, edge->id, (Id)edge->key, &cells->face_corners));
            has_face = cells->face_corners.count >= face_start(cells, cells->faces.count) + 3;
        } else {
            int side = 3 - place_among(3, simplex_at(complex, edge->id), tiling->slot) -
                       place_among(3, simplex_at(complex, edge->id), (Id)edge->key);
            has_face = tiling->centre_of[neighbors_at(complex, edge->id)[side]] !=
                       tiling->centre_of[edge->id];
        }
        if (has_face)
            TRY(add_face(tiling, (Id)edge->key));
        cells->face_corners.count = face_start(cells, cells->faces.count);
    }
    if (complex->width == 3)
        return add_ring(tiling,
                        tiling->stars.items.items[list_at(&tiling->stars, tiling->slot).begin],
                        NO_ID, &cells->corners);
    TRY(EXTEND(&tiling->job->pool, &cells->corners, cells->face_corners.count - first));
    size_t *corners = cells->corners.items + tiling->start.corners, count = 0;
    qsort(memcpy(corners, cells->face_corners.items + first,
                 (cells->face_corners.count - first) * sizeof(size_t)),
          cells->face_corners.count - first, sizeof(size_t), compare_sizes);
    for (size_t i = 0; i < cells->face_corners.count - first; i++)
        if (i == 0 || corners[i] != corners[count - 1])
            corners[count++] = corners[i];
    cells->corners.count = tiling->start.corners + count;
    return SURE_OK;
}

/* The box comes first, so that a bisector in one of its sides is the one that is redundant. */
static sure_status list_halfspaces(const Tiling *tiling, RowCone *cone) {
    int dim = tiling->mesh->ambient;
    Arena *arena = &cone->arena;
    TRY(sure__cone_start(tiling->job, dim, cone));
    for (int i = 0; i < 2 * dim && tiling->box; i++) {
        double row[4] = {0};
        row[i % dim] = i < dim ? -1 : 1;
        row[dim] = -row[i % dim] * tiling->box[i];
        TRY(sure__add_cone_row(cone, row));
    }
    for (size_t i = 0; i < tiling->around.count; i++) {
        TRY(EXTEND(&tiling->job->pool, &cone->entries, (size_t)dim + 1));
        Dyadic *row = cone->entries.items + cone->entries.count - dim - 1;
        row[0] = (Dyadic){0};
        for (int axis = 0; axis < dim; axis++) {
            Dyadic own = sure__dyadic_of(arena, vertex_of(tiling->mesh, tiling->slot)[axis]),
                   other = sure__dyadic_of(
                       arena, vertex_of(tiling->mesh, (Id)tiling->around.items[i].key)[axis]);
            row[0] = sure__dyadic_sum(arena, row[0], dyadic_minor(arena, own, own, other, other));
            row[axis + 1] = sure__dyadic_scaled(arena, dyadic_difference(arena, other, own), 1);
        }
    }
    return arena->status;
}

/* A corner that is a Delaunay centre keeps its number. Its neighbours tell which simplex to look
 * at. */
static sure_status number_corners(Tiling *tiling, const Region *region, size_t sides) {
    Pool *pool = &tiling->job->pool;
    size_t dim = (size_t)tiling->mesh->ambient;
    tiling->numbers.count = 0;
    for (size_t corner = 0; corner < region->ends.count; corner++) {
        const double *point = region->corners.items + corner * dim;
        const size_t *rows = region->meeting.items + stretch_at(&region->ends, corner).begin;
        size_t number = SURE_NONE;
        Span star = tiling->centre_of && rows[0] >= sides
                        ? list_at(&tiling->stars, (size_t)tiling->around.items[rows[0] - sides].key)
                        : (Span){0, 0};
        for (const Id *simplex = tiling->stars.items.items + star.begin;
             star.count-- > 0 && number == SURE_NONE; simplex++)
            if (compare_points(point, corner_point(tiling, tiling->centre_of[*simplex]),
                               (int)dim) == 0)
                number = tiling->centre_of[*simplex];
        TRY(PUSH(pool, &tiling->numbers,
                 number != SURE_NONE ? number : tiling->cells->points.count / dim));
        for (size_t axis = 0; axis < dim && number == SURE_NONE; axis++)
            TRY(PUSH(pool, &tiling->cells->points, point[axis]));
    }
    return SURE_OK;
}

static sure_status add_region(Tiling *tiling, const Region *region) {
    Pool *pool = &tiling->job->pool;
    Voronoi *cells = tiling->cells;
    bool is_solid = tiling->mesh->ambient == 3;
    size_t sides = tiling->box ? 2 * (size_t)tiling->mesh->ambient : 0;
    TRY(number_corners(tiling, region, sides));
    for (size_t i = 0; i < tiling->numbers.count; i++)
        TRY(PUSH(pool, &cells->corners,
                 tiling->numbers.items[is_solid ? i : region->face_corners.items[i]]));
    for (size_t i = 0; i < region->rays.count; i++)
        TRY(PUSH(pool, &cells->rays, region->rays.items[i]));
    for (size_t row = 0, passed = 0, face = 0; row < sides + tiling->around.count; row++) {
        if (passed < region->redundant.count && region->redundant.items[passed] == row) {
            passed++;
            continue;
        }
        Span ring = is_solid ? stretch_at(&region->face_ends, face++) : (Span){0, 0};
        for (size_t i = ring.begin; i < end_of(ring) && tiling->numbers.count > 0; i++)
            TRY(PUSH(pool, &cells->face_corners,
                     tiling->numbers.items[region->face_corners.items[i]]));
        TRY(add_face(tiling, row < sides ? NO_ID : (Id)tiling->around.items[row - sides].key));
    }
    return SURE_OK;
}

/* In a job of its own, which is quiet and leaves nothing behind. */
static sure_status add_outer_cell(Tiling *tiling) {
    Job *job = tiling->job, own = {job->options, .pool.allocator = job->pool.allocator};
    RowCone cone;
    ConeInterior interior;
    Region region = {.dimension = -1};
    Ids rows = {0};
    own.options.progress = NULL;
    tiling->job = &own;
    sure_status status = list_halfspaces(tiling, &cone);
    tiling->job = job;
    if (status == SURE_OK && sure__try_cone_interior(&cone, vertex_of(tiling->mesh, tiling->slot),
                                                     &interior) != SURE_NONE) {
        status = list_ids(&own.pool, cone_row_count(&cone), &rows);
        status = status == SURE_OK ? sure__find_cone_interior(&cone, &rows, &interior) : status;
    }
    if (status == SURE_OK && !interior.is_empty && interior.equations.rank == 0) {
        status = sure__describe_cone(&cone, &interior, &region);
        status = status == SURE_OK ? add_region(tiling, &region) : status;
    }
    sure__pool_clear(&own.pool);
    return status;
}

static double measure_cell(const Tiling *tiling) {
    const Voronoi *cells = tiling->cells;
    int dim = tiling->mesh->ambient;
    if (cells->rays.count > tiling->start.rays || cells->corners.count == tiling->start.corners)
        return cells->rays.count > tiling->start.rays ? HUGE_VAL : 0;
    const size_t *ring = dim == 2 ? cells->corners.items : cells->face_corners.items;
    Vec3 apex = vec3_of(corner_point(tiling, cells->corners.items[tiling->start.corners]), dim);
    double sum = 0;
    for (size_t face = tiling->start.faces; face < (dim == 2 ? 1 : cells->faces.count); face++) {
        size_t begin = dim == 2 ? tiling->start.corners : face_start(cells, face),
               end = dim == 2 ? cells->corners.count : cells->faces.items[face].end;
        for (size_t i = begin + 2; i < end; i++) {
            Vec3 normal =
                vec3_cross(vec3_sub(vec3_of(corner_point(tiling, ring[i - 1]), dim), apex),
                           vec3_sub(vec3_of(corner_point(tiling, ring[i]), dim), apex));
            Vec3 first = vec3_sub(vec3_of(corner_point(tiling, ring[begin]), dim), apex);
            sum += dim == 2 ? normal.z : vec3_dot(normal, first);
        }
    }
    return isfinite(sum) ? fmax(sum, 0) / (dim == 2 ? 2 : 6) : HUGE_VAL;
}

sure_status sure__drop_unused_corners(Pool *pool, size_t dim, Voronoi *cells) {
    size_t count = 0, *numbers;
    TRY(ALLOCATE_FILLED(pool, &numbers, cells->points.count / dim, 0));
    for (size_t i = 0; i < cells->corners.count; i++)
        numbers[cells->corners.items[i]] = 1;
    for (size_t point = 0; point < cells->points.count / dim; point++)
        if (numbers[point])
            memmove(cells->points.items + (numbers[point] = count++) * dim,
                    cells->points.items + point * dim, dim * sizeof(double));
    cells->points.count = count * dim;
    for (size_t i = 0; i < cells->corners.count; i++)
        cells->corners.items[i] = numbers[cells->corners.items[i]];
    for (size_t i = 0; i < cells->face_corners.count; i++)
        cells->face_corners.items[i] = numbers[cells->face_corners.items[i]];
    return SURE_OK;
}

sure_status sure__find_voronoi(Job *job, const DelaunayMesh *mesh, size_t sites, const double *box,
                               Voronoi *cells) {
    Tiling tiling = {job, mesh, box, .cells = cells};
    TRY(sure__list_stars(&job->pool, &mesh->complex, mesh->vertex_count, &tiling.stars));
    TRY(ALLOCATE_FILLED(&job->pool, &tiling.seen_by, mesh->vertex_count, 0xff));
    TRY(ALLOCATE_FILLED(&job->pool, &tiling.open_to, mesh->vertex_count, 0xff));
    if (mesh->complex.width == mesh->ambient + 1) {
        TRY(ALLOCATE(&job->pool, &tiling.centre_of, mesh->complex.count));
        TRY(sure__find_circumcentres(job, mesh, &cells->points, tiling.centre_of));
    }
    for (size_t site = 0; site < sites; site++) {
        double measure = 0;
        bool is_inner;
        if (site % SITES_PER_REPORT == 0)
            TRY(sure__job_progress(job, "cells", site, sites));
        if (tiling.slot < mesh->vertex_count && mesh->indices[tiling.slot] == site) {
            TRY(look_round(&tiling, &is_inner));
            TRY(is_inner ? add_inner_cell(&tiling) : add_outer_cell(&tiling));
            measure = measure_cell(&tiling);
            tiling.slot++;
        }
        tiling.start = (CellEnds){cells->corners.count, cells->rays.count, cells->neighbors.count,
                                  cells->faces.count, measure};
        TRY(PUSH(&job->pool, &cells->ends, tiling.start));
    }
    return sure__drop_unused_corners(&job->pool, (size_t)mesh->ambient, cells);
}

void sure__voronoi_move(Pool *from, Pool *to, const Voronoi *cells) {
    MOVE(from, to, cells->points.items, cells->rays.items, cells->corners.items,
         cells->neighbors.items, cells->face_corners.items, cells->faces.items, cells->ends.items);
}

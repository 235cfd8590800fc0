/* Seen from an origin inside it, a hull's gauge at a point is the greatest product of the point
 * with a facet's pole. The point is inside if that is under 1. The poles are the vertices of the
 * polar polytope, so the facets whose product is at least some value are connected, and the
 * greatest is found by climbing. Where rounding leaves neighbours in doubt, all of those are looked
 * at.
 *
 * The gauge is convex, so a linear function that bounds it at the corners of a cell of a cube map
 * does so in all the cell. That settles most points of a large cloud with no search. */
#include "polytope/gauge.h"

#include "base/parallel.h"

enum { GRAIN = 256, MOST_TIES = 48, POINTS_PER_CORNER = 6, MOST_CORNERS = 1 << 13 };

#define MOST_PLANE_ERROR 1e-7

/* Of the inscribed ball's squared radius. It leaves room for the poles' errors, which are about
 * 0.001. */
#define RADIUS_SHARE 0.99

ALWAYS_INLINE const double *pole_of(int dim, const Gauge *gauge, size_t facet) {
    return gauge->poles + facet * (size_t)(dim + 1);
}

/* The facets that may have the greatest product. If they are too many to list, any may. */
typedef struct {
    Id facets[MOST_TIES];
    size_t count;
    double low, high; /* bounds on that product */
} Summit;

ALWAYS_INLINE Estimate product_with(int dim, const Gauge *gauge, Id facet,
                                    const double *direction) {
    const double *pole = pole_of(dim, gauge, facet);
    double value = dot_product(dim, pole, direction);
    return (Estimate){value, pole[dim] * (2 + fabs(value))};
}

ALWAYS_INLINE void look_at_all(int dim, const Gauge *gauge, const double *direction,
                               Summit *summit) {
    summit->count = MOST_TIES;
    for (Id facet = 0; facet < gauge->boundary->count; facet++) {
        Estimate own = product_with(dim, gauge, facet, direction);
        if (own.value + own.error > summit->high)
            summit->high = own.value + own.error, summit->facets[0] = facet;
    }
}

/* The place of each neighbour goes into the low bits of its product, so that the greatest tells
 * which. */
ALWAYS_INLINE Id steepest_way(int dim, const Gauge *gauge, Id facet, const double *direction) {
    enum { PLACE_BITS = 31 };
    for (double level = dot_product(dim, pole_of(dim, gauge, facet), direction);;) {
        const Id *neighbors = neighbors_of_facet(dim, gauge->boundary, facet);
        double most = -HUGE_VAL;
        for (int side = 0; side < dim; side++) {
            double own = double_of(
                (bits_of(dot_product(dim, pole_of(dim, gauge, neighbors[side]), direction)) &
                 ~(uint64_t)PLACE_BITS) |
                (uint64_t)side);
            most = own > most ? own : most;
        }
        if (!(most > level))
            return facet;
        facet = neighbors[bits_of(most) & PLACE_BITS];
        level = most;
    }
}

/* It may stop at a product that is surely over `enough`. */
ALWAYS_INLINE void climb(int dim, const Gauge *gauge, Id start, const double *point, double enough,
                         Summit *summit) {
    double direction[MOST_AXES];
    for (int axis = 0; axis < dim; axis++)
        direction[axis] = point[axis] - gauge->origin[axis];
    start = steepest_way(dim, gauge, start, direction);
    Estimate best = product_with(dim, gauge, start, direction);
    summit->facets[0] = start, summit->count = 1;
    summit->low = best.value - best.error, summit->high = best.value + best.error;
    for (size_t i = 0; i < summit->count && !(summit->low > enough);) {
        const Id *neighbors = neighbors_of_facet(dim, gauge->boundary, summit->facets[i++]);
        for (int side = 0; side < dim; side++) {
            Estimate own = product_with(dim, gauge, neighbors[side], direction);
            if (own.value + own.error < summit->low)
                continue;
            if (own.value - own.error > summit->high) {
                summit->facets[0] = neighbors[side], summit->count = 1, i = 0;
                summit->low = own.value - own.error, summit->high = own.value + own.error;
            } else if (!is_among_ids(summit->facets, summit->count, neighbors[side])) {
                summit->facets[summit->count++] = neighbors[side];
                summit->high = fmax(summit->high, own.value + own.error);
            }
            if (summit->count == MOST_TIES) {
                look_at_all(dim, gauge, direction, summit);
                return;
            }
        }
    }
}

/* Neither loop has a branch that depends on a point. */
ALWAYS_INLINE size_t screen(int dim, const Gauge *gauge, const double *points, size_t count,
                            Id *left, Id *cells) {
    size_t beyond = 0, kept = 0;
    double origin[MOST_AXES], half = 0.5 * (double)gauge->resolution;
    int last = (int)gauge->resolution - 1;
    memcpy(origin, gauge->origin, sizeof origin);
    for (Id i = 0; i < count; i++) {
        double square = 0;
        for (int axis = 0; axis < dim; axis++) {
            double entry = points[i * (size_t)dim + (size_t)axis] - origin[axis];
            square += entry * entry;
        }
        left[beyond] = i, cells[beyond] = 0;
        beyond += square >= gauge->square;
    }
    for (size_t i = 0; i < beyond && gauge->bounds; i++) {
        const double *point = points + left[i] * (size_t)dim;
        double reach = 0;
        unsigned largest = 0;
        for (int axis = 0; axis < dim; axis++)
            reach =
                fabs(point[axis] - origin[axis]) > reach ? fabs(point[axis] - origin[axis]) : reach;
        for (int axis = 0; axis < dim; axis++)
            largest |= (unsigned)(fabs(point[axis] - origin[axis]) >= reach) << axis;
        int main = __builtin_ctz(largest), cell = 2 * main + (point[main] < origin[main]);
        double scale = half / (reach + UNDERFLOW_ERROR);
        for (int k = 0; k + 1 < dim; k++) {
            int axis = k + (k >= main), place = (int)((point[axis] - origin[axis]) * scale + half);
            cell = cell * (last + 1) + (place < last ? place : last);
        }
        left[kept] = left[i], cells[kept] = (Id)cell;
        double bound = 0;
        for (int axis = 0; axis < dim; axis++)
            bound += (point[axis] - origin[axis]) * (double)gauge->bounds[cell * dim + axis];
        kept += bound >= 1;
    }
    return gauge->bounds ? kept : beyond;
}

size_t sure__screen_points(const Gauge *gauge, const double *points, size_t count, Id *left,
                           Id *cells) {
    return IN_DIMENSION(gauge->boundary->dim, screen, gauge, points, count, left, cells);
}

Whereabouts sure__locate_point(const Gauge *gauge, Id cell, const TestPoint *probe, Arena *arena) {
    Id start = gauge->starts ? gauge->starts[cell] : gauge->start;
    const Boundary *boundary = gauge->boundary;
    Summit summit;
    summit.count = MOST_TIES, summit.low = 0, summit.high = 1;
    if (gauge->has_origin)
        IN_DIMENSION(boundary->dim, climb, gauge, start, probe->rough, 1, &summit);
    Whereabouts found = {SURE_INSIDE, NO_ID, cell};
    bool is_listed = summit.count < MOST_TIES;
    for (Id i = 0; i < (is_listed ? summit.count : boundary->count) && summit.high >= 1; i++) {
        Id facet = is_listed ? summit.facets[i] : i;
        int side = is_free_facet(boundary, facet)
                       ? -1
                       : side_of_facet(boundary->dim, boundary, facet, probe, arena);
        if (side == SURE_OUTSIDE)
            return (Whereabouts){side, facet, cell};
        found.side = side > found.side ? side : found.side;
    }
    return found;
}

static void find_pole(void *context, size_t facet) {
    Gauge *gauge = context;
    const Boundary *boundary = gauge->boundary;
    int dim = boundary->dim;
    double *pole =
        memset(gauge->poles + facet * (size_t)(dim + 1), 0, (size_t)(dim + 1) * sizeof(double));
    if (is_free_facet(boundary, facet))
        return;
    const double *plane = plane_of(dim, boundary, facet);
    double depth = -height_over(dim, plane, gauge->origin),
           error = plane[dim + ERROR_ENTRY] + (16 * dim + 32) * ROUNDOFF;
    for (int axis = 0; axis < dim && depth > 0; axis++)
        pole[axis] = plane[axis] / depth;
    pole[dim] = depth > 1000 * error ? 1.01 * error / depth : HUGE_VAL;
}

static size_t power_of(size_t base, int exponent) {
    size_t power = 1;
    while (exponent-- > 0)
        power = saturated_product(power, base);
    return power;
}

typedef struct {
    float bound; /* on the gauge of its direction, where the largest entry is 1 */
    Id facet;
} CellCorner;

typedef struct {
    Gauge *gauge;
    CellCorner *corners; /* of the cells, face by face */
    size_t per_face;
    double reach;    /* of the points at which they are measured, which must be in the cube */
    double steepest; /* bounds the gauge of a direction whose largest entry is 1 */
} Charting;

static void measure_corners(void *context, size_t begin, size_t end) {
    const Charting *charting = context;
    const Gauge *gauge = charting->gauge;
    int dim = gauge->boundary->dim;
    Summit summit = {.facets = {gauge->start}};
    for (size_t corner = begin; corner < end; corner++) {
        size_t face = corner / charting->per_face, rest = corner;
        double point[MOST_AXES] = {0};
        for (int axis = dim; axis-- > 0;) {
            bool is_main = axis == (int)face / 2;
            double entry =
                is_main
                    ? 1 - 2 * (double)(face % 2)
                    : 2 * (double)(rest % (gauge->resolution + 1)) / (double)gauge->resolution - 1;
            point[axis] = gauge->origin[axis] + charting->reach * entry;
            rest /= is_main ? 1 : gauge->resolution + 1;
        }
        IN_DIMENSION(dim, climb, gauge, summit.facets[0], point, HUGE_VAL, &summit);
        double bound = (summit.high + charting->steepest * 0x1p-44) / charting->reach;
        charting->corners[corner] =
            (CellCorner){(float)fmin(bound * (1 + 0x1p-20), 1e30), summit.facets[0]};
    }
}

/* The slopes are the mean ones between its corners, and the main axis takes what is left. */
ALWAYS_INLINE void bound_cell(int dim, const Charting *charting, size_t cell) {
    const Gauge *gauge = charting->gauge;
    size_t strides[MOST_AXES], face = cell / gauge->per_face, first = face * charting->per_face,
                               choices = (size_t)1 << (dim - 1);
    double middle[MOST_AXES] = {0}, slopes[MOST_AXES] = {0}, half = 1 / (double)gauge->resolution,
           most = 0, size = 0;
    float *bound = gauge->bounds + cell * (size_t)dim;
    int axes[MOST_AXES];
    for (size_t k = 0, rest = cell, stride = 1; k + 1 < (size_t)dim;
         k++, rest /= gauge->resolution, stride *= gauge->resolution + 1) {
        size_t own = (size_t)dim - 2 - k;
        first += rest % gauge->resolution * (strides[k] = stride);
        middle[axes[k] = (int)(own + (own >= face / 2))] =
            (2 * (double)(rest % gauge->resolution) + 1) * half - 1;
    }
    for (int pass = 0; pass < 2; pass++) {
        for (size_t choice = 0; choice < choices; choice++) {
            size_t corner = first;
            for (int k = 0; k + 1 < dim; k++)
                corner += (choice >> k & 1) * strides[k];
            double value = (double)charting->corners[corner].bound;
            for (int k = 0; k + 1 < dim; k++) {
                double sign = 2 * (double)(choice >> k & 1) - 1;
                if (pass == 0)
                    slopes[k] += sign * value;
                else
                    value -= slopes[k] * (middle[axes[k]] + sign * half);
            }
            most = pass == 1 && (choice == 0 || value > most) ? value : most;
        }
        for (int k = 0; k + 1 < dim && pass == 0; k++)
            size += fabs(slopes[k] = (double)(bound[axes[k]] =
                                                  (float)(slopes[k] / (half * (double)choices))));
    }
    middle[face / 2] = face % 2 ? -1 : 1;
    bound[face / 2] = (float)(middle[face / 2] * (most + (fabs(most) + size) * 0x1p-20));
    gauge->starts[cell] = steepest_way(dim, gauge, charting->corners[first].facet, middle);
}

static void bound_cells(void *context, size_t begin, size_t end) {
    const Charting *charting = context;
    for (size_t cell = begin; cell < end; cell++)
        IN_DIMENSION(charting->gauge->boundary->dim, bound_cell, charting, cell);
}

sure_status sure__chart_directions(Gauge *gauge, size_t points) {
    const Boundary *boundary = gauge->boundary;
    Job *job = boundary->job;
    int dim = boundary->dim;
    size_t faces = 2 * (size_t)dim,
           most = min_size(points / POINTS_PER_CORNER, MOST_CORNERS) / faces;
    Charting charting = {gauge, .reach = 1 - 0x1p-40 -
                                         fabs(gauge->origin[largest_entry(dim, gauge->origin)])};
    while (gauge->has_origin && power_of(gauge->resolution + 2, dim - 1) <= most)
        gauge->resolution++;
    if (gauge->resolution == 0 || !(charting.reach > 0x1p-20))
        return SURE_OK;
    for (size_t facet = 0; facet < boundary->count; facet++)
        charting.steepest = fmax(charting.steepest, sum_of_sizes(dim, pole_of(dim, gauge, facet)));
    gauge->per_face = power_of(gauge->resolution, dim - 1);
    charting.per_face = power_of(gauge->resolution + 1, dim - 1);
    TRY(ALLOCATE(&job->pool, &charting.corners, faces * charting.per_face));
    TRY(ALLOCATE(&job->pool, &gauge->bounds, faces * gauge->per_face * (size_t)dim));
    TRY(ALLOCATE(&job->pool, &gauge->starts, faces * gauge->per_face));
    sure__parallel_for(job, faces * charting.per_face, GRAIN, measure_corners, &charting);
    sure__parallel_for(job, faces * gauge->per_face, GRAIN, bound_cells, &charting);
    FREE(&job->pool, charting.corners);
    return SURE_OK;
}

sure_status sure__gauge_start(const Boundary *boundary, size_t sites, Gauge *gauge) {
    int dim = boundary->dim;
    *gauge = (Gauge){boundary, .has_origin = true, .square = HUGE_VAL};
    for (size_t i = 0; i < sites * (size_t)dim; i++)
        gauge->origin[i % (size_t)dim] += boundary->points.items[i] / (double)sites;
    sure__refit_planes(boundary, MOST_PLANE_ERROR);
    TRY(ALLOCATE(&boundary->job->pool, &gauge->poles, boundary->count * (size_t)(dim + 1)));
    for_each(boundary->job, boundary->count, 4 * (size_t)GRAIN, find_pole, gauge);
    for (Id facet = 0; facet < boundary->count; facet++) {
        gauge->has_origin &= pole_of(dim, gauge, facet)[dim] < 1;
        if (pole_of(dim, gauge, facet)[dim] > 0)
            gauge->square =
                fmin(gauge->square, RADIUS_SHARE / dot_product(dim, pole_of(dim, gauge, facet),
                                                               pole_of(dim, gauge, facet)));
        gauge->start = pole_of(dim, gauge, facet)[dim] > 0 ? facet : gauge->start;
    }
    gauge->square = gauge->has_origin ? gauge->square : 0;
    return SURE_OK;
}

void sure__gauge_release(Gauge *gauge) {
    FREE(&gauge->boundary->job->pool, gauge->poles, gauge->bounds, gauge->starts);
}

#include "polytope/gauge.h"

#include "base/parallel.h"

enum { GRAIN = 256 };

#define MOST_PLANE_ERROR 1e-7

/* Of the inscribed ball's squared radius. It leaves room for the poles' errors, which are about
 * 0.001. */
#define RADIUS_SHARE 0.99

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

/* The gauge is convex, so a linear function that bounds it at the corners of a cell of a cube map
 * does so in all the cell. That settles most points of a large cloud with no search. */
#include "polytope/gauge.h"

#include "base/parallel.h"

enum { GRAIN = 256, POINTS_PER_CORNER = 6, MOST_CORNERS = 1 << 13 };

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

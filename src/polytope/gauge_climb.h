/* Seen from an origin inside it, a hull's gauge at a point is the greatest product of the point
 * with a facet's pole. The point is inside if that is under 1. The poles are the vertices of the
 * polar polytope, so the facets whose product is at least some value are connected, and the
 * greatest is found by climbing. Where rounding leaves neighbours in doubt, all of those are looked
 * at. */
#pragma once

#include "polytope/boundary.h"

typedef struct {
    const Boundary *boundary;
    bool has_origin; /* one that is clearly inside. If not, every facet is tested */
    double origin[MOST_AXES];
    double *poles; /* for each facet: its normal over its depth, and the relative error of that */
    Id start;
    double square;               /* of the radius of a ball about the origin that is inside */
    size_t resolution, per_face; /* of the cube map; 0 if there is none */
    float
        *bounds; /* for each cell: a vector whose product with its directions bounds their gauge */
    Id *starts;  /* and a facet near them */
} Gauge;

enum { MOST_TIES = 48 };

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

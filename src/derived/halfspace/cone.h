/* Halfspaces in any dimension, as a cone. A row h allows the vectors v = (w, x) with h.v <= 0, and
 * row 0 says w >= 0. Those with w > 0 are the region's points, and the others its rays. */
#pragma once

#include "complex/complex.h"
#include "derived/halfspace/halfspace.h"

typedef struct {
    Job *job;
    Arena arena; /* has the entries */
    ARRAY(Dyadic) entries;
    int size; /* of a row */
} RowCone;

/* With just row 0. It lasts as long as the job's pool. */
sure_status sure__cone_start(Job *job, int ambient, RowCone *cone);

/* From a normal and then a constant. */
sure_status sure__add_cone_row(RowCone *cone, const double *row);

static inline size_t cone_row_count(const RowCone *cone) {
    return cone->entries.count / (size_t)cone->size;
}

static inline const Dyadic *cone_row(const RowCone *cone, size_t row) {
    return cone->entries.items + row * (size_t)cone->size;
}

typedef struct {
    bool is_empty;
    Ids binding;                /* rows that make the region flat or empty */
    NullSpace equations;        /* of those */
    Dyadic point[MOST_ENTRIES]; /* strictly within each row that does not follow from them */
} ConeInterior;

/* Of the listed rows, among which is row 0. */
sure_status sure__find_cone_interior(RowCone *cone, const Ids *rows, ConeInterior *interior);

/* The first row that a point is not strictly within, or SURE_NONE; then it is the interior. */
size_t sure__try_cone_interior(RowCone *cone, const double *point, ConeInterior *interior);

/* Leaves out of the binding rows each that the others make needless. `others` are the rest of those
 * that are needed. */
sure_status sure__thin_binding_rows(RowCone *cone, const Ids *others, ConeInterior *interior);

/* As the functions of sure_region. Up to three dimensions, only a region that is not flat gets its
 * corners and faces in their turn. */
sure_status sure__describe_cone(RowCone *cone, ConeInterior *interior, Region *region);

/* Above three dimensions. It fails, and is NaN, if the region's triangulation would pass the limit
 * on facets. */
sure_status sure__measure_region(Job *job, const Region *region, int ambient, double *volume);

/* Each row has a normal and then a constant. */
sure_status sure__classify_by_any_rows(Job *job, const Doubles *rows, const sure_array *array,
                                       int8_t *places);

/* As merge_corners, above three dimensions. The region must be bounded. */
sure_status sure__merge_any_corners(Job *job, const double *rows, size_t count, int ambient,
                                    Region *region);

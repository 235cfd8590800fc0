/* The steps of intersecting halfspaces by duality, in their order. */
#pragma once

#include "derived/halfspace/linear_system.h"
#include "mesh/mesh.h"
#include "oracle/simulated/ground_truth.h"

typedef struct {
    bool empty;
    /* The rows that make the region empty, or flat; none can be left out. Ascending. */
    Ids binding;
    /* Unless it is empty: the equations that all its points meet, and a vector that meets strictly
     * each row that is not made of those. */
    Basis equations;
    Vector point;
} Interior;

sure_status sure__find_interior(System *system, Interior *interior);

/* The same for a point that the caller gives, which is an error unless it is strictly inside. */
sure_status sure__check_interior(System *system, const double *point, Interior *interior);

/* Its weight is positive, unless the row is made of the equations. */
static inline Vector dual_of_row(const System *system, const Interior *interior, Arena *arena,
                                 Id row) {
    Vector dual =
        sure__rejection(arena, &interior->equations, sure__row_vector(system, arena, row));
    dual.at[3] = dyadic_negated(sure__vector_dot(arena, &dual, &interior->point));
    return dual;
}

/* Halfspaces are named by the caller's indices. */
typedef struct {
    int dimension;
    Doubles corners, rays;
    Sizes meeting; /* the halfspaces at each corner, one corner after another */
    Sizes ends;    /* where each corner's end */
    Sizes redundant;
    Sizes face_corners, face_ends; /* likewise, the corners of each face */
} Region;

static inline Span stretch_at(const Sizes *ends, size_t i) {
    size_t begin = i > 0 ? ends->items[i - 1] : 0;
    return (Span){begin, ends->items[i] - begin};
}

/* Lists the faces from the dual hull, with no use of coordinates. `corner_of` has for each of that
 * hull's faces, or edges if it is a polygon, the corner that it stands for; or NO_ID. */
sure_status sure__list_region_faces(Job *job, const Mesh *dual, const Ids *rows,
                                    const Id *corner_of, Region *region);

/* Adds to an empty ground truth the dual of each listed row that is not made of the equations, and
 * leaves only those in the list. */
sure_status sure__add_dual_points(System *system, const Interior *interior, GroundTruth *truth,
                                  Ids *rows);

/* Instead: lists those rows, and finds the hull of their duals exactly. `work_factor` is as in
 * exact/exact.h. */
sure_status sure__exact_dual_hull(System *system, const Interior *interior, int work_factor,
                                  Ids *rows, Mesh *hull);

/* Reads the region off the hull of those points; both are unused if it is empty. */
sure_status sure__describe_region(System *system, const Interior *interior, const Mesh *hull,
                                  const Ids *rows, Region *region);

/* Merges and drops corners, as sure_region_face says. The rows are the caller's, and the tolerance
 * is that of the options. */
sure_status sure__merge_corners(Job *job, const double *rows, int ambient, Region *region);

double sure__region_volume(const Region *region, int ambient);

void sure__region_move(Region *region, Pool *from, Pool *to);

/* Each row is a, b, c, d, with c = 0 in 2D. */
sure_status sure__classify_by_rows(Job *job, const Doubles *rows, const sure_array *array,
                                   int8_t *places);

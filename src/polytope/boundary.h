/* The boundary of a growing hull: simplices, each with its neighbours and a rough plane. Its sites
 * are the points that it has been given. A point is above a facet if the determinant of the facet's
 * vertices and then that point is positive. */
#pragma once

#include "complex/complex.h"
#include "polytope/embedding.h"

/* A facet has its vertices, its neighbours, and then these. */
enum {
    XOR_FIELD,     /* of its vertices */
    MARK_FIELD,    /* of the thread that has claimed it, or 0; NO_ID if it is free */
    OUTSIDE_FIELD, /* the farthest of a list of sites above it, or NO_ID */
    FACET_FIELDS
};

/* A plane has its normal, and then these. */
enum {
    OFFSET_ENTRY,
    ERROR_ENTRY, /* from a positive multiple of the true height, anywhere in the embedding's cube */
    PLANE_ENTRIES
};

typedef struct {
    Job *job;
    const Embedding *space;
    int dim;
    double unit;  /* if not 0, the determinants of the rough points are multiples of this */
    bool has_tie; /* a site was added in the plane of a facet. If not, no ridge is flat */
    Arena arena;

    Doubles points; /* rough ones, for each site */
    Sizes indices;

    size_t count; /* of the facets, with the free ones */
    Ids links, free;
    Doubles planes;
} Boundary;

ALWAYS_INLINE Id *vertices_of_facet(int dim, const Boundary *boundary, size_t facet) {
    return boundary->links.items + facet * (size_t)(2 * dim + FACET_FIELDS);
}

ALWAYS_INLINE Id *neighbors_of_facet(int dim, const Boundary *boundary, size_t facet) {
    return vertices_of_facet(dim, boundary, facet) + dim;
}

ALWAYS_INLINE Id *fields_of(int dim, const Boundary *boundary, size_t facet) {
    return vertices_of_facet(dim, boundary, facet) + dim + dim;
}

ALWAYS_INLINE double *plane_of(int dim, const Boundary *boundary, size_t facet) {
    return boundary->planes.items + facet * (size_t)(dim + PLANE_ENTRIES);
}

ALWAYS_INLINE const double *site_at(int dim, const Boundary *boundary, size_t site) {
    return boundary->points.items + site * (size_t)dim;
}

static inline bool is_free_facet(const Boundary *boundary, size_t facet) {
    return fields_of(boundary->dim, boundary, facet)[MARK_FIELD] == NO_ID;
}

ALWAYS_INLINE double height_over(int dim, const double *plane, const double *point) {
    return dot_product(dim, plane, point) + plane[dim + OFFSET_ENTRY];
}

/* Has no sites or facets yet. */
Boundary sure__boundary_start(Job *job, const Embedding *space);
void sure__boundary_release(Boundary *boundary);

/* Unless it is skipped. */
sure_status sure__add_site(Boundary *boundary, size_t index);

/* Makes room for so many more facets. */
sure_status sure__reserve_facets(Boundary *boundary, size_t more);

/* Makes its facets those of a closed complex on its sites. */
sure_status sure__adopt_complex(Boundary *boundary, const Complex *complex);

/* By elimination, from the sites that are given. */
void sure__fit_plane(const Boundary *boundary, const Id *vertices, double *plane);

/* Does that for all facets whose planes have a greater error. */
void sure__refit_planes(const Boundary *boundary, double most_error);

/* A point to test: roughly, and exactly. */
typedef struct {
    const double *rough;
    size_t index;
    const Embedding *space; /* that has it at this index */
} TestPoint;

static inline TestPoint probe_of(const Boundary *boundary, size_t site) {
    return (TestPoint){site_at(boundary->dim, boundary, site), boundary->indices.items[site],
                       boundary->space};
}

int sure__close_side(const Boundary *boundary, size_t facet, const TestPoint *probe, Arena *arena);

/* 1 above the facet's plane, 0 on it, or -1. Without an arena it may be UNSURE, but runs on any
 * thread. */
ALWAYS_INLINE int side_at_height(int dim, const Boundary *boundary, size_t facet, double height,
                                 const TestPoint *probe, Arena *arena) {
    double error = plane_of(dim, boundary, facet)[dim + ERROR_ENTRY];
    return fabs(height) > error || error == 0 ? sign_of(height)
                                              : sure__close_side(boundary, facet, probe, arena);
}

ALWAYS_INLINE int side_of_facet(int dim, const Boundary *boundary, size_t facet,
                                const TestPoint *probe, Arena *arena) {
    return side_at_height(dim, boundary, facet,
                          height_over(dim, plane_of(dim, boundary, facet), probe->rough), probe,
                          arena);
}

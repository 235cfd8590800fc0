/* Hulls above three dimensions, as the public functions see them. */
#pragma once

#include "derived/simplify/polytope_within.h"
#include "oracle/oracle.h"

typedef struct {
    Polytope polytope;
    Complex filling; /* if it has one dimension less than its space */
    PolytopeFit fit; /* its faces are empty if each is a facet */
    bool has_facets; /* they were asked for */
    int threads;
    sure_allocator allocator;
} HighHull;

/* Exactly, as the options say. */
sure_status sure__find_high_hull(Job *job, const sure_array *array, HighHull *hull);

/* Through an oracle whose options have been checked. It gets no coordinates. */
sure_status sure__ask_for_high_hull(Oracle *oracle, HighHull *hull, Sizes *candidates);

/* Through the simulated oracle. */
sure_status sure__simulate_high_hull(Job *job, const sure_array *array, double noise,
                                     HighHull *hull, Sizes *candidates);

/* Lists the faces of its polytope, and moves all to a pool. */
sure_status sure__finish_high_hull(Job *job, HighHull *hull, Pool *to);

const Complex *sure__high_facets(const HighHull *hull);

/* These are as the public functions of the same names. */
size_t sure__high_face_count(const HighHull *hull);
size_t sure__high_face(const HighHull *hull, size_t face, size_t *vertices, size_t capacity);
void sure__high_facet_plane(const HighHull *hull, size_t facet, double *plane);
size_t sure__high_bounding_planes(const HighHull *hull, double *planes, size_t capacity);
double sure__high_measure(const HighHull *hull, bool is_volume);
unsigned sure__high_hints(const HighHull *hull, sure_scalar scalar);
sure_status sure__high_classify(Job *job, const HighHull *hull, const sure_array *array,
                                int8_t *places);

/* A simplex's vertices as indices, or with none, its neighbours. False if there is no such simplex.
 */
bool sure__read_simplex(const Complex *complex, const size_t *indices, size_t simplex, size_t *to);

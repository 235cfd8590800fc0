/* Exact hulls in any dimension, in a form that depends on nothing but the input. */
#pragma once

#include "complex/complex.h"
#include "polytope/embedding.h"

/* A slot is a place among the vertices, which are strict corners and ascend by index. */
typedef struct {
    int ambient, dimension;
    size_t vertex_count;
    size_t *indices;
    double *coordinates; /* NULL unless they are attached */

    /* In its own dimension, as it is seen on so many axes. Its faces are cut by pulling. From two
     * dimensions up, the points outside a facet are above it. A segment has its lower end first. It
     * is empty if only the vertices were asked for. */
    int axes[MOST_AXES];
    Complex boundary;
} Polytope;

/* It leaves the embedding on the polytope's axes. */
sure_status sure__find_polytope(Job *job, Embedding *space, Polytope *polytope);

/* The first step of both: its span, with points that make that. Under two dimensions it is then
 * whole. */
sure_status sure__start_polytope(Job *job, Embedding *space, size_t simplex[MOST_ENTRIES],
                                 Polytope *polytope);

/* Just the dimension and the vertices, by linear programs. */
sure_status sure__find_vertices(Job *job, Embedding *space, Polytope *polytope);

sure_status sure__attach_coordinates(Job *job, const sure_array *array, Polytope *polytope);

/* The pulling triangulation of all of it, positively oriented on its axes, as one face. */
sure_status sure__fill_polytope(Job *job, const Embedding *space, const Polytope *polytope,
                                Complex *filling);

void sure__polytope_release(Pool *pool, Polytope *polytope);

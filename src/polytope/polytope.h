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

sure_status sure__attach_coordinates(Job *job, const sure_array *array, Polytope *polytope);

/* The pulling triangulation of all of it, positively oriented on its axes, as one face. */
sure_status sure__fill_polytope(Job *job, const Embedding *space, const Polytope *polytope,
                                Complex *filling);

void sure__polytope_release(Pool *pool, Polytope *polytope);

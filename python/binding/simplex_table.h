/* Simplices as Python holds them. The tables are packed, and their indices are in range. */
#pragma once

#include "python/binding/binding.h"

#include "base/dimensions.h"

typedef struct {
    Points points;
    Py_buffer views[2];
    size_t dim, width, count;
    const int32_t *vertices, *neighbors;
} SimplexTable;

/* A converter for "O&", from the points, the simplices and their neighbours. */
int to_simplex_table(PyObject *tables, void *address);
void release_simplex_table(SimplexTable *table);

static inline const int32_t *vertices_in(const SimplexTable *table, size_t simplex) {
    return table->vertices + simplex * table->width;
}

static inline const int32_t *neighbors_in(const SimplexTable *table, size_t simplex) {
    return table->neighbors + simplex * table->width;
}

static inline const double *point_in(const SimplexTable *table, int32_t vertex) {
    return (const double *)table->points.array.data + (size_t)vertex * table->dim;
}

/* As sure__barycentric_map. */
double map_of_simplex(const SimplexTable *table, size_t simplex, double *map);

/* The simplices at point k are stars[starts[k]] up to stars[starts[k + 1]]. `starts` has 2 more
 * entries than there are points, and is zero. */
void list_simplex_stars(const SimplexTable *table, size_t *starts, size_t *stars);

/* Hulls from coordinates. */
#ifndef SURE_EXACT_EXACT_H
#define SURE_EXACT_EXACT_H

#include "mesh/mesh.h"

/* The hull of an array whose strides are spelt out, with its coordinates attached. */
sure_status exact_hull(Job *job, const sure_array *array, Mesh *mesh);

#endif

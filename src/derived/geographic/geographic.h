/* Hulls on the sphere. Their meshes are rings of longitudes and latitudes. */
#pragma once

#include "mesh/mesh.h"

/* Exact on the points' unit vectors as doubles. The ring starts at its least corner. */
sure_status sure__geographic_hull(Job *job, const sure_array *array, Mesh *mesh);

/* As sure_hull_classify. A latitude beyond a pole is outside. */
sure_status sure__geographic_classify(Job *job, const Mesh *mesh, const sure_array *array,
                                      int8_t *places);

double sure__geographic_area(const Mesh *mesh);
double sure__geographic_perimeter(const Mesh *mesh);

/* SURE_HINT_MERIDIAN or SURE_HINT_POLE if a plane hull's points seem to be so, or else 0. It takes
 * more to say so of points that are not known to be longitudes and latitudes. */
unsigned sure__straddles(const Mesh *mesh, const sure_array *points, bool is_lon_lat);

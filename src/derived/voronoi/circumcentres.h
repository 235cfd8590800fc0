/* The corners of the Voronoi diagram. */
#pragma once

#include "derived/delaunay/triangulation.h"

/* Appends the centres of the simplices' spheres, correctly rounded and once for each sphere, and
 * numbers the simplices by them. */
sure_status sure__find_circumcentres(Job *job, const DelaunayMesh *mesh, Doubles *centres,
                                     Id *centre_of);

/* The steps of Quickhull on a hull mesh: starting, locating new points, growing, and extracting. */
#pragma once

#include "exact/prefilter/prefilter.h"
#include "exact/quickhull/hull_mesh.h"
#include "numeric/affine_hull.h"

/* Makes the hull of all sites, whose indices must ascend among equal ones, on one thread. *flat is
 * their affine hull; unless that is all of space, the mesh gets no facets. */
sure_status sure__quickhull_start(Job *job, HullMesh *hull, Flat *flat);

/* The first site that seems farthest from a flat of under three dimensions. */
Id sure__farthest_site(const HullMesh *hull, const Flat *flat);

/* As quickhull_start, from four sites that are not coplanar, each the first of its duplicates. */
sure_status sure__quickhull_start_at(Job *job, HullMesh *hull, Id corners[4]);

/* Goes on until all outside sets are empty. Now they hold `pending` of the sites from `first` on.
 * Sites that are near in their order should be near in space. */
sure_status sure__quickhull_grow(Job *job, HullMesh *hull, size_t first, size_t pending);

/* A mesh that has facets, for the prefilter. It must not grow meanwhile. */
ConvexBody sure__mesh_as_body(HullMesh *hull);

/* Adds the points as sites, and puts those outside into outside sets. Writes how many those are. */
sure_status sure__locate_points(Job *job, HullMesh *hull, const CubeMap *map,
                                const MortonOrder *order, size_t *outside);

/* The canonical form of a finished mesh, with its coordinates attached. Clears the hull mesh. */
sure_status sure__extract_mesh(Job *job, HullMesh *hull, Mesh *mesh);

/* The same for faces over a 3D cloud. Uses both up. */
sure_status sure__mesh_of_faces(Job *job, FaceList *faces, const Cloud *cloud, Mesh *mesh);

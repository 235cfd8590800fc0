/* A hull as an algorithm finds it: polygons of corners, in no particular order. */
#pragma once

#include "mesh/placing_triangulation.h"

/* A solid is its faces, each counter-clockwise seen from outside. Anything less is one ring, which
 * has no `ends`: a polygon counter-clockwise, the two ends of a segment, a point, or nothing. */
typedef struct {
    int dimension;
    Ids corners; /* points, one face after another */
    Ids ends;    /* where each face ends in `corners` */
} FaceList;

/* For each ghost, bit i is set if its side i is sharp: the two facets there are not coplanar. */
typedef uint8_t SharpEdges;

/* Merges the facets of a triangulation across the sides that are not sharp, and keeps the corners.
 * Both facets at a side must agree on it. Wrong bits give wrong faces but do no
 * other harm, and mesh_build refuses faces that do not close up. */
sure_status sure__trace_faces(Job *job, const Triangulation *triangulation, const SharpEdges *sharp,
                              FaceList *face_list);

void sure__face_list_release(Job *job, FaceList *face_list);

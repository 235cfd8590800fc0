/* The 3D hull that no input can slow down. It stands behind Quickhull, which some can. */
#ifndef SURE_EXACT_PLACING_H
#define SURE_EXACT_PLACING_H

#include "geometry/cloud.h"
#include "geometry/predicates.h"
#include "mesh/outline.h"

/* The outline of a cloud, from four of its points that are not flat. */
sure_status place_points(Job *job, const Cloud *cloud, Orientation *orient, Id corners[4],
                         Outline *outline);

#endif

/* The 3D hull that no input can slow down. It stands behind Quickhull, which some can. */
#ifndef SURE_EXACT_PLACING_H
#define SURE_EXACT_PLACING_H

#include "geometry/cloud.h"
#include "mesh/outline.h"

/* The outline of a cloud that is not flat. */
sure_status place_points(Job *job, const Cloud *cloud, Outline *outline);

#endif

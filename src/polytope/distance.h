/* Proved bounds on the distance from a hull, in any dimension. */
#pragma once

#include "polytope/nearest_point.h"

/* An upper bound, which is close if the distance is near `goal` or over it. The coordinates must be
 * of moderate size. The corral is that of the nearest point. It resets the arena. */
double sure__distance_from(Arena *arena, const ListedPoints *list, const double *point, double goal,
                           Corral *corral);

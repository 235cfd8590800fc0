/* The point on three planes, correctly rounded, from 104-bit arithmetic. */
#pragma once

#include "numeric/homogeneous.h"

/* The planes' entries must be exact. It writes the first so many coordinates, or returns false if
 * it cannot be sure of them. */
bool sure__round_meeting_point(const RoundedVector planes[3], int count, double *point);

/* Culling a small 2D cloud, for which a cube map would cost more than it saves. */
#pragma once

#include "points/cloud.h"

enum { MOST_FOR_TRIANGLES = 1 << 13 };

/* Replaces a cloud of at most so many points by some that have the same hull. */
sure_status sure__cull_by_triangles(Job *job, Cloud *cloud);

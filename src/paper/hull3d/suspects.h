/* Pruning the halfspaces that are on no contour. */
#pragma once

#include "paper/hull3d/division.h"

/* A halfspace that stabs a cone. The last fields are suspects.c's own. */
typedef struct {
    Id point, cone;
    bool is_dropped;
    uint8_t phase, side, sides_left, tries;
    Id low, high;
} Suspect;

typedef ARRAY(Suspect) Suspects;

/* Lists the suspects of each cone that has entries, and drops those that own no vertex in it.
 * `starts` has room for the cones' segments. */
sure_status sure__judge_suspects(Division *division, Suspects *suspects, size_t *starts);

/* What stands behind the public results that several files make or read. */
#pragma once

#include "api/call.h"
#include "api/high_hull.h"
#include "derived/simplify/simplify.h"
#include "oracle/simulated/team.h"

struct sure_hull {
    Outcome outcome;
    Mesh mesh;
    size_t points, skipped;
    Sizes candidates;
    Approximation approximation;
    bool is_geographic;
    HighHull *high; /* above three dimensions; the mesh then has just its vertices */
};

/* The last step of making a hull: simplifies its mesh as the options say, and moves it to its own
 * pool. `points` is NULL if they are not at hand. */
sure_status sure__finish_hull(Job *job, const sure_array *points, sure_scalar scalar,
                              sure_hull *hull);

/* As sure_hull_from_noisy_array. The team may be NULL. */
sure_status sure__hull_by_team(const sure_array *array, double noise, const Team *team,
                               const sure_options *options, sure_hull **hull);

struct sure_indices {
    Outcome outcome;
    size_t *items;
    size_t count;
    Ranges candidates;
    sure_range *ranks;
};

/* Makes room for the items. */
sure_status sure__indices_reserve(sure_indices *indices, size_t count);

/* Locating points in a boundary that stands still. */
#pragma once

#include "polytope/gauge_climb.h"

/* The origin is the mean of the first so many sites. */
sure_status sure__gauge_start(const Boundary *boundary, size_t sites, Gauge *gauge);
/* Adds a cube map that pays for so many points outside the ball. */
sure_status sure__chart_directions(Gauge *gauge, size_t points);
void sure__gauge_release(Gauge *gauge);

typedef struct {
    int side; /* SURE_INSIDE, SURE_ON, SURE_OUTSIDE, or UNSURE */
    Id facet; /* one that it is above, if it is outside */
    Id cell;
} Whereabouts;

/* Sets aside the points that are plainly inside. The others' places go to `left`, and their cells
 * to `cells`. Returns their count. */
size_t sure__screen_points(const Gauge *gauge, const double *points, size_t count, Id *left,
                           Id *cells);

/* Without an arena it may be UNSURE, but runs on any thread. */
Whereabouts sure__locate_point(const Gauge *gauge, Id cell, const TestPoint *probe, Arena *arena);

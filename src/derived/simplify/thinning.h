/* The ways to choose a subset. Each leaves all other points measured. */
#pragma once

#include "derived/simplify/subset.h"

/* Keeps more points, until none is over the tolerance. */
sure_status sure__refine(Subset *subset, double tolerance);

/* From all points kept, keeps a set that leaves none over the tolerance, and of which none can go
 * without that. `flat_edges` are the whole's. */
sure_status sure__decimate(Subset *subset, const Ids *flat_edges, double tolerance);

/* Keeps `most` points, which are fewer than all, so as to leave the farthest near. */
sure_status sure__spend_vertices(Subset *subset, size_t most);

/* For that: moves the kept points among those of a core, whose skeleton is given, and which has
 * them all. It leaves them where the farthest of the core was nearest, and nothing measured. */
sure_status sure__relocate(Subset *subset, const Skeleton *core);

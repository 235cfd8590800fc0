/* Taking a vertex out of a subset, or moving it, without making its hull again.
 *
 * When a vertex goes, a point whose simplex rested on it can only come closest to the hull of that
 * simplex's other corners and the vertex's neighbours. So only those points are measured again, and
 * against those few vertices. It is enough that the skeleton has all true edges, among any others.
 */
#pragma once

#include "derived/simplify/subset.h"

typedef struct {
    Id point, next;
} Dependent;

typedef struct {
    Id point;
    Closest closest;
} Remeasured;

/* Set `subset`, and leave the rest zero. */
typedef struct {
    Subset *subset;
    Id *newest; /* for each vertex, the last of a list of points that have rested on it */
    ARRAY(Dependent) dependents;

    /* The change that is being tried. */
    ARRAY(Remeasured) changed; /* the vertex itself, and the points that rest on it */
    Ids candidates;
} Contraction;

/* Starts, or starts again, with no points listed. */
sure_status sure__contraction_reset(Contraction *contraction);
void sure__contraction_release(Contraction *contraction);

/* Lists a measured point under the corners of its simplex. */
sure_status sure__list_dependent(Contraction *contraction, Id point);

/* Lists in `changed` the points that lose a corner with this vertex, as they stand. */
sure_status sure__begin_change(Contraction *contraction, Id vertex);

/* Measures one of those as it would be without the vertex, but with `newcomer` unless that is
 * NO_ID. */
double sure__remeasure(Contraction *contraction, size_t i, Id newcomer, double goal);

/* Takes the vertex out, once all have been measured. The skeleton is the caller's to mend. */
sure_status sure__commit_change(Contraction *contraction);

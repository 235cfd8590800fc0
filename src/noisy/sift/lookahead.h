/* Walks that take several steps in one round, for when rounds are dear.
 *
 * A walk asks about the sides of its simplex, of those beyond them, and so on breadth first, all at
 * once. It then follows the answers as far as they go. No guarantee rests on any of them. */
#pragma once

#include "noisy/incremental/incremental.h"

/* Whether a point is beyond one side of a simplex that its walk may come to. */
typedef struct {
    Walk walk;
    uint16_t next, count; /* the probes of the simplex beyond, among those of this walk */
} Probe;

typedef ARRAY(Probe) ProbeList;

/* Appends up to about `most` probes for a walk that is going. */
sure_status sure__plan_probes(Pool *pool, const Triangulation *triangulation, Walk walk,
                              size_t most, ProbeList *probes);

/* Moves a walk on by the votes on its probes, open or not. Returns whether its point seems to be in
 * the simplex where it ends. */
bool sure__follow_probes(const Triangulation *triangulation, const Probe *probes, const Vote *votes,
                         Walk *walk);

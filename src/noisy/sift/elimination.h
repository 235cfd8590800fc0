/* Interior elimination: each point looks cheaply for a simplex that holds it, and is discarded only
 * once votes have proved that simplex to be its witness. */
#pragma once

#include "noisy/sift/lookahead.h"
#include "noisy/sift/walker.h"
#include "noisy/sift/witness_table.h"

typedef struct {
    WitnessTable table;
    WalkerSettings settings;
    ProbeList probes; /* of the present round, */
    Sizes starts;     /* for each walk */
} Elimination;

/* Makes the elimination the strategy of a construction that has its oracle and orientation. The
 * last two arguments are the witness table's. */
sure_status sure__elimination_start(Elimination *elimination, Incremental *hull, double delta,
                                    const bool *discarded);

/* Before each new triangulation, the first too. */
void sure__elimination_restart(Elimination *elimination);

/* Walks points, none of them a vertex, from the root simplex. It is fastest if they ascend. Those
 * that it does not discard are left in the hull's backlog, in random order. The oracle must have
 * one rate. */
sure_status sure__eliminate_in_bulk(Elimination *elimination, Incremental *hull, const Id *points,
                                    size_t count);

/* Moves to the front of `corners` the points of a simplex that holds many of `others`, which must
 * be in random order. Takes a fraction of a call for each of those, and does nothing if they are
 * few. */
sure_status sure__choose_root(Oracle *oracle, sure_question_kind orientation, Id *corners,
                              size_t count, const Id *others, size_t other_count);

/* Orders a hull's corners, after those of the root, so that the first are far apart. */
sure_status sure__spread_corners(Job *job, const Triangulation *hull, Id *corners, size_t count);

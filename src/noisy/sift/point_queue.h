/* The order in which sift takes its points, and the marks by which it picks some out. */
#pragma once

#include "noisy/sift/witness_table.h"

typedef struct {
    const WitnessTable *table;
    Ids order; /* the points that it starts with, shuffled */
    Ids queue; /* for the next guess: its `leading` points, then the others not discarded */
    size_t leading;
    uint8_t *marks; /* for each point; all 0 between uses */
} PointQueue;

/* Marks some points, which may repeat. */
void sure__mark_points(const PointQueue *queue, const Id *points, size_t count);

/* Marks the vertices on a triangulation's surface. */
void sure__mark_hull(const PointQueue *queue, const Triangulation *triangulation);

/* Each of these clears the marks. */

/* Makes the marked points the queue's leading ones. */
sure_status sure__queue_marked_first(PointQueue *queue);

/* Appends the marked points, ascending. */
sure_status sure__list_marked(const PointQueue *queue, Ids *points);

/* Appends a walk round each vertex that is neither marked nor discarded. */
sure_status sure__list_buried(const PointQueue *queue, const Triangulation *triangulation,
                              Walks *walks);

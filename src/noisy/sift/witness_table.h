/* The witnesses of all discarded points, and the lead that their claims need. */
#pragma once

#include "noisy/sift/witness.h"

enum { MOST_TRIES_PER_POINT = 255 };

/* Apart from the witnesses, so that a pass over all points in any order stays in the cache. */
typedef struct {
    uint8_t tries; /* proofs begun for the point, ever */
    bool discarded;
} PointStatus;

/* An integer lead overshoots most errors. So a point whose key is under `cut` takes one less. */
typedef struct {
    Lead lead;
    uint32_t cut;
} SplitLead;

typedef struct {
    Oracle *oracle;
    sure_question_kind orientation;
    double delta;
    bool is_final;             /* each witness holds as it is, wherever the run stops */
    PointStatus *points;       /* for each point */
    SimplexWitness *witnesses; /* for each that is discarded */
    size_t discarded;
    SplitLead leads[MOST_TRIES_PER_POINT]; /* for each try at a point's proof */
} WitnessTable;

/* A corner is discarded with probability at most `delta`: once strengthen_witnesses has held, or if
 * `discarded` is given, at any time. That tells for each point whether it is known to be no corner.
 */
sure_status sure__witness_table_start(WitnessTable *table, Oracle *oracle,
                                      sure_question_kind orientation, double delta,
                                      const bool *discarded);

static inline bool is_discarded(const WitnessTable *table, Id point) {
    return table->points[point].discarded;
}

/* Spreads any run of indices evenly. No guarantee rests on that. */
static inline uint32_t key_of_point(Id point) {
    return point * 2654435769U;
}

/* For the claims of a point's latest try. */
static inline Lead witness_lead(const WitnessTable *table, Id point) {
    SplitLead split = table->leads[table->points[point].tries - 1];
    return split.lead - (key_of_point(point) < split.cut);
}

/* Counts a new try at a point's proof, and gives its lead. False if there are none left. */
static inline bool begin_try(const WitnessTable *table, Id point, Lead *lead) {
    if (table->points[point].tries == MOST_TRIES_PER_POINT)
        return false;
    table->points[point].tries++;
    *lead = witness_lead(table, point);
    return true;
}

/* Files the witness of a point's latest try, on any thread. The caller adds to table->discarded. */
static inline void discard_point(const WitnessTable *table, Id point,
                                 const SimplexWitness *witness) {
    ASSERT(table->points[point].tries > 0 && witness->lead > 0);
    table->witnesses[point] = *witness;
    table->points[point].discarded = true;
}

/* Makes the witnesses from now on strong enough for so many corners. A good guess spares them the
 * strengthening; the guarantee holds for any. */
void sure__expect_corners(WitnessTable *table, size_t corners);

/* Makes all witnesses as strong as the number of points that are left calls for. If one fails, its
 * point is no longer discarded and *held is false. */
sure_status sure__strengthen_witnesses(WitnessTable *table, bool *held);

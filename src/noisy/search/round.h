/* The state of a search, and the questions of its next round. */
#pragma once

#include "noisy/search/change_point.h"
#include "oracle/oracle.h"

/* After so many calls with answers all alike, or with no sign of a step, it looks at the ends. */
enum { CALLS_ALL_ALIKE = 40, CALLS_WITHOUT_STEP = 800 };

typedef struct {
    Oracle *oracle;
    ChangePoint model;
    Sizes skipped;
    double threshold, level_answers; /* nats against a place; like answers at an end */
    Tally all;

    /* The places that no test can tell from the mode's, and while they are being proved, the
     * interval beyond them with the least evidence against it. */
    sure_range core;
    size_t rival;
    double rival_evidence;
} Searcher;

static inline bool knows_both_rates(const Searcher *search) {
    return search->model.before.is_known && search->model.after.is_known;
}

/* If all answers are alike and the rate of the other answer is unknown, the item at the end where a
 * step would show. Otherwise SURE_NONE. */
size_t sure__level_end(const Searcher *search);

double sure__answers_at(const Searcher *search, size_t item);

/* How many calls a round has room for. */
size_t sure__round_width(const Oracle *oracle);

/* Fills the oracle's questions, within the calls that are left if there are any. */
sure_status sure__plan_round(Searcher *search);

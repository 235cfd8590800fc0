/* What the answers of a search say of where the chance of a yes steps up.
 *
 * A place is a possible result: the number of items before the first that is reached. The items
 * that have been tested cut the places into intervals, and all places of one are equally likely. */
#pragma once

#include "base/array.h"

/* Some answers. */
typedef struct {
    double yeses, noes;
} Tally;

typedef struct {
    size_t item;
    Tally answers;
    bool is_ruled_out; /* the interval that starts after it */
} TestedItem;

/* For the items before a place, and for those from it on. */
typedef struct {
    double before, after;
} YesRates;

typedef struct {
    size_t first, last; /* places */
    Tally before, after;
    YesRates best;      /* the rates that make the answers likeliest, */
    double best_fit;    /* and the logarithm of that likelihood */
    double density;     /* the likelihood under the prior on the rates, over that of the mode */
    double mass;        /* the posterior, from an even prior on the places */
    YesRates predicted; /* the posterior means */
} PlaceInterval;

enum { RATE_STEPS = 96 };

/* A prior on one of the two rates, on ascending values. A rate that is known has just one. */
typedef struct {
    bool is_known;
    int count;
    struct {
        double rate, log_yes, log_no, weight;
    } at[RATE_STEPS + 1];
} RatePrior;

typedef struct {
    Pool *pool;
    size_t count; /* of the items */
    RatePrior before, after;
    double later_share;       /* of the evidence against a place, that which rests on later ones */
    ARRAY(TestedItem) tested; /* ascending */
    bool is_first_ruled_out;  /* the interval before them all */

    ARRAY(PlaceInterval) intervals; /* one more than those */
    size_t mode;                    /* the interval of the greatest density, */
    double mode_fit;                /* and the logarithm of its likelihood */
} ChangePoint;

/* Either bound may be SURE_ERROR_RATE_AUTO. */
void sure__change_point_start(ChangePoint *model, Pool *pool, size_t count, double false_yes,
                              double false_no);

sure_status sure__change_point_add(ChangePoint *model, size_t item, Tally answers);

/* Works out the intervals from the answers so far. */
sure_status sure__change_point_fit(ChangePoint *model);

/* In nats, against each place of an interval. For the true place it ever reaches ln(1 / e) with
 * probability at most e. For the mode it is never positive. */
double sure__evidence_against(const ChangePoint *model, size_t interval);

/* Whether that has reached a threshold, now or when this was asked before. If not, it sets
 * *evidence. It never holds for the mode. */
bool sure__rule_out(ChangePoint *model, size_t interval, double threshold, double *evidence);

/* Whether no step at all explains the answers better, by so many nats, than any step of at least
 * this size. */
bool sure__is_level(const ChangePoint *model, double step, double nats);

static inline double answer_count(Tally sample) {
    return sample.yeses + sample.noes;
}

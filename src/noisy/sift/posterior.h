/* A walker's posterior: the chances that its point is beyond each side of its simplex, or inside.
 *
 * The prior comes from where earlier walks went in that simplex, and each answer updates it by
 * Bayes' rule. So a walker asks first about the side that points mostly leave by, skips a side that
 * they hardly ever cross, and carries its doubt about each step into the next. No guarantee rests
 * on any of this. */
#pragma once

#include "noisy/incremental/history_walk.h"

enum { INSIDE = 4, OUTCOMES, MOST_ANSWERS = 24, LONGEST_LEAD = 63 };

#define WORTH_ASKING 0.08F
#define SURE_TO_CROSS 0.88F
#define SURE_TO_LEAVE 0.95F

/* What became of one walk in one simplex: a side, or INSIDE. */
typedef struct {
    Id simplex;
    uint8_t outcome;
    bool fresh; /* it is typical, and has not been counted yet */
} Observation;

typedef struct {
    uint32_t of[OUTCOMES];
} OutcomeCounts;

typedef struct {
    int dimension;
    ARRAY(OutcomeCounts) simplices;
    float stayed, seen;                 /* among recent walks in simplices that few have been in */
    float odds;                         /* what a lead of 1 adds to the logarithm of the odds */
    float ratios[2 * LONGEST_LEAD + 1]; /* what each lead, from the least, does to the odds */
} Prior;

/* The chances are in proportion; they need not add up to 1. */
typedef struct {
    float chances[OUTCOMES];
    uint8_t answers;
} Posterior;

void sure__prior_start(Prior *prior, double odds, int dimension);
void sure__prior_reset(Prior *prior);

/* Counts the fresh ones of so many observations, which lie `stride` bytes apart. */
sure_status sure__prior_observe(Job *job, Prior *prior, const Triangulation *triangulation,
                                Observation *first, size_t stride, size_t count);

/* `doubt` is the chance that the step to the walk's simplex was wrong. An atypical walk goes
 * where others do not, so their ways tell it nothing. */
void sure__posterior_start(const Prior *prior, const Triangulation *triangulation, const Walk *walk,
                           float doubt, bool is_atypical, Posterior *posterior);

/* What a lead does to the odds. */
float sure__likelihood_ratio(const Prior *prior, int32_t lead);

/* The lead is that of "beyond this side". */
static inline void posterior_update(const Prior *prior, Posterior *posterior, int side,
                                    int32_t lead) {
    bool listed = lead >= -LONGEST_LEAD && lead <= LONGEST_LEAD;
    posterior->chances[side] *=
        listed ? prior->ratios[LONGEST_LEAD + lead] : sure__likelihood_ratio(prior, lead);
    posterior->answers++;
}

static inline float sum_of(const float of[OUTCOMES]) {
    return (of[0] + of[1]) + (of[2] + of[3]) + of[INSIDE];
}

/* The side that the point is likeliest to be beyond, and the chance that it is. */
typedef struct {
    int side;
    float chance;
} BestEstimate;

static inline BestEstimate best_estimate(const Posterior *posterior) {
    const float *of = posterior->chances;
    float low = of[1] > of[0] ? of[1] : of[0], high = of[3] > of[2] ? of[3] : of[2];
    int pair = 2 * (high > low), side = pair + (of[pair + 1] > of[pair]);
    return (BestEstimate){side, of[side] / sum_of(of)};
}

/* Whether an answer about a side costs less than the risk of starting a proof without it. */
static inline bool is_worth_asking(BestEstimate best) {
    return best.chance > WORTH_ASKING;
}

/* A wrong step costs a few answers, and more if it leaves the hull. */
static inline bool is_sure_to_cross(BestEstimate best, const Triangulation *triangulation,
                                    Id simplex) {
    const Simplex *simplices = triangulation->simplices.items;
    return best.chance > SURE_TO_CROSS &&
           (!is_ghost(&simplices[simplices[simplex].neighbor[best.side]]) ||
            best.chance > SURE_TO_LEAVE);
}

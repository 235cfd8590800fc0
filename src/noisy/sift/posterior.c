/* The prior, from the counts of earlier walks. The outcomes are treated as exclusive, though a
 * point can be beyond two sides; crossing either will do. */
#include "noisy/sift/posterior.h"

#include <math.h>

/* A simplex is young until so many walks have been in it. Its own tally counts beside PRIOR_WALKS
 * that went as they do in young simplices at large, of which the last MEMORY are remembered. */
enum { YOUNG = 4, PRIOR_WALKS = 3, MEMORY = 512 };

#define ATYPICAL_STAYS 0.3F
#define LEAST_DOUBT 0.004F
#define MOST_RATIO 1e9F

float sure__likelihood_ratio(const Prior *prior, int32_t lead) {
    return fminf(fmaxf(expf(prior->odds * (float)lead), 1 / MOST_RATIO), MOST_RATIO);
}

void sure__prior_start(Prior *prior, double odds, int dimension) {
    *prior = (Prior){.dimension = dimension, .odds = fminf((float)odds, logf(MOST_RATIO))};
    for (int lead = -LONGEST_LEAD; lead <= LONGEST_LEAD; lead++)
        prior->ratios[LONGEST_LEAD + lead] = sure__likelihood_ratio(prior, lead);
}

void sure__prior_reset(Prior *prior) {
    prior->simplices.count = 0;
    prior->stayed = 1;
    prior->seen = 3;
}

sure_status sure__prior_observe(Pool *pool, Prior *prior, Observation observation) {
    while (prior->simplices.count <= observation.simplex)
        TRY(PUSH(pool, &prior->simplices, (OutcomeCounts){{0}}));
    OutcomeCounts *counts = &prior->simplices.items[observation.simplex];
    if (sum_of(counts->of) < YOUNG) {
        prior->stayed =
            prior->stayed * (1 - 1.0F / MEMORY) + (float)(observation.outcome == INSIDE);
        prior->seen = prior->seen * (1 - 1.0F / MEMORY) + 1;
    }
    counts->of[observation.outcome]++;
    return SURE_OK;
}

static float at_least(float value, float least) {
    return value > least ? value : least;
}

void sure__posterior_start(const Prior *prior, const Triangulation *triangulation, const Walk *walk,
                           float doubt, bool is_atypical, Posterior *posterior) {
    static const OutcomeCounts none;
    const OutcomeCounts *counts = !is_atypical && walk->simplex < prior->simplices.count
                                      ? &prior->simplices.items[walk->simplex]
                                      : &none;
    float stays = at_least(prior->stayed / prior->seen, LEAST_DOUBT);
    float leaves = PRIOR_WALKS * (is_atypical ? 1 : 1 - stays) / (float)prior->dimension;
    unsigned open = walk_open_sides(walk) | (is_atypical && walk->stand_in == NO_ID);
    for (int side = 0; side < INSIDE; side++)
        posterior->chances[side] = (float)(open >> side & 1) * (counts->of[side] + leaves);
    posterior->chances[INSIDE] =
        counts->of[INSIDE] + PRIOR_WALKS * (is_atypical ? ATYPICAL_STAYS : stays);
    posterior->answers = 0;
    if (walk->from != NO_ID) {
        doubt = at_least(doubt, LEAST_DOUBT);
        posterior->chances[walk_entrance(triangulation, walk)] =
            sum_of(posterior->chances) * (doubt / (1 - doubt));
    }
}

/* The prior, from the counts of earlier walks. The outcomes are treated as exclusive, though a
 * point can be beyond two sides; crossing either will do. */
#include "noisy/sift/posterior.h"

#include "base/parallel.h"

#include <math.h>

/* A simplex is young until so many walks have been in it. Its own tally counts beside PRIOR_WALKS
 * that went as they do in young simplices at large, of which the last MEMORY are remembered. */
enum { YOUNG = 4, PRIOR_WALKS = 3, MEMORY = 512 };

/* The first simplices are where most walks go, so each piece of a loop counts those by itself. */
enum { BUSIEST = 32, GRAIN = 1 << 10 };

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

typedef struct {
    const Prior *prior;
    char *first;
    size_t stride;
    size_t young,
        stayed; /* the observations in young simplices, and those of them that ended there */
} Observing;

static Observation *observation_at(const Observing *observing, size_t i) {
    return (Observation *)(void *)(observing->first + i * observing->stride);
}

static void note_young(void *context, size_t begin, size_t end) {
    Observing *observing = context;
    size_t young = 0, stayed = 0;
    for (size_t i = begin; i < end; i++) {
        const Observation *observation = observation_at(observing, i);
        if (!observation->fresh)
            continue;
        const uint32_t *of = observing->prior->simplices.items[observation->simplex].of;
        bool is_young = of[0] + of[1] + of[2] + of[3] + of[INSIDE] < YOUNG;
        young += is_young;
        stayed += is_young && observation->outcome == INSIDE;
    }
    add_atomically(&observing->young, young);
    add_atomically(&observing->stayed, stayed);
}

static void add_outcomes(OutcomeCounts *counts, size_t outcome, uint32_t more) {
    if (more > 0)
        (void)__atomic_fetch_add(&counts->of[outcome], more, __ATOMIC_RELAXED);
}

static void count_outcomes(void *context, size_t begin, size_t end) {
    const Observing *observing = context;
    OutcomeCounts *counts = observing->prior->simplices.items, own[BUSIEST] = {0};
    for (size_t i = begin; i < end; i++) {
        Observation *observation = observation_at(observing, i);
        if (observation->simplex < BUSIEST)
            own[observation->simplex].of[observation->outcome] += observation->fresh;
        else
            add_outcomes(&counts[observation->simplex], observation->outcome, observation->fresh);
        observation->fresh = false;
    }
    for (size_t i = 0; i < (size_t)BUSIEST * OUTCOMES; i++)
        add_outcomes(&counts[i / OUTCOMES], i % OUTCOMES, own[i / OUTCOMES].of[i % OUTCOMES]);
}

sure_status sure__prior_observe(Job *job, Prior *prior, const Triangulation *triangulation,
                                Observation *first, size_t stride, size_t count) {
    Observing observing = {prior, (char *)first, .stride = stride};
    TRY(COVER(job, &prior->simplices, max_size(triangulation->simplices.count, BUSIEST)));
    sure__parallel_for(job, count, GRAIN, note_young, &observing);
    sure__parallel_for(job, count, GRAIN, count_outcomes, &observing);
    if (observing.young == 0)
        return SURE_OK;
    float young = (float)observing.young, kept = MEMORY / (MEMORY + young);
    prior->stayed = (prior->stayed + (float)observing.stayed) * kept;
    prior->seen = (prior->seen + young) * kept;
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
        posterior->chances[side] = (float)(open >> side & 1) * ((float)counts->of[side] + leaves);
    posterior->chances[INSIDE] =
        (float)counts->of[INSIDE] + PRIOR_WALKS * (is_atypical ? ATYPICAL_STAYS : stays);
    posterior->answers = 0;
    if (walk->from != NO_ID) {
        doubt = at_least(doubt, LEAST_DOUBT);
        posterior->chances[walk_entrance(triangulation, walk)] =
            sum_of(posterior->chances) * (doubt / (1 - doubt));
    }
}

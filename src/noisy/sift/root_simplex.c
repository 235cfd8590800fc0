/* Choosing a root simplex by sequential halving (Karnin, Koren and Somekh, "Almost Optimal
 * Exploration in Multi-Armed Bandits", 2013). Random simplices are scored on a few points, and the
 * best quarter go on to more. */
#include "noisy/sift/elimination.h"

#include "base/radix_sort.h"

enum { CONTENDERS = 128, THINNING = 4 };
enum { OTHERS_PER_PROBE = 4096, FEWEST_PROBES = 4, MOST_PROBES = 64 };

#define ROUGH_ERROR 0.12

typedef struct {
    Id corners[4];
} Contender;

static sure_status draw_simplices(Oracle *oracle, sure_question_kind orientation, Id *corners,
                                  size_t count, Contender *simplices) {
    Vote positive[CONTENDERS];
    for (size_t e = 0; e < CONTENDERS; e++) {
        simplices[e] = (Contender){{0}};
        for (size_t i = 0; i <= (size_t)dimension_of(orientation); i++) {
            swap_ids(&corners[i], &corners[i + random_below(&oracle->job->random, count - i)]);
            simplices[e].corners[i] = corners[i];
        }
        positive[e] = open_vote(ask_orientation(orientation, simplices[e].corners),
                                2 * lead_for(oracle, ROUGH_ERROR));
    }
    TRY(run_votes(oracle, positive, CONTENDERS));
    for (size_t e = 0; e < CONTENDERS; e++)
        if (!said_yes(&positive[e]))
            swap_ids(&simplices[e].corners[0], &simplices[e].corners[1]);
    return SURE_OK;
}

/* Adds to each key the probes that its simplex seems to miss, and sorts by that. */
static sure_status score(Oracle *oracle, sure_question_kind orientation, const Contender *simplices,
                         Keyed *ranking, size_t count, const Id *probes, size_t probe_count) {
    size_t sides = (size_t)dimension_of(orientation) + 1, tests = count * probe_count;
    Vote *within;
    TRY(ALLOCATE(&oracle->job->pool, &within, tests * sides));
    Lead lead = lead_for(oracle, ROUGH_ERROR);
    for (size_t test = 0; test < tests; test++)
        for (size_t side = 0; side < sides; side++)
            within[test * sides + side] =
                open_vote(ask_within(orientation, simplices[ranking[test / probe_count].id].corners,
                                     (int)side, probes[test % probe_count]),
                          lead);
    TRY(run_votes(oracle, within, tests * sides));
    for (size_t test = 0; test < tests; test++) {
        bool held = true;
        for (size_t side = 0; side < sides; side++)
            held &= said_yes(&within[test * sides + side]);
        ranking[test / probe_count].key += !held;
    }
    FREE(&oracle->job->pool, within);
    return sure__sort_keyed(oracle->job, ranking, count);
}

sure_status sure__choose_root(Oracle *oracle, sure_question_kind orientation, Id *corners,
                              size_t count, const Id *others, size_t other_count) {
    size_t probes = min_size(other_count / OTHERS_PER_PROBE, MOST_PROBES),
           size = (size_t)dimension_of(orientation) + 1;
    if (probes < FEWEST_PROBES || count <= size)
        return SURE_OK;
    Contender simplices[CONTENDERS];
    Keyed ranking[CONTENDERS];
    TRY(draw_simplices(oracle, orientation, corners, count, simplices));
    for (Id e = 0; e < CONTENDERS; e++)
        ranking[e] = (Keyed){0, e};
    for (size_t left = CONTENDERS; left > 2; left /= THINNING, others += probes, probes *= THINNING)
        TRY(score(oracle, orientation, simplices, ranking, left, others, probes));
    for (size_t i = 0; i < size; i++)
        for (size_t j = i; j < count; j++)
            if (corners[j] == simplices[ranking[0].id].corners[i])
                swap_ids(&corners[i], &corners[j]);
    return SURE_OK;
}

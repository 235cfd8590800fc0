/* Choosing a root simplex by sequential halving (Karnin, Koren and Somekh, "Almost Optimal
 * Exploration in Multi-Armed Bandits", 2013). Random simplices are scored on a few points, and the
 * best quarter go on to more. */
#include "noisy/sift/elimination.h"

#include "base/radix_sort.h"
#include "oracle/ballot.h"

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

typedef struct {
    sure_question_kind orientation;
    const Contender *simplices;
    Keyed *ranking;
    const Id *probes;
    size_t sides, probe_count;
    Lead lead;
    Ballot within; /* for each contender in the ranking: each probe against each side */
} Scoring;

static size_t test_count(const void *context, size_t place) {
    const Scoring *scoring = context;
    (void)place;
    return scoring->probe_count * scoring->sides;
}

static void pose_tests(void *context, size_t place, size_t begin, size_t end, Vote *votes) {
    const Scoring *scoring = context;
    const Id *corners = scoring->simplices[scoring->ranking[place].id].corners;
    for (size_t i = begin; i < end; i++)
        votes[i] = open_vote(ask_within(scoring->orientation, corners, (int)(i % scoring->sides),
                                        scoring->probes[i / scoring->sides]),
                             scoring->lead);
}

static void count_misses(void *context, size_t place) {
    const Scoring *scoring = context;
    const Vote *vote = votes_of(&scoring->within, place);
    for (size_t probe = 0; probe < scoring->probe_count; probe++) {
        bool held = true;
        for (size_t side = 0; side < scoring->sides; side++)
            held &= said_yes(vote++);
        scoring->ranking[place].key += !held;
    }
}

/* Adds to each key the probes that its simplex seems to miss, and sorts by that. */
static sure_status score(Oracle *oracle, Scoring *scoring, size_t count) {
    TRY(sure__hold_ballot(oracle, count, test_count, pose_tests, scoring, &scoring->within));
    for_each(oracle->job, count, 1, count_misses, scoring);
    ballot_release(oracle, &scoring->within);
    return sure__sort_keyed(oracle->job, scoring->ranking, count);
}

sure_status sure__choose_root(Oracle *oracle, sure_question_kind orientation, Id *corners,
                              size_t count, const Id *others, size_t other_count) {
    size_t probes = min_size(other_count / OTHERS_PER_PROBE, MOST_PROBES),
           size = (size_t)dimension_of(orientation) + 1;
    if (probes < FEWEST_PROBES || count <= size)
        return SURE_OK;
    Contender simplices[CONTENDERS];
    TRY(sure__job_progress(oracle->job, "root simplex", 0, 0));
    Keyed ranking[CONTENDERS];
    TRY(draw_simplices(oracle, orientation, corners, count, simplices));
    for (Id e = 0; e < CONTENDERS; e++)
        ranking[e] = (Keyed){0, e};
    Scoring scoring = {orientation,
                       simplices,
                       ranking,
                       others,
                       size,
                       probes,
                       .lead = lead_for(oracle, ROUGH_ERROR)};
    for (size_t left = CONTENDERS; left > 2; left /= THINNING) {
        TRY(score(oracle, &scoring, left));
        scoring.probes += scoring.probe_count;
        scoring.probe_count *= THINNING;
    }
    for (size_t i = 0; i < size; i++)
        for (size_t j = i; j < count; j++)
            if (corners[j] == simplices[ranking[0].id].corners[i])
                swap_ids(&corners[i], &corners[j]);
    return SURE_OK;
}

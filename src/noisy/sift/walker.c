/* A point walks on single answers until a simplex seems to hold it (see posterior.h). Fresh votes
 * then try to prove that, the most doubtful side first, and a claim that fails tells the walk where
 * to go on. Each retry makes the walker more cautious: its votes get longer. */
#include "noisy/sift/walker.h"

#include <math.h>

enum { STEPS_PER_RETRY = 96, MOST_RETRIES = 48 };

/* These two only trade one cost against another; no guarantee rests on them. */
#define SEARCH_ERROR 0.12
#define REJECT_ERROR 0.005

void sure__walker_settings_start(WalkerSettings *settings, const Oracle *oracle,
                                 sure_question_kind orientation,
                                 const Triangulation *triangulation) {
    settings->orientation = orientation;
    settings->triangulation = triangulation;
    sure__prior_start(&settings->prior, oracle->noise.unit, dimension_of(orientation));
    for (int level = 0; level < CAUTION_LEVELS; level++) {
        settings->search[level] = lead_for(oracle, ldexp(SEARCH_ERROR, -level));
        settings->reject[level] = lead_for(oracle, ldexp(REJECT_ERROR, -level));
    }
}

static size_t caution_of(const Walk *walk) {
    return min_size(walk->retries / 2U + walk->steps / STEPS_PER_RETRY, CAUTION_LEVELS - 1);
}

void sure__walker_ask(const WalkerSettings *settings, const Walk *walk, const Walker *walker,
                      Vote *vote) {
    const SimplexWitness *witness = &walker->witness;
    if (walker->phase == PROVING) {
        *vote = open_claim(claim_of(witness, settings->orientation, walk->point, walker->claim),
                           witness->lead, settings->reject[caution_of(walk)]);
        vote->is_proof = true;
    } else {
        size_t caution =
            min_size(caution_of(walk) + (walker->phase == RECHECKING), CAUTION_LEVELS - 1);
        sure_question within =
            ask_within(settings->orientation, witness->corners, walk->side, walk->point);
        *vote = open_vote(reversed(within), settings->search[caution]);
    }
}

/* The claims are taken in a circle, so that a new try begins with those not yet tested. */
static void take_claim(const WalkerSettings *settings, Walker *walker, int claim) {
    int count = claim_count(&walker->witness, settings->orientation);
    while (claim >= count)
        claim -= count;
    walker->phase = PROVING;
    walker->claim = (uint8_t)claim;
}

static void begin_proof(const WalkerSettings *settings, Walk *walk, Walker *walker,
                        unsigned touching, int claim) {
    if (walk->retries > MOST_RETRIES) {
        walk->state = WALK_LOST;
        walker->phase = STOPPED;
        return;
    }
    bool all_sides = touching == (2U << dimension_of(settings->orientation)) - 1; /* impossible */
    walker->witness.touching = (uint8_t)(all_sides ? 0 : touching);
    walker->proved = 0;
    take_claim(settings, walker, claim);
}

static void follow_posterior(const WalkerSettings *settings, Walk *walk, Walker *walker,
                             BestEstimate best) {
    if (is_worth_asking(best) && walker->posterior.answers <= MOST_ANSWERS) {
        walker->phase = SEARCHING;
        walk->side = (uint8_t)best.side;
    } else {
        begin_proof(settings, walk, walker, 0, best.side);
    }
}

/* `doubt` is the chance that the step to this simplex was wrong. */
static void enter(const WalkerSettings *settings, Walk *walk, Walker *walker, float doubt,
                  bool is_atypical) {
    if (walk->state == WALK_OUTSIDE && walk->stand_in != NO_ID)
        walk->state = WALK_SETTLED; /* without a witness: it is on the hull's surface */
    if (walk->state != WALK_GOING && walk->state != WALK_INSIDE) {
        walker->phase = STOPPED;
        return;
    }
    sure__walk_corners(settings->triangulation, walk, walker->witness.corners);
    if (settings->looks_ahead && walk->state == WALK_GOING) {
        walker->phase = LOOKING_AHEAD;
        return;
    }
    sure__posterior_start(&settings->prior, settings->triangulation, walk, doubt,
                          is_atypical || walk->stand_in != NO_ID || caution_of(walk) > 0,
                          &walker->posterior);
    follow_posterior(settings, walk, walker, best_estimate(&walker->posterior));
}

void sure__walker_begin(const WalkerSettings *settings, Walk *walk, Walker *walker) {
    *walker = (Walker){0};
    enter(settings, walk, walker, 0, false);
}

static void cross(const WalkerSettings *settings, Walk *walk, Walker *walker, int side,
                  float doubt) {
    /* A vertex is never beyond the side opposite itself, so that vote was wrong. */
    if (walker->witness.corners[side] == walk->stand_in) {
        walk->retries++;
        begin_proof(settings, walk, walker, 0, side);
        return;
    }
    bool back =
        (side == 0 && walk->simplex != 0) ||
        settings->triangulation->simplices.items[walk->simplex].neighbor[side] == walk->from;
    walker->observation =
        (Observation){walk->simplex, (uint8_t)side, walk->stand_in == NO_ID && !back};
    sure__walk_cross(settings->triangulation, walk, side);
    enter(settings, walk, walker, doubt, back);
}

static void side_answered(const WalkerSettings *settings, Walk *walk, Walker *walker, Lead lead) {
    posterior_update(&settings->prior, &walker->posterior, walk->side, lead);
    BestEstimate best = best_estimate(&walker->posterior);
    if (is_sure_to_cross(best, settings->triangulation, walk->simplex))
        cross(settings, walk, walker, best.side, 1 - best.chance);
    else
        follow_posterior(settings, walk, walker, best);
}

static void claim_held(const WalkerSettings *settings, const Walk *walk, Walker *walker) {
    if (++walker->proved < claim_count(&walker->witness, settings->orientation)) {
        take_claim(settings, walker, walker->claim + 1);
    } else {
        walker->phase = PROVEN;
        walker->observation =
            (Observation){walk->simplex, INSIDE, walk->stand_in == NO_ID && !settings->looks_ahead};
    }
}

static void claim_failed(const WalkerSettings *settings, Walk *walk, Walker *walker) {
    int side = walker->claim;
    walk->retries++;
    if (duplicate_of(&walker->witness, settings->orientation) >= 0) {
        begin_proof(settings, walk, walker, 0, side + 1);
    } else if (walker->witness.touching >> side & 1) {
        cross(settings, walk, walker, side, 0);
    } else {
        walker->phase = RECHECKING;
        walk->side = (uint8_t)side;
    }
}

void sure__walker_advance(const WalkerSettings *settings, Walk *walk, Walker *walker, Lead lead) {
    const SimplexWitness *witness = &walker->witness;
    if (walker->phase == SEARCHING)
        side_answered(settings, walk, walker, lead);
    else if (walker->phase == RECHECKING && lead > 0)
        cross(settings, walk, walker, walk->side, 0);
    else if (walker->phase == RECHECKING)
        begin_proof(settings, walk, walker, witness->touching | 1U << walk->side, walk->side + 1);
    else if ((lead > 0) ==
             claim_of(witness, settings->orientation, walk->point, walker->claim).answer)
        claim_held(settings, walk, walker);
    else
        claim_failed(settings, walk, walker);
}

void sure__walker_arrive(const WalkerSettings *settings, Walk *walk, Walker *walker,
                         bool is_inside) {
    if (!is_inside) {
        enter(settings, walk, walker, 0, false);
        return;
    }
    sure__walk_corners(settings->triangulation, walk, walker->witness.corners);
    begin_proof(settings, walk, walker, 0, 0);
}

void sure__walker_ask_all(const WalkerSettings *settings, const Walk *walk, Walker *walker,
                          Vote *votes) {
    int count = claim_count(&walker->witness, settings->orientation);
    Walker each = *walker;
    for (int i = 0; i < count - walker->proved; i++) {
        each.claim = (uint8_t)((walker->claim + i) % count);
        walker->asked |= (uint8_t)(1 << each.claim);
        sure__walker_ask(settings, walk, &each, &votes[each.claim]);
    }
}

/* One claim that fails settles the try. */
bool sure__walker_advance_all(const WalkerSettings *settings, Walk *walk, Walker *walker,
                              Vote *votes) {
    int failed = -1;
    bool is_pending = false;
    for (int i = 0; i < INSIDE; i++) {
        if (walker->asked >> i & 1 && is_open(&votes[i]))
            is_pending = true;
        else if (walker->asked >> i & 1 && !is_accepted(&votes[i]))
            failed = i;
    }
    if (is_pending && failed < 0)
        return false;
    if (failed >= 0) {
        walker->claim = (uint8_t)failed;
        claim_failed(settings, walk, walker);
    }
    while (failed < 0 && walker->phase == PROVING)
        claim_held(settings, walk, walker);
    memset(votes, 0, ((size_t)dimension_of(settings->orientation) + 1) * sizeof *votes);
    return true;
}

/* A walker: the state machine that finds a simplex that holds a point, and proves it a witness.
 * What it does next depends on the answers so far, but not on which point it is about. */
#pragma once

#include "noisy/sift/posterior.h"
#include "noisy/sift/witness.h"

enum { CAUTION_LEVELS = 16 };

/* What all walkers go by. */
typedef struct {
    sure_question_kind orientation;
    const Triangulation *triangulation;
    Prior prior;
    bool looks_ahead; /* rounds are dear, so walkers search by lookahead.h and prove all at once */
    Lead search[CAUTION_LEVELS], reject[CAUTION_LEVELS]; /* for each level of caution */
} WalkerSettings;

typedef enum {
    SEARCHING,  /* is the point beyond walk->side? */
    PROVING,    /* does `claim` hold? */
    RECHECKING, /* the claim about walk->side has failed: is the point beyond it, or on it? */
    PROVEN,     /* all claims of one try have held */
    STOPPED,    /* the walk has ended without a witness */
    LOOKING_AHEAD
} Phase;

/* What a walk has beside its position. */
typedef struct {
    Posterior posterior;
    SimplexWitness witness;  /* its corners are always those of the walk's simplex */
    Observation observation; /* of the last step */
    uint8_t phase;
    uint8_t claim;  /* the one being voted on */
    uint8_t proved; /* how many have held in this try */
    uint8_t asked;  /* a bit for each claim that is being voted on at once */
} Walker;

void sure__walker_settings_start(WalkerSettings *settings, const Oracle *oracle,
                                 sure_question_kind orientation,
                                 const Triangulation *triangulation);

/* For a walk that has just come to its simplex. */
void sure__walker_begin(const WalkerSettings *settings, Walk *walk, Walker *walker);

/* Goes on from the lead at which its vote has closed. */
void sure__walker_advance(const WalkerSettings *settings, Walk *walk, Walker *walker, Lead lead);

static inline bool is_asking(const Walker *walker) {
    return walker->phase < PROVEN;
}

/* Whether its next vote is the first of a try, which the witness table must count and give a
 * lead. */
static inline bool begins_try(const Walker *walker) {
    return walker->phase == PROVING && walker->proved == 0;
}

/* Opens the next vote of a walker that is asking. A claim is accepted at walker->witness.lead. */
void sure__walker_ask(const WalkerSettings *settings, const Walk *walk, const Walker *walker,
                      Vote *vote);

/* Goes on from where looking ahead has taken its walk. */
void sure__walker_arrive(const WalkerSettings *settings, Walk *walk, Walker *walker,
                         bool is_inside);

/* Opens a vote on each claim that a proving walker has left. Vote i is on claim i. */
void sure__walker_ask_all(const WalkerSettings *settings, const Walk *walk, Walker *walker,
                          Vote *votes);

/* Goes on from those if they allow it, and then closes them. Returns whether it has. */
bool sure__walker_advance_all(const WalkerSettings *settings, Walk *walk, Walker *walker,
                              Vote *votes);

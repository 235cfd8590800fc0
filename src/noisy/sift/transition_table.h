/* The walker's state machine as a transition table, for a triangulation and a prior that stand
 * still.
 *
 * Walkers that have had similar answers in one simplex ask the same question about their points. So
 * each state is worked out once, when a walk first comes to it, and after that a step is one
 * look-up. */
#pragma once

#include "noisy/sift/walker.h"

/* What follows an answer that has not been worked out. It asks nothing. */
enum { UNKNOWN_STATE = 0 };

typedef enum {
    ASK,       /* hold a vote */
    BEGIN_TRY, /* the same, as the first of a try at a proof */
    DISCARD,   /* every claim of the witness has held in this try */
    GIVE_UP    /* the walk is outside the hull, or the state is unknown */
} Action;

/* Half a cache line. */
typedef struct {
    Id points[4]; /* of the question, with NO_ID for the walker's own; or of the witness */
    Id next[2];   /* the transition after no, and after yes */
    Lead lead;    /* that an answer needs, */
    bool needs_proof_lead[2]; /* unless it would prove a claim: that takes the try's lead */
    uint8_t action;           /* an Action */
    union {
        uint8_t kind;     /* of the question */
        uint8_t touching; /* of the witness */
    };
} Transition;

/* A walk and its walker, for no point in particular. */
typedef struct {
    Walk walk;
    Walker walker;
} WalkerState;

/* States with one simplex and one key share a transition. They are hashed, with chaining. */
typedef struct {
    Id simplex;
    uint32_t key;
    Id next;
} StateKey;

typedef struct {
    Job *job;
    const WalkerSettings *settings;
    ARRAY(Transition) rows;
    ARRAY(WalkerState) states; /* for each transition, the first that came to it */
    ARRAY(StateKey) keys;      /* likewise */
    Id *newest;                /* of each chain; they end in UNKNOWN_STATE */
    size_t chains;             /* a power of two */
    Id first;                  /* the transition at the root */
} TransitionTable;

sure_status sure__transitions_start(TransitionTable *transitions, Job *job,
                                    const WalkerSettings *settings);

/* Works out what follows some answers, each given as 2 transition + yes. They may repeat. */
sure_status sure__transitions_extend(TransitionTable *transitions, const Id *answers, size_t count);

void sure__transitions_release(TransitionTable *transitions);

/* An oracle, and the one function that asks it, where all costs are counted. */
#pragma once

#include "base/job.h"
#include "oracle/construction.h"
#include "oracle/memo.h"
#include "oracle/sprt.h"

/* The `ambient` of an oracle that answers only `reached`. */
enum { SEARCHING_DIMENSION = 0 };

/* What becomes of a vote that drags on. */
typedef enum {
    PATIENT,   /* it ends the stage once it is too close to call, or breaks the oracle's bound */
    IMPATIENT, /* with no rate, already once it takes far longer than votes do at large */
    SETTLING   /* if it is too close to call or the calls run out, its majority stands, unproved */
} Patience;

typedef struct {
    Job *job;
    sure_oracle *answer;
    void *context;
    size_t count; /* the points are 0 to count - 1 */
    int ambient;  /* 1 for items on a line */

    const Constructor *constructor; /* NULL unless the oracle is simulated */
    Id next;                        /* the id of the next construction */

    NoiseModel noise; /* the job's */
    Patience patience;
    /* While it is guessing, a vote that is no proof goes by `guess_noise`, which has the same unit,
     * and its majority soon stands. With no rate, that is all zero before the first guess. */
    bool is_guessing;
    NoiseModel guess_noise;
    uint64_t reserve; /* calls under the limit that are held back for a later stage */

    sure_journal *journal; /* or NULL */
    bool remembers;        /* it never errs, and is asked only what is not in the memo */
    bool takes_notes;      /* all its answers go to the memo */
    Memo memo;

    /* The next round, and its answers. */
    ARRAY(sure_question) questions;
    ARRAY(uint32_t) yeses;

    /* Kept by vote.c. */
    uint64_t vote_count; /* votes opened */
    uint64_t minority;   /* answers that were in the minority of their vote */
    uint64_t repeated;   /* answers in votes long enough to have a minority */
    double common_delta; /* if not 0, all votes share it, whatever leads they were opened with */
    bool too_close;      /* the last SURE_ERROR_NOISE came from a vote that ran out of patience */
} Oracle;

/* What a job with checked options assumes. */
static inline NoiseModel assumed_noise(const Job *job) {
    const sure_options *options = &job->options;
    return options->error_rate == SURE_ERROR_RATE_PAIR
               ? sure__noise_model(options->false_yes_rate, options->false_no_rate)
               : sure__noise_model(options->error_rate, options->error_rate);
}

static inline Lead lead_for(const Oracle *oracle, double error) {
    return sure__least_lead(&oracle->noise, error);
}

/* Whether the job must be ready to give what it has whenever its calls run out. */
static inline bool may_stop_early(const Job *job) {
    return job->options.best_effort && !job->options.limit_is_strict && job->options.max_calls > 0;
}

/* How many more calls the present stage may take. */
uint64_t sure__calls_left(const Oracle *oracle);

/* Fails unless so many are left. */
sure_status sure__check_limit(Oracle *oracle, uint64_t calls);

/* Whether a stage has failed only for want of patience, or of calls if the job may stop early. What
 * it has found so far then holds, and the job is noted as unproved until a later stage says
 * otherwise. */
bool sure__was_cut_short(Oracle *oracle, sure_status status);

/* Passes on any other failure. */
static inline sure_status unless_cut_short(Oracle *oracle, sure_status status) {
    return sure__was_cut_short(oracle, status) ? SURE_OK : status;
}

/* The calls of a round, and how many of them are booked as the stage "prove". The others are booked
 * as the job's current stage. */
typedef struct {
    uint64_t all, proving;
} Calls;

static inline void add_calls(Calls *calls, uint32_t repeats, bool is_proof) {
    calls->all += repeats;
    calls->proving += repeats & -(uint32_t)is_proof;
}

/* Asks oracle->questions as one round, and fills oracle->yeses. A journal may give a question more
 * answers than it asked for; its `repeats` then says how many. */
sure_status sure__oracle_ask(Oracle *oracle, Calls calls);

/* All the oracle's points in random order. */
sure_status sure__shuffled_points(Oracle *oracle, Ids *points);

static inline sure_status construct(Oracle *oracle, Construction construction, Id *id) {
    oracle->next++;
    return oracle->constructor->construct(oracle->context, construction, id);
}

/* Drops the constructions made since oracle->next had this value. */
static inline void forget_from(Oracle *oracle, Id first) {
    oracle->next = first;
    oracle->constructor->forget(oracle->context, first);
}

/* The share of answers in the minority, which falls a little short of the true error rate. */
double sure__observed_rate(const Oracle *oracle);

/* A vote is one question under the sequential test of oracle/sprt.h. This file runs many votes in
 * shared rounds. */
#pragma once

#include "oracle/oracle.h"
#include "oracle/question.h"

/* All zero is a closed vote. */
typedef struct {
    sure_question question; /* `repeats` counts the calls so far */
    Sprt test;
    uint32_t yeses; /* so far, */
    Lead lead;      /* and the evidence that all answers are */
    uint8_t rounds; /* that it has been in */
    bool claimed;   /* the answer that is_accepted() looks for */
    bool is_proof;  /* its calls are booked as the stage "prove" */
} Vote;

typedef ARRAY(Vote) Votes;

static inline Vote open_vote(sure_question question, Lead lead) {
    return (Vote){question, {lead, lead}, .claimed = true};
}

static inline bool said_yes(const Vote *vote) {
    return sprt_said_yes(&vote->test);
}

static inline uint32_t noes_of(const Vote *vote) {
    return vote->question.repeats - vote->yeses;
}

static inline bool is_open(const Vote *vote) {
    return sprt_missing(&vote->test) > 0;
}

/* A question with the answer that a proof needs. */
typedef struct {
    sure_question question;
    bool answer;
} Claim;

typedef ARRAY(Claim) Claims;

static inline Claim denied(Claim claim) {
    return (Claim){claim.question, !claim.answer};
}

/* Wrongly rejecting a claim only costs time, so that may take a smaller lead than accepting it. */
static inline Vote open_claim(Claim claim, Lead accept, Lead reject) {
    return (Vote){claim.question,
                  {claim.answer ? accept : reject, claim.answer ? reject : accept},
                  .claimed = claim.answer};
}

static inline Vote vote_on(Claim claim, Lead lead) {
    return open_claim(claim, lead, lead);
}

static inline sure_status add_vote(Pool *pool, Votes *votes, Claim claim, Lead lead) {
    return PUSH(pool, votes, vote_on(claim, lead));
}

/* Whether a closed vote came out as claimed. */
static inline bool is_accepted(const Vote *vote) {
    return said_yes(vote) == vote->claimed;
}

/* Whether a closed vote went by its majority, short of its lead. */
static inline bool was_settled(const Vote *vote) {
    return vote->test.to_yes + vote->test.to_no == 1;
}

/* A closed vote, for a claim whose outcome is known without asking. */
static inline Vote known_outcome(bool outcome) {
    return (Vote){.claimed = outcome};
}

/* Told, on any thread, that the vote of one task has closed. It may open another in its place. */
typedef void Advance(void *context, size_t task, Vote *vote);

/* Runs shared rounds until no vote is open. `advance` may be NULL. */
sure_status sure__run_tasks(Oracle *oracle, Vote *votes, size_t count, Advance *advance,
                            void *context);

static inline sure_status run_votes(Oracle *oracle, Vote *votes, size_t count) {
    return sure__run_tasks(oracle, votes, count, NULL, NULL);
}

/* Which votes of a round others are waiting for. */
typedef struct {
    bool all;    /* they are few, so spend some calls to close them sooner */
    size_t last; /* so many at the end, which get their own share of the round's price */
} Urgency;

/* One round. Closed votes are passed over. */
sure_status sure__run_round(Oracle *oracle, Vote *votes, size_t count, Advance *advance,
                            void *context, Urgency urgency);

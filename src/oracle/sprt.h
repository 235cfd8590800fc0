/* Wald's sequential probability ratio test ("Sequential Tests of Statistical Hypotheses", 1945), on
 * which every guarantee rests.
 *
 * A question is repeated until the evidence for one answer is enough. The evidence is the logarithm
 * of a likelihood ratio which, for the wrong answer, is a supermartingale that starts at 1. By
 * Ville's inequality it ever reaches 1 / e with probability at most e, also if the errors are
 * one-sided or their rate varies, and however the calls are batched.
 *
 * With no bound on the rate, the wrong answer is still given with probability at most 1/2. So the
 * likelihood ratio against a fair coin will do, for any rate put in its place. Several are tried at
 * once, each on a share of e. docs/guarantee.md has the proofs. */
#pragma once

#include "base/array.h"

/* Evidence for yes, or if negative for no, in whole units. With one rate it is the yeses less the
 * noes. */
typedef int32_t Lead;

/* What is assumed of the errors. */
typedef struct {
    enum { ONE_RATE, TWO_RATES, NO_RATE } kind;
    double false_yes, false_no; /* the bounds; with no rate, 1/2 */
    double per_yes, per_no;     /* the most evidence that one answer is, in nats */
    double unit;                /* a lead of 1, in nats */
} NoiseModel;

/* Stands in for a bound of 0, to keep all evidence finite. */
#define LEAST_RATE 1e-300

/* There is no rate if either bound is SURE_ERROR_RATE_AUTO. */
NoiseModel sure__noise_model(double false_yes, double false_no);

/* For the other models. It is rounded towards 0. */
Lead sure__fine_lead_of(const NoiseModel *noise, uint32_t yeses, uint32_t noes);

static inline Lead lead_of(const NoiseModel *noise, uint32_t yeses, uint32_t noes) {
    return noise->kind == ONE_RATE ? (Lead)yeses - (Lead)noes
                                   : sure__fine_lead_of(noise, yeses, noes);
}

/* The least lead at which a test is wrong with probability at most `error`. */
Lead sure__least_lead(const NoiseModel *noise, double error);

/* The nats that a call brings on average with no bound, if it errs at this rate. */
double sure__evidence_per_call(double rate);

/* In nats: how much likelier these answers are from a fair coin than from an oracle that errs at
 * HARDEST_RATE. From COIN_EVIDENCE on, a question is too close to call. One that errs less often
 * gets there about once in a million. */
double sure__coin_evidence(uint32_t yeses, uint32_t noes);
#define HARDEST_RATE 0.45
#define COIN_EVIDENCE 14.0

static inline bool is_too_close(uint32_t yeses, uint32_t noes) {
    /* A call adds at most 0.00503 nats. */
    return yeses + noes > COIN_EVIDENCE / 0.00503 &&
           sure__coin_evidence(yeses, noes) >= COIN_EVIDENCE;
}

/* How far the lead is from the threshold of each answer. It starts as the two thresholds. All zero
 * is a test that has ended in yes. */
typedef struct {
    Lead to_yes, to_no;
} Sprt;

static inline void sprt_advance(Sprt *test, Lead gain) {
    test->to_yes -= gain;
    test->to_no += gain;
}

/* The lead that is missing to end the test. It has ended if this is not positive. */
static inline Lead sprt_missing(const Sprt *test) {
    return test->to_yes < test->to_no ? test->to_yes : test->to_no;
}

static inline bool sprt_said_yes(const Sprt *test) {
    return test->to_yes <= 0;
}

/* The share of an error that try t = 0, 1, ... may take: 1/2, 1/6, 1/12, ..., which add up to 1. */
static inline double share_of_try(int t) {
    return 1 / ((t + 1.0) * (t + 2.0));
}

/* The same where the first try mostly succeeds: 7/8, and then the rest in those parts. */
static inline double share_of_likely_try(int t) {
    return t == 0 ? 7.0 / 8 : share_of_try(t - 1) / 8;
}

/* The share of test t = 1, 2, ..., when their count is not known beforehand. The first `planned`
 * take half in equal parts, and the others less than the other half. */
double sure__share_of_test(double t, double planned);

/* How often one round asks a question; no guarantee rests on it. With one rate: the missing lead
 * times `factor` / 2^FACTOR_BITS, and no less than `least`. */
typedef struct {
    uint32_t factor, least;
} BatchSize;

enum { FACTOR_BITS = 8 };

/* Asks for just the missing lead. */
#define PLAIN_BATCH ((BatchSize){1 << FACTOR_BITS, 1})

BatchSize sure__batch_size(const NoiseModel *noise);

static inline uint32_t repeats_at(BatchSize batch, Lead missing) {
    uint32_t repeats = (uint32_t)((uint64_t)(uint32_t)missing * batch.factor >> FACTOR_BITS);
    return repeats > batch.least ? repeats : batch.least;
}

/* The same for any model, and a test that has had so many calls. */
uint32_t sure__repeats_to_end(const NoiseModel *noise, Sprt test, uint32_t calls);

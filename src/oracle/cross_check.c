#include "oracle/cross_check.h"

#include "oracle/guessing.h"

#include <math.h>
#include <stdio.h>

/* The checks take the caller's share of the calls so far, until there are ENOUGH_CHECKS of them: an
 * oracle that is wrong about one question in 20 then passes less than once in 10,000 runs. Beyond
 * that they take a smaller share. */
enum { ENOUGH_CHECKS = 200 };
#define FURTHER_SHARE 0.005

#define FALSE_ALARM 1e-9

/* A run that has failed anyway may take this share of its calls again, to show why. */
#define DIAGNOSIS_SHARE 1.0
enum { MOST_CLAIMS = MOST_ASKED + 1, TUPLES_PER_ROUND = 64, MOST_TUPLES = 8192 };

/* *whole is false if the calls or the patience ran out. That leaves the result as it was proved. */
static sure_status vote_if_possible(Oracle *oracle, Vote *votes, size_t count, bool *whole) {
    sure_proof proof = oracle->job->stats.proof;
    stop_guessing(oracle);
    oracle->patience = IMPATIENT;
    oracle->common_delta = 0;
    sure_status status = run_votes(oracle, votes, count);
    *whole = !sure__was_cut_short(oracle, status) && status != SURE_ERROR_LIMIT;
    oracle->job->stats.proof = proof;
    return *whole ? status : SURE_OK;
}

/* Roughly, for a vote that ends as soon as it leans the right way. */
static double calls_per_check(const Oracle *oracle) {
    const NoiseModel *noise = &oracle->noise;
    double drift = 1 - 2 * fmin(sure__observed_rate(oracle), HARDEST_RATE);
    return noise->kind == NO_RATE    ? 2 / (drift * drift)
           : noise->kind == ONE_RATE ? sure__batch_size(noise).least / drift
                                     : 1 / (1 - noise->false_yes - noise->false_no);
}

static size_t check_count(const Oracle *oracle, double share) {
    double each = calls_per_check(oracle), all = (double)oracle->job->stats.calls / each;
    double wanted = fmax(fmin(share * all, ENOUGH_CHECKS), FURTHER_SHARE * all);
    return (size_t)fmin(wanted, (double)sure__calls_left(oracle) / (2 * each));
}

sure_status sure__cross_check(Oracle *oracle, double share, DrawClaim *draw, void *context,
                              Claim *claim, bool *denied) {
    Job *job = oracle->job;
    size_t count =
        oracle->constructor || job->stats.proof != SURE_PROVED ? 0 : check_count(oracle, share);
    *denied = false;
    if (count == 0)
        return SURE_OK;
    Vote *votes;
    TRY(ALLOCATE(&job->pool, &votes, count));
    TRY(sure__job_progress(job, "cross-check", 0, 0));
    Lead reject = lead_for(oracle, fmin(job->stats.delta, FALSE_ALARM) / (double)count);
    for (size_t i = 0; i < count; i++)
        votes[i] = open_claim(draw(context, &job->random), 1, reject);
    TRY(vote_if_possible(oracle, votes, count, &(bool){0}));
    for (size_t i = 0; i < count && !*denied; i++) {
        *denied = !is_open(&votes[i]) && !is_accepted(&votes[i]);
        *claim = (Claim){votes[i].question, votes[i].claimed};
    }
    claim->question.repeats = 0;
    sure__job_count(job, "cross-checks", count);
    FREE(&job->pool, votes);
    return SURE_OK;
}

sure_status sure__ask_firmly(Oracle *oracle, Claim *claims, size_t count, bool *firm) {
    Vote votes[MOST_CLAIMS];
    ASSERT(count <= MOST_CLAIMS);
    for (size_t i = 0; i < count; i++)
        votes[i] = vote_on(claims[i], lead_for(oracle, FALSE_ALARM));
    TRY(vote_if_possible(oracle, votes, count, firm));
    for (size_t i = 0; i < count && *firm; i++)
        claims[i].answer = said_yes(&votes[i]);
    return SURE_OK;
}

static sure_status show_contradiction(Oracle *oracle, const Claim *claims, size_t count) {
    char list[sizeof oracle->job->error.message] = "";
    for (size_t i = 0; i < count; i++) {
        size_t used = strlen(list);
        (void)snprintf(list + used, sizeof list - used, "%s\"%s\"",
                       i == 0          ? ""
                       : i + 1 < count ? ", "
                                       : " and ",
                       sure__spell_question(&claims[i].question).text);
    }
    return FAIL(oracle->job, SURE_ERROR_NOISE, CONTRADICTION "saying yes to all of %s", list);
}

/* The determinants of d + 2 points, each left out in turn, add up to 0 with alternating signs. So
 * the answers to these questions cannot all be yes. On a line, that would be a cycle of three. */
static sure_question ask_without(const Oracle *oracle, const Id *points, int left_out) {
    Id rest[MOST_ASKED] = {0};
    for (int i = 0; i <= oracle->ambient; i++)
        rest[i] = points[i + (i >= left_out)];
    sure_question question = sure__ask_simplex(oracle->ambient, rest);
    return left_out % 2 ? sure__reversed_simplex(question) : question;
}

/* Votes that are all no are as good a lead, if they are yes the other way round. */
static sure_status confirm_tuple(Oracle *oracle, const Vote *votes, size_t size) {
    Claim claims[MOST_CLAIMS];
    for (size_t i = 0; i < size; i++) {
        if (said_yes(&votes[i]) != said_yes(&votes[0]))
            return SURE_OK;
        claims[i] = (Claim){said_yes(&votes[i]) ? votes[i].question
                                                : sure__reversed_simplex(votes[i].question),
                            true};
        claims[i].question.repeats = 0;
    }
    bool all_yes;
    TRY(sure__ask_firmly(oracle, claims, size, &all_yes));
    for (size_t i = 0; i < size; i++)
        all_yes &= claims[i].answer;
    return all_yes ? show_contradiction(oracle, claims, size) : SURE_OK;
}

/* Fails if random tuples of points show a contradiction. */
static sure_status look_for_contradiction(Oracle *oracle) {
    const sure_stats *stats = &oracle->job->stats;
    size_t size = (size_t)oracle->ambient + 2;
    double most_calls = (1 + DIAGNOSIS_SHARE) * (double)stats->calls;
    bool going = !oracle->constructor && oracle->count >= size;
    Vote *votes;
    TRY(ALLOCATE(&oracle->job->pool, &votes, TUPLES_PER_ROUND * size));
    TRY(sure__job_progress(oracle->job, "cross-check", 0, 0));
    for (size_t tuples = 0; going && tuples < MOST_TUPLES && (double)stats->calls < most_calls;
         tuples += TUPLES_PER_ROUND) {
        Id points[MOST_CLAIMS];
        for (size_t i = 0; i < TUPLES_PER_ROUND * size; i++) {
            if (i % size == 0)
                sure__draw_points(oracle, points, (int)size);
            votes[i] = open_vote(ask_without(oracle, points, (int)(i % size)), 1);
        }
        TRY(vote_if_possible(oracle, votes, TUPLES_PER_ROUND * size, &going));
        for (size_t i = 0; i < TUPLES_PER_ROUND && going; i++)
            TRY(confirm_tuple(oracle, votes + i * size, size));
    }
    return SURE_OK;
}

sure_status sure__out_of_tries(Oracle *oracle, int tries) {
    TRY(look_for_contradiction(oracle));
    return FAIL(oracle->job, SURE_ERROR_NOISE,
                "the oracle's answers contradicted each other in %d tries, so its error rate is "
                "above %g or some of its errors persist (observed rate: %.3g)",
                tries, oracle->job->stats.error_rate, sure__observed_rate(oracle));
}

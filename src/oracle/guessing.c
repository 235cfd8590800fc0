#include "oracle/guessing.h"

#include <math.h>

enum { FEWEST_SAMPLED = 6, MOST_SAMPLED = 64, POINTS_PER_SAMPLE = 16, SAMPLE_LEAD = 4 };

#define FIRST_RATE 0.2
#define LEAST_ESTIMATE 0.02

void sure__draw_points(Oracle *oracle, Id *points, int count) {
    ASSERT((size_t)count <= oracle->count);
    for (int drawn = 0; drawn < count;) {
        points[drawn] = (Id)random_below(&oracle->job->random, oracle->count);
        int same = 0;
        while (points[same] != points[drawn])
            same++;
        drawn += same == drawn;
    }
}

static void guess_at(Oracle *oracle, double rate) {
    rate = fmin(rate, HARDEST_RATE);
    double each = log((1 - rate) / rate);
    oracle->guess_noise = (NoiseModel){TWO_RATES, rate, rate, each, each, oracle->noise.unit};
}

static sure_status estimate_rate(Oracle *oracle) {
    size_t count =
        min_size(max_size(oracle->count / POINTS_PER_SAMPLE, FEWEST_SAMPLED), MOST_SAMPLED);
    Vote votes[MOST_SAMPLED];
    guess_at(oracle, FIRST_RATE);
    Lead lead = (Lead)(SAMPLE_LEAD * oracle->guess_noise.per_yes / oracle->noise.unit) - 1;
    if (oracle->count <= (size_t)oracle->ambient)
        return SURE_OK;
    for (size_t i = 0; i < count; i++) {
        Id points[MOST_ASKED] = {0};
        sure__draw_points(oracle, points, oracle->ambient + 1);
        votes[i] = open_vote(sure__ask_simplex(oracle->ambient, points), lead);
    }
    TRY(run_votes(oracle, votes, count));
    size_t hardest = 0; /* which may be a close call, and is left out */
    for (size_t i = 1; i < count; i++)
        hardest = votes[i].question.repeats > votes[hardest].question.repeats ? i : hardest;
    double minority = 1, calls = 4; /* as if there had been so many before */
    for (size_t i = 0; i < count; i++) {
        minority += i == hardest ? 0 : fmin(votes[i].yeses, noes_of(&votes[i]));
        calls += i == hardest ? 0 : votes[i].question.repeats;
    }
    guess_at(oracle, fmax(minority / calls, LEAST_ESTIMATE));
    return SURE_OK;
}

sure_status sure__start_guessing(Oracle *oracle) {
    oracle->is_guessing = true;
    oracle->common_delta = 0;
    if (oracle->noise.kind != NO_RATE)
        oracle->guess_noise = oracle->noise;
    return oracle->guess_noise.unit == 0 ? estimate_rate(oracle) : SURE_OK;
}

void sure__revise_guessed_rate(Oracle *oracle) {
    if (oracle->noise.kind == NO_RATE && oracle->guess_noise.unit > 0)
        guess_at(oracle, fmax(oracle->guess_noise.false_yes, sure__observed_rate(oracle)));
}

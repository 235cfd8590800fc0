/* The scores maximise the likelihood under a normal prior as wide as they are spread, by diagonal
 * Newton steps with momentum. A share of the answers is taken to be blunders, so that one upset
 * between distant items does not drag them together. */
#include "noisy/order/bradley_terry.h"

#include "base/radix_sort.h"

#include <math.h>

enum { FEWEST_STEPS = 12, MOST_STEPS = 100, PAIRS_PER_FIT = 1 << 18 };

#define BLUNDERS 0.01
#define MOMENTUM 0.8
#define LEAST_VARIANCE 1.0

typedef struct {
    double slope, curvature, velocity;
} ScoreStep;

/* That the answer to the question at this place of the memo is yes, before blunders. */
static double chance_of_yes(const Memo *memo, size_t place, const double *scores, double scale) {
    const uint32_t *index = memo->questions.items[place].index;
    return 1 / (1 + exp(scale * (scores[index[0]] - scores[index[1]])));
}

static double with_blunders(double chance) {
    return BLUNDERS + (1 - 2 * BLUNDERS) * chance;
}

static double log_likelihood(const Memo *memo, const double *scores, double scale) {
    double sum = 0;
    for (size_t place = 0; place < memo->questions.count; place++) {
        double chance = with_blunders(chance_of_yes(memo, place, scores, scale));
        sum += memo->yeses.items[place] * log(chance) + memo_noes(memo, place) * log1p(-chance);
    }
    return sum;
}

void sure__spread_scores(const Oracle *oracle, const Ids *order, double *scores) {
    for (size_t place = 0; place < order->count; place++)
        scores[order->items[place]] = (double)place - (double)order->count / 2;
    double spacing = 4;
    while (spacing * (double)order->count > 1 &&
           log_likelihood(&oracle->memo, scores, spacing / 2) >
               log_likelihood(&oracle->memo, scores, spacing))
        spacing /= 2;
    for (size_t item = 0; item < order->count; item++)
        scores[item] *= spacing;
}

static void take_step(const Oracle *oracle, double variance, double *scores, ScoreStep *steps) {
    const Memo *memo = &oracle->memo;
    for (size_t item = 0; item < oracle->count; item++)
        steps[item] = (ScoreStep){-scores[item] / variance, 1 / variance, steps[item].velocity};
    for (size_t place = 0; place < memo->questions.count; place++) {
        const sure_question *question = &memo->questions.items[place];
        double plain = chance_of_yes(memo, place, scores, 1), chance = with_blunders(plain);
        double slope = (1 - 2 * BLUNDERS) * plain * (1 - plain) *
                       (memo->yeses.items[place] / chance - memo_noes(memo, place) / (1 - chance));
        double curvature = fmax(question->repeats * plain * (1 - plain), fabs(slope));
        for (int i = 0; i < 2; i++) {
            steps[question->index[i]].slope += i == 0 ? -slope : slope;
            steps[question->index[i]].curvature += curvature;
        }
    }
    for (size_t item = 0; item < oracle->count; item++) {
        ScoreStep *step = &steps[item];
        step->velocity = MOMENTUM * step->velocity + step->slope / step->curvature / 2;
        scores[item] += step->velocity;
    }
}

static uint64_t key_of_score(double score) {
    uint64_t bits = bits_of(score);
    return bits >> 63 ? ~bits : bits | UINT64_C(1) << 63;
}

sure_status sure__fit_scores(Oracle *oracle, double *scores, Ids *order) {
    Job *job = oracle->job;
    size_t count = oracle->count, affordable = PAIRS_PER_FIT / (oracle->memo.questions.count + 1);
    ScoreStep *steps;
    Keyed *keyed;
    TRY(ALLOCATE_FILLED(&job->pool, &steps, count, 0));
    TRY(ALLOCATE(&job->pool, &keyed, count));
    double variance = LEAST_VARIANCE;
    for (size_t item = 0; item < count; item++)
        variance += scores[item] * scores[item] / (double)count;
    for (size_t step = 0; step < min_size(max_size(affordable, FEWEST_STEPS), MOST_STEPS); step++)
        take_step(oracle, variance, scores, steps);
    for (size_t place = 0; place < count; place++)
        keyed[place] = (Keyed){key_of_score(scores[order->items[place]]), order->items[place]};
    TRY(sure__sort_keyed(job, keyed, count));
    for (size_t place = 0; place < count; place++)
        order->items[place] = keyed[place].id;
    FREE(&job->pool, steps, keyed);
    return SURE_OK;
}

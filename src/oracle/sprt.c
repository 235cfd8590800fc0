#include "oracle/sprt.h"

#include <math.h>

/* Fine enough that rounding to it costs nothing, and coarse enough that no lead overflows. */
#define FINE_UNIT (1.0 / 256)
#define MOST_LEAD 0x1p29

/* The rates that are tried against the coin: ln 2(1 - rate) and ln 2 rate, both rounded down. The
 * first takes half of the error, so that easy questions are cheap, and the others 1/16 each. The
 * last gains on every question that does not tend to become too close to call. */
static const struct {
    double agreeing, dissenting, log_share;
} STAKES[] = {
    {0.691145, -5.521461, -0.693148}, /* 0.002 */
    {0.662687, -2.813411, -2.772589}, /* 0.03 */
    {0.587786, -1.609438, -2.772589}, /* 0.1 */
    {0.470003, -0.916291, -2.772589}, /* 0.2 */
    {0.350656, -0.544728, -2.772589}, /* 0.29 */
    {0.246860, -0.328505, -2.772589}, /* 0.36 */
    {0.165514, -0.198451, -2.772589}, /* 0.41 */
    {0.104360, -0.116534, -2.772589}, /* 0.445 */
    {0.058268, -0.061876, -2.772589}, /* 0.47 */
};

NoiseModel sure__noise_model(double false_yes, double false_no) {
    if (false_yes == SURE_ERROR_RATE_AUTO || false_no == SURE_ERROR_RATE_AUTO)
        return (NoiseModel){NO_RATE, 0.5, 0.5, STAKES[0].agreeing, STAKES[0].agreeing, FINE_UNIT};
    ASSERT(false_yes >= 0 && false_no >= 0 && false_yes + false_no < 1);
    double per_yes = log1p(-false_no) - log(fmax(false_yes, LEAST_RATE));
    double per_no = log1p(-false_yes) - log(fmax(false_no, LEAST_RATE));
    if (false_yes == false_no && false_yes <= 0.49)
        return (NoiseModel){ONE_RATE, false_yes, false_no, per_yes, per_no, per_yes};
    return (NoiseModel){TWO_RATES, false_yes, false_no, per_yes, per_no, FINE_UNIT};
}

static double evidence_against_coin(double agreeing, double dissenting) {
    double best = 0;
    for (size_t i = 0; i < sizeof STAKES / sizeof *STAKES; i++) {
        double evidence =
            agreeing * STAKES[i].agreeing + dissenting * STAKES[i].dissenting + STAKES[i].log_share;
        best = evidence > best ? evidence : best;
    }
    return best;
}

Lead sure__fine_lead_of(const NoiseModel *noise, uint32_t yeses, uint32_t noes) {
    double nats = noise->kind == TWO_RATES ? yeses * noise->per_yes - noes * noise->per_no
                  : yeses > noes           ? evidence_against_coin(yeses, noes)
                                           : -evidence_against_coin(noes, yeses);
    return (Lead)fmin(fmax(nats / noise->unit, -MOST_LEAD), MOST_LEAD);
}

Lead sure__least_lead(const NoiseModel *noise, double error) {
    ASSERT(error > 0);
    double lead = ceil(-log(error) / noise->unit * (1 + 0x1p-40));
    return lead < 1 ? 1 : (Lead)lead;
}

double sure__evidence_per_call(double rate) {
    return (1 - rate) * log(2 - 2 * rate) + rate * log(2 * fmax(rate, LEAST_RATE));
}

double sure__coin_evidence(uint32_t yeses, uint32_t noes) {
    double majority = fmax(yeses, noes), minority = fmin(yeses, noes);
    double likelier = majority * log(2 - 2 * HARDEST_RATE) + minority * log(2 * HARDEST_RATE);
    double ratio = pow(HARDEST_RATE / (1 - HARDEST_RATE), majority - minority);
    return -likelier - log((1 + ratio) / 2);
}

double sure__share_of_test(double t, double planned) {
    return t <= planned ? 1 / (2 * planned) : sqrt(planned / t) / (4 * t);
}

/* The lead that is missing cannot overshoot, but near p = 1/2 it would take thousands of rounds. So
 * there a round asks for half of the calls that it is expected to take, and no fewer than can move
 * the lead at all. */
BatchSize sure__batch_size(const NoiseModel *noise) {
    double drift = 1 - 2 * noise->false_yes;
    if (noise->kind != ONE_RATE || drift >= 0.5)
        return PLAIN_BATCH;
    return (BatchSize){(uint32_t)((1 << FACTOR_BITS) / (2 * drift)),
                       (uint32_t)ceil(0.1 / (drift * drift))};
}

/* The fewest calls that can end it; and if it drags on, a quarter of those so far. */
uint32_t sure__repeats_to_end(const NoiseModel *noise, Sprt test, uint32_t calls) {
    double fewest = noise->unit * fmin(test.to_yes / noise->per_yes, test.to_no / noise->per_no);
    fewest += noise->kind == NO_RATE && calls == 0; /* for the first stake's share */
    return (uint32_t)fmin(fmax(ceil(fewest), fmax(calls >> 2, 1)), 1 << 24);
}

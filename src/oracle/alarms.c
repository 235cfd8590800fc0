#include "oracle/alarms.h"

#include <inttypes.h>
#include <math.h>

/* An oracle within its bound sets off an alarm with probability under e^-ALARM_EXPONENT at any one
 * time: under 1e-33 over 2^64 of them. An alarm ends the run with an error, never with a wrong
 * result. */
#define ALARM_EXPONENT 120.0

/* An impatient oracle lets a vote take about so many times what it would at the observed rate. */
#define IMPATIENCE 6.0
#define SPARE_NATS 4.0

/* The same for a guess. */
#define GUESS_PATIENCE 4.0

/* With a bound, it is Azuma's inequality. An open vote's share of yeses is near the one at which
 * its lead stands still, and each truth keeps that share away by a margin. */
Deadline sure__deadline(const Oracle *oracle) {
    const NoiseModel *noise = &oracle->noise;
    if (noise->kind != NO_RATE) {
        double stride = noise->per_yes + noise->per_no, still = noise->per_no / stride;
        double margin = fmin(still - noise->false_yes, 1 - noise->false_no - still);
        return (Deadline){fmin(2 * ALARM_EXPONENT / (margin * margin), INT32_MAX),
                          2 * noise->unit / (stride * margin)};
    }
    if (oracle->patience != IMPATIENT)
        return (Deadline){HUGE_VAL, 0};
    /* One close call can raise the observed rate a long way, and use up a small budget. */
    bool is_strict = may_stop_early(oracle->job) && oracle->guess_noise.unit > 0;
    double rate = is_strict ? oracle->guess_noise.false_yes : sure__observed_rate(oracle);
    double pace = sure__evidence_per_call(fmin(rate, HARDEST_RATE));
    double times = is_strict ? IMPATIENCE / 2 : IMPATIENCE;
    return (Deadline){times * SPARE_NATS / pace, times / 2 * noise->unit / pace};
}

Deadline sure__deadline_of_guesses(const NoiseModel *noise) {
    double pace = (1 - noise->false_yes - noise->false_no) * fmin(noise->per_yes, noise->per_no);
    return (Deadline){GUESS_PATIENCE, GUESS_PATIENCE * noise->unit / pace};
}

/* Azuma's inequality again: a vote's minority is never more than its wrong answers, which must stay
 * near p of those calls. */
static sure_status sound_alarms(Oracle *oracle, bool stuck) {
    double p = fmax(oracle->noise.false_yes, oracle->noise.false_no);
    double calls = (double)oracle->repeated, minority = (double)oracle->minority;
    if (minority > p * calls + sqrt(ALARM_EXPONENT * calls / 2))
        return FAIL(oracle->job, SURE_ERROR_NOISE,
                    "at least %.3g of the oracle's %" PRIu64
                    " repeated answers were wrong, which is above the error rate of %g",
                    minority / calls, oracle->repeated, p);
    if (stuck)
        return FAIL(oracle->job, SURE_ERROR_NOISE,
                    "the answers to one question reach no clear majority, so the oracle's error "
                    "rate is above %g (observed rate: %.3g)",
                    p, sure__observed_rate(oracle));
    return SURE_OK;
}

sure_status sure__give_up_as_too_close(Oracle *oracle) {
    oracle->too_close = true;
    return FAIL(oracle->job, SURE_ERROR_NOISE,
                "some questions are too close to call: the oracle's answers to them are like a "
                "coin's (observed error rate: %.3g)",
                sure__observed_rate(oracle));
}

sure_status sure__record_stats(Oracle *oracle, VoteStats stats) {
    oracle->vote_count += stats.opened;
    oracle->minority += stats.minority;
    oracle->repeated += stats.repeated;
    if (oracle->noise.kind != NO_RATE)
        return sound_alarms(oracle, stats.stuck);
    if (!stats.stuck)
        return SURE_OK;
    sure_status status = sure__give_up_as_too_close(oracle);
    return oracle->patience == SETTLING ? unless_cut_short(oracle, status) : status;
}

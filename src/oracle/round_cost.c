#include "oracle/round_cost.h"

#include <math.h>

/* A dearer round would only ask more than memory holds. */
#define DEAREST_FOR_FEW 0x1p24
#define DEAREST_PER_POINT 256.0

#define LEAST_ROUNDS_IN_LIMIT 256.0

/* The part of a round's price that goes to further repeats. */
#define SPARE_SHARE 0.5

/* With no rate, votes go by the observed one, which starts from this. */
#define FIRST_RATE 0.1
enum { FIRST_ANSWERS = 32 };
#define STAKE_NATS 2.8

double sure__round_cost(const Oracle *oracle) {
    double most = fmax(DEAREST_FOR_FEW, DEAREST_PER_POINT * (double)oracle->count);
    uint64_t limit = oracle->job->options.max_calls;
    if (limit > 0)
        most = fmin(most, (double)limit / LEAST_ROUNDS_IN_LIMIT);
    return fmin(oracle->job->options.round_cost, most);
}

static Haste haste_of(const Oracle *oracle, const NoiseModel *noise, double deviations) {
    Haste haste = {.has_parity = noise->kind == ONE_RATE};
    double seen = (double)oracle->repeated + FIRST_ANSWERS;
    double rate =
        fmin(((double)oracle->minority + FIRST_RATE * FIRST_ANSWERS) / seen, HARDEST_RATE);
    for (int yes = 0; yes < 2; yes++) {
        double p = yes ? noise->false_no : noise->false_yes;
        double gain = yes ? noise->per_yes : noise->per_no,
               loss = yes ? noise->per_no : noise->per_yes;
        if (noise->kind == NO_RATE) {
            p = rate;
            gain = log(2 - 2 * p);
            loss = -log(2 * p);
            haste.handicap = STAKE_NATS / noise->unit;
        }
        haste.pace[yes] = ((1 - p) * gain - p * loss) / noise->unit;
        haste.spread[yes] = deviations * sqrt(p * (1 - p)) * (gain + loss) / noise->unit;
    }
    return haste;
}

/* The normal approximation: m pace - sqrt(m) spread >= lead. */
static double calls_to_reach(const Haste *haste, int yes, double lead) {
    double pace = haste->pace[yes], spread = haste->spread[yes];
    double root =
        (spread + sqrt(spread * spread + 4 * pace * (lead + haste->handicap))) / (2 * pace);
    return root * root;
}

double sure__votes_per_round(const Oracle *oracle, double error) {
    if (oracle->job->options.round_cost == 0)
        return 0;
    Haste haste = haste_of(oracle, &oracle->noise, 1);
    return sure__round_cost(oracle) / ceil(calls_to_reach(&haste, 1, lead_for(oracle, error)));
}

double sure__steps_per_round(const Oracle *oracle, double error) {
    Haste haste = haste_of(oracle, oracle->is_guessing ? &oracle->guess_noise : &oracle->noise, 0);
    return sure__round_cost(oracle) / calls_to_reach(&haste, 1, lead_for(oracle, error));
}

size_t sure__heat_size(const Oracle *oracle, double error, size_t players) {
    double votes = sure__votes_per_round(oracle, error);
    return max_size((size_t)fmin(2 * votes / (double)players + 1, sqrt(2 * votes) + 2), 2);
}

/* One more call for each vote is worth it while the chance that a given one stays open is over
 * about 2 / price. */
Haste sure__haste(const Oracle *oracle, const NoiseModel *noise, size_t votes) {
    double price = sure__round_cost(oracle), spare = SPARE_SHARE * price / (double)votes;
    if (spare < 1)
        return (Haste){0};
    Haste haste = haste_of(oracle, noise, sqrt(2 * fmax(log(price / 8), 0)));
    haste.spare = spare;
    return haste;
}

uint32_t sure__hasty_repeats(const Haste *haste, Sprt test, bool likely, uint32_t least) {
    if (haste->spare == 0)
        return least;
    double enough =
        fmax(calls_to_reach(haste, 0, test.to_no), calls_to_reach(haste, 1, test.to_yes));
    double needed = fmax(least, (likely ? test.to_yes : test.to_no) / haste->pace[likely]);
    uint32_t repeats = (uint32_t)fmin(fmin(enough + 0.99, needed + haste->spare), 1 << 24);
    repeats -= haste->has_parity && (repeats ^ (uint32_t)sprt_missing(&test)) % 2;
    return repeats > least ? repeats : least;
}

/* Noisy sort: by insertion; and by ranking among close calls, or where the calls are too few.
 *
 * Delta. With no rate each takes half. With a known rate only one of the two runs. */
#include "noisy/order/order.h"

#include "noisy/order/insertion_sort.h"
#include "noisy/order/ranking.h"
#include "oracle/guessing.h"

#include <math.h>

/* The calls that insertion takes to place the items, over the least that information allows. */
#define INSERTION_FACTOR 1.25

/* An insertion that is cut short has nothing to say of its last items. So *fits is false if the
 * calls cannot place all. With no rate it takes the calls to prove them too: short of that, ranking
 * guesses better among close calls. */
static sure_status plan_insertion(Oracle *oracle, double delta, bool *fits) {
    *fits = true;
    if (!may_stop_early(oracle->job))
        return SURE_OK;
    sure_status status = sure__start_guessing(oracle);
    stop_guessing(oracle);
    TRY(status);
    double rate = (oracle->guess_noise.false_yes + oracle->guess_noise.false_no) / 2;
    double count = (double)oracle->count, left = (double)sure__calls_left(oracle);
    double nats = INSERTION_FACTOR * (log(count) - 1) +
                  (oracle->noise.kind == NO_RATE ? log(count / delta) : 0);
    *fits = count * nats / sure__evidence_per_call(rate) < left || oracle->remembers;
    return SURE_OK;
}

static sure_status sort_by_either(Oracle *oracle, double delta, Ids *order, OrderedPairs *proved) {
    Job *job = oracle->job;
    bool has_rate = oracle->noise.kind != NO_RATE, fits;
    delta /= has_rate ? 1 : 2;
    oracle->takes_notes = !has_rate;
    oracle->patience = IMPATIENT;
    TRY(sure__shuffled_points(oracle, order));
    if (order->count < 2)
        return SURE_OK;
    TRY(plan_insertion(oracle, delta, &fits));
    if (fits) {
        sure_status status = sure__insertion_sort(oracle, delta, order, proved);
        if (has_rate || !sure__was_cut_short(oracle, status))
            return status;
    }
    job->stats.proof = SURE_PROVED;
    oracle->takes_notes = true;
    return sure__rank_items(oracle, delta, order, proved);
}

sure_status sure__sort_items(Oracle *oracle, double delta, Ids *order, sure_range *ranks) {
    Job *job = oracle->job;
    OrderedPairs proved = {0};
    sure_status status = sort_by_either(oracle, delta, order, &proved);
    if (job->options.best_effort && sure__was_cut_short(oracle, status)) {
        Ids cycle = {0};
        TRY(sure__respect_pairs(job, &proved, order, &cycle));
        return cycle.count > 0 ? sure__show_cycle(oracle, &cycle)
                               : sure__bound_ranks(job, &proved, order, ranks);
    }
    TRY(status);
    for (size_t place = 0; place < order->count; place++)
        ranks[order->items[place]] = (sure_range){place, place};
    return SURE_OK;
}

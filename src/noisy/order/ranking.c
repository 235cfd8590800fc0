/* A Swiss tournament, and then ever longer matches between items about 1, 2, 4, ... places apart.
 * After each stage the items are put in the order of their Bradley-Terry scores, as far as the
 * proved pairs allow. So the best guess improves, and the ranks narrow, for as long as calls last.
 *
 * Delta. A pair is proved by all answers about it since the job began. The pairs share delta along
 * a convergent series, in the order in which they first came up. */
#include "noisy/order/ranking.h"

#include "noisy/order/bradley_terry.h"
#include "noisy/order/matches.h"
#include "noisy/order/order.h"
#include "oracle/alarms.h"

#include <math.h>

enum {
    PLANNED_PAIRS_PER_ITEM = 32,
    SWISS_CALLS_PER_ITEM = 32,
    SWISS_REACH = 3,
    MOST_DISTANCES = 8
};

/* A match that brings so much a call will soon be proved, and needs no stand-in further away. */
#define CLEAR_NATS 0.5

enum { FIRST_LENGTH = 8, GROWTH = 4, CALLS_TO_JUDGE_A_COIN = 128, FITTED_LENGTH = 2048 };

typedef struct {
    Oracle *oracle;
    double delta;
    Ids *order;
    OrderedPairs *proved;
    double *scores;
    Haste haste;
} Ranking;

static Lead lead_at(const Ranking *ranking, size_t place) {
    double planned = PLANNED_PAIRS_PER_ITEM * (double)ranking->oracle->count;
    return lead_for(ranking->oracle,
                    ranking->delta * sure__share_of_test((double)place + 1, planned));
}

static sure_status list_proved(const Ranking *ranking) {
    Oracle *oracle = ranking->oracle;
    const Memo *memo = &oracle->memo;
    ranking->proved->count = 0;
    for (size_t place = 0; place < memo->questions.count; place++) {
        const uint32_t *index = memo->questions.items[place].index;
        Lead lead = lead_of(&oracle->noise, memo->yeses.items[place], memo_noes(memo, place));
        /* A no leaves them equal or reversed, and equal items go by index. */
        if (lead >= lead_at(ranking, place) ||
            (index[0] > index[1] && -lead >= lead_at(ranking, place)))
            TRY(PUSH(&oracle->job->pool, ranking->proved,
                     (OrderedPair){index[lead < 0], index[lead > 0]}));
    }
    return SURE_OK;
}

static sure_status reorder(const Ranking *ranking, bool refits) {
    Ids cycle = {0};
    if (refits)
        TRY(sure__fit_scores(ranking->oracle, ranking->scores, ranking->order));
    TRY(list_proved(ranking));
    TRY(sure__respect_pairs(ranking->oracle->job, ranking->proved, ranking->order, &cycle));
    return cycle.count > 0 ? sure__show_cycle(ranking->oracle, &cycle) : SURE_OK;
}

/* Pairs each item with one `distance` places away, once. */
static sure_status queue_swiss_pairs(const Ranking *ranking, size_t distance, size_t shift) {
    Oracle *oracle = ranking->oracle;
    const Id *items = ranking->order->items;
    for (size_t place = 0; place + distance < oracle->count; place++) {
        sure_question question = claim_ascending(items[place], items[place + distance]).question;
        question.repeats = 1;
        if ((place + shift) / distance % 2 == 0)
            TRY(PUSH(&oracle->job->pool, &oracle->questions, question));
    }
    return SURE_OK;
}

/* Where rounds have a price, each has the pairs at several distances. */
static sure_status play_swiss(const Ranking *ranking) {
    Oracle *oracle = ranking->oracle;
    Job *job = oracle->job;
    size_t count = oracle->count,
           at_once = (size_t)fmin(sure__round_cost(oracle) / (double)count + 1, MOST_DISTANCES),
           reach = min_size(max_size(SWISS_REACH, at_once), count - 1);
    for (size_t turn = 0; job->stats.calls < SWISS_CALLS_PER_ITEM * (uint64_t)count;) {
        TRY(reorder(ranking, true));
        for (size_t i = 0; i < min_size(at_once, reach); i++) {
            size_t distance = 1 + turn++ % reach;
            TRY(queue_swiss_pairs(ranking, distance, random_below(&job->random, 2 * distance)));
        }
        TRY(sure__play_matches(oracle));
    }
    return SURE_OK;
}

/* The nearest multiple of a spacing that is at least so far from a place, or else the end. Items
 * thus share their opponents, and few proved pairs bound many ranks. */
static size_t opposing_place(size_t place, size_t spacing, bool is_later, size_t count) {
    return is_later          ? min_size((place + 2 * spacing - 1) / spacing * spacing, count - 1)
           : place < spacing ? 0
                             : (place - spacing) / spacing * spacing;
}

/* Queues an item's matches on one side, outwards up to the first that is clear. That one may go on
 * until it is proved. Returns in *is_next_proved whether the nearest is. */
static sure_status queue_side(const Ranking *ranking, size_t place, bool is_later, uint32_t length,
                              bool *is_next_proved) {
    Oracle *oracle = ranking->oracle;
    const Id *items = ranking->order->items;
    for (size_t spacing = 1, last = place;; spacing *= 2) {
        size_t other = opposing_place(place, spacing, is_later, oracle->count);
        if (other == last)
            return SURE_OK;
        last = other;
        MatchScore match;
        TRY(sure__look_up_match(
            oracle, claim_ascending(items[min_size(place, other)], items[max_size(place, other)]),
            &match));
        Lead lead = lead_at(ranking, match.place);
        bool is_clear = match.lead * oracle->noise.unit > CLEAR_NATS * match.calls;
        if (is_later || place % spacing != 0) /* or else the other queues it */
            TRY(sure__queue_match(oracle, &match, lead, lead, is_clear ? UINT32_MAX : length,
                                  &ranking->haste));
        *is_next_proved &= spacing > 1 || match.lead >= lead;
        if (match.lead >= lead || is_clear || (match.calls < length / 2 && !match.too_close))
            return SURE_OK;
    }
}

static sure_status queue_matches(const Ranking *ranking, uint32_t length, bool *all_proved) {
    *all_proved = true;
    for (size_t place = 0; place < ranking->oracle->count; place++)
        for (int is_later = 0; is_later < 2; is_later++)
            TRY(queue_side(ranking, place, is_later, length, all_proved));
    return SURE_OK;
}

static sure_status play_on(const Ranking *ranking) {
    Oracle *oracle = ranking->oracle;
    for (uint32_t length = FIRST_LENGTH;;
         length = length < FITTED_LENGTH ? GROWTH * length : UINT32_MAX) {
        bool all_proved, has_played = false;
        TRY(sure__job_progress(oracle->job, "rank", 0, 0));
        TRY(reorder(ranking, length <= FITTED_LENGTH));
        for (;; has_played = true) {
            TRY(queue_matches(ranking, length, &all_proved));
            if (oracle->questions.count == 0)
                break;
            TRY(sure__play_matches(oracle));
        }
        if (all_proved)
            return SURE_OK;
        TRY(list_proved(ranking));
        if ((length == UINT32_MAX && !has_played) ||
            (length >= CALLS_TO_JUDGE_A_COIN && ranking->proved->count == 0 &&
             sure__is_all_coin(oracle)))
            return sure__give_up_as_too_close(oracle);
    }
}

sure_status sure__rank_items(Oracle *oracle, double delta, Ids *order, OrderedPairs *proved) {
    Ranking ranking = {oracle, delta, order, .proved = proved,
                       .haste = sure__haste(oracle, &oracle->noise, oracle->count)};
    TRY(ALLOCATE(&oracle->job->pool, &ranking.scores, oracle->count));
    TRY(sure__job_progress(oracle->job, "rank", 0, 0));
    sure__spread_scores(oracle, order, ranking.scores);
    oracle->questions.count = 0;
    sure_status status = play_swiss(&ranking);
    if (status == SURE_OK)
        status = play_on(&ranking);
    if (status == SURE_ERROR_LIMIT || oracle->too_close)
        TRY(reorder(&ranking, true));
    return status;
}

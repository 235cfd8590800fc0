/* Each item asks about the median of its posterior. Where rounds have a price, it asks about as
 * many even quantiles at once as its share of that pays for. */
#include "noisy/order/gap_search.h"

#include "noisy/order/matches.h"
#include "oracle/ballot.h"
#include "oracle/round_cost.h"

#include <math.h>

/* A round spends so many times its price on quantiles. */
#define PRICES_FOR_QUANTILES 1.5

enum { MOST_QUANTILES = MOST_PIECES * 3 / 4 };

typedef struct {
    Oracle *oracle;
    const Ids *sorted;
    Placement *placements;
    double doubt;
} GapSearch;

static Vote open_step(const GapSearch *search, const Placement *placement, Id position, Lead lead) {
    return vote_on(claim_ascending(placement->item, search->sorted->items[position]), lead);
}

/* Meanwhile `gap` is the position asked about. */
static void ask_median(void *context, size_t task, Vote *vote) {
    const GapSearch *search = context;
    Placement *placement = &search->placements[task];
    if (sure__bisection_next(&placement->bisection, search->doubt, &placement->gap))
        *vote = open_step(search, placement, placement->gap,
                          lead_for(search->oracle, BISECTION_STEP_ERROR));
}

static void advance(void *context, size_t task, Vote *vote) {
    const GapSearch *search = context;
    Placement *placement = &search->placements[task];
    sure__bisection_update(&placement->bisection, search->oracle, placement->gap, vote);
    ask_median(context, task, vote);
}

/* What one vote of a round is about. */
typedef struct {
    Id task, position;
} QuantileStep;

typedef struct {
    Votes votes;
    ARRAY(QuantileStep) steps;
} QuantileRound;

/* Spreads so many steps over a task's quantiles. Those that meet at a position make one vote. */
static sure_status ask_quantiles(const GapSearch *search, Id task, double steps,
                                 QuantileRound *round) {
    Oracle *oracle = search->oracle;
    const Placement *placement = &search->placements[task];
    int width = (int)fmin(steps, MOST_QUANTILES);
    double each = lead_for(oracle, BISECTION_STEP_ERROR) * steps / width,
           most = lead_for(oracle, search->doubt);
    for (int i = 0, first = 0; i < width; i++) {
        Id position = sure__bisection_quantile(&placement->bisection, (i + 1.0) / (width + 1));
        if (i > 0 && round->steps.items[round->steps.count - 1].position == position) {
            round->votes.count--;
        } else {
            first = i;
            TRY(PUSH(&oracle->job->pool, &round->steps, (QuantileStep){task, position}));
        }
        Lead lead = (Lead)fmin(each * (i + 1 - first), most);
        TRY(PUSH(&oracle->job->pool, &round->votes, open_step(search, placement, position, lead)));
    }
    return SURE_OK;
}

static void strike_found(const GapSearch *search, Ids *tasks) {
    size_t kept = 0;
    for (size_t i = 0; i < tasks->count; i++) {
        Placement *placement = &search->placements[tasks->items[i]];
        if (sure__bisection_next(&placement->bisection, search->doubt, &placement->gap))
            tasks->items[kept++] = tasks->items[i];
    }
    tasks->count = kept;
}

static sure_status search_by_quantiles(const GapSearch *search, size_t count) {
    Oracle *oracle = search->oracle;
    Pool *pool = &oracle->job->pool;
    QuantileRound round = {0};
    Ids tasks = {0};
    TRY(list_ids(pool, count, &tasks));
    for (strike_found(search, &tasks); tasks.count > 0; strike_found(search, &tasks)) {
        double steps = PRICES_FOR_QUANTILES * sure__steps_per_round(oracle, BISECTION_STEP_ERROR) /
                       (double)tasks.count;
        round.votes.count = round.steps.count = 0;
        for (size_t i = 0; i < tasks.count; i++)
            TRY(ask_quantiles(search, tasks.items[i], fmax(floor(steps), 1), &round));
        TRY(sure__run_round(oracle, round.votes.items, round.votes.count, NULL, NULL,
                            (Urgency){0}));
        for (size_t i = 0; i < round.steps.count; i++)
            sure__bisection_update(&search->placements[round.steps.items[i].task].bisection, oracle,
                                   round.steps.items[i].position, &round.votes.items[i]);
    }
    FREE(pool, round.votes.items, round.steps.items, tasks.items);
    return SURE_OK;
}

sure_status sure__find_gaps(Oracle *oracle, const Ids *sorted, Placement *placements, size_t count,
                            double doubt) {
    GapSearch search = {oracle, sorted, placements, doubt};
    return sure__round_cost(oracle) >= 1
               ? search_by_quantiles(&search, count)
               : sure__run_new_tasks(oracle, count, ask_median, advance, &search);
}

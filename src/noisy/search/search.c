/* Noisy search. Every answer counts both for finding the place and for proving it: the search goes
 * on until the evidence rules out all places but one (see change_point.h).
 *
 * Delta. The true place is ruled out with probability at most its share. With a rate unknown, no
 * answers can tell "never reached" from a tiny step, so a small share goes to ruling out a step of
 * LEAST_STEP when all answers are alike.
 *
 * Cost, with one known rate p: about log2(n) / (1 - H(p)) + 2 ln(1 / delta) / D calls, where H is
 * the binary entropy and D = (1 - 2p) ln((1 - p) / p). */
#include "noisy/search/search.h"

#include "noisy/search/next_item.h"
#include "noisy/search/round.h"
#include "oracle/alarms.h"
#include "oracle/audit.h"

#include <math.h>

#define LEAST_STEP 0.05
#define LEVEL_SHARE (1.0 / 16)

/* No guarantee rests on the rest. The posterior of the mode from which its proof begins. */
#define SURE_ENOUGH 0.97

/* By so many nats, no step must fit better than any of LEAST_STEP, for it to give up. */
#define LEVEL_NATS 7.0

/* It gives up anyway at so many times the calls that its step is expected to take: that between the
 * bounds, or else LEAST_STEP. */
#define EFFORT_WITH_BOUNDS 64.0
#define EFFORT_WITHOUT 2.0
#define SPARE_NATS 20.0
#define SPARE_ROUNDS 32.0

static bool is_in_core(const Searcher *search, size_t interval) {
    const PlaceInterval *own = &search->model.intervals.items[interval];
    return own->first >= search->core.first && own->last <= search->core.last;
}

/* Returns whether the mode is likely enough to be proved, and no test can split it. */
static bool find_core(Searcher *search) {
    const ChangePoint *model = &search->model;
    const PlaceInterval *mode = &model->intervals.items[model->mode];
    size_t before = sure__testable_before(&search->skipped, mode->first);
    size_t after = sure__testable_from(&search->skipped, mode->first, model->count);
    double mass = 0;
    search->core =
        (sure_range){before == SURE_NONE ? 0 : before + 1, min_size(after, model->count)};
    for (size_t k = 0; k < model->intervals.count; k++)
        mass += is_in_core(search, k) ? model->intervals.items[k].mass : 0;
    return is_in_core(search, model->mode) && mass > fmin(SURE_ENOUGH, 1 - exp(-search->threshold));
}

/* Returns whether all outside the core is ruled out. The oracle may still need more calls to tell
 * it from a coin, so then the rival is the likeliest of those. */
static bool find_rival(Searcher *search) {
    ChangePoint *model = &search->model;
    bool is_proved = true;
    for (size_t k = 0; k < model->intervals.count; k++) {
        double evidence = search->threshold + 1 - model->intervals.items[k].density;
        if (is_in_core(search, k))
            continue;
        is_proved &= sure__rule_out(model, k, search->threshold, &evidence);
        if (search->rival == SURE_NONE || evidence < search->rival_evidence) {
            search->rival = k;
            search->rival_evidence = evidence;
        }
    }
    return is_proved;
}

static sure_status note_skip(Searcher *search, size_t item) {
    Sizes *skipped = &search->skipped;
    TRY(PUSH(search->model.pool, skipped, item));
    for (size_t at = skipped->count - 1; at > 0 && skipped->items[at - 1] > item; at--) {
        skipped->items[at] = skipped->items[at - 1];
        skipped->items[at - 1] = item;
    }
    sure__job_count(search->oracle->job, "skipped", 1);
    return SURE_OK;
}

static sure_status hold_round(Searcher *search) {
    Oracle *oracle = search->oracle;
    Calls calls = {0};
    TRY(sure__plan_round(search));
    ASSERT(oracle->questions.count > 0);
    for (size_t i = 0; i < oracle->questions.count; i++)
        add_calls(&calls, oracle->questions.items[i].repeats, search->rival != SURE_NONE);
    TRY(sure__oracle_ask(oracle, calls));
    for (size_t i = 0; i < oracle->questions.count; i++) {
        const sure_question *question = &oracle->questions.items[i];
        uint32_t yeses = oracle->yeses.items[i];
        if (yeses == SURE_SKIP) {
            TRY(note_skip(search, question->index[0]));
            continue;
        }
        Tally answers = {yeses, question->repeats - yeses};
        search->all = (Tally){search->all.yeses + answers.yeses, search->all.noes + answers.noes};
        TRY(sure__change_point_add(&search->model, question->index[0], answers));
    }
    return SURE_OK;
}

/* Whatever the place, so many answers were wrong. */
static sure_status check_bounds(const Searcher *search) {
    Oracle *oracle = search->oracle;
    const ChangePoint *model = &search->model;
    double wrong = HUGE_VAL;
    if (!knows_both_rates(search))
        return SURE_OK;
    for (size_t k = 0; k < model->intervals.count; k++)
        wrong = fmin(wrong,
                     model->intervals.items[k].before.yeses + model->intervals.items[k].after.noes);
    oracle->minority = (uint64_t)wrong;
    oracle->repeated = (uint64_t)answer_count(search->all);
    if (wrong > 0 && oracle->job->stats.error_rate == 0)
        return FAIL(oracle->job, SURE_ERROR_NOISE,
                    "the oracle says both yes to an item and no to it or a later one, so its error "
                    "rate is not 0");
    return sure__record_stats(oracle, (VoteStats){0});
}

static bool has_dragged_on(const Searcher *search) {
    const NoiseModel *noise = &search->oracle->noise;
    double step = knows_both_rates(search) ? 1 - noise->false_yes - noise->false_no : LEAST_STEP;
    double nats = 2 * search->threshold + log((double)search->model.count + 1) + SPARE_NATS;
    double effort = knows_both_rates(search) ? EFFORT_WITH_BOUNDS : EFFORT_WITHOUT;
    return answer_count(search->all) > effort * nats * 2 / (step * step) +
                                           SPARE_ROUNDS * (double)sure__round_width(search->oracle);
}

typedef enum { GOING_ON, FOUND_CORE, ALL_ALIKE, NO_STEP } SearchState;

static sure_status review(Searcher *search, SearchState *state) {
    TRY(sure__change_point_fit(&search->model));
    TRY(check_bounds(search));
    search->rival = SURE_NONE;
    bool is_proved = find_core(search) && find_rival(search);
    size_t end = sure__level_end(search);
    /* The place that fits a coin best has been picked from many. */
    double margin = log((double)search->model.count + 1);
    bool is_audited = search->oracle->noise.kind != ONE_RATE || search->rival == SURE_NONE ||
                      !sure__looks_like_coin(search->oracle, margin);
    if (is_proved && is_audited)
        *state = FOUND_CORE;
    else if (end != SURE_NONE)
        *state = sure__answers_at(search, end) >= search->level_answers ? ALL_ALIKE : GOING_ON;
    else if (has_dragged_on(search) && knows_both_rates(search))
        return sure__record_stats(search->oracle, (VoteStats){.stuck = true});
    else if (has_dragged_on(search) ||
             (!knows_both_rates(search) && answer_count(search->all) >= CALLS_WITHOUT_STEP &&
              sure__is_level(&search->model, LEAST_STEP, LEVEL_NATS)))
        *state = NO_STEP;
    return SURE_OK;
}

static sure_status list_candidates(Searcher *search, Ranges *candidates) {
    ChangePoint *model = &search->model;
    for (size_t k = 0; k < model->intervals.count; k++) {
        const PlaceInterval *interval = &model->intervals.items[k];
        if (!sure__rule_out(model, k, search->threshold, &(double){0}))
            TRY(extend_ranges(model->pool, candidates,
                              (sure_range){interval->first, interval->last}));
    }
    return SURE_OK;
}

static sure_status conclude(Searcher *search, SearchState state, size_t *first,
                            Ranges *candidates) {
    const ChangePoint *model = &search->model;
    const PlaceInterval *mode = &model->intervals.items[model->mode];
    sure_stats *stats = &search->oracle->job->stats;
    *first = state == FOUND_CORE ? mode->last : mode->first + (mode->last - mode->first) / 2;
    if (state == ALL_ALIKE) {
        size_t end = sure__level_end(search);
        sure_range beyond =
            search->all.yeses == 0 ? (sure_range){end + 1, model->count} : (sure_range){0, end};
        stats->least_step = LEAST_STEP;
        *first = beyond.last;
        TRY(PUSH(model->pool, candidates, beyond));
    } else {
        TRY(list_candidates(search, candidates));
    }
    bool is_one = candidates->count == 1 && candidates->items[0].first == candidates->items[0].last;
    stats->proof = is_one              ? SURE_PROVED
                   : state == GOING_ON ? SURE_UNPROVED_LIMIT
                   : state == NO_STEP  ? SURE_UNPROVED_NO_STEP
                                       : SURE_UNPROVED_SKIPPED;
    return SURE_OK;
}

sure_status sure__find_first(Oracle *oracle, double delta, size_t *first, Ranges *candidates) {
    Job *job = oracle->job;
    Searcher search = {oracle,
                       .level_answers = ceil(log(delta * LEVEL_SHARE) / log1p(-LEAST_STEP))};
    sure__change_point_start(&search.model, &job->pool, oracle->count, job->options.false_yes_rate,
                             job->options.false_no_rate);
    search.threshold = -log(knows_both_rates(&search) ? delta : delta * (1 - LEVEL_SHARE));
    TRY(sure__job_progress(job, "search", 0, 0));
    SearchState state = GOING_ON;
    for (;;) {
        TRY(review(&search, &state));
        if (state != GOING_ON)
            break;
        sure_status status = hold_round(&search);
        if (status == SURE_ERROR_LIMIT && may_stop_early(job))
            break;
        TRY(status);
    }
    return conclude(&search, state, first, candidates);
}

/* No guarantee rests on what a round asks. */
#include "noisy/search/round.h"

#include "base/parallel.h"
#include "noisy/search/next_item.h"
#include "oracle/question.h"
#include "oracle/round_cost.h"

#include <math.h>

/* A long search asks one more call a round for so many that it has had. */
enum { CALLS_PER_REPEAT = 256, REPEATS_AT_END = 8, WIDEST_FOR_PRICE = 1024 };

size_t sure__level_end(const Searcher *search) {
    const ChangePoint *model = &search->model;
    if (search->all.yeses == 0 && !model->after.is_known)
        return sure__testable_before(&search->skipped, model->count);
    if (search->all.noes == 0 && !model->before.is_known)
        return sure__testable_from(&search->skipped, 0, model->count);
    return SURE_NONE;
}

double sure__answers_at(const Searcher *search, size_t item) {
    for (size_t k = 0; k < search->model.tested.count; k++)
        if (search->model.tested.items[k].item == item)
            return answer_count(search->model.tested.items[k].answers);
    return 0;
}

/* The interval that stands for no step at all. */
static size_t level_interval(const Searcher *search) {
    return search->model.after.is_known ? 0 : search->model.intervals.count - 1;
}

static size_t choose_item(const Searcher *search) {
    const ChangePoint *model = &search->model;
    uint64_t round = search->oracle->job->stats.rounds;
    if (answer_count(search->all) >= CALLS_ALL_ALIKE && sure__level_end(search) != SURE_NONE)
        return sure__level_end(search);
    if (!knows_both_rates(search) && answer_count(search->all) >= CALLS_WITHOUT_STEP &&
        round % 3 > 0 && sure__evidence_against(model, level_interval(search)) < 0) {
        bool looks_last = model->before.is_known || (!model->after.is_known && round % 3 == 1);
        return looks_last ? sure__testable_before(&search->skipped, model->count)
                          : sure__testable_from(&search->skipped, 0, model->count);
    }
    return search->rival != SURE_NONE ? sure__most_decisive(model, &search->skipped, search->rival)
                                      : sure__most_informative(model, &search->skipped);
}

static sure_status add_question(Searcher *search, size_t item, uint32_t repeats) {
    Oracle *oracle = search->oracle;
    bool never_errs = oracle->job->stats.error_rate == 0;
    if (item == SURE_NONE || (never_errs && sure__answers_at(search, item) > 0))
        return SURE_OK;
    for (size_t i = 0; i < oracle->questions.count; i++) {
        if (oracle->questions.items[i].index[0] == item) {
            oracle->questions.items[i].repeats += never_errs ? 0 : repeats;
            return SURE_OK;
        }
    }
    sure_question question = ask_reached((Id)item);
    question.repeats = never_errs ? 1 : repeats;
    return PUSH(&oracle->job->pool, &oracle->questions, question);
}

/* Calls that are sure to be needed at the chosen item go into one round. */
static uint32_t repeats_for_item(const Searcher *search, size_t item) {
    double repeats = 1 + floor(answer_count(search->all) / CALLS_PER_REPEAT);
    const NoiseModel *noise = &search->oracle->noise;
    if (item == sure__level_end(search) && answer_count(search->all) >= CALLS_ALL_ALIKE)
        return (uint32_t)fmax(
            fmin(search->level_answers - sure__answers_at(search, item), REPEATS_AT_END * repeats),
            1);
    if (search->rival != SURE_NONE && knows_both_rates(search))
        repeats = fmax(repeats, (search->threshold - search->rival_evidence) /
                                    (item < search->core.first ? noise->per_no : noise->per_yes));
    return (uint32_t)fmin(repeats, 1 << 20);
}

/* A round of w calls narrows the place by a power of w, so w ln w is best near the price. */
size_t sure__round_width(const Oracle *oracle) {
    double price = sure__round_cost(oracle);
    size_t jobs = max_size(oracle->job->options.parallel_calls, 1),
           wanted = (size_t)fmin(2.5 * price / log(price + 2), WIDEST_FOR_PRICE);
    return max_size(wanted / jobs, 1) * jobs;
}

/* Calls that a round has room for go to even quantiles of the posterior. While the mode is being
 * proved they go to the chosen item; or with a price, to both sides of the mode. */
sure_status sure__plan_round(Searcher *search) {
    Oracle *oracle = search->oracle;
    const ChangePoint *model = &search->model;
    size_t item = choose_item(search), width = sure__round_width(oracle);
    uint64_t left = max_count(sure__calls_left(oracle), 1);
    uint32_t repeats = (uint32_t)min_count(repeats_for_item(search, item), left);
    size_t spare = (size_t)(min_count(piece_count(repeats, width) * width, left) - repeats);
    size_t spread = spare > 0 && item != sure__level_end(search) ? spare + 1 : 0;
    if (search->rival != SURE_NONE)
        spread = sure__round_cost(oracle) > 0 && spread > repeats ? spread - repeats : 0;
    oracle->questions.count = 0;
    for (size_t i = 0; i < spread; i++)
        TRY(add_question(
            search,
            sure__item_at_quantile(model, &search->skipped, (double)(i + 1) / (double)(spread + 1)),
            1));
    uint32_t planned = 0;
    for (size_t i = 0; i < oracle->questions.count; i++)
        planned += oracle->questions.items[i].repeats;
    return planned < repeats + spare
               ? add_question(search, item, (uint32_t)(repeats + spare - planned))
               : SURE_OK;
}

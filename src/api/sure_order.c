/* Sort, max and search. */
#include "noisy/order/order.h"

#include "api/arguments.h"
#include "api/results.h"
#include "noisy/search/search.h"
#include "oracle/audit.h"

typedef sure_status OrderTask(Oracle *oracle, sure_indices *result);

typedef struct {
    OrderTask *task;
    const char *name;
    int ambient;
    sure_oracle *oracle;
    void *context;
    size_t count;
} OrderInput;

static sure_status sort(Oracle *oracle, sure_indices *result) {
    Ids order = {0};
    TRY(ALLOCATE(&result->outcome.pool, &result->ranks, oracle->count));
    TRY(sure__check_both_ways(oracle));
    TRY(sure__sort_items(oracle, oracle->job->options.delta, &order, result->ranks));
    TRY(sure__indices_reserve(result, order.count));
    for (size_t i = 0; i < order.count; i++)
        result->items[i] = order.items[i];
    TRY(sure__cross_check_order(oracle, &order));
    return sure__audit_oracle(oracle);
}

static sure_status find_max(Oracle *oracle, sure_indices *result) {
    Id greatest;
    Ids left = {0};
    TRY(sure__indices_reserve(result, oracle->count > 0));
    if (oracle->count == 0)
        return SURE_OK;
    TRY(sure__check_both_ways(oracle));
    TRY(sure__find_max(oracle, oracle->job->options.delta, &greatest, &left));
    result->items[0] = greatest;
    for (size_t i = 0; i < left.count; i++)
        TRY(extend_ranges(&result->outcome.pool, &result->candidates,
                          (sure_range){left.items[i], left.items[i]}));
    return sure__audit_oracle(oracle);
}

static sure_status search(Oracle *oracle, sure_indices *result) {
    Job *job = oracle->job;
    Ranges found = {0};
    TRY(sure__indices_reserve(result, 1));
    TRY(sure__find_first(oracle, job->options.delta, result->items, &found));
    result->candidates = found;
    MOVE(&job->pool, &result->outcome.pool, found.items);
    if (job->stats.proof == SURE_PROVED || job->options.best_effort)
        return SURE_OK;
    if (job->stats.proof == SURE_UNPROVED_SKIPPED)
        return FAIL(job, SURE_ERROR_ORACLE,
                    "the result is from %zu to %zu, but the items that would tell were skipped",
                    found.items[0].first, found.items[found.count - 1].last);
    return FAIL(job, SURE_ERROR_NOISE,
                "the search finds no step: a yes is about as likely for the first items as for the "
                "last");
}

static sure_status run_task(Job *job, const void *given, void *result) {
    const OrderInput *input = given;
    Oracle oracle;
    job->options.algorithm = SURE_ALGORITHM_SIFT;
    job->stats.algorithm = "sift";
    TRY(sure__callers_oracle(job, input->name, input->oracle, input->context, input->count,
                             input->ambient, &oracle));
    return input->task(&oracle, result);
}

sure_status sure_sort(sure_oracle *oracle, void *context, size_t count, const sure_options *options,
                      sure_indices **order) {
    OrderInput input = {sort, "sort", 1, oracle, context, count};
    return MAKE_RESULT(run_task, &input, options, order);
}

sure_status sure_max(sure_oracle *oracle, void *context, size_t count, const sure_options *options,
                     sure_indices **greatest) {
    OrderInput input = {find_max, "max", 1, oracle, context, count};
    return MAKE_RESULT(run_task, &input, options, greatest);
}

sure_status sure_search(sure_oracle *oracle, void *context, size_t count,
                        const sure_options *options, sure_indices **first) {
    OrderInput input = {search, "search", SEARCHING_DIMENSION, oracle, context, count};
    return MAKE_RESULT(run_task, &input, options, first);
}

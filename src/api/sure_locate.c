/* Noisy point location in a caller's triangulation.
 *
 * Delta. A try's share goes in thirds to turning the triangles counter-clockwise, to building the
 * locator, and to the queries. Input that is no triangulation fails every try. */
#include "api/arguments.h"
#include "api/results.h"
#include "oracle/audit.h"
#include "paper/kirkpatrick/hierarchy.h"

enum { TRIES = 3, CAUTION = 1024 };

typedef struct {
    sure_oracle *oracle;
    void *context;
    size_t count;
    const size_t *triangles, *queries;
    size_t triangle_count, query_count;
} LocateInput;

static sure_status check_indices(Job *job, const char *what, const size_t *indices, size_t count,
                                 size_t each, size_t points) {
    if (!indices && count > 0)
        return FAIL(job, SURE_ERROR_ARGUMENT, "the %s array is NULL", what);
    if (count > MAX_POINTS)
        return FAIL(job, SURE_ERROR_TOO_LARGE, "the %s array is too long", what);
    for (size_t i = 0; i < count * each; i++) {
        if (indices[i] >= points) {
            job->error.index = i / each;
            return FAIL(job, SURE_ERROR_ARGUMENT, "%s %zu names point %zu, but there are only %zu",
                        what, i / each, indices[i], points);
        }
    }
    return SURE_OK;
}

/* *flat is a triangle that turns neither way, or SURE_NONE. */
static sure_status orient_triangles(Oracle *oracle, const LocateInput *input, double error,
                                    Triangle *triangles, size_t *flat) {
    size_t count = input->triangle_count;
    Vote *turns;
    TRY(ALLOCATE(&oracle->job->pool, &turns, count));
    Lead lead = lead_for(oracle, error / (2 * (double)count));
    for (size_t t = 0; t < count; t++) {
        const size_t *given = input->triangles + 3 * t;
        triangles[t] = (Triangle){{(Id)given[0], (Id)given[1], (Id)given[2]}};
        turns[t] = open_vote(ask_turn(SURE_LEFT, triangles[t].at), lead);
    }
    TRY(run_votes(oracle, turns, count));
    for (size_t t = 0; t < count; t++) {
        if (!is_accepted(&turns[t])) {
            swap_ids(&triangles[t].at[0], &triangles[t].at[1]);
            turns[t] = open_vote(ask_turn(SURE_LEFT, triangles[t].at), lead);
        }
    }
    TRY(run_votes(oracle, turns, count));
    *flat = SURE_NONE;
    for (size_t t = count; t-- > 0;)
        *flat = is_accepted(&turns[t]) ? *flat : t;
    FREE(&oracle->job->pool, turns);
    return SURE_OK;
}

static sure_status answer_queries(const Hierarchy *hierarchy, const LocateInput *input,
                                  double error, size_t *found, bool *answered) {
    Pool *pool = &hierarchy->oracle->job->pool;
    size_t count = input->query_count;
    Query *queries;
    TRY(ALLOCATE(pool, &queries, count));
    for (size_t i = 0; i < count; i++)
        queries[i] = (Query){0, (Id)input->queries[i], .error = error / (double)count};
    TRY(sure__hierarchy_locate(hierarchy, queries, count));
    *answered = true;
    for (size_t i = 0; i < count; i++) {
        *answered &= queries[i].triangle != NO_ID;
        found[i] = queries[i].near == NO_ID ? queries[i].triangle : SURE_NONE;
    }
    FREE(pool, queries);
    return SURE_OK;
}

static sure_status locate_in_tries(Oracle *oracle, const LocateInput *input, size_t *found) {
    Job *job = oracle->job;
    Triangle *triangles;
    TRY(ALLOCATE(&job->pool, &triangles, input->triangle_count));
    size_t flat = SURE_NONE;
    double error = job->options.delta / 6;
    for (int tries = 0; tries < TRIES; tries++, error /= CAUTION) {
        TRY(orient_triangles(oracle, input, error, triangles, &flat));
        if (flat != SURE_NONE)
            continue;
        Hierarchy hierarchy = {.oracle = oracle};
        bool answered = false;
        TRY(sure__hierarchy_add(&hierarchy, triangles, input->triangle_count, plain_view(SURE_LEFT),
                                error));
        TRY(sure__hierarchy_build(&hierarchy));
        if (!hierarchy.maps.items[0].broken)
            TRY(answer_queries(&hierarchy, input, error, found, &answered));
        sure__hierarchy_release(&hierarchy);
        if (answered)
            return SURE_OK;
    }
    job->error.index = flat;
    if (flat != SURE_NONE)
        return FAIL(job, SURE_ERROR_ARGUMENT, "triangle %zu has no area, by the oracle's answers",
                    flat);
    return FAIL(job, SURE_ERROR_ARGUMENT,
                "the triangles do not tile a convex region edge to edge, by the oracle's answers");
}

static sure_status locate(Job *job, const void *given, void *made) {
    const LocateInput *input = given;
    sure_indices *found = made;
    Oracle oracle;
    TRY(sure__callers_oracle(job, "locate", input->oracle, input->context, input->count, 2,
                             &oracle));

    TRY(check_indices(job, "triangle", input->triangles, input->triangle_count, 3, input->count));
    TRY(check_indices(job, "query", input->queries, input->query_count, 1, input->count));
    TRY(sure__indices_reserve(found, input->query_count));
    job->stats.algorithm = "paper";
    for (size_t i = 0; i < found->count; i++)
        found->items[i] = SURE_NONE;
    TRY(sure__job_progress(job, "locate", 0, input->query_count));
    TRY(sure__check_both_ways(&oracle));
    sure_status status =
        input->triangle_count > 0 ? locate_in_tries(&oracle, input, found->items) : SURE_OK;
    TRY(job->options.best_effort ? unless_cut_short(&oracle, status) : status);
    return sure__audit_oracle(&oracle);
}

sure_status sure_locate(sure_oracle *oracle, void *context, size_t count, const size_t *triangles,
                        size_t triangle_count, const size_t *queries, size_t query_count,
                        const sure_options *options, sure_indices **found) {
    LocateInput input = {oracle, context, count, triangles, queries, triangle_count, query_count};
    return MAKE_RESULT(locate, &input, options, found);
}

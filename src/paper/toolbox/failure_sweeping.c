/* Verifying children, and recomputing the wrong ones. A child takes the share of its parent's error
 * that it has of its size. */
#include "paper/toolbox/failure_sweeping.h"

#include <math.h>

double sure__own_error(const SweepConstants *sweeping, size_t size) {
    return sweeping->risk * pow((double)max_size(size, 1), -sweeping->confidence);
}

typedef struct {
    const Solver *solver;
    Problem *parents, *children;
} Family;

static void set_own_error(void *context, size_t i) {
    const Family *family = context;
    Problem *child = &family->children[i];
    child->error = sure__own_error(&family->solver->sweeping, child->items.count);
}

static void set_parents_error(void *context, size_t i) {
    const Family *family = context;
    Problem *child = &family->children[i];
    child->error =
        item_error(&family->parents[child->parent]) * (double)max_size(child->items.count, 1);
}

static sure_status list_if_failed(void *context, Job *own, size_t i, void *places) {
    return ((const Family *)context)->children[i].failed ? PUSH(&own->pool, (Ids *)places, (Id)i)
                                                         : SURE_OK;
}

/* Keeps the failed children that their parents can afford to recompute. Siblings are adjacent. */
static sure_status gather_failures(const Family *family, Ids *places, Problems *failures) {
    const Solver *solver = family->solver;
    double spent = 0;
    Id last_parent = NO_ID;
    for (size_t i = 0; i < places->count; i++) {
        Problem child = family->children[places->items[i]],
                *parent = &family->parents[child.parent];
        spent = (child.parent == last_parent ? spent : 0) +
                solver->method->price * pow((double)child.items.count, solver->method->exponent);
        last_parent = child.parent;
        parent->failed |= spent > solver->sweeping.budget * (double)parent->items.count;
        if (!parent->failed) {
            child.failed = false;
            places->items[failures->count] = places->items[i];
            TRY(PUSH(&solver->oracle->job->pool, failures, child));
        }
    }
    return SURE_OK;
}

sure_status sure__sweep(const Solver *solver, Problem *parents, Problem *children, size_t count) {
    Job *job = solver->oracle->job;
    const Method *method = solver->method;
    if (solver->sweeping.skipped || count == 0)
        return SURE_OK;
    Family family = {solver, parents, children};
    for_each(job, count, LIGHT_GRAIN, set_parents_error, &family);
    TRY(method->verify(solver->context, children, count));
    sure__job_count(job, method->swept, count);

    Problems failures = {0};
    Ids places = {0};
    TRY(COLLECT(job, count, 8 * (size_t)LIGHT_GRAIN, list_if_failed, &family, &places, NULL));
    sure__job_count(job, method->wrong, places.count);
    TRY(gather_failures(&family, &places, &failures));
    if (failures.count > 0)
        TRY(method->recompute(solver->context, failures.items, failures.count));
    sure__job_count(job, method->recomputed, failures.count);
    for (size_t i = 0; i < failures.count; i++) {
        children[places.items[i]] = failures.items[i];
        parents[failures.items[i].parent].failed |= failures.items[i].failed;
    }
    FREE(&job->pool, failures.items, places.items);
    return SURE_OK;
}

sure_status sure__solve_and_sweep(const Solver *solver, Problem *parents, Problem *children,
                                  size_t count) {
    if (count == 0)
        return SURE_OK;
    for_each(solver->oracle->job, count, LIGHT_GRAIN, set_own_error,
             &(Family){solver, parents, children});
    TRY(solver->method->solve(solver->context, children, count));
    return sure__sweep(solver, parents, children, count);
}

sure_status sure__solve_and_verify(const Solver *solver, Problem *problems, size_t count,
                                   bool *right) {
    for (size_t i = 0; i < count; i++)
        problems[i].error =
            fmin(problems[i].error, sure__own_error(&solver->sweeping, problems[i].items.count));
    TRY(solver->method->solve(solver->context, problems, count));
    if (!solver->sweeping.skipped)
        TRY(solver->method->verify(solver->context, problems, count));
    *right = true;
    for (size_t i = 0; i < count; i++)
        *right &= !problems[i].failed;
    return SURE_OK;
}

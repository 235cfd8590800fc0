/* The paper's 3D recursion (Section 5). Sample, cut into cones, prune, recurse, sweep, assemble.
 *
 * Size reduction. A child of a problem of size M may be too large to recompute if it fails. So one
 * over about sqrt(M) is not left to its own confidence: it is split at M's, and not swept, and so
 * on until the parts are small. The O(m^1.5) recomputation of Lemma 7 is the same carried on to the
 * end, where the parts are small enough for brute force. */

#include "paper/hull3d/division.h"

#include <math.h>

/* The halfspaces on each level. Deeper levels are counted with the last. */
static const char *const LEVEL_SIZES[] = {"level 0 size", "level 1 size", "level 2 size",
                                          "level 3 size", "level 4 size", "level 5 size",
                                          "level 6 size", "level 7 size", "level 8 size"};

/* Each level about doubles the digits of the walls. */
enum { NAMED_LEVELS = sizeof LEVEL_SIZES / sizeof *LEVEL_SIZES, DEEPEST = 12 };

/* Runs a stage on the problems that are picked. */
static sure_status run_on(Recursion *recursion, Problem *problems, size_t count, const bool *picked,
                          sure_status (*stage)(Recursion *, Problem *, size_t)) {
    Problems part = {0};
    for (size_t p = 0; p < count; p++)
        if (picked[p])
            TRY(PUSH(pool_of(recursion), &part, problems[p]));
    if (part.count > 0)
        TRY(stage(recursion, part.items, part.count));
    for (size_t p = 0, next = 0; next < part.count; p++)
        if (picked[p])
            problems[p] = part.items[next++];
    RELEASE(pool_of(recursion), &part);
    return SURE_OK;
}

static size_t size_of(const Recursion *recursion, const Problem *problem) {
    return halfspaces_of(recursion, problem).count;
}

/* Gives a child its own confidence, or its parent's; `scale` is 0 for the first. Returns whether
 * that is a size reduction. */
static bool set_confidence(const Recursion *recursion, const Problem *parent, Problem *child) {
    size_t size = size_of(recursion, child),
           scale = parent->scale ? parent->scale : parent->items.count;
    bool reduced = size > recursion->constants.base_size &&
                   (double)size > recursion->constants.reduction * sqrt((double)scale);
    child->scale = reduced || recursion->recomputing ? (Id)scale : 0;
    child->error = child->scale ? item_error(parent) * (double)child->items.count
                                : sure__own_error(&recursion->solver.sweeping, child->items.count);
    return reduced && !recursion->recomputing;
}

static sure_status solve_children(Division *division) {
    Recursion *recursion = division->recursion;
    Problem *children = division->children.items;
    size_t count = division->children.count;
    if (count == 0)
        return SURE_OK;
    size_t reduced = 0;
    for (size_t c = 0; c < count; c++)
        reduced += set_confidence(recursion, &division->problems[children[c].parent], &children[c]);
    sure__job_count(job_of(recursion), "size reduction", reduced);
    recursion->depth++;
    TRY(sure__intersect(recursion, children, count));
    Problems swept = {0};
    for (size_t c = 0; c < count; c++)
        if (children[c].scale == 0)
            TRY(PUSH(pool_of(recursion), &swept, children[c]));
    TRY(sure__sweep(&recursion->solver, division->problems, swept.items, swept.count));
    recursion->depth--;
    for (size_t c = 0, next = 0; next < swept.count; c++)
        if (children[c].scale == 0)
            children[c] = swept.items[next++];
    RELEASE(pool_of(recursion), &swept);
    return SURE_OK;
}

static sure_status divide_and_conquer(Recursion *recursion, Problem *problems, size_t count) {
    Oracle *oracle = recursion->solver.oracle;
    Pool *pool = pool_of(recursion);
    Id constructed = oracle->next;
    size_t points = recursion->points.count;
    Division division = {recursion, problems, .count = count};
    sure__job_count(oracle->job, "recursion",
                    recursion->depth > 0 && !recursion->recomputing ? count : 0);
    TRY(begin_stage(recursion, "polling"));
    TRY(sure__choose_samples(&division));
    TRY(begin_stage(recursion, "conflicts"));
    TRY(sure__find_conflicts(recursion, &division.samples, &division.conflicts));
    TRY(sure__raise_cones(&division));
    TRY(begin_stage(recursion, "contours"));
    TRY(sure__trace_contours(&division));
    TRY(begin_stage(recursion, "pruning"));
    TRY(sure__prune_cones(&division));
    conflicts_release(oracle->job, &division.conflicts);
    RELEASE(pool, &division.survivors);
    TRY(solve_children(&division));
    TRY(sure__assemble_results(&division));

    forget_from(oracle, constructed);
    recursion->points.count = points;
    sure__samples_release(oracle->job, &division.samples);
    FREE(pool, division.cones.items, division.contours.items, division.traced.items,
         division.entries.items, division.children.items);
    return SURE_OK;
}

typedef struct {
    const Recursion *recursion;
    const Problem *problems;
    Random random;
} Shuffling;

static void shuffle_halfspaces(void *context, size_t p) {
    const Shuffling *shuffling = context;
    Span halfspaces = halfspaces_of(shuffling->recursion, &shuffling->problems[p]);
    Random random = random_branch(shuffling->random, p);
    random_shuffle(&random, points_of(shuffling->recursion, halfspaces), halfspaces.count);
}

static sure_status solve_base_cases(Recursion *recursion, Problem *problems, size_t count) {
    Job *job = job_of(recursion);
    for_each(job, count, heavy_grain(count, 16), shuffle_halfspaces,
             &(Shuffling){recursion, problems, {random_bits(&job->random)}});
    sure__job_count(job, "base case", count);
    return sure__hulls_by_repetition(recursion, problems, count);
}

/* For problems that are still large at the deepest level. */
static sure_status give_up_dividing(Recursion *recursion, Problem *problems, size_t count) {
    job_of(recursion)->stats.fallbacks += count;
    TRY(begin_stage(recursion, "base case"));
    return solve_base_cases(recursion, problems, count);
}

sure_status sure__intersect(Recursion *recursion, Problem *problems, size_t count) {
    Job *job = job_of(recursion);
    bool *small;
    TRY(ALLOCATE(&job->pool, &small, 2 * count));
    size_t limit = recursion->recomputing ? recursion->constants.brute_size
                                          : recursion->constants.base_size,
           total = 0;
    for (size_t p = 0; p < count; p++) {
        small[p] = size_of(recursion, &problems[p]) <= limit;
        small[count + p] = !small[p];
        total += size_of(recursion, &problems[p]);
    }
    if (!recursion->recomputing)
        sure__job_count(job, LEVEL_SIZES[min_size(recursion->depth, NAMED_LEVELS - 1)], total);
    TRY(begin_stage(recursion, "base case"));
    TRY(run_on(recursion, problems, count, small,
               recursion->recomputing ? sure__hulls_by_brute_force : solve_base_cases));
    TRY(run_on(recursion, problems, count, small + count,
               recursion->depth < DEEPEST ? divide_and_conquer : give_up_dividing));
    FREE(&job->pool, small);
    return SURE_OK;
}

static sure_status solve(void *recursion, Problem *problems, size_t count) {
    return sure__intersect(recursion, problems, count);
}

static sure_status verify(void *recursion, Problem *problems, size_t count) {
    TRY(begin_stage(recursion, "failure sweeping"));
    return sure__verify_polytopes(recursion, problems, count);
}

static sure_status recompute(void *context, Problem *problems, size_t count) {
    Recursion *recursion = context;
    recursion->recomputing = true;
    TRY(sure__intersect(recursion, problems, count));
    recursion->recomputing = false;
    return SURE_OK;
}

const Method sure__intersection_method = {
    solve, verify, recompute, SWEEP_COUNTERS("polytopes"), .price = 16, .exponent = 1.5};

sure_status sure__recursion_start(Recursion *recursion, Oracle *oracle, Constants constants) {
    *recursion = (Recursion){{oracle, constants.sweeping, &sure__intersection_method, recursion},
                             constants,
                             .finest_bits = LEAST_PERTURBATION_BITS};
    return RESERVE(&oracle->job->pool, &recursion->facets, 4);
}

void sure__recursion_release(Recursion *recursion) {
    FREE(pool_of(recursion), recursion->points.items, recursion->facets.items);
}

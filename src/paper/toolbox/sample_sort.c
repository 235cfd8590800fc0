/* A sample sort with the bounds of Goodrich and Jacob's ("Optimal Parallel Sorting with Comparison
 * Errors", 2023), which the paper cites. A problem of size m ranks about sqrt(m) random items by
 * all pairs, places the others among those by noisy binary search, and sweeps the buckets. That is
 * O(m log m) calls in O(log m) steps, and the buckets' log m is half as large.
 *
 * Questions: `before`, one for each comparison. */
#include "paper/toolbox/sample_sort.h"

#include "base/radix_sort.h"
#include "noisy/order/round_robin.h"
#include "paper/toolbox/binary_search.h"

#include <math.h>

enum { ALL_PAIRS_UP_TO = 10 };

static size_t sample_size(const Problem *problem) {
    size_t size = problem->items.count;
    return size <= ALL_PAIRS_UP_TO ? size : (size_t)sqrt((double)size);
}

static size_t whole_size(const Problem *problem) {
    return problem->items.count;
}

/* One level, for some problems. */
typedef struct {
    const SampleSort *sorter;
    Problem *problems;
    size_t (*ranked)(const Problem *problem); /* how many of its first items go by all pairs */
    Random random;
    Search *searches; /* for each of the other items, */
    size_t *starts;   /* problem after problem */
} SortLevel;

static Id *points_in(const SortLevel *level, size_t p) {
    return level->sorter->points + level->problems[p].items.begin;
}

static void draw_pivots(void *context, size_t p) {
    const SortLevel *level = context;
    Random random = random_branch(level->random, p);
    if (sample_size(&level->problems[p]) < level->problems[p].items.count)
        random_draw(&random, points_in(level, p), level->problems[p].items.count,
                    sample_size(&level->problems[p]));
}

static RoundRobin ranked_items(const void *context, size_t p) {
    const SortLevel *level = context;
    size_t count = level->ranked(&level->problems[p]);
    return (RoundRobin){points_in(level, p), count,
                        level->problems[p].error / (double)max_size(pair_count(count), 1)};
}

static Claim is_earlier(const void *context, size_t p, Id a, Id b) {
    return claim_in_order(((const SortLevel *)context)->problems[p].view, a, b);
}

static sure_status rank_by_pairs(const SortLevel *level, size_t count) {
    return sure__rank_by_pairs(level->sorter->solver.oracle,
                               (RoundRobins){count, ranked_items, is_earlier, level});
}

static size_t searches_in(const void *context, size_t p) {
    const Problem *problem = &((const SortLevel *)context)->problems[p];
    return problem->items.count - sample_size(problem);
}

/* A search is among the places of the pivots in sorter->points. */
static void open_searches(void *context, size_t p, size_t begin, size_t end) {
    const SortLevel *level = context;
    const Problem *problem = &level->problems[p];
    Search search = {(Id)problem->items.begin, (Id)(problem->items.begin + sample_size(problem)),
                     (Id)p, .error = item_error(problem)};
    for (size_t i = begin; i < end; i++)
        level->searches[level->starts[p] + i] = search;
}

static Claim is_before_pivot(const void *context, const Search *search, Id pivot) {
    const SortLevel *level = context;
    const Id *points = level->sorter->points;
    size_t i = (size_t)(search - level->searches) - level->starts[search->owner];
    return claim_in_order(level->problems[search->owner].view, points[search->high + i],
                          points[pivot]);
}

/* Lays out one problem as bucket, pivot, bucket, ..., and lists the buckets that need sorting. A
 * bucket far too large, which by chance has odds of m^-2.5, fails it: that bounds the depth. */
static sure_status split(void *context, Job *own, size_t p, void *buckets) {
    const SortLevel *level = context;
    Problem *problem = &level->problems[p];
    const Search *searches = level->searches + level->starts[p];
    Id *points = points_in(level, p);
    size_t size = problem->items.count, pivots = sample_size(problem);
    if (pivots == size)
        return SURE_OK;
    Keyed *keyed;
    TRY(ALLOCATE(&own->pool, &keyed, size));
    for (size_t i = 0; i < size; i++)
        keyed[i] = (Keyed){i < pivots ? 2 * i + 1
                                      : 2 * (searches[i - pivots].found - problem->items.begin),
                           points[i]};
    TRY(sure__sort_keyed(own, keyed, size));
    for (size_t i = 0; i < size; i++)
        points[i] = keyed[i].id;
    double too_large = 3 * sqrt((double)size) * log((double)size);
    for (size_t begin = 0, end = 0; begin < size && !problem->failed; begin = end) {
        while (end < size && keyed[end].key == keyed[begin].key)
            end++;
        Span items = {problem->items.begin + begin, end - begin};
        problem->failed = (double)items.count > too_large;
        if (items.count > 1 && !problem->failed)
            TRY(PUSH(&own->pool, (Problems *)buckets,
                     (Problem){items, .view = problem->view, .parent = (Id)p}));
    }
    FREE(&own->pool, keyed);
    return SURE_OK;
}

sure_status sure__noisy_sort(SampleSort *sorter, Problem *problems, size_t count) {
    Oracle *oracle = sorter->solver.oracle;
    Job *job = oracle->job;
    SortLevel level = {sorter, problems, sample_size, .random = {random_bits(&job->random)}};
    for_each(job, count, LIGHT_GRAIN, draw_pivots, &level);
    TRY(rank_by_pairs(&level, count));

    TRY(sure__lay_out_segments(job, count, searches_in, &level, &level.starts));
    TRY(ALLOCATE(&job->pool, &level.searches, level.starts[count]));
    sure__for_segments(job, level.starts, count, open_searches, &level);
    TRY(sure__noisy_search(oracle, level.searches, level.starts[count], is_before_pivot, &level));

    Problems buckets = {0};
    TRY(COLLECT(job, count, heavy_grain(count, 1), split, &level, &buckets, NULL));
    FREE(&job->pool, level.searches, level.starts);
    sure__job_count(job, "sort levels", 1);
    TRY(sure__solve_and_sweep(&sorter->solver, problems, buckets.items, buckets.count));
    RELEASE(&job->pool, &buckets);
    return SURE_OK;
}

static sure_status solve(void *sorter, Problem *problems, size_t count) {
    return sure__noisy_sort(sorter, problems, count);
}

static size_t neighbors_in(const void *context, size_t p) {
    return max_size(((const SortLevel *)context)->problems[p].items.count, 1) - 1;
}

static Claim are_in_order(const void *context, size_t p, size_t i) {
    const SortLevel *level = context;
    return claim_in_order(level->problems[p].view, points_in(level, p)[i],
                          points_in(level, p)[i + 1]);
}

static sure_status verify(void *context, Problem *problems, size_t count) {
    const SampleSort *sorter = context;
    return sure__verify_claims(
        sorter->solver.oracle, problems, count,
        (Proofs){neighbors_in, are_in_order, &(SortLevel){sorter, .problems = problems}});
}

static sure_status recompute(void *sorter, Problem *problems, size_t count) {
    return rank_by_pairs(&(SortLevel){sorter, problems, .ranked = whole_size}, count);
}

const Method sure__sort_method = {solve,      verify,       recompute, SWEEP_COUNTERS("buckets"),
                                  .price = 1, .exponent = 2};

void sure__sorter_start(SampleSort *sorter, Oracle *oracle, SweepConstants sweeping, Id *points) {
    sorter->solver = (Solver){oracle, sweeping, &sure__sort_method, sorter};
    sorter->points = points;
}

typedef struct {
    const Id *points;
    View view;
    Lead lead;
    Id *marked; /* each point, or NO_ID if it equals the one before */
} Deduplication;

/* Neighbours whose indices fall were found to differ when they were sorted. */
static void ask_if_distinct(void *context, size_t i, Vote *vote) {
    const Deduplication *work = context;
    const Id *points = work->points;
    work->marked[i] = points[i];
    if (i > 0 && points[i - 1] < points[i])
        *vote = vote_on(claim_before(work->view, points[i - 1], points[i]), work->lead);
}

static void strike_if_equal(void *context, size_t i, Vote *vote) {
    if (!is_accepted(vote))
        ((const Deduplication *)context)->marked[i] = NO_ID;
}

sure_status sure__drop_equals(SampleSort *sorter, Problem *problem) {
    Oracle *oracle = sorter->solver.oracle;
    Id *points = sorter->points + problem->items.begin;
    size_t count = problem->items.count;
    Deduplication work = {points, problem->view, .lead = lead_for(oracle, item_error(problem))};
    TRY(ALLOCATE(&oracle->job->pool, &work.marked, count));
    TRY(sure__run_new_tasks(oracle, count, ask_if_distinct, strike_if_equal, &work));
    problem->items.count = sure__compact(oracle->job, work.marked, count, points);
    FREE(&oracle->job->pool, work.marked);
    return SURE_OK;
}

/* A sample sort with the bounds of Goodrich and Jacob's ("Optimal Parallel Sorting with Comparison
 * Errors", 2023), which the paper cites. A problem of size m ranks about sqrt(m) random items by
 * all pairs, places the others among those by noisy binary search, and sweeps the buckets. That is
 * O(m log m) calls in O(log m) steps, and the buckets' log m is half as large.
 *
 * Questions: `before`, one for each comparison. */
#include "paper/toolbox/sample_sort.h"

#include "base/parallel.h"
#include "base/radix_sort.h"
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

/* Orders points by keys, stably. */
static sure_status arrange(Job *job, Keyed *keyed, size_t count, Id *points) {
    TRY(sure__sort_keyed(job, keyed, count));
    for (size_t i = 0; i < count; i++)
        points[i] = keyed[i].id;
    return SURE_OK;
}

/* Sorts the first items of each problem by the number of others that each comes after. */
static sure_status rank_by_pairs(SampleSort *sorter, const Problem *problems, size_t count,
                                 size_t (*size_of)(const Problem *)) {
    Oracle *oracle = sorter->solver.oracle;
    Pool *pool = &oracle->job->pool;
    Votes votes = {0};
    ARRAY(Keyed) ranks = {0};
    for (const Problem *problem = problems; problem < problems + count; problem++) {
        const Id *points = sorter->points + problem->items.begin;
        size_t size = size_of(problem);
        Lead lead = size < 2 ? 0 : lead_for(oracle, problem->error / (double)(size * size));
        for (size_t j = 1; j < size; j++)
            for (size_t i = 0; i < j; i++)
                TRY(add_vote(pool, &votes, claim_in_order(problem->view, points[i], points[j]),
                             lead));
    }
    TRY(run_votes(oracle, votes.items, votes.count));
    for (size_t p = 0, next = 0; next < votes.count; p++) {
        Id *points = sorter->points + problems[p].items.begin;
        ranks.count = 0;
        for (size_t j = 0; j < size_of(&problems[p]); j++) {
            TRY(PUSH(pool, &ranks, (Keyed){0, points[j]}));
            for (size_t i = 0; i < j; i++)
                ranks.items[is_accepted(&votes.items[next++]) ? j : i].key++;
        }
        TRY(arrange(oracle->job, ranks.items, ranks.count, points));
    }
    FREE(pool, votes.items, ranks.items);
    return SURE_OK;
}

typedef struct {
    const Id *points;
    const Problem *problems;
    const Search *searches;
    const Id *placed; /* the point of each search */
} Placing;

static Claim is_before_pivot(const void *context, const Search *search, Id pivot) {
    const Placing *placing = context;
    const Problem *problem = &placing->problems[search->owner];
    return claim_in_order(problem->view, placing->placed[search - placing->searches],
                          placing->points[problem->items.begin + pivot]);
}

/* Finds each item outside the sample its bucket. */
static sure_status place(SampleSort *sorter, const Problem *problems, size_t count,
                         Searches *searches) {
    Oracle *oracle = sorter->solver.oracle;
    Pool *pool = &oracle->job->pool;
    Ids placed = {0};
    for (Id p = 0; p < count; p++) {
        size_t pivots = sample_size(&problems[p]);
        Search search = {.high = (Id)pivots, .owner = p, .error = item_error(&problems[p])};
        for (size_t i = pivots; i < problems[p].items.count; i++) {
            TRY(PUSH(pool, searches, search));
            TRY(PUSH(pool, &placed, sorter->points[problems[p].items.begin + i]));
        }
    }
    TRY(sure__noisy_search(oracle, searches->items, searches->count, is_before_pivot,
                           &(Placing){sorter->points, problems, searches->items, placed.items}));
    RELEASE(pool, &placed);
    return SURE_OK;
}

/* Lays out one problem as bucket, pivot, bucket, ..., and lists the buckets that need sorting. A
 * bucket far too large, which by chance has odds of m^-2.5, fails it: that bounds the depth. */
static sure_status split(SampleSort *sorter, Problem *problems, Id p, const Search *searches,
                         Problems *buckets) {
    Job *job = sorter->solver.oracle->job;
    Problem *problem = &problems[p];
    Id *points = sorter->points + problem->items.begin;
    size_t size = problem->items.count, pivots = sample_size(problem);
    Keyed *keyed;
    TRY(ALLOCATE(&job->pool, &keyed, size));
    for (size_t i = 0; i < size; i++)
        keyed[i] =
            (Keyed){i < pivots ? 2 * i + 1 : 2 * (size_t)searches[i - pivots].found, points[i]};
    TRY(arrange(job, keyed, size, points));
    double too_large = 3 * sqrt((double)size) * log((double)size);
    for (size_t begin = 0, end = 0; begin < size && !problem->failed; begin = end) {
        while (end < size && keyed[end].key == keyed[begin].key)
            end++;
        Span items = {problem->items.begin + begin, end - begin};
        problem->failed = (double)items.count > too_large;
        if (items.count > 1 && !problem->failed)
            TRY(PUSH(&job->pool, buckets, (Problem){items, .view = problem->view, .parent = p}));
    }
    FREE(&job->pool, keyed);
    return SURE_OK;
}

sure_status sure__noisy_sort(SampleSort *sorter, Problem *problems, size_t count) {
    Job *job = sorter->solver.oracle->job;
    for (size_t p = 0; p < count; p++)
        random_shuffle(&job->random, sorter->points + problems[p].items.begin,
                       problems[p].items.count);
    TRY(rank_by_pairs(sorter, problems, count, sample_size));
    Searches searches = {0};
    Problems buckets = {0};
    TRY(place(sorter, problems, count, &searches));
    for (size_t next = 0; next < searches.count;) {
        Id p = searches.items[next].owner;
        TRY(split(sorter, problems, p, searches.items + next, &buckets));
        next += problems[p].items.count - sample_size(&problems[p]);
    }
    RELEASE(&job->pool, &searches);
    sure__job_count(job, "sort levels", 1);
    TRY(sure__solve_and_sweep(&sorter->solver, problems, buckets.items, buckets.count));
    RELEASE(&job->pool, &buckets);
    return SURE_OK;
}

static sure_status solve(void *sorter, Problem *problems, size_t count) {
    return sure__noisy_sort(sorter, problems, count);
}

static sure_status verify(void *context, Problem *problems, size_t count) {
    const SampleSort *sorter = context;
    Verification verification = {sorter->solver.oracle, .problems = problems};
    for (size_t p = 0; p < count; p++) {
        const Id *points = sorter->points + problems[p].items.begin;
        sure__verification_begin(&verification, p);
        for (size_t i = 1; i < problems[p].items.count && !problems[p].failed; i++)
            TRY(sure__verification_add(&verification,
                                       claim_in_order(problems[p].view, points[i - 1], points[i])));
    }
    return sure__verification_decide(&verification);
}

static sure_status recompute(void *sorter, Problem *problems, size_t count) {
    return rank_by_pairs(sorter, problems, count, whole_size);
}

const Method sure__sort_method = {solve,      verify,       recompute, SWEEP_COUNTERS("buckets"),
                                  .price = 1, .exponent = 2};

void sure__sorter_start(SampleSort *sorter, Oracle *oracle, SweepConstants sweeping, Id *points) {
    sorter->solver = (Solver){oracle, sweeping, &sure__sort_method, sorter};
    sorter->points = points;
}

/* Neighbours whose indices fall were found to differ when they were sorted. */
sure_status sure__drop_equals(SampleSort *sorter, Problem *problem) {
    Oracle *oracle = sorter->solver.oracle;
    Pool *pool = &oracle->job->pool;
    Id *points = sorter->points + problem->items.begin;
    size_t count = problem->items.count;
    Vote *differs;
    Id *marked;
    TRY(ALLOCATE(pool, &differs, count));
    TRY(ALLOCATE(pool, &marked, count));
    Lead lead = lead_for(oracle, item_error(problem));
    for (size_t i = 0; i < count; i++)
        differs[i] = i > 0 && points[i - 1] < points[i]
                         ? vote_on(claim_before(problem->view, points[i - 1], points[i]), lead)
                         : known_outcome(true);
    TRY(run_votes(oracle, differs, count));
    for (size_t i = 0; i < count; i++)
        marked[i] = is_accepted(&differs[i]) ? points[i] : NO_ID;
    problem->items.count = sure__compact(oracle->job, marked, count, points);
    FREE(pool, differs, marked);
    return SURE_OK;
}

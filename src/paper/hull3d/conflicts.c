/* Conflict lists. The cones that a halfspace stabs are those with a corner that it cuts off.
 *
 * The paper finds them in Dobkin and Lipton's structure, which has O(r^7) cells and so fits only
 * the smallest samples. For the others, a walk finds one facet that a point is above. The facets
 * that it is above are connected, so flooding from there finds all. A false conflict does no harm,
 * so only a no has to be sure. */
#include "paper/hull3d/samples.h"

#define FALSE_CONFLICT_ERROR 0.002

/* Whether one point is above one facet. A point's tests of one wave are adjacent. */
typedef struct {
    Id point; /* in `first` */
    Id facet;
    Id parent; /* its test of the wave before that led here, or NO_ID */
    bool is_above;
} FloodTest;

typedef ARRAY(FloodTest) FloodTests;

typedef struct {
    const Recursion *recursion;
    const SampleHull *samples;
    FirstConflicts first;
    FloodTests tests;
    Span wave;        /* the latest */
    Lead weak, *sure; /* the second for each sample */
} Flooding;

static const SampleHull *sample_of(const Flooding *flooding, FloodTest test) {
    return &flooding->samples[flooding->first.items[test.point].sample];
}

static sure_status seed_flood(void *context, Job *own, size_t point, void *tests) {
    Id facet = ((const Flooding *)context)->first.items[point].facet;
    return facet == NO_ID
               ? SURE_OK
               : PUSH(&own->pool, (FloodTests *)tests, (FloodTest){(Id)point, facet, NO_ID, true});
}

/* Strikes off the facets that the point has been asked about, and those that an earlier test of
 * this wave leads to. */
static void strike_known(const Flooding *flooding, size_t t, const Id *neighbors, Id next[3]) {
    const FloodTest *tests = flooding->tests.items;
    for (size_t seen = t; seen != NO_ID; seen = tests[seen].parent) {
        size_t i = seen;
        while (i > 0 && tests[i - 1].point == tests[t].point)
            i--;
        for (; i < end_of(flooding->wave) && tests[i].point == tests[t].point; i++) {
            bool spreads_first = i >= flooding->wave.begin && i < t && tests[i].is_above;
            const Id *around = neighbors + 3 * (size_t)tests[i].facet;
            for (int k = 0; k < 3; k++)
                if (next[k] == tests[i].facet ||
                    (spreads_first &&
                     (next[k] == around[0] || next[k] == around[1] || next[k] == around[2])))
                    next[k] = NO_ID;
        }
    }
}

static sure_status spread(void *context, Job *own, size_t i, void *tests) {
    const Flooding *flooding = context;
    size_t t = flooding->wave.begin + i;
    FloodTest test = flooding->tests.items[t];
    if (!test.is_above)
        return SURE_OK;
    const Id *neighbors = mesh_of(sample_of(flooding, test))->neighbors.items;
    Id next[3];
    memcpy(next, neighbors + 3 * (size_t)test.facet, sizeof next);
    strike_known(flooding, t, neighbors, next);
    for (int k = 0; k < 3; k++)
        if (next[k] != NO_ID && (k == 0 || next[k] != next[0]) && (k < 2 || next[2] != next[1]))
            TRY(PUSH(&own->pool, (FloodTests *)tests,
                     (FloodTest){test.point, next[k], (Id)t, false}));
    return SURE_OK;
}

static void ask_if_above(void *context, size_t i, Vote *vote) {
    const Flooding *flooding = context;
    FloodTest test = flooding->tests.items[flooding->wave.begin + i];
    const FirstConflict *point = &flooding->first.items[test.point];
    *vote = open_claim(claim_above(mesh_triangle(mesh_of(sample_of(flooding, test)), test.facet),
                                   flooding->recursion->points.items[point->place]),
                       flooding->weak, flooding->sure[point->sample]);
}

static void note_if_above(void *context, size_t i, Vote *vote) {
    const Flooding *flooding = context;
    flooding->tests.items[flooding->wave.begin + i].is_above = is_accepted(vote);
}

static sure_status list_pair(void *context, Job *own, size_t t, void *pairs) {
    const Flooding *flooding = context;
    FloodTest test = flooding->tests.items[t];
    return !test.is_above ? SURE_OK
                          : PUSH(&own->pool, (KeyedArray *)pairs,
                                 conflict_of(flooding->recursion, sample_of(flooding, test),
                                             test.facet, flooding->first.items[test.point].place));
}

static sure_status conflicts_by_flooding(Recursion *recursion, SampleHulls *samples,
                                         const Ids *which, Conflicts *conflicts) {
    Oracle *oracle = recursion->solver.oracle;
    Job *job = oracle->job;
    Flooding flooding = {recursion, samples->items, .weak = lead_for(oracle, FALSE_CONFLICT_ERROR)};
    FloodTests *tests = &flooding.tests;
    TRY(ALLOCATE(&job->pool, &flooding.sure, samples->count));
    for (size_t s = 0; s < samples->count; s++)
        flooding.sure[s] = lead_for(oracle, samples->items[s].error);
    TRY(sure__find_first_conflicts(recursion, samples, which, &flooding.first));
    TRY(COLLECT(job, flooding.first.count, LIGHT_GRAIN, seed_flood, &flooding, tests, NULL));
    for (flooding.wave.count = tests->count; flooding.wave.count > 0;) {
        TRY(COLLECT(job, flooding.wave.count, LIGHT_GRAIN, spread, &flooding, tests, NULL));
        if (tests->count >= NO_ID)
            return SURE_ERROR_TOO_LARGE;
        flooding.wave = (Span){end_of(flooding.wave), tests->count - end_of(flooding.wave)};
        TRY(sure__run_new_tasks(oracle, flooding.wave.count, ask_if_above, note_if_above,
                                &flooding));
    }
    TRY(COLLECT(job, tests->count, LIGHT_GRAIN, list_pair, &flooding, &conflicts->pairs, NULL));
    sure__job_count(job, "floods", flooding.first.count);
    FREE(&job->pool, flooding.sure, flooding.first.items, tests->items);
    return SURE_OK;
}

static void find_start(void *context, size_t facet) {
    const Conflicts *conflicts = context;
    conflicts->starts[facet] =
        keys_under(conflicts->pairs.items, conflicts->pairs.count, (uint64_t)facet << 32);
}

static bool fits_arrangement(const Recursion *recursion, const SampleHull *sample) {
    double facets = (double)mesh_facet_count(mesh_of(sample)), columns = facets * (facets - 1) / 2,
           slabs = columns * (columns - 1) / 2;
    return slabs * columns * facets <=
           (double)(sample->problem_size + recursion->constants.spare_cells);
}

sure_status sure__find_conflicts(Recursion *recursion, SampleHulls *samples, Conflicts *conflicts) {
    Job *job = job_of(recursion);
    Ids which[2] = {{0}}; /* the large, and those small enough for an arrangement */
    size_t facets = 0;
    for (Id s = 0; s < samples->count; s++) {
        SampleHull *sample = &samples->items[s];
        sample->first = (Id)facets;
        facets += mesh_facet_count(mesh_of(sample));
        bool is_small = fits_arrangement(recursion, sample);
        if (!sample->is_broken)
            TRY(PUSH(&job->pool, &which[is_small], s));
    }
    TRY(RESERVE(&job->pool, &conflicts->pairs, 1));
    if (which[0].count > 0)
        TRY(conflicts_by_flooding(recursion, samples, &which[0], conflicts));
    if (which[1].count > 0)
        TRY(sure__conflicts_by_arrangement(recursion, samples, &which[1], conflicts));
    if (conflicts->pairs.count >= NO_ID)
        return SURE_ERROR_TOO_LARGE;
    TRY(sure__sort_keyed(job, conflicts->pairs.items, conflicts->pairs.count));
    TRY(ALLOCATE(&job->pool, &conflicts->starts, facets + 1));
    for_each(job, facets + 1, LIGHT_GRAIN / 4, find_start, conflicts);
    FREE(&job->pool, which[0].items, which[1].items);
    return SURE_OK;
}

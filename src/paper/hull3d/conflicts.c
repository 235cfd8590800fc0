/* Conflict lists. The cones that a halfspace stabs are those with a corner that it cuts off.
 *
 * The paper finds them in Dobkin and Lipton's structure, which has O(r^7) cells and so fits only
 * the smallest samples. For the others, a point is located in the sample's two projections. If it
 * is above any facet, it is above the one over or under it, or one at the silhouette next to it.
 * The facets that it is above are connected, so flooding from there finds all. */
#include "paper/hull3d/division.h"
#include "paper/hull3d/projection.h"

/* One point of one sample. */
typedef struct {
    Id sample, point;
    Lead lead;
    size_t asked; /* where its bits begin: one for each facet */
} Flood;

typedef struct {
    Id flood, facet;
} Test;

typedef struct {
    Pool *pool;
    SampleHulls *samples;
    ARRAY(Flood) floods;
    ARRAY(uint64_t) asked;
    ARRAY(Test) tests;
    Votes votes; /* on the last of the tests */
} Flooding;

static const Mesh *mesh_of(const Flooding *flooding, Id flood) {
    return &flooding->samples->items[flooding->floods.items[flood].sample].mesh;
}

static sure_status ask_once(Flooding *flooding, Id f, Id facet) {
    const Flood *flood = &flooding->floods.items[f];
    uint64_t *word = &flooding->asked.items[flood->asked + facet / 64], bit = UINT64_C(1)
                                                                              << facet % 64;
    if (*word & bit)
        return SURE_OK;
    *word |= bit;
    TRY(PUSH(flooding->pool, &flooding->tests, (Test){f, facet}));
    return add_vote(flooding->pool, &flooding->votes,
                    claim_above(mesh_triangle(mesh_of(flooding, f), facet), flood->point),
                    flood->lead);
}

static sure_status seed_flood(Flooding *flooding, Id f, const Query *query) {
    if (query->triangle == NO_ID) {
        flooding->samples->items[flooding->floods.items[f].sample].sound = false;
        return SURE_OK;
    }
    Id facet = query->triangle;
    do {
        TRY(ask_once(flooding, f, facet));
        facet =
            query->near == NO_ID ? facet : next_around(mesh_of(flooding, f), facet, query->near);
    } while (facet != query->triangle);
    return SURE_OK;
}

static sure_status add_floods(const Division *division, Flooding *flooding, Id s,
                              Projections *projections) {
    Recursion *recursion = division->recursion;
    const SampleHull *sample = &flooding->samples->items[s];
    const Problem *problem = &division->problems[sample->problem];
    Lead lead = lead_for(recursion->solver.oracle, vote_error(problem));
    TRY(sure__project_polytope(projections, problem, &sample->mesh));
    for (size_t i = sample->tested.begin; i < end_of(sample->tested); i++) {
        TRY(sure__project_point(projections, recursion->points.items[i], vote_error(problem)));
        TRY(PUSH(flooding->pool, &flooding->floods,
                 (Flood){s, recursion->points.items[i], lead, flooding->asked.count}));
        for (size_t facet = 0; facet < mesh_facet_count(&sample->mesh); facet += 64)
            TRY(PUSH(flooding->pool, &flooding->asked, 0));
    }
    return SURE_OK;
}

/* One ring of every flood. */
static sure_status spread(Oracle *oracle, Flooding *flooding, Conflicts *conflicts) {
    Votes votes = flooding->votes;
    size_t first = flooding->tests.count - votes.count;
    flooding->votes = (Votes){0};
    TRY(run_votes(oracle, votes.items, votes.count));
    for (size_t i = 0; i < votes.count; i++) {
        if (!is_accepted(&votes.items[i]))
            continue;
        Test test = flooding->tests.items[first + i];
        const Flood *flood = &flooding->floods.items[test.flood];
        const SampleHull *sample = &flooding->samples->items[flood->sample];
        TRY(PUSH(flooding->pool, &conflicts->pairs,
                 (Keyed){sample->first + test.facet, flood->point}));
        for (Id side = 0; side < 3; side++)
            TRY(ask_once(flooding, test.flood,
                         sample->mesh.neighbors.items[3 * test.facet + side]));
    }
    RELEASE(flooding->pool, &votes);
    return SURE_OK;
}

static sure_status conflicts_by_flooding(const Division *division, SampleHulls *samples,
                                         const Ids *which, Conflicts *conflicts) {
    Oracle *oracle = division->recursion->solver.oracle;
    Flooding flooding = {&oracle->job->pool, .samples = samples};
    Projections projections = {.recursion = division->recursion};
    for (size_t i = 0; i < which->count; i++)
        TRY(add_floods(division, &flooding, which->items[i], &projections));
    TRY(sure__locate_projected(&projections));
    for (size_t i = 0; i < 2 * flooding.floods.count; i++)
        TRY(seed_flood(&flooding, (Id)(i / 2), &projections.queries.items[i]));
    sure__projections_release(&projections);
    while (flooding.votes.count > 0)
        TRY(spread(oracle, &flooding, conflicts));
    sure__job_count(oracle->job, "floods", flooding.floods.count);
    FREE(flooding.pool, flooding.floods.items, flooding.asked.items, flooding.tests.items);
    return SURE_OK;
}

sure_status sure__find_conflicts(const Division *division, SampleHulls *samples,
                                 Conflicts *conflicts) {
    Job *job = job_of(division->recursion);
    Ids which[2] = {{0}}; /* the large, and those small enough for an arrangement */
    size_t facets = 0;
    for (Id s = 0; s < samples->count; s++) {
        SampleHull *sample = &samples->items[s];
        sample->first = (Id)facets;
        facets += mesh_facet_count(&sample->mesh);
        bool is_small = facets - sample->first <= division->recursion->constants.arrangement_facets;
        if (sample->sound)
            TRY(PUSH(&job->pool, &which[is_small], s));
    }
    if (which[0].count > 0)
        TRY(conflicts_by_flooding(division, samples, &which[0], conflicts));
    if (which[1].count > 0)
        TRY(sure__conflicts_by_arrangement(division, samples, &which[1], conflicts));
    if (conflicts->pairs.count >= NO_ID)
        return SURE_ERROR_TOO_LARGE;
    TRY(sure__sort_keyed(job, conflicts->pairs.items, conflicts->pairs.count));
    for (Id facet = 0, next = 0; facet <= facets; facet++) {
        TRY(PUSH(&job->pool, &conflicts->starts, next));
        while (next < conflicts->pairs.count && conflicts->pairs.items[next].key == facet)
            next++;
    }
    FREE(&job->pool, which[0].items, which[1].items);
    return SURE_OK;
}

void sure__conflicts_release(Job *job, Conflicts *conflicts) {
    RELEASE(&job->pool, &conflicts->pairs);
    RELEASE(&job->pool, &conflicts->starts);
}

/* The base case. The paper puts every test of a non-optimal parallel hull to a vote. The one here
 * is randomised incremental construction, run edge by edge as Blelloch, Gu, Shun and Sun do
 * ("Randomized Incremental Convex Hull is Highly Parallel", 2020).
 *
 * Each facet lists its conflicts in the order of insertion. If the two facets at an edge start with
 * the same point, that point buries the edge. Otherwise the earlier point is joined to the edge:
 * the new facet replaces the one that it sees, and takes its conflicts from both. A point that is
 * above both is above the new one, so only the others take a vote. All edges go ahead at once. The
 * hull is the facets without a conflict.
 *
 * Points are named by their place in recursion->points. */
#include "paper/hull3d/recursion.h"

#include "base/radix_sort.h"

#include <stdatomic.h>

/* Six are expected. Many more show that the votes contradict each other. */
enum { MOST_FACETS_PER_POINT = 24 };

typedef struct {
    Id at[3], problem;
    /* The facets that it replaces and that it joins at its first edge; NO_ID in a tetrahedron. */
    Id seen, hidden;
    Span conflicts;
} ConflictFacet;

/* It runs from `from` to `to` in the first facet. */
typedef struct {
    Id from, to, facets[2];
} Ridge;

/* A point that may be above a new facet. */
typedef struct {
    Id point, facet;
    bool is_known, is_above;
} PossibleConflict;

typedef ARRAY(ConflictFacet) ConflictFacets;
typedef ARRAY(PossibleConflict) PossibleConflicts;
typedef ARRAY(Ridge) Ridges;

typedef struct {
    Lead lead;
    bool is_positive; /* its first four points are */
    atomic_size_t made;
} HullProgress;

typedef struct {
    Recursion *recursion;
    Problem *problems;
    HullProgress *progress;
    ConflictFacets facets;
    size_t settled; /* the facets from here on are new */
    Ids conflicts;
    PossibleConflicts possible;
    size_t *starts;      /* for each new facet, in `possible` */
    size_t *found;       /* and in `conflicts` */
    KeyedArray unpaired; /* edges whose other facet is still to come, as 3 facet + side */
    Ridges ridges;
    KeyedArray final; /* the facets without a conflict, by problem */
} IncrementalHulls;

static Triangle triangle_of(const IncrementalHulls *hulls, const ConflictFacet *facet) {
    const Id *points = hulls->recursion->points.items;
    return (Triangle){{points[facet->at[0]], points[facet->at[1]], points[facet->at[2]]}};
}

static Id conflict_at(const IncrementalHulls *hulls, Span conflicts) {
    return conflicts.count > 0 ? hulls->conflicts.items[conflicts.begin] : NO_ID;
}

static Span after_first(Span span) {
    return (Span){span.begin + 1, span.count - 1};
}

static void ask_if_positive(void *context, size_t p, Vote *vote) {
    const IncrementalHulls *hulls = context;
    const Problem *problem = &hulls->problems[p];
    HullProgress *progress = &hulls->progress[p];
    progress->lead = lead_for(hulls->recursion->solver.oracle, vote_error(problem));
    atomic_init(&progress->made, 0);
    *vote = open_vote(ask_orientation(SURE_ABOVE, points_of(hulls->recursion, problem->items)),
                      progress->lead);
}

static void note_if_positive(void *hulls, size_t p, Vote *vote) {
    ((const IncrementalHulls *)hulls)->progress[p].is_positive = is_accepted(vote);
}

static sure_status add_tetrahedron(void *context, Job *own, size_t p, void *facets) {
    static const Id faces[4][3] = {{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}};
    const IncrementalHulls *hulls = context;
    Id first = (Id)hulls->problems[p].items.begin;
    bool positive = hulls->progress[p].is_positive;
    for (int f = 0; f < 4; f++)
        TRY(PUSH(&own->pool, (ConflictFacets *)facets,
                 (ConflictFacet){
                     {first + faces[f][!positive], first + faces[f][positive], first + faces[f][2]},
                     (Id)p,
                     NO_ID,
                     .hidden = NO_ID}));
    return SURE_OK;
}

static sure_status list_possible(void *context, Job *own, size_t i, void *array) {
    const IncrementalHulls *hulls = context;
    PossibleConflicts *possible = array;
    Id f = (Id)(hulls->settled + i);
    const ConflictFacet *facet = &hulls->facets.items[f];
    const Problem *problem = &hulls->problems[facet->problem];
    if (facet->seen == NO_ID) {
        for (size_t point = problem->items.begin + 4; point < end_of(problem->items); point++)
            TRY(PUSH(&own->pool, possible, (PossibleConflict){(Id)point, .facet = f}));
        return SURE_OK;
    }
    Span a = after_first(hulls->facets.items[facet->seen].conflicts),
         b = hulls->facets.items[facet->hidden].conflicts;
    TRY(RESERVE(&own->pool, possible, possible->count + a.count + b.count));
    while (a.count > 0 || b.count > 0) {
        Id from_a = conflict_at(hulls, a), from_b = conflict_at(hulls, b);
        a = from_a <= from_b ? after_first(a) : a;
        b = from_b <= from_a ? after_first(b) : b;
        possible->items[possible->count++] = (PossibleConflict){
            from_a < from_b ? from_a : from_b, f, from_a == from_b, from_a == from_b};
    }
    return SURE_OK;
}

static void ask_if_above(void *context, size_t i, Vote *vote) {
    const IncrementalHulls *hulls = context;
    PossibleConflict possible = hulls->possible.items[i];
    const ConflictFacet *facet = &hulls->facets.items[possible.facet];
    if (!possible.is_known)
        *vote = vote_on(
            claim_above(triangle_of(hulls, facet), hulls->recursion->points.items[possible.point]),
            hulls->progress[facet->problem].lead);
}

static void note_if_above(void *hulls, size_t i, Vote *vote) {
    ((const IncrementalHulls *)hulls)->possible.items[i].is_above = is_accepted(vote);
}

static sure_status keep_conflicts(void *context, Job *own, size_t i, void *conflicts) {
    const IncrementalHulls *hulls = context;
    for (size_t k = hulls->starts[i]; k < hulls->starts[i + 1]; k++)
        if (hulls->possible.items[k].is_above)
            TRY(PUSH(&own->pool, (Ids *)conflicts, hulls->possible.items[k].point));
    return SURE_OK;
}

static Id edge_end(const IncrementalHulls *hulls, Id edge, Id step) {
    return hulls->facets.items[edge / 3].at[(edge + step) % 3];
}

/* Gives a new facet its conflicts, and offers the edges at which it has no neighbour yet. */
static sure_status settle_facet(void *context, Job *own, size_t i, void *unpaired) {
    const IncrementalHulls *hulls = context;
    Id f = (Id)(hulls->settled + i);
    ConflictFacet *facet = &hulls->facets.items[f];
    facet->conflicts = segment_at(hulls->found, i);
    for (Id edge = 3 * f + (facet->seen != NO_ID); edge < 3 * f + 3; edge++)
        TRY(PUSH(&own->pool, (KeyedArray *)unpaired,
                 (Keyed){edge_key(edge_end(hulls, edge, 0), edge_end(hulls, edge, 1)), edge}));
    return SURE_OK;
}

static sure_status settle_new_facets(IncrementalHulls *hulls) {
    Job *job = job_of(hulls->recursion);
    size_t count = hulls->facets.count - hulls->settled, grain = heavy_grain(count, 4);
    TRY(ALLOCATE(&job->pool, &hulls->starts, 2 * (count + 1)));
    hulls->found = hulls->starts + count + 1;
    hulls->possible.count = 0;
    TRY(COLLECT(job, count, grain, list_possible, hulls, &hulls->possible, hulls->starts));
    TRY(sure__run_new_tasks(hulls->recursion->solver.oracle, hulls->possible.count, ask_if_above,
                            note_if_above, hulls));
    TRY(COLLECT(job, count, grain, keep_conflicts, hulls, &hulls->conflicts, hulls->found));
    TRY(COLLECT(job, count, LIGHT_GRAIN, settle_facet, hulls, &hulls->unpaired, NULL));
    FREE(&job->pool, hulls->starts);
    return SURE_OK;
}

/* Whether the edge at this place in the sorted list and the one before it make a pair. */
static bool ends_pair(const IncrementalHulls *hulls, size_t i) {
    const Keyed *edges = hulls->unpaired.items;
    return i > 0 && i < hulls->unpaired.count && edges[i].key == edges[i - 1].key &&
           (i < 2 || edges[i].key != edges[i - 2].key);
}

/* The first items are the new facets' first edges, and the others the sorted ones. */
static sure_status list_ridge(void *context, Job *own, size_t i, void *ridges) {
    const IncrementalHulls *hulls = context;
    size_t fresh = hulls->facets.count - hulls->settled;
    Id edge = i < fresh ? 3 * (Id)(hulls->settled + i) : hulls->unpaired.items[i - fresh].id;
    Id other = i < fresh                     ? hulls->facets.items[edge / 3].hidden
               : ends_pair(hulls, i - fresh) ? hulls->unpaired.items[i - fresh - 1].id / 3
                                             : NO_ID;
    if (other == NO_ID)
        return SURE_OK;
    return PUSH(&own->pool, (Ridges *)ridges,
                (Ridge){edge_end(hulls, edge, 0), edge_end(hulls, edge, 1), {edge / 3, other}});
}

static sure_status keep_unpaired(void *context, Job *own, size_t i, void *unpaired) {
    const IncrementalHulls *hulls = context;
    return ends_pair(hulls, i) || ends_pair(hulls, i + 1)
               ? SURE_OK
               : PUSH(&own->pool, (KeyedArray *)unpaired, hulls->unpaired.items[i]);
}

static sure_status pair_edges(IncrementalHulls *hulls) {
    Job *job = job_of(hulls->recursion);
    KeyedArray left = {0};
    size_t count = hulls->unpaired.count;
    hulls->ridges.count = 0;
    TRY(sure__sort_keyed(job, hulls->unpaired.items, count));
    TRY(COLLECT(job, hulls->facets.count - hulls->settled + count, LIGHT_GRAIN, list_ridge, hulls,
                &hulls->ridges, NULL));
    TRY(COLLECT(job, count, LIGHT_GRAIN, keep_unpaired, hulls, &left, NULL));
    RELEASE(&job->pool, &hulls->unpaired);
    hulls->unpaired = left;
    hulls->settled = hulls->facets.count;
    return SURE_OK;
}

static sure_status raise_facet(void *context, Job *own, size_t i, void *facets) {
    const IncrementalHulls *hulls = context;
    Ridge edge = hulls->ridges.items[i];
    Id first[2];
    for (int side = 0; side < 2; side++)
        first[side] = conflict_at(hulls, hulls->facets.items[edge.facets[side]].conflicts);
    Id p = hulls->facets.items[edge.facets[0]].problem;
    if (first[0] == first[1] || hulls->problems[p].failed)
        return SURE_OK;
    int seen = first[1] < first[0];
    atomic_fetch_add_explicit(&hulls->progress[p].made, 1, memory_order_relaxed);
    return PUSH(
        &own->pool, (ConflictFacets *)facets,
        (ConflictFacet){{seen ? edge.to : edge.from, seen ? edge.from : edge.to, first[seen]},
                        p,
                        edge.facets[seen],
                        .hidden = edge.facets[!seen]});
}

static void check_growth(void *context, size_t p) {
    const IncrementalHulls *hulls = context;
    hulls->problems[p].failed |=
        hulls->progress[p].made > MOST_FACETS_PER_POINT * hulls->problems[p].items.count;
}

static sure_status list_if_final(void *context, Job *own, size_t f, void *final) {
    const ConflictFacet *facet = &((const IncrementalHulls *)context)->facets.items[f];
    return facet->conflicts.count > 0
               ? SURE_OK
               : PUSH(&own->pool, (KeyedArray *) final, (Keyed){facet->problem, (Id)f});
}

static sure_status hand_over(void *context, Job *own, size_t p, void *triangles) {
    const IncrementalHulls *hulls = context;
    const KeyedArray *final = &hulls->final;
    for (size_t i = keys_under(final->items, final->count, p);
         i < final->count && final->items[i].key == p; i++)
        TRY(PUSH(&own->pool, (Triangles *)triangles,
                 triangle_of(hulls, &hulls->facets.items[final->items[i].id])));
    return SURE_OK;
}

sure_status sure__hulls_by_repetition(Recursion *recursion, Problem *problems, size_t count) {
    Job *job = job_of(recursion);
    IncrementalHulls hulls = {recursion, .problems = problems};
    if (recursion->points.count >= NO_ID)
        return SURE_ERROR_TOO_LARGE;
    TRY(ALLOCATE(&job->pool, &hulls.progress, count));
    TRY(sure__run_new_tasks(recursion->solver.oracle, count, ask_if_positive, note_if_positive,
                            &hulls));
    TRY(COLLECT(job, count, LIGHT_GRAIN, add_tetrahedron, &hulls, &hulls.facets, NULL));
    while (hulls.settled < hulls.facets.count) {
        if (hulls.facets.count >= NO_ID / 3)
            return SURE_ERROR_TOO_LARGE;
        TRY(settle_new_facets(&hulls));
        TRY(pair_edges(&hulls));
        TRY(COLLECT(job, hulls.ridges.count, LIGHT_GRAIN, raise_facet, &hulls, &hulls.facets,
                    NULL));
        for_each(job, count, LIGHT_GRAIN, check_growth, &hulls);
    }
    TRY(COLLECT(job, hulls.facets.count, LIGHT_GRAIN, list_if_final, &hulls, &hulls.final, NULL));
    TRY(sure__sort_keyed(job, hulls.final.items, hulls.final.count));
    TRY(sure__collect_results(recursion, problems, count, hand_over, &hulls));
    FREE(&job->pool, hulls.progress, hulls.facets.items, hulls.conflicts.items,
         hulls.possible.items, hulls.unpaired.items, hulls.ridges.items, hulls.final.items);
    return SURE_OK;
}

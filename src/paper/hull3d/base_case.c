/* The base case. The paper puts every test of a non-optimal parallel hull to a vote. The one here
 * is randomised incremental construction, run edge by edge as Blelloch, Gu, Shun and Sun do
 * ("Randomized Incremental Convex Hull is Highly Parallel", 2020).
 *
 * Each facet lists its conflicts in the order of insertion. If the two facets at an edge start with
 * the same point, that point buries the edge. Otherwise the earlier point is joined to the edge:
 * the new facet replaces the one that it sees, and takes its conflicts from both. All edges go
 * ahead at once. The hull is the facets without a conflict.
 *
 * Points are named by their place in recursion->points. */
#include "paper/hull3d/recursion.h"

#include "base/radix_sort.h"

/* Six are expected. Many more show that the votes contradict each other. */
enum { MOST_FACETS_PER_POINT = 24 };

typedef struct {
    Id at[3], problem;
    Span conflicts;
} ConflictFacet;

/* It runs from `from` to `to` in the first facet. */
typedef struct {
    Id from, to, facets[2];
} Ridge;

/* An edge of a new facet whose other facet is still to come. Each point heads a list of them. */
typedef struct {
    Id from, to, facet, next;
} UnpairedEdge;

typedef struct {
    Lead lead;
    Id made;
    size_t heads; /* where its points' lists begin */
} HullProgress;

typedef struct {
    Recursion *recursion;
    Pool *pool;
    Problem *problems;
    ARRAY(HullProgress) progress;
    ARRAY(ConflictFacet) facets;
    Ids conflicts;
    Id *heads;
    ARRAY(UnpairedEdge) unpaired;
    ARRAY(Ridge) edges, next_edges;
    Votes votes; /* on the last of the conflicts */
} IncrementalHulls;

static Triangle triangle_of(const IncrementalHulls *hulls, const ConflictFacet *facet) {
    const Id *points = hulls->recursion->points.items;
    return (Triangle){{points[facet->at[0]], points[facet->at[1]], points[facet->at[2]]}};
}

static Id first_conflict(const IncrementalHulls *hulls, Id facet) {
    Span conflicts = hulls->facets.items[facet].conflicts;
    return conflicts.count > 0 ? hulls->conflicts.items[conflicts.begin] : NO_ID;
}

static sure_status add_facet(IncrementalHulls *hulls, Id problem, Id a, Id b, Id c) {
    hulls->progress.items[problem].made++;
    return PUSH(hulls->pool, &hulls->facets,
                (ConflictFacet){{a, b, c}, problem, {hulls->conflicts.count, 0}});
}

/* Opens a vote on whether a point is in conflict with the newest facet. */
static sure_status test_conflict(IncrementalHulls *hulls, Id point) {
    ConflictFacet *facet = &hulls->facets.items[hulls->facets.count - 1];
    Lead lead = hulls->progress.items[facet->problem].lead;
    Claim claim = claim_above(triangle_of(hulls, facet), hulls->recursion->points.items[point]);
    facet->conflicts.count++;
    TRY(PUSH(hulls->pool, &hulls->conflicts, point));
    return add_vote(hulls->pool, &hulls->votes, claim, lead);
}

/* Pairs an edge of the newest facet with its reverse, or leaves it for that to find. */
static sure_status offer_edge(IncrementalHulls *hulls, Id from, Id to) {
    Id facet = (Id)hulls->facets.count - 1, problem = hulls->facets.items[facet].problem;
    size_t later = max_size(from, to) - hulls->problems[problem].items.begin;
    Id *head = &hulls->heads[hulls->progress.items[problem].heads + later];
    for (Id *link = head; *link < hulls->unpaired.count;
         link = &hulls->unpaired.items[*link].next) {
        UnpairedEdge other = hulls->unpaired.items[*link];
        if (other.from == to && other.to == from) {
            *link = other.next;
            return PUSH(hulls->pool, &hulls->next_edges, (Ridge){from, to, {facet, other.facet}});
        }
    }
    TRY(PUSH(hulls->pool, &hulls->unpaired, (UnpairedEdge){from, to, facet, *head}));
    *head = (Id)hulls->unpaired.count - 1;
    return SURE_OK;
}

static sure_status add_tetrahedron(IncrementalHulls *hulls, Id problem, bool positive) {
    static const Id faces[4][3] = {{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}};
    Span items = hulls->problems[problem].items;
    Id first = (Id)items.begin;
    for (int f = 0; f < 4; f++) {
        Id at[3] = {first + faces[f][!positive], first + faces[f][positive], first + faces[f][2]};
        TRY(add_facet(hulls, problem, at[0], at[1], at[2]));
        for (Id point = first + 4; point < end_of(items); point++)
            TRY(test_conflict(hulls, point));
        for (int i = 0; i < 3; i++)
            TRY(offer_edge(hulls, at[i], at[(i + 1) % 3]));
    }
    return SURE_OK;
}

static sure_status start_hulls(IncrementalHulls *hulls, size_t count) {
    Oracle *oracle = hulls->recursion->solver.oracle;
    Votes positive = {0};
    size_t points = 0;
    for (size_t p = 0; p < count; p++) {
        const Problem *problem = &hulls->problems[p];
        Lead lead = lead_for(oracle, vote_error(problem));
        TRY(PUSH(hulls->pool, &hulls->progress, (HullProgress){lead, 0, points}));
        TRY(PUSH(hulls->pool, &positive,
                 open_vote(ask_orientation(SURE_ABOVE, points_of(hulls->recursion, problem->items)),
                           lead)));
        points += problem->items.count;
    }
    TRY(ALLOCATE_FILLED(hulls->pool, &hulls->heads, points, 0xff));
    TRY(run_votes(oracle, positive.items, count));
    for (Id p = 0; p < count; p++)
        TRY(add_tetrahedron(hulls, p, is_accepted(&positive.items[p])));
    RELEASE(hulls->pool, &positive);
    return SURE_OK;
}

/* Tests the points of two ascending lists, each once. */
static sure_status test_both(IncrementalHulls *hulls, Span a, Span b) {
    while (a.count > 0 || b.count > 0) {
        Id from_a = a.count > 0 ? hulls->conflicts.items[a.begin] : NO_ID;
        Id from_b = b.count > 0 ? hulls->conflicts.items[b.begin] : NO_ID;
        if (from_a <= from_b)
            a = (Span){a.begin + 1, a.count - 1};
        if (from_b <= from_a)
            b = (Span){b.begin + 1, b.count - 1};
        TRY(test_conflict(hulls, from_a < from_b ? from_a : from_b));
    }
    return SURE_OK;
}

static sure_status process_edge(IncrementalHulls *hulls, Ridge edge) {
    if (first_conflict(hulls, edge.facets[1]) < first_conflict(hulls, edge.facets[0]))
        edge = (Ridge){edge.to, edge.from, {edge.facets[1], edge.facets[0]}};
    Id point = first_conflict(hulls, edge.facets[0]);
    ConflictFacet seen = hulls->facets.items[edge.facets[0]],
                  hidden = hulls->facets.items[edge.facets[1]];
    Problem *problem = &hulls->problems[seen.problem];
    problem->failed |=
        hulls->progress.items[seen.problem].made > MOST_FACETS_PER_POINT * problem->items.count;
    if (point == first_conflict(hulls, edge.facets[1]) || problem->failed)
        return SURE_OK;
    edge.facets[0] = (Id)hulls->facets.count;
    TRY(add_facet(hulls, seen.problem, edge.from, edge.to, point));
    TRY(test_both(hulls, (Span){seen.conflicts.begin + 1, seen.conflicts.count - 1},
                  hidden.conflicts));
    TRY(offer_edge(hulls, edge.to, point));
    TRY(offer_edge(hulls, point, edge.from));
    return PUSH(hulls->pool, &hulls->next_edges, edge);
}

/* Votes on the candidates of the facets from `first` on, and keeps the true conflicts. */
static sure_status settle_conflicts(IncrementalHulls *hulls, size_t first) {
    Votes *votes = &hulls->votes;
    TRY(run_votes(hulls->recursion->solver.oracle, votes->items, votes->count));
    size_t base = hulls->conflicts.count - votes->count, kept = base;
    for (size_t f = first; f < hulls->facets.count; f++) {
        Span *conflicts = &hulls->facets.items[f].conflicts, candidates = *conflicts;
        conflicts->begin = kept;
        for (size_t i = candidates.begin; i < end_of(candidates); i++)
            if (is_accepted(&votes->items[i - base]))
                hulls->conflicts.items[kept++] = hulls->conflicts.items[i];
        conflicts->count = kept - conflicts->begin;
    }
    hulls->conflicts.count = kept;
    votes->count = 0;
    return SURE_OK;
}

static sure_status grow_hulls(IncrementalHulls *hulls) {
    for (size_t settled = 0; hulls->next_edges.count > 0;) {
        TRY(settle_conflicts(hulls, settled));
        settled = hulls->facets.count;
        for (hulls->edges.count = 0; hulls->next_edges.count > 0;)
            TRY(PUSH(hulls->pool, &hulls->edges,
                     hulls->next_edges.items[--hulls->next_edges.count]));
        for (size_t i = 0; i < hulls->edges.count; i++)
            TRY(process_edge(hulls, hulls->edges.items[i]));
    }
    return SURE_OK;
}

static sure_status collect_hulls(IncrementalHulls *hulls, size_t count) {
    Recursion *recursion = hulls->recursion;
    ARRAY(Keyed) final = {0};
    for (Id f = 0; f < hulls->facets.count; f++)
        if (hulls->facets.items[f].conflicts.count == 0)
            TRY(PUSH(hulls->pool, &final, (Keyed){hulls->facets.items[f].problem, f}));
    TRY(sure__sort_keyed(job_of(recursion), final.items, final.count));
    for (size_t p = 0, next = 0; p < count; p++) {
        size_t first = recursion->facets.count;
        for (; next < final.count && final.items[next].key == p; next++)
            TRY(PUSH(hulls->pool, &recursion->facets,
                     triangle_of(hulls, &hulls->facets.items[final.items[next].id])));
        hulls->problems[p].result = (Span){first, recursion->facets.count - first};
    }
    RELEASE(hulls->pool, &final);
    return SURE_OK;
}

sure_status sure__hulls_by_repetition(Recursion *recursion, Problem *problems, size_t count) {
    Pool *pool = pool_of(recursion);
    IncrementalHulls hulls = {recursion, pool, .problems = problems};
    if (recursion->points.count >= NO_ID)
        return SURE_ERROR_TOO_LARGE;
    TRY(start_hulls(&hulls, count));
    TRY(grow_hulls(&hulls));
    TRY(collect_hulls(&hulls, count));
    sure__job_count(job_of(recursion), "hulls by repetition", count);
    FREE(pool, hulls.progress.items, hulls.facets.items, hulls.conflicts.items, hulls.heads,
         hulls.unpaired.items, hulls.edges.items, hulls.next_edges.items, hulls.votes.items);
    return SURE_OK;
}

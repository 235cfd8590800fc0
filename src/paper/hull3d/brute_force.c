/* Hulls by brute force. Three points are a facet if all others lie on one side of them. The others
 * are tried in blocks that double, and a triple is dropped once it has points on both sides, which
 * most soon do. */
#include "paper/hull3d/recursion.h"

typedef struct {
    Triangle triangle;
    Id problem;
    bool above, below; /* some point is */
} Triple;

typedef ARRAY(Triple) Triples;

static sure_status list_triples(Recursion *recursion, const Problem *problems, size_t count,
                                Triples *triples) {
    for (Id p = 0; p < count; p++) {
        const Id *points = points_of(recursion, problems[p].items);
        for (size_t k = 2; k < problems[p].items.count; k++)
            for (size_t j = 1; j < k; j++)
                for (size_t i = 0; i < j; i++)
                    TRY(PUSH(pool_of(recursion), triples,
                             (Triple){{{points[i], points[j], points[k]}}, .problem = p}));
    }
    return SURE_OK;
}

/* Tests each candidate against a block of its problem's points, and keeps those that pass. */
static sure_status test_block(Recursion *recursion, const Problem *problems, Span block,
                              Triples *triples) {
    Oracle *oracle = recursion->solver.oracle;
    Votes votes = {0};
    Ids owners = {0};
    for (Id c = 0; c < triples->count; c++) {
        Triangle triangle = triples->items[c].triangle;
        const Problem *problem = &problems[triples->items[c].problem];
        double size = (double)problem->items.count;
        Lead lead = lead_for(oracle, item_error(problem) / (size * size * size));
        for (size_t i = block.begin; i < min_size(end_of(block), problem->items.count); i++) {
            Id point = points_of(recursion, problem->items)[i];
            if (triangle.at[corner_at(triangle, point)] == point)
                continue;
            TRY(add_vote(pool_of(recursion), &votes, claim_above(triangle, point), lead));
            TRY(PUSH(pool_of(recursion), &owners, c));
        }
    }
    TRY(run_votes(oracle, votes.items, votes.count));
    for (size_t i = 0; i < votes.count; i++) {
        Triple *triple = &triples->items[owners.items[i]];
        *(is_accepted(&votes.items[i]) ? &triple->above : &triple->below) = true;
    }
    size_t kept = 0;
    for (size_t c = 0; c < triples->count; c++)
        if (!triples->items[c].above || !triples->items[c].below)
            triples->items[kept++] = triples->items[c];
    triples->count = kept;
    FREE(pool_of(recursion), votes.items, owners.items);
    return SURE_OK;
}

sure_status sure__hulls_by_brute_force(Recursion *recursion, Problem *problems, size_t count) {
    Triples triples = {0};
    TRY(list_triples(recursion, problems, count, &triples));
    size_t largest = 0;
    for (size_t p = 0; p < count; p++)
        largest = max_size(largest, problems[p].items.count);
    for (Span block = {0, 4}; block.begin < largest; block = (Span){end_of(block), end_of(block)})
        TRY(test_block(recursion, problems, block, &triples));
    for (size_t p = 0, next = 0; p < count; p++) {
        size_t first = recursion->facets.count;
        for (; next < triples.count && triples.items[next].problem == p; next++) {
            Triangle facet = triples.items[next].triangle;
            if (triples.items[next].above)
                swap_ids(&facet.at[0], &facet.at[1]);
            TRY(PUSH(pool_of(recursion), &recursion->facets, facet));
        }
        problems[p].result = (Span){first, recursion->facets.count - first};
    }
    sure__job_count(job_of(recursion), "brute-force hulls", count);
    RELEASE(pool_of(recursion), &triples);
    return SURE_OK;
}

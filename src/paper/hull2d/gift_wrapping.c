/* The upper hull by brute force: gift wrapping (Jarvis, "On the Identification of the Convex Hull
 * of a Finite Set of Points in the Plane", 1973) from all points at once. Each of about sqrt(m)
 * groups is solved directly, and they are combined as usual.
 *
 * In a group, each point p finds its gift-wrapping neighbours by two max-finds: q, the earlier
 * point of least slope to p, and r, the later point of greatest slope from it. Then p is a corner
 * if and only if q, p, r turn strictly right. That replaces the paper's Lemma 1, whose chains
 * repeat points and so reject true corners. */
#include "paper/hull2d/chains.h"

#include "noisy/order/order.h"

/* Tournaments come in pairs, for q and r. The players of the second begin just after p. */
typedef struct {
    const Chains *chains;
    const Problem *groups;
    const Tournament *tournaments;
} Wrapping;

static Claim is_higher(const void *context, size_t tournament, Id later, Id earlier) {
    const Wrapping *wrapping = context;
    const Tournament *second = &wrapping->tournaments[tournament | 1];
    return claim_higher(wrapping->chains, wrapping->groups[second->owner].view, second->first - 1,
                        later, earlier);
}

static sure_status find_neighbors(const Chains *chains, const Problem *parents,
                                  const Problems *groups, Tournaments *tournaments) {
    Oracle *oracle = chains->solver.oracle;
    for (Id j = 0; j < groups->count; j++) {
        Id begin = (Id)groups->items[j].items.begin, end = (Id)end_of(groups->items[j].items);
        double error = item_error(&parents[groups->items[j].parent]);
        for (Id p = begin + 1; p + 1 < end; p++) {
            TRY(PUSH(&oracle->job->pool, tournaments,
                     (Tournament){begin, p - begin, j, .error = error}));
            TRY(PUSH(&oracle->job->pool, tournaments,
                     (Tournament){p + 1, end - p - 1, j, .error = error}));
        }
    }
    sure__job_count(oracle->job, "max-finds", tournaments->count);
    return sure__noisy_max(oracle, tournaments->items, tournaments->count, is_higher,
                           &(Wrapping){chains, groups->items, tournaments->items});
}

static sure_status keep_corners(const Chains *chains, const Problems *groups,
                                const Tournaments *tournaments) {
    Oracle *oracle = chains->solver.oracle;
    size_t count = tournaments->count / 2;
    Vote *turns;
    TRY(ALLOCATE(&oracle->job->pool, &turns, count));
    for (size_t i = 0; i < count; i++) {
        const Tournament *q = &tournaments->items[2 * i], *r = q + 1;
        Lead lead = lead_for(oracle, q->error);
        turns[i] = vote_on(
            claim_right(chains, groups->items[q->owner].view, q->winner, r->first - 1, r->winner),
            lead);
    }
    TRY(run_votes(oracle, turns, count));
    for (size_t j = 0, next = 0; j < groups->count; j++) {
        Problem *group = &groups->items[j];
        group->result = (Span){group->items.begin, 0};
        for (size_t i = 0; i < group->items.count; i++)
            if (i == 0 || i + 1 == group->items.count ||
                (next < count && is_accepted(&turns[next++])))
                chain_of(chains, group)[group->result.count++] = (Id)(group->items.begin + i);
    }
    FREE(&oracle->job->pool, turns);
    return SURE_OK;
}

sure_status sure__brute_force_chains(const Chains *chains, Problem *problems, size_t count) {
    Pool *pool = &chains->solver.oracle->job->pool;
    Problems groups = {0};
    Tournaments tournaments = {0};
    TRY(sure__cut_into_groups(chains, problems, count, &groups));
    TRY(find_neighbors(chains, problems, &groups, &tournaments));
    TRY(keep_corners(chains, &groups, &tournaments));
    RELEASE(pool, &tournaments);
    TRY(sure__combine_groups(chains, problems, groups.items, groups.count));
    RELEASE(pool, &groups);
    return SURE_OK;
}

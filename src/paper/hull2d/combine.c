/* Combining upper hulls (the paper's Appendix C.1). Every two groups of a parent get their upper
 * tangent. Of those that reach group U_j from the left, V_j has the least slope; of those that
 * leave it to the right, W_j has the greatest. U_j adds to the parent's hull its corners from V_j's
 * contact v to W_j's contact w.
 *
 * Slopes of two lines cannot be compared by three points, but the contacts' ranks order them: V_j
 * has the last contact, and W_j the first. That settles all unless v = w. Then max-finds among the
 * tangents at that corner give V_j and W_j, and the corner stays if they turn right there. */
#include "paper/hull2d/chains.h"

#include "base/parallel.h"
#include "noisy/order/order.h"

#include <math.h>

enum { GRAIN = 256 };

/* There are m / 2 tangents for sqrt(m) groups. Half as many groups leave a quarter of those. */
#define GROUPS_PER_ROOT 0.5

sure_status sure__cut_into_groups(const Chains *chains, Problem *problems, size_t count,
                                  Problems *groups) {
    Pool *pool = &chains->solver.oracle->job->pool;
    for (Id p = 0; p < count; p++) {
        Span items = problems[p].result = problems[p].items;
        if (items.count <= 2) {
            for (size_t rank = items.begin; rank < end_of(items); rank++)
                chains->chains[rank] = (Id)rank;
            continue;
        }
        size_t parts = (size_t)(GROUPS_PER_ROOT * sqrt((double)items.count)) + 2;
        for (size_t j = 0, to = 0; j < parts; j++) {
            size_t from = to;
            to = (size_t)((uint64_t)items.count * (j + 1) / parts);
            TRY(PUSH(
                pool, groups,
                (Problem){{items.begin + from, to - from}, .view = problems[p].view, .parent = p}));
        }
    }
    return SURE_OK;
}

typedef struct {
    Span siblings;
    size_t tangents; /* where those from its earlier siblings begin */
    Id v, w;         /* places in its chain; it adds nothing if v > w */
} Part;

typedef struct {
    const Chains *chains;
    Problem *parents;
    const Problem *groups;
    size_t count;
    Part *parts;
    ARRAY(Tangent) tangents;
    Ids rivals; /* the far ends of tangents, as ranks */
    Tournaments tournaments;
    size_t *starts; /* where each group's corners go in `joined` */
    Id *joined;
} Combining;

static sure_status pair_groups(Combining *combining) {
    Pool *pool = &combining->chains->solver.oracle->job->pool;
    const Problem *groups = combining->groups;
    for (size_t begin = 0, end = 0; begin < combining->count; begin = end) {
        while (end < combining->count && groups[end].parent == groups[begin].parent)
            end++;
        for (size_t j = begin; j < end; j++) {
            combining->parts[j] =
                (Part){{begin, end - begin}, .tangents = combining->tangents.count};
            for (size_t i = begin; i < j; i++)
                TRY(PUSH(pool, &combining->tangents, (Tangent){.groups = {(Id)i, (Id)j}}));
        }
    }
    return SURE_OK;
}

/* Where the tangent of two siblings touches the first. */
static Id contact(const Combining *combining, size_t own, size_t other) {
    const Part *later = &combining->parts[max_size(own, other)];
    size_t tangent = later->tangents + min_size(own, other) - later->siblings.begin;
    return combining->tangents.items[tangent].contacts[own > other];
}

static Id rank_of(const Combining *combining, size_t group, Id place) {
    return chain_of(combining->chains, &combining->groups[group])[place];
}

static void find_contacts(void *context, size_t begin, size_t end) {
    const Combining *combining = context;
    for (size_t j = begin; j < end; j++) {
        Part *part = &combining->parts[j];
        part->w = (Id)combining->groups[j].result.count - 1;
        for (size_t i = part->siblings.begin; i < j; i++)
            part->v = (Id)max_size(part->v, contact(combining, j, i));
        for (size_t k = j + 1; k < end_of(part->siblings); k++)
            part->w = (Id)min_size(part->w, contact(combining, j, k));
    }
}

/* Opens a tournament among the tangents from some of its siblings to group j's one corner. */
static sure_status open_tournament(Combining *combining, size_t j, size_t begin, size_t end) {
    Pool *pool = &combining->chains->solver.oracle->job->pool;
    Tournament tournament = {(Id)combining->rivals.count, .owner = (Id)j,
                             .error = item_error(&combining->parents[combining->groups[j].parent])};
    for (size_t i = begin; i < end; i++)
        if (contact(combining, j, i) == combining->parts[j].v)
            TRY(PUSH(pool, &combining->rivals, rank_of(combining, i, contact(combining, i, j))));
    tournament.count = (Id)combining->rivals.count - tournament.first;
    return PUSH(pool, &combining->tournaments, tournament);
}

/* For V_j and W_j alike, the higher line wins. */
static Claim is_higher(const void *context, size_t tournament, Id later, Id earlier) {
    const Combining *combining = context;
    Id j = combining->tournaments.items[tournament].owner;
    Id corner = rank_of(combining, j, combining->parts[j].v);
    const Id *rivals = combining->rivals.items;
    return claim_higher(combining->chains, combining->groups[j].view, corner, rivals[later],
                        rivals[earlier]);
}

/* Decides the groups for which v = w, and which are not at an end. */
static sure_status choose_v_and_w(Combining *combining) {
    Oracle *oracle = combining->chains->solver.oracle;
    for (size_t j = 0; j < combining->count; j++) {
        const Part *part = &combining->parts[j];
        if (part->v == part->w && j > part->siblings.begin && j + 1 < end_of(part->siblings)) {
            TRY(open_tournament(combining, j, part->siblings.begin, j));
            TRY(open_tournament(combining, j, j + 1, end_of(part->siblings)));
        }
    }
    const Tournaments *tournaments = &combining->tournaments;
    TRY(sure__noisy_max(oracle, tournaments->items, tournaments->count, is_higher, combining));
    sure__job_count(oracle->job, "max-finds", tournaments->count);

    Votes turns = {0};
    for (size_t c = 0; c < tournaments->count; c += 2) {
        const Tournament *pair = &tournaments->items[c];
        Id j = pair->owner, corner = rank_of(combining, j, combining->parts[j].v);
        Claim turn = claim_right(combining->chains, combining->groups[j].view,
                                 combining->rivals.items[pair[0].winner], corner,
                                 combining->rivals.items[pair[1].winner]);
        Lead lead = lead_for(oracle, pair->error);
        TRY(add_vote(&oracle->job->pool, &turns, turn, lead));
    }
    TRY(run_votes(oracle, turns.items, turns.count));
    for (size_t i = 0; i < turns.count; i++)
        combining->parts[tournaments->items[2 * i].owner].v += !is_accepted(&turns.items[i]);
    RELEASE(&oracle->job->pool, &turns);
    return SURE_OK;
}

static void join_parts(void *context, size_t begin, size_t end) {
    const Combining *combining = context;
    for (size_t j = begin; j < end; j++)
        memcpy(combining->joined + combining->starts[j],
               chain_of(combining->chains, &combining->groups[j]) + combining->parts[j].v,
               (combining->starts[j + 1] - combining->starts[j]) * sizeof(Id));
}

static void hand_to_parents(void *context, size_t begin, size_t end) {
    const Combining *combining = context;
    for (size_t j = begin; j < end; j++) {
        Span siblings = combining->parts[j].siblings;
        Problem *parent = &combining->parents[combining->groups[j].parent];
        const size_t *starts = combining->starts;
        memcpy(chain_of(combining->chains, parent) + (starts[j] - starts[siblings.begin]),
               combining->joined + starts[j], (starts[j + 1] - starts[j]) * sizeof(Id));
        if (j == siblings.begin)
            parent->result.count = starts[end_of(siblings)] - starts[j];
    }
}

static sure_status concatenate(Combining *combining) {
    Job *job = combining->chains->solver.oracle->job;
    size_t count = combining->count;
    TRY(ALLOCATE(&job->pool, &combining->starts, count + 1));
    size_t *starts = combining->starts;
    for (size_t j = 0; j < count; j++) {
        const Part *part = &combining->parts[j];
        starts[j] = part->v <= part->w ? part->w - part->v + 1 : 0;
    }
    starts[count] = sure__prefix_sums(job, starts, count);
    TRY(ALLOCATE(&job->pool, &combining->joined, starts[count]));
    sure__parallel_for(job, count, GRAIN, join_parts, combining);
    sure__parallel_for(job, count, GRAIN, hand_to_parents, combining);
    FREE(&job->pool, starts, combining->joined);
    return SURE_OK;
}

sure_status sure__combine_groups(const Chains *chains, Problem *parents, const Problem *groups,
                                 size_t count) {
    Job *job = chains->solver.oracle->job;
    Combining combining = {chains, parents, groups, .count = count};
    TRY(ALLOCATE(&job->pool, &combining.parts, count));
    TRY(pair_groups(&combining));
    TRY(sure__find_tangents(chains, parents, groups, combining.tangents.items,
                            combining.tangents.count));
    sure__parallel_for(job, count, GRAIN, find_contacts, &combining);
    TRY(choose_v_and_w(&combining));
    TRY(concatenate(&combining));
    FREE(&job->pool, combining.parts, combining.tangents.items, combining.rivals.items,
         combining.tournaments.items);
    return SURE_OK;
}

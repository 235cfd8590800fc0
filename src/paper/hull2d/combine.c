/* Combining upper hulls (the paper's Appendix C.1). Every two groups of a parent get their upper
 * tangent. Of those that reach group U_j from the left, V_j has the least slope; of those that
 * leave it to the right, W_j has the greatest. U_j adds to the parent's hull its corners from V_j's
 * contact v to W_j's contact w.
 *
 * Slopes of two lines cannot be compared by three points, but the contacts' ranks order them: V_j
 * has the last contact, and W_j the first. That settles all unless v = w. Then max-finds among the
 * tangents at that corner give V_j and W_j, and the corner stays if they turn right there. */
#include "paper/hull2d/chains.h"

#include "noisy/order/order.h"

#include <math.h>

enum { GRAIN = 256 };

typedef struct {
    const Chains *chains;
    Problem *problems;
} Cutting;

static sure_status cut_problem(void *context, Job *own, size_t p, void *groups) {
    const Cutting *cutting = context;
    Problem *problem = &cutting->problems[p];
    Span items = problem->result = problem->items;
    for (size_t rank = items.begin; rank < end_of(items) && items.count <= 2; rank++)
        cutting->chains->chains[rank] = (Id)rank;
    double groups_per_root = cutting->chains->solver.sweeping.groups;
    size_t parts = (size_t)(groups_per_root * sqrt((double)items.count - 1)) + 2;
    for (size_t j = 0, to = 0; j < parts && items.count > 2; j++) {
        size_t from = to;
        to = (size_t)((uint64_t)items.count * (j + 1) / parts);
        TRY(PUSH(
            &own->pool, (Problems *)groups,
            (Problem){{items.begin + from, to - from}, .view = problem->view, .parent = (Id)p}));
    }
    return SURE_OK;
}

sure_status sure__cut_into_groups(const Chains *chains, Problem *problems, size_t count,
                                  Problems *groups) {
    return COLLECT(chains->solver.oracle->job, count, GRAIN, cut_problem,
                   (&(Cutting){chains, problems}), groups, NULL);
}

typedef struct {
    Span siblings;
    Id v, w; /* places in its chain; it adds nothing if v > w */
} Part;

typedef struct {
    const Chains *chains;
    Problem *parents;
    const Problem *groups;
    size_t count;
    Part *parts;
    Tangent *tangents;
    size_t *first_tangents; /* for each group: where those from its earlier siblings begin */
    Ids rivals;             /* the far ends of tangents, as ranks */
    size_t *first_rivals;   /* for each group: those on its left, and those on its right */
    Tournaments tournaments;
    size_t *starts; /* where each group's corners go in `joined` */
    Id *joined;
} Combining;

/* The first sibling does it for all. */
static void find_siblings(void *context, size_t first) {
    const Combining *combining = context;
    const Problem *groups = combining->groups;
    if (first > 0 && groups[first - 1].parent == groups[first].parent)
        return;
    size_t end = first;
    while (end < combining->count && groups[end].parent == groups[first].parent)
        end++;
    for (size_t j = first; j < end; j++)
        combining->parts[j] = (Part){.siblings = {first, end - first}};
}

static size_t earlier_siblings(const void *combining, size_t j) {
    return j - ((const Combining *)combining)->parts[j].siblings.begin;
}

static void list_pairs(void *context, size_t j, size_t begin, size_t end) {
    const Combining *combining = context;
    for (size_t i = begin; i < end; i++)
        combining->tangents[combining->first_tangents[j] + i] =
            (Tangent){.groups = {(Id)(combining->parts[j].siblings.begin + i), (Id)j}};
}

static sure_status pair_groups(Combining *combining) {
    Job *job = combining->chains->solver.oracle->job;
    size_t count = combining->count;
    for_each(job, count, LIGHT_GRAIN, find_siblings, combining);
    TRY(sure__lay_out_segments(job, count, earlier_siblings, combining,
                               &combining->first_tangents));
    TRY(ALLOCATE(&job->pool, &combining->tangents, combining->first_tangents[count]));
    sure__for_segments(job, combining->first_tangents, count, list_pairs, combining);
    return SURE_OK;
}

/* Where the tangent of two siblings touches the first. */
static Id contact(const Combining *combining, size_t own, size_t other) {
    size_t tangent = combining->first_tangents[max_size(own, other)] +
                     earlier_siblings(combining, min_size(own, other));
    return combining->tangents[tangent].contacts[own > other];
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

/* A group for which v = w, and which is not at an end, has rivals: the siblings whose tangents
 * reach that one corner. Side 2j is its left, and 2j + 1 its right. */
static sure_status list_rivals(void *context, Job *own, size_t side, void *rivals) {
    const Combining *combining = context;
    size_t j = side / 2;
    const Part *part = &combining->parts[j];
    size_t first = part->siblings.begin, end = end_of(part->siblings);
    if (part->v != part->w || j == first || j + 1 == end)
        return SURE_OK;
    for (size_t i = side % 2 ? j + 1 : first; i < (side % 2 ? end : j); i++)
        if (contact(combining, j, i) == part->v)
            TRY(PUSH(&own->pool, (Ids *)rivals, rank_of(combining, i, contact(combining, i, j))));
    return SURE_OK;
}

static sure_status open_tournament(void *context, Job *own, size_t side, void *tournaments) {
    const Combining *combining = context;
    Span rivals = segment_at(combining->first_rivals, side);
    const Problem *parent = &combining->parents[combining->groups[side / 2].parent];
    return rivals.count == 0 ? SURE_OK
                             : PUSH(&own->pool, (Tournaments *)tournaments,
                                    (Tournament){(Id)rivals.begin, (Id)rivals.count, (Id)(side / 2),
                                                 .error = item_error(parent)});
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

static void ask_about_turn(void *context, size_t i, Vote *vote) {
    const Combining *combining = context;
    const Tournament *pair = &combining->tournaments.items[2 * i];
    const Id *rivals = combining->rivals.items;
    Id j = pair->owner, corner = rank_of(combining, j, combining->parts[j].v);
    *vote = vote_on(claim_right(combining->chains, combining->groups[j].view,
                                rivals[pair[0].winner], corner, rivals[pair[1].winner]),
                    lead_for(combining->chains->solver.oracle, pair->error));
}

static void keep_if_convex(void *context, size_t i, Vote *vote) {
    const Combining *combining = context;
    combining->parts[combining->tournaments.items[2 * i].owner].v += !is_accepted(vote);
}

/* Decides the groups that have rivals. */
static sure_status choose_v_and_w(Combining *combining) {
    Oracle *oracle = combining->chains->solver.oracle;
    Job *job = oracle->job;
    Tournaments *tournaments = &combining->tournaments;
    size_t sides = 2 * combining->count;
    TRY(ALLOCATE(&job->pool, &combining->first_rivals, sides + 1));
    TRY(COLLECT(job, sides, LIGHT_GRAIN, list_rivals, combining, &combining->rivals,
                combining->first_rivals));
    TRY(COLLECT(job, sides, LIGHT_GRAIN, open_tournament, combining, tournaments, NULL));
    TRY(sure__noisy_max(oracle, tournaments->items, tournaments->count, is_higher, combining));
    sure__job_count(job, "max-finds", tournaments->count);
    return sure__run_new_tasks(oracle, tournaments->count / 2, ask_about_turn, keep_if_convex,
                               combining);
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

static size_t corners_added(const void *combining, size_t j) {
    const Part *part = &((const Combining *)combining)->parts[j];
    return part->v <= part->w ? part->w - part->v + 1 : 0;
}

static sure_status concatenate(Combining *combining) {
    Job *job = combining->chains->solver.oracle->job;
    size_t count = combining->count;
    TRY(sure__lay_out_segments(job, count, corners_added, combining, &combining->starts));
    const size_t *starts = combining->starts;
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
    TRY(sure__find_tangents(chains, parents, groups, combining.tangents,
                            combining.first_tangents[count]));
    sure__parallel_for(job, count, GRAIN, find_contacts, &combining);
    TRY(choose_v_and_w(&combining));
    TRY(concatenate(&combining));
    FREE(&job->pool, combining.parts, combining.tangents, combining.first_tangents,
         combining.rivals.items, combining.first_rivals, combining.tournaments.items);
    return SURE_OK;
}

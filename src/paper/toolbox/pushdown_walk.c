/* The steps of a pushdown walk. Each step is right with probability at least 2/3, which votes to a
 * small lead reach at any p, and a right step undoes a wrong one. The paper's 1/15 is more than
 * that argument needs.
 *
 * At a goal the paper pushes copies of it until there are O(log(1 / error)). Here the invariants
 * are voted on to a lead, which is the same count of yeses less noes, but is asked in a few rounds.
 *
 * Delta. Half of a walk's error is for accepting a false invariant at a goal, shared among its
 * visits to goals. The other half is for its deadline of T = 6 depth + 20 ln(2 / error) steps. It
 * needs `depth` more right steps than wrong ones, and by Chernoff's bound falls short with
 * probability at most 2^(depth / 2) (8 / 9)^(T / 2). The deadline keeps the slowest of many small
 * walks from holding up a round for longer than their own size calls for. */
#include "paper/toolbox/pushdown_walk.h"

#include "base/parallel.h"

#include <math.h>

enum { GRAIN = 1 << 11 };

/* On the path a step errs by a wrong probe or a rejected invariant; off it, by accepting one. */
#define PROBE_ERROR (1.0 / 4)
#define REJECT_ERROR (1.0 / 12)
#define ACCEPT_ERROR (1.0 / 3)

typedef struct {
    double error;
    uint32_t steps_left;
    uint32_t height;    /* of the stack, less one */
    uint32_t goals;     /* visits so far */
    Lead extra_lead;    /* added to its leads once it has popped, so that few walks pop often */
    Lead goal_lead;     /* 0 unless the top of the stack is a goal */
    int next_invariant; /* -1 while probing */
} PushdownState;

typedef struct {
    const Oracle *oracle;
    const SearchGraph *graph;
    void *context;
    size_t depth, walks;
    PushdownState *states;
    char *stacks; /* level by level, so that levels which no walk reaches stay untouched */
    Vote *votes;
    Lead probe, reject, accept;
} PushdownWalks;

static void *node_at(const PushdownWalks *all, size_t walk, size_t height) {
    return all->stacks + (height * all->walks + walk) * all->graph->node_size;
}

static void *top_of(const PushdownWalks *all, size_t walk) {
    return node_at(all, walk, all->states[walk].height);
}

static void finish(const PushdownWalks *all, size_t walk) {
    all->graph->finish(all->context, walk, top_of(all, walk));
}

/* Opens a vote on the next probe from the top of the stack; false if that is a goal. */
static bool probe(const PushdownWalks *all, size_t walk) {
    const SearchGraph *graph = all->graph;
    Lead lead = all->probe + all->states[walk].extra_lead;
    Claim claim;
    if (!graph->probe(all->context, walk, top_of(all, walk), &claim))
        return false;
    all->votes[walk] = vote_on(claim, lead);
    return true;
}

/* Tests the next invariant. If all have held, the walk ends or pushes a node to probe with. */
static void go_on_with_step(const PushdownWalks *all, size_t walk) {
    const SearchGraph *graph = all->graph;
    PushdownState *state = &all->states[walk];
    const void *node = top_of(all, walk);
    for (Claim claim; state->next_invariant < graph->invariants;) {
        if (graph->invariant(all->context, walk, node, state->next_invariant++, &claim)) {
            Lead accept = state->goal_lead > 0 ? state->goal_lead : all->accept + state->extra_lead;
            all->votes[walk] = open_claim(claim, accept, all->reject + state->extra_lead);
            return;
        }
    }
    if (state->goal_lead > 0 || state->height == all->depth) {
        finish(all, walk);
        return;
    }
    state->next_invariant = -1;
    memcpy(node_at(all, walk, ++state->height), node, graph->node_size);
    (void)probe(all, walk);
}

static void begin_step(const PushdownWalks *all, size_t walk) {
    const SearchGraph *graph = all->graph;
    PushdownState *state = &all->states[walk];
    if (state->steps_left-- == 0) {
        finish(all, walk);
        return;
    }
    Claim unused;
    state->goal_lead = 0;
    if (!graph->probe(all->context, walk, top_of(all, walk), &unused))
        state->goal_lead =
            lead_for(all->oracle, state->error / 2 * share_of_try((int)state->goals++));
    state->next_invariant = 0;
    go_on_with_step(all, walk);
}

static void advance(void *context, size_t walk, Vote *vote) {
    const PushdownWalks *all = context;
    const SearchGraph *graph = all->graph;
    PushdownState *state = &all->states[walk];
    if (state->next_invariant < 0) {
        if (graph->follow(all->context, walk, top_of(all, walk), is_accepted(vote)) ||
            !probe(all, walk))
            begin_step(all, walk);
    } else if (is_accepted(vote)) {
        go_on_with_step(all, walk);
    } else {
        state->height -= state->height > 0;
        state->extra_lead = all->accept;
        begin_step(all, walk);
    }
}

static void start_walks(void *context, size_t begin, size_t end) {
    const PushdownWalks *all = context;
    const SearchGraph *graph = all->graph;
    for (size_t walk = begin; walk < end; walk++) {
        double error = graph->start(all->context, walk, node_at(all, walk, 0));
        double deadline = 6 * (double)all->depth + 20 * log(2 / fmin(error, 1));
        all->states[walk] = (PushdownState){.error = error, .steps_left = (uint32_t)deadline + 1};
        all->votes[walk] = (Vote){0};
        begin_step(all, walk);
    }
}

sure_status sure__pushdown_walk(Oracle *oracle, const SearchGraph *graph, void *context,
                                size_t depth, size_t walks) {
    Pool *pool = &oracle->job->pool;
    PushdownWalks all = {oracle, graph, context, depth, .walks = walks};
    all.probe = lead_for(oracle, PROBE_ERROR / graph->probes);
    all.reject = lead_for(oracle, REJECT_ERROR / graph->invariants);
    all.accept = lead_for(oracle, ACCEPT_ERROR);
    TRY(ALLOCATE(pool, &all.states, walks));
    TRY(ALLOCATE(pool, &all.stacks, saturated_product(walks, (depth + 1) * graph->node_size)));
    TRY(ALLOCATE(pool, &all.votes, walks));
    sure__parallel_for(oracle->job, walks, GRAIN, start_walks, &all);
    TRY(sure__run_tasks(oracle, all.votes, walks, advance, &all));
    FREE(pool, all.states, all.stacks, all.votes);
    return SURE_OK;
}

/* The paper's recursion for upper hulls (Section 4). Cut into groups, recurse, sweep, combine.
 * Questions: `left`. */
#include "paper/hull2d/chains.h"

sure_status sure__upper_hulls(Chains *chains, Problem *problems, size_t count) {
    Job *job = chains->solver.oracle->job;
    Problems groups = {0};
    TRY(sure__cut_into_groups(chains, problems, count, &groups));
    if (groups.count == 0)
        return SURE_OK;
    sure__job_count(job, "levels", 1);
    TRY(sure__solve_and_sweep(&chains->solver, problems, groups.items, groups.count));
    TRY(sure__combine_groups(chains, problems, groups.items, groups.count));
    RELEASE(&job->pool, &groups);
    return SURE_OK;
}

static sure_status solve(void *chains, Problem *problems, size_t count) {
    return sure__upper_hulls(chains, problems, count);
}

typedef struct {
    const Chains *chains;
    Problem *problems;
} CheckedChains;

/* The part of the certificate that needs no vote: the chain rises from one end to the other. */
static void check_span(void *context, size_t p) {
    const CheckedChains *checked = context;
    Problem *problem = &checked->problems[p];
    const Id *chain = chain_of(checked->chains, problem);
    size_t length = problem->result.count;
    problem->failed |= length == 0 || chain[0] != problem->items.begin ||
                       chain[length - 1] + 1 != end_of(problem->items);
    for (size_t i = 1; i < length; i++)
        problem->failed |= chain[i - 1] >= chain[i];
}

static size_t inner_points(const void *context, size_t p) {
    return max_size(((const CheckedChains *)context)->problems[p].items.count, 2) - 2;
}

/* The rest is one claim for each point between the ends. A corner turns strictly right. Any other
 * point is not above the edge that spans its rank, which takes no question to find. */
static Claim claim_for_point(const void *context, size_t p, size_t i) {
    const CheckedChains *checked = context;
    const Problem *problem = &checked->problems[p];
    const Id *chain = chain_of(checked->chains, problem);
    Id rank = chain[0] + 1 + (Id)i;
    const Id *next = chain + ids_under(chain, problem->result.count, rank);
    Claim turn = claim_right(checked->chains, problem->view, next[-1], rank, next[*next == rank]);
    return *next == rank ? turn : denied(turn);
}

static sure_status verify(void *context, Problem *problems, size_t count) {
    CheckedChains checked = {context, problems};
    Oracle *oracle = checked.chains->solver.oracle;
    for_each(oracle->job, count, heavy_grain(count, 1), check_span, &checked);
    return sure__verify_claims(oracle, problems, count,
                               (Proofs){inner_points, claim_for_point, &checked});
}

static sure_status recompute(void *chains, Problem *problems, size_t count) {
    return sure__brute_force_chains(chains, problems, count);
}

const Method sure__upper_hull_method = {
    solve, verify, recompute, SWEEP_COUNTERS("chains"), .price = 1, .exponent = 1.5};

sure_status sure__chains_start(Chains *chains, Oracle *oracle, SweepConstants sweeping,
                               const Id *points, size_t count) {
    *chains = (Chains){{oracle, sweeping, &sure__upper_hull_method, chains}, .points = points};
    return ALLOCATE(&oracle->job->pool, &chains->chains, count);
}

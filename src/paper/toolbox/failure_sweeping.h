/* Failure sweeping (the paper's Section 3), for any divide-and-conquer method.
 *
 * Children are solved only as surely as their own size calls for, which makes the costs of the
 * levels a geometric series. Their parent verifies each at its own confidence, and recomputes the
 * few that are wrong by brute force. All problems of one level share their rounds. */
#pragma once

#include "base/collect.h"
#include "oracle/ballot.h"
#include "paper/toolbox/view.h"

typedef struct {
    Span items, result; /* in arrays that the method keeps */
    View view;
    Id parent;
    Id scale; /* if not 0, it runs at the confidence of a problem of this size, and is not swept */
    bool failed;  /* known to be wrong */
    double error; /* the allowed chance that it goes wrong unnoticed */
} Problem;

typedef ARRAY(Problem) Problems;

/* For loops that do little with each problem, or each item. */
enum { LIGHT_GRAIN = 1 << 10 };

/* For loops whose steps may be long: enough pieces for any number of threads. */
static inline size_t heavy_grain(size_t count, size_t least) {
    return max_size(count / 128, least);
}

/* A problem's error for each of its items: what one vote, search or max-find of it may take. */
static inline double item_error(const Problem *problem) {
    return problem->error / (double)max_size(problem->items.count, 1);
}

typedef sure_status Stage(void *context, Problem *problems, size_t count);

typedef struct {
    Stage *solve;
    Stage *verify;                          /* sets `failed` on those that are wrong */
    Stage *recompute;                       /* by brute force */
    const char *swept, *wrong, *recomputed; /* the names of its counters */
    double price, exponent; /* recomputing takes about price * size^exponent votes */
} Method;

#define SWEEP_COUNTERS(things) things " swept", things " wrong", things " recomputed"

/* No guarantee rests on these. */
typedef struct {
    double risk, confidence; /* a problem of size m is solved to an error of risk / m^confidence */
    double budget; /* a parent of size M fails rather than recompute for over budget * M votes */
    double groups; /* an upper hull of m points has about this times sqrt(m) groups */
    bool skipped;  /* nothing is verified: for showing what the sweep is good for */
} SweepConstants;

/* There are m / 2 tangents for sqrt(m) groups. Half as many groups leave a quarter of those. */
#define TUNED_SWEEP ((SweepConstants){.risk = 0.01, .confidence = 1, .budget = 64, .groups = 0.5})

/* Corollary 3 needs a confidence over 8/3, and Theorem 8 one over 21/8. */
#define PRINTED_SWEEP ((SweepConstants){.risk = 1, .confidence = 3, .budget = 64, .groups = 1})

/* What a method runs on. */
typedef struct {
    Oracle *oracle;
    SweepConstants sweeping;
    const Method *method;
    void *context;
} Solver;

double sure__own_error(const SweepConstants *sweeping, size_t size);

/* Sweeps children that have been solved. Afterwards each is right, up to its share of its parent's
 * error, or else the parent has failed. */
sure_status sure__sweep(const Solver *solver, Problem *parents, Problem *children, size_t count);

/* Solves children at their own confidence, and sweeps them. */
sure_status sure__solve_and_sweep(const Solver *solver, Problem *parents, Problem *children,
                                  size_t count);

/* For problems that have no parent to sweep them: solves them at their own confidence or at their
 * error, whichever is surer, and verifies them at their error. *right tells whether all passed. */
sure_status sure__solve_and_verify(const Solver *solver, Problem *problems, size_t count,
                                   bool *right);

/* The claims that make each of some problems right. Both functions run on any thread. */
typedef struct {
    SegmentSize *count;
    Claim (*claim)(const void *context, size_t problem, size_t i);
    const void *context;
} Proofs;

/* Votes on the claims of each problem that has not failed, and fails it if one is rejected. */
sure_status sure__verify_claims(Oracle *oracle, Problem *problems, size_t count, Proofs proofs);

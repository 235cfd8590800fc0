/* Probabilistic bisection (Horstein, "Sequential Transmission Using Noiseless Feedback", 1963): a
 * guess at a position, in close to the least possible number of calls. Each question is about the
 * median of the posterior, and each answer updates the posterior by Bayes' rule. */
#pragma once

#include "oracle/vote.h"

enum { MOST_PIECES = 32 };

/* A posterior that is uniform within each piece. Piece i is from starts[i] up to starts[i + 1]. */
typedef struct {
    Id starts[MOST_PIECES + 1];
    double masses[MOST_PIECES];
    int pieces;
    uint32_t votes_left; /* so that no answers can keep it going */
} Bisection;

/* Even over the positions under `size`. */
Bisection sure__bisection_start(size_t size);

/* The error of each of its votes. Small steps waste the least. */
#define BISECTION_STEP_ERROR 0.3

/* Takes in a vote, closed or not, on the claim that the answer is at or before a position, which
 * must not be the last. */
void sure__bisection_update(Bisection *bisection, const Oracle *oracle, Id position,
                            const Vote *vote);

/* Multiplies the odds of "at or before a position". */
void sure__bisection_weigh(Bisection *bisection, Id position, double factor);

/* The position, short of the last, that has nearest to this share of the mass at or before it. */
Id sure__bisection_quantile(const Bisection *bisection, double share);

/* False, with the likeliest position, if no more than `doubt` is elsewhere. Else true, with the
 * position to ask about next. */
bool sure__bisection_next(const Bisection *bisection, double doubt, Id *position);

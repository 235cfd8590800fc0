/* Scores that explain the comparisons so far (Bradley and Terry, "Rank Analysis of Incomplete Block
 * Designs", 1952): an item beats another with the logistic function of their difference. No
 * guarantee rests on them. */
#pragma once

#include "oracle/oracle.h"

/* Gives each item a score to start from, evenly along an order. */
void sure__spread_scores(const Oracle *oracle, const Ids *order, double *scores);

/* Improves the scores by the oracle's memo, and puts all items in their order. */
sure_status sure__fit_scores(Oracle *oracle, double *scores, Ids *order);

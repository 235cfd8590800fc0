/* Votes on which nothing rests. They are short whatever the answers, and with no rate they go by an
 * estimate of it. That is taken from random questions, which are the easy ones, so it is of no use
 * for a proof. */
#pragma once

#include "oracle/vote.h"

/* Until stop_guessing. The first time, with no rate, it takes a few calls for the estimate. */
sure_status sure__start_guessing(Oracle *oracle);

/* With no rate: goes by the rate that all votes have shown, from now on, if that is higher. */
void sure__revise_guessed_rate(Oracle *oracle);

static inline void stop_guessing(Oracle *oracle) {
    oracle->is_guessing = false;
}

/* Draws distinct points of the oracle, which must have so many. */
void sure__draw_points(Oracle *oracle, Id *points, int count);

/* Noisy search, with the error rates known or not. */
#pragma once

#include "oracle/oracle.h"

/* The first index that is `reached`, or the oracle's count if there is none; and ascending ranges
 * that miss it with probability at most `delta`. It leaves it to the caller to refuse a result that
 * the job's stats call unproved. */
sure_status sure__find_first(Oracle *oracle, double delta, size_t *first, Ranges *candidates);

/* Sorting among close calls. */
#pragma once

#include "noisy/order/partial_order.h"
#include "oracle/oracle.h"

/* Improves a guess at the order, from all answers in the oracle's memo and more, until each two
 * neighbours are proved or too close to call. When it ends or is cut short, the order agrees with
 * the *proved pairs, of which any is wrong with probability at most `delta` in all. */
sure_status sure__rank_items(Oracle *oracle, double delta, Ids *order, OrderedPairs *proved);

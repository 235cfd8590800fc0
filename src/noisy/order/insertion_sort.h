/* The noisy sort, for as long as no comparison is too close to call. */
#pragma once

#include "noisy/order/partial_order.h"
#include "oracle/oracle.h"

/* The order must start as all items, shuffled. It is wrong with probability at most `delta`. If it
 * is cut short, the order is a guess at all items, and the *proved pairs hold with that
 * probability. */
sure_status sure__insertion_sort(Oracle *oracle, double delta, Ids *order, OrderedPairs *proved);

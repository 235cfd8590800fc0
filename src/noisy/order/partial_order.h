/* What follows from the pairs of items whose order is proved. */
#pragma once

#include "base/job.h"

typedef struct {
    Id earlier, later;
} OrderedPair;

typedef ARRAY(OrderedPair) OrderedPairs;

/* Changes an order of all items as little as it takes to agree with the pairs: an item's
 * predecessors move up to just before it. If the pairs have a cycle, *cycle gets its items, each
 * before the next, and the order is of no use. */
sure_status sure__respect_pairs(Job *job, const OrderedPairs *pairs, Ids *order, Ids *cycle);

/* For each item, the places that it can have. The order must agree with the pairs. */
sure_status sure__bound_ranks(Job *job, const OrderedPairs *pairs, const Ids *order,
                              sure_range *ranks);

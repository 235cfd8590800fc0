/* Ranking by all pairs: O(m^2) votes for m items, but all at once. */
#pragma once

#include "oracle/vote.h"

typedef struct {
    Id *items;
    size_t count;
    double error; /* of each vote */
} RoundRobin;

/* Some groups of items. Both functions run on any thread. */
typedef struct {
    size_t count;
    RoundRobin (*group)(const void *context, size_t group);
    Claim (*in_order)(const void *context, size_t group, Id earlier, Id later);
    const void *context;
} RoundRobins;

/* Sorts each group by the number of others that an item comes after. */
sure_status sure__rank_by_pairs(Oracle *oracle, RoundRobins groups);

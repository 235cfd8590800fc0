/* Max and sort in few calls. Each is wrong with probability at most `delta`. */
#pragma once

#include "oracle/vote.h"

/* The greatest of at least one item; of equals, the first. If it is cut short with best effort, it
 * succeeds with its best guess. `candidates` must be empty, and gets them ascending. It includes
 * the cross-checks. */
sure_status sure__find_max(Oracle *oracle, double delta, Id *greatest, Ids *candidates);

/* The same, in a way that has an answer at any time. */
sure_status sure__eliminate_to_max(Oracle *oracle, double delta, Id *greatest, Ids *candidates);

/* All items in order; equal ones by index. `ranks` has room for each. It is cut short likewise. */
sure_status sure__sort_items(Oracle *oracle, double delta, Ids *order, sure_range *ranks);

/* Each fails if the oracle firmly denies something that follows from the result. A maximum takes
 * few calls, so its checks get the share of them that it has `spared` as well. */
sure_status sure__cross_check_max(Oracle *oracle, Id greatest, double spared);
sure_status sure__cross_check_order(Oracle *oracle, const Ids *order);

/* Fails, given items that the oracle has firmly put each before the next, and the last before the
 * first. */
sure_status sure__show_cycle(Oracle *oracle, const Ids *cycle);

typedef struct {
    Id first, count; /* the players are first, first + 1, ...; at least one */
    Id owner;        /* the caller's */
    Id winner;       /* of equals, the first */
    double error;
    const Lead *leads; /* NULL, or in place of that, for each level */
} Tournament;

typedef ARRAY(Tournament) Tournaments;

/* The claim that a player is strictly greater than an earlier one. On any thread. */
typedef Claim Beats(const void *context, size_t tournament, Id later, Id earlier);

sure_status sure__noisy_max(Oracle *oracle, Tournament *tournaments, size_t count, Beats *beats,
                            const void *context);

/* The maximum by a knock-out tournament (Feige, Raghavan, Peleg and Upfal, "Computing with Noisy
 * Information", 1994). Only the true winner's matches count, and it plays one at each level. Level
 * t takes the share 1/((t + 1)(t + 2)) of the error, so the leads grow slowly while the matches
 * halve. */
#include "noisy/order/order.h"

#include "base/parallel.h"

#include <math.h>

enum { GRAIN = 64, MOST_LEVELS = 32 };

typedef struct {
    const Oracle *oracle;
    Tournament *tournaments;
    Beats *beats;
    const void *context;
    int level;
    size_t *seats, *starts; /* where each tournament's players and this level's matches begin */
    Id *players;
    Vote *matches;
} KnockOuts;

static size_t players_left(const KnockOuts *all, size_t tournament) {
    return ((size_t)(all->tournaments[tournament].count - 1) >> all->level) + 1;
}

static void open_matches(void *context, size_t begin, size_t end) {
    const KnockOuts *all = context;
    for (size_t c = begin; c < end; c++) {
        size_t matches = players_left(all, c) / 2;
        if (matches == 0)
            continue;
        const Id *players = all->players + all->seats[c];
        const Tournament *own = &all->tournaments[c];
        Lead lead = own->leads ? own->leads[all->level]
                               : lead_for(all->oracle, own->error * share_of_try(all->level));
        for (size_t i = 0; i < matches; i++)
            all->matches[all->starts[c] + i] =
                vote_on(all->beats(all->context, c, players[2 * i + 1], players[2 * i]), lead);
    }
}

static void promote_winners(void *context, size_t begin, size_t end) {
    const KnockOuts *all = context;
    for (size_t c = begin; c < end; c++) {
        size_t left = players_left(all, c);
        Id *players = all->players + all->seats[c];
        const Vote *matches = all->matches + all->starts[c];
        for (size_t i = 0; 2 * i < left; i++)
            players[i] = players[2 * i + (i < left / 2 && is_accepted(&matches[i]))];
    }
}

static sure_status play_rounds(Oracle *oracle, KnockOuts *all, size_t count) {
    for (;; all->level++) {
        for (size_t c = 0; c < count; c++)
            all->starts[c] = players_left(all, c) / 2;
        size_t matches = sure__prefix_sums(oracle->job, all->starts, count);
        if (matches == 0)
            return SURE_OK;
        sure__parallel_for(oracle->job, count, GRAIN, open_matches, all);
        TRY(run_votes(oracle, all->matches, matches));
        sure__parallel_for(oracle->job, count, GRAIN, promote_winners, all);
    }
}

sure_status sure__noisy_max(Oracle *oracle, Tournament *tournaments, size_t count, Beats *beats,
                            const void *context) {
    Pool *pool = &oracle->job->pool;
    KnockOuts all = {oracle, tournaments, beats, .context = context};
    TRY(ALLOCATE(pool, &all.seats, count));
    TRY(ALLOCATE(pool, &all.starts, count));
    for (size_t c = 0; c < count; c++)
        all.seats[c] = tournaments[c].count;
    size_t players = sure__prefix_sums(oracle->job, all.seats, count);
    TRY(ALLOCATE(pool, &all.players, players));
    TRY(ALLOCATE(pool, &all.matches, players / 2));
    for (size_t c = 0; c < count; c++)
        for (Id i = 0; i < tournaments[c].count; i++)
            all.players[all.seats[c] + i] = tournaments[c].first + i;
    TRY(play_rounds(oracle, &all, count));
    for (size_t c = 0; c < count; c++)
        tournaments[c].winner = all.players[all.seats[c]];
    FREE(pool, all.seats, all.starts, all.players, all.matches);
    return SURE_OK;
}

static Claim is_greater(const void *context, size_t tournament, Id later, Id earlier) {
    (void)context, (void)tournament;
    return (Claim){ask_before(earlier, later), true};
}

/* An integer lead overshoots its error. So each level takes half of what the levels before it have
 * really left, and the last takes all. Returns the share of the calls that this spares. */
static double plan_leads(const Oracle *oracle, double delta, Lead leads[MOST_LEVELS]) {
    double left = delta, planned = 0, plain = 0;
    for (size_t level = 0, players = oracle->count; players > 1; level++, players -= players / 2) {
        size_t matches = players / 2;
        leads[level] = lead_for(oracle, players > 2 ? left / 2 : left);
        left -= exp(-oracle->noise.unit * leads[level]);
        planned += (double)matches * leads[level];
        plain += (double)matches * lead_for(oracle, delta * share_of_try((int)level));
    }
    return planned > 0 ? plain / planned - 1 : 0;
}

sure_status sure__find_max(Oracle *oracle, double delta, Id *greatest, Ids *candidates) {
    TRY(sure__job_progress(oracle->job, "max", 0, 0));
    double spared = 0;
    if (oracle->noise.kind == NO_RATE || may_stop_early(oracle->job)) {
        TRY(sure__eliminate_to_max(oracle, delta, greatest, candidates));
    } else {
        Lead leads[MOST_LEVELS];
        Tournament tournament = {.count = (Id)oracle->count, .leads = leads};
        spared = plan_leads(oracle, delta, leads);
        TRY(sure__noisy_max(oracle, &tournament, 1, is_greater, NULL));
        *greatest = tournament.winner;
        TRY(PUSH(&oracle->job->pool, candidates, *greatest));
    }
    return sure__cross_check_max(oracle, *greatest, spared);
}

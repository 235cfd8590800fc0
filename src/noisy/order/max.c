/* The maximum by a knock-out tournament (Feige, Raghavan, Peleg and Upfal, "Computing with Noisy
 * Information", 1994). Only the true winner's matches count, and it plays one heat at each level.
 * Level t takes the share 1/((t + 1)(t + 2)) of the error, so the leads grow slowly while the
 * matches halve.
 *
 * A heat is one match. Where rounds have a price, it is all matches among as many players as that
 * pays for, which takes O(log log n) levels (Valiant, "Parallelism in Comparison Problems", 1975).
 */
#include "noisy/order/order.h"

#include "oracle/ballot.h"
#include "oracle/round_cost.h"

#include <math.h>

enum { GRAIN = 256, MOST_LEVELS = 32 };

typedef struct {
    const Oracle *oracle;
    Tournament *tournaments;
    Beats *beats;
    const void *context;
    int level;
    size_t heat;   /* the players in each, but for a tournament's last */
    size_t *seats; /* where each tournament's players begin */
    Id *players;   /* those that are left come first, in order */
    Id *left;      /* how many, for each tournament */
    Ballot matches;
} KnockOuts;

static size_t entrants(const void *all, size_t t) {
    return ((const KnockOuts *)all)->tournaments[t].count;
}

static void seat_players(void *context, size_t t, size_t begin, size_t end) {
    const KnockOuts *all = context;
    for (size_t i = begin; i < end; i++)
        all->players[all->seats[t] + i] = all->tournaments[t].first + (Id)i;
    if (begin == 0) {
        all->left[t] = all->tournaments[t].count;
        all->tournaments[t].winner = all->tournaments[t].first;
    }
}

static size_t match_count(const void *context, size_t t) {
    const KnockOuts *all = context;
    return all->left[t] / all->heat * pair_count(all->heat) + pair_count(all->left[t] % all->heat);
}

static void open_matches(void *context, size_t t, size_t begin, size_t end, Vote *votes) {
    const KnockOuts *all = context;
    const Tournament *own = &all->tournaments[t];
    double rivals = (double)min_size(all->heat, all->left[t]) - 1;
    Lead lead = own->leads ? own->leads[all->level]
                           : lead_for(all->oracle, own->error * share_of_try(all->level) / rivals);
    for (size_t match = begin, each = pair_count(all->heat); match < end; match++) {
        const Id *players = all->players + all->seats[t] + match / each * all->heat;
        size_t pair = match % each, j = later_of_pair(pair);
        votes[match] =
            vote_on(all->beats(all->context, t, players[j], players[pair - pair_count(j)]), lead);
    }
}

/* A player that has won all its matches comes through, whatever the others did. */
static void promote_winners(void *context, size_t t) {
    const KnockOuts *all = context;
    Id *players = all->players + all->seats[t];
    const Vote *matches = votes_of(&all->matches, t);
    size_t heats = 0;
    for (size_t first = 0; first < all->left[t]; first += all->heat) {
        size_t size = min_size(all->heat, all->left[t] - first), best = 0;
        for (size_t j = 1; j < size; j++)
            best = is_accepted(&matches[pair_count(j) + best]) ? j : best;
        players[heats++] = players[first + best];
        matches += pair_count(size);
    }
    all->left[t] = (Id)heats;
    all->tournaments[t].winner = players[0];
}

static sure_status play_levels(Oracle *oracle, KnockOuts *all, size_t count) {
    for (size_t players = all->seats[count], matches = 1; matches > 0; all->level++) {
        all->heat = sure__heat_size(oracle, all->tournaments[0].error, players);
        TRY(sure__hold_ballot(oracle, count, match_count, open_matches, all, &all->matches));
        matches = all->matches.starts[count];
        for_each(oracle->job, matches > 0 ? count : 0, GRAIN, promote_winners, all);
        ballot_release(oracle, &all->matches);
        players = piece_count(players, all->heat);
    }
    return SURE_OK;
}

sure_status sure__noisy_max(Oracle *oracle, Tournament *tournaments, size_t count, Beats *beats,
                            const void *context) {
    Job *job = oracle->job;
    KnockOuts all = {oracle, tournaments, beats, .context = context};
    if (count == 0)
        return SURE_OK;
    TRY(sure__lay_out_segments(job, count, entrants, &all, &all.seats));
    TRY(ALLOCATE(&job->pool, &all.players, all.seats[count]));
    TRY(ALLOCATE(&job->pool, &all.left, count));
    sure__for_segments(job, all.seats, count, seat_players, &all);
    TRY(play_levels(oracle, &all, count));
    FREE(&job->pool, all.seats, all.players, all.left);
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
        Tournament tournament = {.count = (Id)oracle->count, .error = delta};
        if (oracle->job->options.round_cost == 0) { /* else the levels are not known beforehand */
            spared = plan_leads(oracle, delta, leads);
            tournament.leads = leads;
        }
        TRY(sure__noisy_max(oracle, &tournament, 1, is_greater, NULL));
        *greatest = tournament.winner;
        TRY(PUSH(&oracle->job->pool, candidates, *greatest));
    }
    return sure__cross_check_max(oracle, *greatest, spared);
}

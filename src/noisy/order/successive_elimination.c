/* The maximum by successive elimination (Even-Dar, Mannor and Mansour, "Action Elimination and
 * Stopping Conditions for the Multi-Armed Bandit and Reinforcement Learning Problems", 2006).
 *
 * A knock-out of short matches finds a leader. All others then play that one, which where errors
 * fall with the gap is the easiest proof that they are not the greatest. Those that are ahead of it
 * play the next knock-out, and the matches double in length. Where rounds have a price, the
 * matches are as long as that pays for, and the knock-out has heats as in max.c.
 *
 * Delta. An item is out once it has lost a match by that match's lead, and only the true winner's
 * losses count. Each item's t-th opponent takes the share 1/((t + 1)(t + 2)). */
#include "noisy/order/order.h"

#include "base/parallel.h"
#include "noisy/order/matches.h"
#include "oracle/alarms.h"

#include <math.h>

enum { CALLS_TO_JUDGE_A_COIN = 128, LONGEST_MATCH = 1 << 30 };

/* Heats are sized as for votes at this error. */
#define HEAT_ERROR 0.1

/* That put each item of a match out: the one with the lower index, and the other. */
typedef struct {
    Lead of[2];
} LosingLeads;

typedef struct {
    Oracle *oracle;
    double delta;
    uint32_t length; /* of the matches */
    Id leader;
    Ids left, pairs; /* the items not out; and two items for each match being played */
    bool *is_out;
    int *opponents;           /* for each item, so far */
    ARRAY(LosingLeads) leads; /* for each place of the memo; 0 before its match */
} Contest;

/* The claim is that b is the greater: of equal items, the first counts as that. */
static sure_status look_up(Contest *contest, Id a, Id b, MatchScore *match) {
    Oracle *oracle = contest->oracle;
    Claim claim = a < b ? (Claim){ask_before(a, b), true} : (Claim){ask_before(b, a), false};
    TRY(sure__look_up_match(oracle, claim, match));
    while (contest->leads.count <= match->place)
        TRY(PUSH(&oracle->job->pool, &contest->leads, (LosingLeads){{0}}));
    Lead *leads = contest->leads.items[match->place].of;
    for (int i = 0; i < 2 && leads[i] == 0; i++)
        leads[i] = lead_for(
            oracle, contest->delta * share_of_try(contest->opponents[claim.question.index[i]]++));
    return SURE_OK;
}

/* Puts out the losers of the matches that are decided, and queues the others. */
static sure_status review_pairs(Contest *contest) {
    Oracle *oracle = contest->oracle;
    Haste haste = sure__haste(oracle, &oracle->noise, contest->pairs.count / 2 + 1);
    uint32_t length = (uint32_t)fmax(contest->length, fmin(haste.spare, LONGEST_MATCH));
    for (size_t i = 0; i < contest->pairs.count; i += 2) {
        Id a = contest->pairs.items[i], b = contest->pairs.items[i + 1];
        MatchScore match;
        TRY(look_up(contest, a, b, &match));
        const Lead *leads = contest->leads.items[match.place].of;
        contest->is_out[a] |= match.lead >= leads[a > b];
        contest->is_out[b] |= -match.lead >= leads[b > a];
        TRY(sure__queue_match(oracle, &match, leads[a > b], leads[b > a], length, &haste));
    }
    return SURE_OK;
}

/* Answers that come with a failure still count. */
static sure_status play_pairs(Contest *contest) {
    Oracle *oracle = contest->oracle;
    for (sure_status status = SURE_OK;; status = sure__play_matches(oracle)) {
        oracle->questions.count = 0;
        TRY(review_pairs(contest));
        if (status != SURE_OK || oracle->questions.count == 0)
            return status;
    }
}

static sure_status add_pair(Contest *contest, Id a, Id b) {
    TRY(PUSH(&contest->oracle->job->pool, &contest->pairs, a));
    return PUSH(&contest->oracle->job->pool, &contest->pairs, b);
}

/* Makes the winner the leader, or if it is cut short, one who has won so far. */
static sure_status knock_out(Contest *contest, Ids *players) {
    for (sure_status status = SURE_OK; players->count > 1;) {
        size_t heat = sure__heat_size(contest->oracle, HEAT_ERROR, players->count);
        contest->pairs.count = 0;
        for (size_t j = 0; j < players->count; j++)
            for (size_t i = j - j % heat; i < j; i++)
                TRY(add_pair(contest, players->items[i], players->items[j]));
        status = play_pairs(contest);
        for (size_t j = 0; j < players->count; j++) {
            MatchScore match = {.leaning = 1};
            if (j % heat > 0)
                TRY(look_up(contest, players->items[j / heat], players->items[j], &match));
            if (match.leaning > 0)
                players->items[j / heat] = players->items[j];
        }
        players->count = piece_count(players->count, heat);
        contest->leader = players->items[0];
        TRY(status);
    }
    contest->leader = players->items[0];
    return SURE_OK;
}

static sure_status play_leader(Contest *contest) {
    contest->pairs.count = 0;
    for (size_t i = 0; i < contest->left.count; i++) {
        Id item = contest->left.items[i];
        if (item == contest->leader || contest->is_out[item])
            continue;
        TRY(add_pair(contest, contest->leader, item));
    }
    return play_pairs(contest);
}

/* Strikes off the items that are out, and lists the leader with those that are ahead of it. *open
 * tells whether more calls could change anything. */
static sure_status review(Contest *contest, Ids *players, bool *open) {
    Pool *pool = &contest->oracle->job->pool;
    size_t kept = 0;
    players->count = 0;
    *open = contest->is_out[contest->leader];
    if (!*open)
        TRY(PUSH(pool, players, contest->leader));
    for (size_t i = 0; i < contest->left.count; i++) {
        Id item = contest->left.items[i];
        MatchScore match = {.too_close = true};
        if (contest->is_out[item])
            continue;
        contest->left.items[kept++] = item;
        if (item != contest->leader)
            TRY(look_up(contest, contest->leader, item, &match));
        if (match.leaning > 0)
            TRY(PUSH(pool, players, item));
        *open |= !match.too_close;
    }
    contest->left.count = kept;
    return SURE_OK;
}

static sure_status hold_contest(Contest *contest, Ids *players) {
    Oracle *oracle = contest->oracle;
    for (bool open = true; contest->left.count > 1;) {
        bool is_hopeless = contest->left.count == oracle->count &&
                           contest->length > CALLS_TO_JUDGE_A_COIN && sure__is_all_coin(oracle);
        if (!open || is_hopeless || contest->length == LONGEST_MATCH)
            return sure__give_up_as_too_close(oracle);
        TRY(sure__job_progress(oracle->job, "max", oracle->count - contest->left.count,
                               oracle->count));
        TRY(knock_out(contest, players));
        TRY(play_leader(contest));
        TRY(review(contest, players, &open));
        contest->length *= 2;
    }
    return SURE_OK;
}

sure_status sure__eliminate_to_max(Oracle *oracle, double delta, Id *greatest, Ids *candidates) {
    Pool *pool = &oracle->job->pool;
    Contest contest = {oracle, delta, .length = 1};
    Ids players;
    oracle->takes_notes = true;
    TRY(ALLOCATE_FILLED(pool, &contest.is_out, oracle->count, 0));
    TRY(ALLOCATE_FILLED(pool, &contest.opponents, oracle->count, 0));
    TRY(list_ids(pool, oracle->count, &contest.left));
    TRY(sure__shuffled_points(oracle, &players));
    sure_status status = hold_contest(&contest, &players);
    TRY(oracle->job->options.best_effort ? unless_cut_short(oracle, status) : status);
    if (contest.is_out[contest.leader]) {
        TRY(review(&contest, &players, &(bool){0}));
        contest.leader = players.items[0];
    }
    *greatest = contest.leader;
    for (Id item = 0; item < oracle->count; item++)
        if (!contest.is_out[item])
            TRY(PUSH(pool, candidates, item));
    if (candidates->count == 1)
        oracle->job->stats.proof = SURE_PROVED;
    return SURE_OK;
}

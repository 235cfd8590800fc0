#include "noisy/order/round_robin.h"

#include "base/collect.h"
#include "base/radix_sort.h"
#include "oracle/ballot.h"

enum { PIECES = 128 };

typedef struct {
    const Oracle *oracle;
    RoundRobins groups;
    Ballot pairs;
} League;

static RoundRobin group_of(const League *league, size_t g) {
    return league->groups.group(league->groups.context, g);
}

static size_t pairs_in(const void *league, size_t g) {
    return pair_count(group_of(league, g).count);
}

static void pose_pairs(void *context, size_t g, size_t begin, size_t end, Vote *votes) {
    const League *league = context;
    RoundRobin own = group_of(league, g);
    Lead lead = lead_for(league->oracle, own.error);
    for (size_t pair = begin, j = later_of_pair(begin); pair < end; pair++) {
        j += pair == pair_count(j + 1);
        Id earlier = own.items[pair - pair_count(j)], later = own.items[j];
        votes[pair] =
            vote_on(league->groups.in_order(league->groups.context, g, earlier, later), lead);
    }
}

static sure_status arrange_by_wins(void *context, Job *job, size_t begin, size_t end) {
    const League *league = context;
    ARRAY(Keyed) ranks = {0};
    for (size_t g = begin; g < end; g++) {
        const Vote *vote = votes_of(&league->pairs, g);
        RoundRobin own = group_of(league, g);
        ranks.count = 0;
        for (size_t j = 0; j < own.count; j++) {
            TRY(PUSH(&job->pool, &ranks, (Keyed){0, own.items[j]}));
            for (size_t i = 0; i < j; i++)
                ranks.items[is_accepted(vote++) ? j : i].key++;
        }
        TRY(sure__sort_keyed(job, ranks.items, ranks.count));
        for (size_t i = 0; i < ranks.count; i++)
            own.items[i] = ranks.items[i].id;
    }
    RELEASE(&job->pool, &ranks);
    return SURE_OK;
}

sure_status sure__rank_by_pairs(Oracle *oracle, RoundRobins groups) {
    League league = {oracle, .groups = groups};
    TRY(sure__hold_ballot(oracle, groups.count, pairs_in, pose_pairs, &league, &league.pairs));
    TRY(sure__run_pieces(oracle->job, groups.count, max_size(groups.count / PIECES, 1),
                         arrange_by_wins, &league));
    ballot_release(oracle, &league.pairs);
    return SURE_OK;
}

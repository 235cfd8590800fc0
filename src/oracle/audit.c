#include "oracle/audit.h"

#include <inttypes.h>
#include <math.h>

enum { MOST_AUDITS = 4096 };

#define FALSE_ALARM 1e-33

/* About the first points, one way round or the other. */
static sure_question first_question(const Oracle *oracle, bool is_reversed) {
    return sure__ask_simplex(oracle->ambient > 3 ? oracle->ambient : 1,
                             (Id[MOST_ASKED]){is_reversed, !is_reversed, 2, 3, 4, 5, 6, 7, 8});
}

static sure_status refuse_both_ways(Oracle *oracle, double yeses, uint32_t answers) {
    sure_question pair[2] = {first_question(oracle, false), first_question(oracle, true)};
    if (oracle->ambient > 3)
        return FAIL(oracle->job, SURE_ERROR_NOISE,
                    "the oracle contradicts itself: it says yes to \"%s\" and to \"%s\", in %.3g "
                    "of %" PRIu32 " answers",
                    sure__spell_question(&pair[0]).text, sure__spell_question(&pair[1]).text,
                    yeses / answers, answers);
    return FAIL(oracle->job, SURE_ERROR_NOISE,
                "the oracle contradicts itself: it says that 0 is before 1 and that 1 is before 0, "
                "in %.3g of %" PRIu32 " answers",
                yeses / answers, answers);
}

/* One of the two answers is no, and the first to look like it ends the check. */
static sure_status vote_both_ways(Oracle *oracle) {
    Lead sure = lead_for(oracle, FALSE_ALARM), step = lead_for(oracle, 0.1);
    Vote pair[2] = {open_vote(first_question(oracle, false), step),
                    open_vote(first_question(oracle, true), step)};
    for (;; step *= 2) {
        TRY(run_votes(oracle, pair, 2));
        if (!said_yes(&pair[0]) || !said_yes(&pair[1]))
            return SURE_OK;
        if (step >= sure)
            return refuse_both_ways(oracle, pair[0].yeses + pair[1].yeses,
                                    pair[0].question.repeats + pair[1].question.repeats);
        pair[0].test.to_yes += step;
        pair[1].test.to_yes += step;
    }
}

/* With no rate the two may be too close to call, so the first no ends the check. */
static sure_status ask_both_ways(Oracle *oracle) {
    uint32_t each = 0;
    TRY(RESERVE(&oracle->job->pool, &oracle->questions, 2));
    while (each < -log2(FALSE_ALARM)) {
        sure_question *pair = oracle->questions.items;
        oracle->questions.count = 2;
        pair[0] = first_question(oracle, false), pair[1] = first_question(oracle, true);
        pair[0].repeats = pair[1].repeats = each + 1;
        TRY(sure__oracle_ask(oracle, (Calls){.all = 2 * ((uint64_t)each + 1)}));
        if (oracle->yeses.items[0] < pair[0].repeats || oracle->yeses.items[1] < pair[1].repeats)
            return SURE_OK;
        each += each + 1;
    }
    return refuse_both_ways(oracle, 2 * each, 2 * each);
}

sure_status sure__check_both_ways(Oracle *oracle) {
    if (oracle->constructor ||
        oracle->count < (oracle->ambient > 3 ? (size_t)oracle->ambient + 1 : 2))
        return SURE_OK;
    sure_status status =
        oracle->noise.kind == NO_RATE ? ask_both_ways(oracle) : vote_both_ways(oracle);
    return status == SURE_ERROR_LIMIT && may_stop_early(oracle->job) ? SURE_OK : status;
}

bool sure__looks_like_coin(const Oracle *oracle, double nats) {
    double p = fmax(oracle->noise.false_yes, oracle->noise.false_no);
    double minority = (double)oracle->minority, majority = (double)oracle->repeated - minority;
    return p > 0 && p < 0.5 && minority * log(0.5 / p) + majority * log(0.5 / (1 - p)) > -nats;
}

sure_status sure__audit_oracle(Oracle *oracle) {
    if (oracle->constructor || oracle->job->stats.proof != SURE_PROVED)
        return SURE_OK;
    for (int audits = 0; audits < MOST_AUDITS && sure__looks_like_coin(oracle, 0); audits++) {
        sure_question last = oracle->questions.items[0];
        last.repeats = 0;
        Vote vote = open_vote(last, 1 + lead_for(oracle, 1e-4));
        sure_status status = run_votes(oracle, &vote, 1);
        if (status != SURE_OK)
            return oracle->job->options.best_effort ? unless_cut_short(oracle, status) : status;
    }
    return SURE_OK;
}

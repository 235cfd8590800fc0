#include "noisy/order/matches.h"

#include "oracle/alarms.h"

sure_status sure__look_up_match(Oracle *oracle, Claim claim, MatchScore *match) {
    const Memo *memo = &oracle->memo;
    *match = (MatchScore){.claim = claim};
    TRY(sure__memo_find(&oracle->job->pool, &oracle->memo, claim.question, &match->place));
    uint32_t yeses = memo->yeses.items[match->place], noes = memo_noes(memo, match->place);
    Lead lead = lead_of(&oracle->noise, yeses, noes);
    int leaning = lead != 0 ? (lead > 0) - (lead < 0) : (yeses > noes) - (yeses < noes);
    match->calls = yeses + noes;
    match->lead = claim.answer ? lead : -lead;
    match->leaning = claim.answer ? leaning : -leaning;
    match->too_close = oracle->noise.kind == NO_RATE && is_too_close(yeses, noes);
    return SURE_OK;
}

sure_status sure__queue_match(Oracle *oracle, const MatchScore *match, Lead accept, Lead reject,
                              uint32_t most, const Haste *haste) {
    Sprt test = open_claim(match->claim, accept - match->lead, reject + match->lead).test;
    if (sprt_missing(&test) <= 0 || match->too_close || match->calls >= most)
        return SURE_OK;
    sure_question question = match->claim.question;
    uint32_t least = sure__repeats_to_end(&oracle->noise, test, match->calls);
    question.repeats = (uint32_t)min_size(
        sure__hasty_repeats(haste, test, match->claim.answer == (match->leaning >= 0), least),
        most - match->calls);
    return PUSH(&oracle->job->pool, &oracle->questions, question);
}

sure_status sure__play_matches(Oracle *oracle) {
    sure_question *questions = oracle->questions.items;
    uint64_t left = sure__calls_left(oracle);
    VoteStats stats = {0};
    size_t count = 0;
    bool fits = true;
    for (; count < oracle->questions.count && (stats.calls.all < left || count == 0); count++) {
        fits = questions[count].repeats <= left - stats.calls.all;
        questions[count].repeats =
            fits ? questions[count].repeats : (uint32_t)max_count(left - stats.calls.all, 1);
        add_calls(&stats.calls, questions[count].repeats, false);
    }
    fits &= count == oracle->questions.count;
    oracle->questions.count = count;
    if (count > 0)
        TRY(sure__oracle_ask(oracle, stats.calls));
    for (size_t i = 0; i < count; i++) {
        uint32_t yeses = oracle->yeses.items[i], repeats = questions[i].repeats;
        stats.repeated += repeats > 1 ? repeats : 0;
        stats.minority += min_size(yeses, repeats - yeses);
    }
    oracle->questions.count = 0;
    TRY(sure__record_stats(oracle, stats));
    return fits ? SURE_OK : sure__check_limit(oracle, 1);
}

bool sure__is_all_coin(const Oracle *oracle) {
    double evidence = 0;
    for (size_t place = 0; place < oracle->memo.questions.count; place++)
        evidence +=
            sure__coin_evidence(oracle->memo.yeses.items[place], memo_noes(&oracle->memo, place));
    return oracle->noise.kind == NO_RATE && evidence >= 2 * COIN_EVIDENCE;
}

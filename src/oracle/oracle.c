/* Asking one round: through the memo and the journal to the oracle, with its costs counted. */
#include "oracle/oracle.h"

#include "base/parallel.h"
#include "oracle/journal.h"

#include <inttypes.h>

uint64_t sure__calls_left(const Oracle *oracle) {
    uint64_t limit = oracle->job->options.max_calls;
    uint64_t taken = oracle->job->stats.calls + oracle->reserve;
    return limit == 0 ? UINT64_MAX : limit > taken ? limit - taken : 0;
}

bool sure__was_cut_short(Oracle *oracle, sure_status status) {
    bool too_close = status == SURE_ERROR_NOISE && oracle->too_close;
    if (!too_close && !(status == SURE_ERROR_LIMIT && may_stop_early(oracle->job)))
        return false;
    oracle->job->stats.proof = too_close ? SURE_UNPROVED_CLOSE_CALL : SURE_UNPROVED_LIMIT;
    oracle->job->error.message[0] = '\0';
    oracle->too_close = false;
    return true;
}

sure_status sure__check_limit(Oracle *oracle, uint64_t calls) {
    Job *job = oracle->job;
    if (calls > sure__calls_left(oracle))
        return FAIL(job, SURE_ERROR_LIMIT,
                    "stopped after %" PRIu64 " calls: the next round of %" PRIu64
                    " would pass the limit of %" PRIu64,
                    job->stats.calls, calls, job->options.max_calls);
    return SURE_OK;
}

static sure_status put_to_oracle(Oracle *oracle, sure_question *questions, size_t count,
                                 Calls *calls, uint32_t *yeses) {
    Job *job = oracle->job;
    bool answered;
    if (!oracle->constructor) /* the simulated one sets every count */
        memset(yeses, 0, count * sizeof *yeses);
    if (oracle->journal) {
        uint64_t wanted = calls->all;
        TRY(sure__journal_replay(oracle->journal, questions, count, yeses, &calls->all));
        calls->proving += (calls->all - wanted) * calls->proving / wanted;
        TRY(sure__check_limit(oracle, calls->all));
        TRY(sure__journal_ask_rest(job, oracle->journal, oracle->answer, oracle->context, yeses,
                                   &answered));
    } else {
        answered = oracle->answer(oracle->context, questions, count, yeses);
    }
    if (answered)
        return SURE_OK;
    if (oracle->constructor)
        return SURE_ERROR_MEMORY;
    return FAIL(job, SURE_ERROR_ORACLE,
                "the oracle failed in round %" PRIu64
                ", with an observed error rate of %.3g until then",
                job->stats.rounds + 1, sure__observed_rate(oracle));
}

static sure_status hold_round(Oracle *oracle, sure_question *questions, size_t count, Calls calls,
                              uint32_t *yeses) {
    Job *job = oracle->job;
    TRY(sure__check_limit(oracle, calls.all));
    TRY(put_to_oracle(oracle, questions, count, &calls, yeses));
    for (size_t i = 0; i < count && !oracle->constructor; i++)
        if (yeses[i] > questions[i].repeats && !is_skip(&questions[i], yeses[i]))
            return FAIL(job, SURE_ERROR_ORACLE,
                        "in round %" PRIu64 " the oracle said yes %" PRIu32
                        " times to question %zu, which was asked %" PRIu32 " times",
                        job->stats.rounds + 1, yeses[i], i, questions[i].repeats);
    job->stats.rounds++;
    sure__job_charge(job, job->progress.stage, calls.all - calls.proving);
    sure__job_charge(job, "prove", calls.proving);
    job->stats.steps += (calls.all + oracle->count - 1) / oracle->count;
    return SURE_OK;
}

static sure_status take_notes(Oracle *oracle, const sure_question *questions, size_t count,
                              const uint32_t *yeses) {
    Memo *memo = &oracle->memo;
    for (size_t i = 0; i < count; i++) {
        Id place;
        TRY(sure__memo_find(&oracle->job->pool, memo, questions[i], &place));
        memo->questions.items[place].repeats += questions[i].repeats;
        memo->yeses.items[place] += yeses[i];
    }
    return SURE_OK;
}

/* Asks the questions at these places of the memo, once each. Their calls are booked in the
 * proportion of those wanted. */
static sure_status fill_memo(Oracle *oracle, Ids places, Calls wanted) {
    Pool *pool = &oracle->job->pool;
    sure_question *questions;
    uint32_t *yeses;
    TRY(ALLOCATE(pool, &questions, places.count));
    TRY(ALLOCATE(pool, &yeses, places.count));
    for (size_t i = 0; i < places.count; i++) {
        questions[i] = oracle->memo.questions.items[places.items[i]];
        oracle->memo.questions.items[places.items[i]].repeats = 0;
    }
    TRY(hold_round(oracle, questions, places.count,
                   (Calls){places.count, places.count * wanted.proving / wanted.all}, yeses));
    for (size_t i = 0; i < places.count; i++)
        if (yeses[i] % questions[i].repeats != 0)
            return FAIL(oracle->job, SURE_ERROR_NOISE,
                        "the oracle's journal has both answers to \"%s\", so its error rate is "
                        "not 0",
                        sure__spell_question(&questions[i]).text);
    TRY(take_notes(oracle, questions, places.count, yeses));
    FREE(pool, questions, yeses);
    return SURE_OK;
}

/* Only the questions that have no answer yet make a round. Meanwhile `yeses` holds places in the
 * memo. */
static sure_status ask_once_each(Oracle *oracle, Calls wanted) {
    Pool *pool = &oracle->job->pool;
    Memo *memo = &oracle->memo;
    Ids fresh = {0};
    for (size_t i = 0; i < oracle->questions.count; i++) {
        Id *place = &oracle->yeses.items[i];
        TRY(sure__memo_find(pool, memo, oracle->questions.items[i], place));
        if (memo->questions.items[*place].repeats == 0) {
            memo->questions.items[*place].repeats = 1;
            TRY(PUSH(pool, &fresh, *place));
        }
    }
    if (fresh.count > 0)
        TRY(fill_memo(oracle, fresh, wanted));
    for (size_t i = 0; i < oracle->questions.count; i++)
        oracle->yeses.items[i] =
            memo->yeses.items[oracle->yeses.items[i]] > 0 ? oracle->questions.items[i].repeats : 0;
    RELEASE(pool, &fresh);
    return SURE_OK;
}

sure_status sure__oracle_ask(Oracle *oracle, Calls calls) {
    sure_question *questions = oracle->questions.items;
    size_t count = oracle->questions.count;
    TRY(RENEW(&oracle->job->pool, &oracle->yeses, count));
    TRY(sure__job_report(oracle->job));
    if (oracle->remembers)
        return ask_once_each(oracle, calls);
    TRY(hold_round(oracle, questions, count, calls, oracle->yeses.items));
    return oracle->takes_notes ? take_notes(oracle, questions, count, oracle->yeses.items)
                               : SURE_OK;
}

double sure__observed_rate(const Oracle *oracle) {
    return oracle->repeated > 0 ? (double)oracle->minority / (double)oracle->repeated : 0;
}

sure_status sure__shuffled_points(Oracle *oracle, Ids *points) {
    *points = (Ids){0};
    return sure__random_permutation(oracle->job, oracle->count, points);
}

/* One round. */
#include "oracle/oracle.h"

#include "oracle/journal.h"

#include <inttypes.h>
#include <string.h>

static sure_status put_to_oracle(Oracle *oracle, const sure_question *questions, size_t count,
                                 uint32_t *yeses) {
    Job *job = oracle->job;
    bool answered;
    if (!oracle->constructor) /* the built-in one sets every count */
        memset(yeses, 0, count * sizeof *yeses);
    if (oracle->journal)
        TRY(journal_answer(job, oracle->journal, oracle->answer, oracle->context, questions, count,
                           yeses, &answered));
    else
        answered = oracle->answer(oracle->context, questions, count, yeses);
    if (answered)
        return SURE_OK;
    if (oracle->constructor)
        return SURE_ERROR_MEMORY;
    return FAIL(job, SURE_ERROR_ORACLE,
                "the oracle failed in round %" PRIu64
                ", with an observed error rate of %.3g until then",
                job->stats.rounds + 1, observed_rate(oracle));
}

static sure_status hold_round(Oracle *oracle, const sure_question *questions, size_t count,
                              uint64_t calls, uint32_t *yeses) {
    Job *job = oracle->job;
    uint64_t limit = job->options.max_calls;
    if (limit > 0 && job->stats.calls + calls > limit)
        return FAIL(job, SURE_ERROR_LIMIT,
                    "stopped after %" PRIu64 " calls: the next round of %" PRIu64
                    " would pass the limit of %" PRIu64,
                    job->stats.calls, calls, limit);
    TRY(put_to_oracle(oracle, questions, count, yeses));
    for (size_t i = 0; i < count && !oracle->constructor; i++)
        if (yeses[i] > questions[i].repeats)
            return FAIL(job, SURE_ERROR_ORACLE,
                        "in round %" PRIu64 " the oracle said yes %" PRIu32
                        " times to question %zu, which was asked %" PRIu32 " times",
                        job->stats.rounds + 1, yeses[i], i, questions[i].repeats);
    job->stats.rounds++;
    job_charge(job, calls);
    job->stats.steps += (calls + oracle->count - 1) / oracle->count;
    return SURE_OK;
}

/* Only the questions that are new make a round. Meanwhile `yeses` holds places in the memo. */
static sure_status ask_once_each(Oracle *oracle) {
    Memo *memo = &oracle->memo;
    size_t known = memo->questions.count;
    for (size_t i = 0; i < oracle->questions.count; i++)
        TRY(memo_find(&oracle->job->pool, memo, oracle->questions.items[i],
                      &oracle->yeses.items[i]));
    uint64_t calls = 0;
    for (size_t i = known; i < memo->questions.count; i++)
        calls += memo->questions.items[i].repeats;
    if (memo->questions.count > known)
        TRY(hold_round(oracle, memo->questions.items + known, memo->questions.count - known, calls,
                       memo->yeses.items + known));
    for (size_t i = 0; i < oracle->questions.count; i++)
        oracle->yeses.items[i] =
            memo->yeses.items[oracle->yeses.items[i]] * oracle->questions.items[i].repeats;
    return SURE_OK;
}

sure_status oracle_ask(Oracle *oracle, uint64_t calls) {
    TRY(RESERVE(&oracle->job->pool, &oracle->yeses, oracle->questions.count));
    TRY(job_report(oracle->job));
    return oracle->remembers ? ask_once_each(oracle)
                             : hold_round(oracle, oracle->questions.items, oracle->questions.count,
                                          calls, oracle->yeses.items);
}

double observed_rate(const Oracle *oracle) {
    return oracle->repeated > 0 ? (double)oracle->dissent / (double)oracle->repeated : 0;
}

sure_status out_of_tries(Oracle *oracle, int tries) {
    return FAIL(oracle->job, SURE_ERROR_NOISE,
                "the oracle's answers contradicted each other in %d tries, so its error rate is "
                "above %g or its "
                "errors are not independent (observed rate: %.3g)",
                tries, oracle->job->options.error_rate, observed_rate(oracle));
}

/* Replaying and recording.
 *
 * A question's stored answers stand in for fresh ones, so they must be as good as unseen. They are
 * read only once the job has chosen to ask that question, oldest first, and each once. An entry is
 * taken whole, since the order of its answers is lost. So the same run gets the same answers again,
 * and any other run gets those that it has a use for. */
#include "oracle/journal.h"

/* A question's oldest entry that has not been used, or NULL. */
static StoredEntry *next_stored(const sure_journal *journal, const sure_question *question) {
    StoredEntry *stored = journal->stored.items;
    size_t low = 0, high = journal->stored.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        int order = compare_questions(&stored[middle].entry.question, question);
        if (order < 0 || (order == 0 && stored[middle].used))
            low = middle + 1;
        else
            high = middle;
    }
    bool found = low < journal->stored.count &&
                 compare_questions(&stored[low].entry.question, question) == 0;
    return found ? &stored[low] : NULL;
}

/* Takes entries until they have as many answers as are wanted. A skip stands for all. */
static JournalEntry take_stored(const sure_journal *journal, const sure_question *question) {
    JournalEntry taken = {0};
    for (StoredEntry *stored;
         taken.question.repeats < question->repeats && (stored = next_stored(journal, question));) {
        stored->used = true;
        if (stored->entry.question.repeats == 0 && question->kind == SURE_REACHED)
            return (JournalEntry){*question, .yeses = SURE_SKIP};
        taken.question.repeats += stored->entry.question.repeats;
        taken.yeses += stored->entry.yeses;
    }
    return taken;
}

sure_status sure__journal_replay(sure_journal *journal, sure_question *questions, size_t count,
                                 uint32_t *yeses, uint64_t *calls) {
    journal->serial += journal->round_size;
    journal->round_size = count;
    journal->replayed = journal->asked.count = journal->noted.count = 0;
    for (size_t i = 0; i < count; i++) {
        JournalEntry stored = take_stored(journal, &questions[i]);
        yeses[i] = stored.yeses;
        journal->replayed += stored.question.repeats;
        if (stored.question.repeats >= questions[i].repeats) {
            *calls += stored.question.repeats - questions[i].repeats;
            questions[i].repeats = stored.question.repeats;
            continue;
        }
        JournalEntry entry = {questions[i], .serial = journal->serial + i};
        entry.question.repeats -= stored.question.repeats;
        TRY(PUSH(&journal->pool, &journal->asked, entry.question));
        entry.question.repeats = 0;
        TRY(PUSH(&journal->pool, &journal->noted, entry));
    }
    return SURE_OK;
}

void sure_journal_note(sure_journal *journal, size_t question, uint32_t yeses, uint32_t noes) {
    if (!journal || question >= journal->noted.count)
        return;
    JournalEntry *noted = &journal->noted.items[question], entry = *noted;
    uint64_t answers = (uint64_t)yeses + noes;
    if (answers == 0 || answers > journal->asked.items[question].repeats - noted->question.repeats)
        return;
    noted->question.repeats += entry.question.repeats = (uint32_t)answers;
    noted->yeses += entry.yeses = yeses;
    sure__journal_append(journal, &entry);
}

/* Writes what the oracle has not noted of its answers to one question, and adds them to *yeses. If
 * they are impossible, so is that. */
static void note_rest(sure_journal *journal, size_t question, uint32_t fresh, uint32_t *yeses) {
    JournalEntry noted = journal->noted.items[question];
    if (is_skip(&noted.question, fresh)) {
        noted.question.repeats = noted.yeses = 0;
        sure__journal_append(journal, &noted);
        *yeses = SURE_SKIP;
        return;
    }
    uint32_t unnoted = journal->asked.items[question].repeats - noted.question.repeats,
             more = fresh - noted.yeses;
    *yeses = more <= unnoted ? *yeses + fresh : UINT32_MAX;
    if (more <= unnoted)
        sure_journal_note(journal, question, more, unnoted - more);
}

sure_status sure__journal_ask_rest(Job *job, sure_journal *journal, sure_oracle *oracle,
                                   void *context, uint32_t *yeses, bool *answered) {
    size_t left = journal->asked.count;
    uint32_t *fresh;
    sure__job_count(job, "calls replayed", journal->replayed);
    TRY(ALLOCATE_FILLED(&job->pool, &fresh, left, 0));
    *answered = left == 0 || oracle(context, journal->asked.items, left, fresh);
    for (size_t i = 0; i < left && *answered; i++)
        note_rest(journal, i, fresh[i], &yeses[journal->noted.items[i].serial - journal->serial]);
    journal->noted.count = 0;
    FREE(&job->pool, fresh);
    if (!sure_journal_flush(journal))
        return FAIL(job, SURE_ERROR_SYSTEM, "%s: %s", journal->path, strerror(journal->failure));
    return SURE_OK;
}

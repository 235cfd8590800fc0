/* The answer journal: see sure_journal in surehull.h, and docs/oracles.md for its format. */
#pragma once

#include "base/job.h"
#include "oracle/question.h"

/* Answers to one question of one round. With none at all, it was skipped. */
typedef struct {
    sure_question question; /* `repeats` counts them */
    uint32_t yeses;
    uint64_t serial; /* the questions of a run are numbered from 0 */
} JournalEntry;

typedef ARRAY(JournalEntry) JournalEntries;

/* An entry that the file had when the job began. */
typedef struct {
    JournalEntry entry;
    size_t line;
    bool used;
} StoredEntry;

enum { JOURNAL_BUFFER = 1 << 16, JOURNAL_LINE = 256 };

struct sure_journal {
    Pool pool;
    char *path;
    uint64_t label; /* a hash of it */
    int file;
    int64_t locker; /* the process that holds the lock, or 0 */
    int failure;    /* the errno of the first write that failed */
    bool started;

    ARRAY(StoredEntry) stored; /* by question, then line */
    uint64_t serial;           /* of this round's first question, */
    size_t round_size;         /* and how many it has, */
    uint64_t replayed;         /* and how many answers to them were stored */

    /* What the oracle is being asked, and the answers noted so far. */
    ARRAY(sure_question) asked;
    JournalEntries noted;

    size_t buffered;
    char buffer[JOURNAL_BUFFER];
};

/* journal_file.c: ties the file to a job's items, and reads what it holds. The description is one
 * line that starts with the task, the count and the dimension. */
sure_status sure__journal_start(Job *job, sure_journal *journal, const char *description);
void sure__journal_append(sure_journal *journal, const JournalEntry *entry);

/* Answers a round from the journal as far as it goes. Where it has more answers than were asked
 * for, it adds them to the question's `repeats` and to *calls. */
sure_status sure__journal_replay(sure_journal *journal, sure_question *questions, size_t count,
                                 uint32_t *yeses, uint64_t *calls);

/* Has the oracle answer the rest of that round. *answered is what it returned. */
sure_status sure__journal_ask_rest(Job *job, sure_journal *journal, sure_oracle *oracle,
                                   void *context, uint32_t *yeses, bool *answered);

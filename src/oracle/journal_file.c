/* The journal's file: two lines of header, then one line for each entry. Only whole lines count, so
 * a last one that a crash tore is cut off. Nothing is written until the header is known to name
 * this job's items. */
#include "platform/posix.h"

#include "oracle/journal.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#define MAGIC "surehull journal "
#define FIRST_LINE MAGIC "1\n"

static sure_status open_file(Job *job, sure_journal *journal) {
    struct stat about;
    journal->file = open(journal->path, O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
    if (journal->file < 0 || fstat(journal->file, &about) != 0)
        return FAIL(job, SURE_ERROR_JOURNAL, "%s: %s", journal->path, strerror(errno));
    if (!S_ISREG(about.st_mode))
        return FAIL(job, SURE_ERROR_JOURNAL, "%s: a journal must be a regular file", journal->path);
    if (!sure__set_lock(journal->file, true))
        return FAIL(job, SURE_ERROR_JOURNAL, "%s: another run is using this journal",
                    journal->path);
    journal->locker = getpid();
    return SURE_OK;
}

static sure_status make_journal(Job *job, const char *path, const char *label, size_t label_size,
                                sure_journal **made) {
    TRY(sure__check_allocator(job));
    if (!path || (!label && label_size > 0))
        return FAIL(job, SURE_ERROR_ARGUMENT, "the journal's path or label is NULL");
    sure_journal *journal;
    TRY(ALLOCATE_FILLED(&job->pool, &journal, 1, 0));
    TRY(ALLOCATE(&job->pool, &journal->path, strlen(path) + 1));
    memcpy(journal->path, path, strlen(path) + 1);
    journal->label = 0xcbf29ce484222325U; /* FNV-1a */
    for (size_t i = 0; i < label_size; i++)
        journal->label = (journal->label ^ (uint8_t)label[i]) * 0x100000001b3U;
    journal->pool = job->pool;
    job->pool.blocks = NULL;
    *made = journal;
    return open_file(job, journal);
}

sure_status sure_journal_open(const char *path, const void *label, size_t label_size,
                              const sure_options *options, sure_journal **journal) {
    Job job = sure__job_start(options);
    sure_journal *made = NULL;
    sure_status status =
        journal ? make_journal(&job, path, label, label_size, &made) : SURE_ERROR_ARGUMENT;
    if (status != SURE_OK)
        sure_journal_close(made);
    if (journal)
        *journal = status == SURE_OK ? made : NULL;
    sure__job_end(&job, status);
    return status;
}

void sure_journal_close(sure_journal *journal) {
    if (!journal)
        return;
    /* A child that was forked meanwhile shares the lock, so closing alone would not release it. */
    if (journal->locker == getpid())
        (void)sure__set_lock(journal->file, false);
    if (journal->file >= 0)
        (void)close(journal->file);
    Pool pool = journal->pool; /* the journal is one of its blocks */
    sure__pool_clear(&pool);
}

bool sure_journal_flush(sure_journal *journal) {
    for (size_t done = 0; journal && done < journal->buffered && !journal->failure;) {
        ssize_t written =
            write(journal->file, journal->buffer + done, (unsigned)(journal->buffered - done));
        if (written >= 0)
            done += (size_t)written;
        else if (errno != EINTR)
            journal->failure = errno;
    }
    if (journal)
        journal->buffered = 0;
    return !journal || !journal->failure;
}

/* A line has the serial, the kind, at least four points, the yeses and the noes. */
enum { ORIENT_KIND = SURE_REACHED + 1, OTHER_FIELDS = 4, MOST_FIELDS = OTHER_FIELDS + MOST_ASKED };

void sure__journal_append(sure_journal *journal, const JournalEntry *entry) {
    if (journal->buffered + JOURNAL_LINE > JOURNAL_BUFFER)
        (void)sure_journal_flush(journal);
    const sure_question *question = &entry->question;
    char *line = journal->buffer + journal->buffered;
    Id points[MOST_ASKED];
    int count = sure__points_asked(question, points),
        size = snprintf(line, JOURNAL_LINE, "%" PRIu64 " %d", entry->serial,
                        count > 4 ? ORIENT_KIND : (int)question->kind);
    for (int i = 0; i < count || i < 4; i++)
        size += snprintf(line + size, (size_t)(JOURNAL_LINE - size), " %" PRIu32, points[i]);
    size += snprintf(line + size, (size_t)(JOURNAL_LINE - size), " %" PRIu32 " %" PRIu32 "\n",
                     entry->yeses, question->repeats - entry->yeses);
    journal->buffered += (size_t)size;
}

/* The line ends in a line feed. Returns the count of its fields, or 0 if it is not just numbers. */
static int parse_fields(const char *line, uint64_t fields[MOST_FIELDS]) {
    for (int i = 0; i < MOST_FIELDS; i++, line++) {
        const char *start = line;
        for (fields[i] = 0; *line >= '0' && *line <= '9' && line - start < 18; line++)
            fields[i] = 10 * fields[i] + (uint64_t)(*line - '0');
        if (line == start || (*line != ' ' && *line != '\n') || (i > 0 && fields[i] > INT32_MAX))
            return 0;
        if (*line == '\n')
            return i + 1;
    }
    return 0;
}

static bool parse_entry(const char *line, JournalEntry *entry) {
    uint64_t fields[MOST_FIELDS];
    int count = parse_fields(line, fields) - OTHER_FIELDS;
    Id points[MOST_ASKED];
    if (count < 4 || (count == 4 ? fields[1] > SURE_REACHED : fields[1] != ORIENT_KIND))
        return false;
    for (int i = 0; i < count; i++)
        if ((uint64_t)(points[i] = (Id)fields[2 + i]) >> bits_per_point(count - 1) != 0)
            return false;
    uint64_t yeses = fields[count + 2], answers = yeses + fields[count + 3];
    *entry = (JournalEntry){sure__ask_simplex(count - 1, points), (uint32_t)yeses, fields[0]};
    entry->question.kind = count == 4 ? (sure_question_kind)fields[1] : entry->question.kind;
    entry->question.repeats = (uint32_t)answers;
    return answers <= INT32_MAX;
}

static int compare_stored(const void *a, const void *b) {
    const StoredEntry *left = a, *right = b;
    int order = compare_questions(&left->entry.question, &right->entry.question);
    return order != 0 ? order : (left->line > right->line) - (left->line < right->line);
}

/* The answers of one round to one question may have come in pieces, in an order that depends on
 * them: a test that fails may end sooner. So they are one entry, and a skip stands for all. */
static bool join_piece(JournalEntry *whole, const JournalEntry *piece) {
    uint32_t answers = piece->question.repeats;
    if (compare_questions(&whole->question, &piece->question) != 0 ||
        whole->serial != piece->serial || answers > INT32_MAX - whole->question.repeats)
        return false;
    bool skipped = answers == 0 && piece->question.kind == SURE_REACHED;
    whole->question.repeats = skipped ? 0 : whole->question.repeats + answers;
    whole->yeses = skipped ? 0 : whole->yeses + piece->yeses;
    return true;
}

static void sort_stored(sure_journal *journal) {
    StoredEntry *stored = journal->stored.items;
    size_t kept = 0;
    if (journal->stored.count > 0)
        qsort(stored, journal->stored.count, sizeof *stored, compare_stored);
    for (size_t i = 0; i < journal->stored.count; i++)
        if (kept == 0 || !join_piece(&stored[kept - 1].entry, &stored[i].entry))
            stored[kept++] = stored[i];
    journal->stored.count = kept;
}

/* Reads the entries from *whole on, and leaves that at the end of the last whole line. */
static sure_status read_entries(Job *job, sure_journal *journal, off_t *whole) {
    for (size_t number = 3;;) {
        ssize_t got = sure__read_at(journal->file, journal->buffer, JOURNAL_BUFFER, *whole);
        if (got < 0)
            return FAIL(job, SURE_ERROR_SYSTEM, "%s: %s", journal->path, strerror(errno));
        const char *line = journal->buffer, *end = line + got;
        for (const char *feed; (feed = memchr(line, '\n', (size_t)(end - line)));
             line = feed + 1, number++) {
            JournalEntry entry;
            if (!parse_entry(line, &entry))
                return FAIL(job, SURE_ERROR_JOURNAL,
                            "%s:%zu: this line of the journal is damaged; delete it to go on",
                            journal->path, number);
            TRY(PUSH(&journal->pool, &journal->stored, (StoredEntry){entry, .line = number}));
        }
        if (line == journal->buffer)
            return got < JOURNAL_BUFFER
                       ? SURE_OK
                       : FAIL(job, SURE_ERROR_JOURNAL,
                              "%s:%zu: this line of the journal has no end", journal->path, number);
        *whole += line - journal->buffer;
    }
}

/* Whether two headers have the same word that starts so, if the first has one. */
static bool has_same_word(const char *found, const char *own, const char *start) {
    const char *theirs = strstr(found, start), *ours = strstr(own, start);
    return theirs && ours && strncmp(theirs, ours, strcspn(ours + 1, " \n") + 2) == 0;
}

/* `found` is the start of the file, up to the end of its second line if that is in reach. */
static sure_status check_header(Job *job, const sure_journal *journal, const char *found,
                                const char *own) {
    if (strncmp(found, MAGIC, strlen(MAGIC)) != 0)
        return FAIL(job, SURE_ERROR_JOURNAL, "%s: this is not a journal", journal->path);
    if (strncmp(found, FIRST_LINE, strlen(FIRST_LINE)) != 0)
        return FAIL(job, SURE_ERROR_JOURNAL, "%s: this journal is from a later release",
                    journal->path);
    if (has_same_word(found, own, " count=") && has_same_word(found, own, " dim=") &&
        has_same_word(found, own, " label="))
        return SURE_OK;
    found += strlen(FIRST_LINE);
    return FAIL(job, SURE_ERROR_JOURNAL,
                "%s: this journal is from another job, on other items (%.*s)", journal->path,
                (int)strcspn(found, "\n"), found);
}

/* The size of the header that a text starts with, which it is cut after; 0 if that has no end. */
static size_t cut_after_header(char *text) {
    char *first = strchr(text, '\n'), *second = first ? strchr(first + 1, '\n') : NULL;
    if (second)
        second[1] = '\0';
    return second ? (size_t)(second + 1 - text) : 0;
}

sure_status sure__journal_start(Job *job, sure_journal *journal, const char *description) {
    if (journal->started)
        return FAIL(job, SURE_ERROR_ARGUMENT, "%s: open the journal anew for each call",
                    journal->path);
    journal->started = true;
    char header[JOURNAL_LINE], found[JOURNAL_LINE] = {0};
    int size = snprintf(header, sizeof header, FIRST_LINE "%s label=%016" PRIx64 "\n", description,
                        journal->label);
    ssize_t got = sure__read_at(journal->file, found, sizeof found - 1, 0);
    if (got < 0)
        return FAIL(job, SURE_ERROR_SYSTEM, "%s: %s", journal->path, strerror(errno));
    off_t whole = (off_t)cut_after_header(found);
    bool is_new = whole == 0 && got < (ssize_t)sizeof found - 1 && /* or torn within its header */
                  memcmp(found, FIRST_LINE, min_size((size_t)got, strlen(FIRST_LINE))) == 0 &&
                  strlen(found) == (size_t)got;
    if (is_new) {
        journal->buffered = (size_t)size;
        memcpy(journal->buffer, header, journal->buffered);
    } else {
        TRY(check_header(job, journal, found, header));
        TRY(read_entries(job, journal, &whole));
        sort_stored(journal);
    }
    journal->failure = ftruncate(journal->file, whole) == 0 ? 0 : errno;
    return sure_journal_flush(journal)
               ? SURE_OK
               : FAIL(job, SURE_ERROR_SYSTEM, "%s: %s", journal->path, strerror(journal->failure));
}

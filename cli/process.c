/* Questions are written and answers read in one poll loop, on pipes that do not block, so neither
 * side's buffer can cause a deadlock. */
#include "cli/process.h"

#include "base/clock.h"
#include "cli/child.h"
#include "cli/progress.h"
#include "formats/text.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { QUESTION_SIZE = 64, TICK_MS = 200, TICKS_TO_DRAIN = 5, TICKS_TO_HINT = 50 };

/* A place in a round's calls. */
typedef struct {
    size_t question;
    uint32_t repeat;
} Cursor;

typedef struct {
    Process *process;
    const sure_question *questions;
    size_t count;
    uint32_t *yeses;
    Cursor written, read;
    uint32_t unnoted[2]; /* noes and yeses to the question being read */
    uint64_t owed;       /* answers to the lines that are sent or in `out` */
    char *out;
    size_t sent, size;
} Exchange;

#define GIVE_UP(...) (say(__VA_ARGS__), false)

static bool start(Process *process) {
    struct stat journal;
    if (process->journal && stat(process->journal_path, &journal) == 0)
        process->journal_size = journal.st_size;
    int to[2], from[2];
    if (!open_pipe(to) || !open_pipe(from))
        return GIVE_UP("cannot start the oracle: %s", strerror(errno));
    int failure = start_shell(process->command, NULL, NULL, to[0], from[1], &process->pid);
    (void)close(to[0]);
    (void)close(from[1]);
    process->to = to[1];
    process->from = from[0];
    if (failure != 0)
        return GIVE_UP("cannot start the oracle: %s", strerror(failure));
    (void)fcntl(process->to, F_SETFL, O_NONBLOCK);
    return true;
}

static size_t spell(const sure_question *question, char line[QUESTION_SIZE]) {
    static const struct {
        const char *name;
        int indices;
    } kinds[] = {{"before", 2},  {"left", 3},  {"left-yz", 3},
                 {"left-zx", 3}, {"above", 4}, {"reached", 1}};
    size_t size = strlen(kinds[question->kind].name);
    memcpy(line, kinds[question->kind].name, size);
    for (int i = 0; i < kinds[question->kind].indices; i++) {
        line[size++] = ' ';
        char digits[10];
        int count = 0;
        for (uint32_t rest = question->index[i]; count == 0 || rest > 0; rest /= 10)
            digits[count++] = (char)('0' + rest % 10);
        while (count > 0)
            line[size++] = digits[--count];
    }
    line[size++] = '\n';
    return size;
}

static void fill_output(Exchange *exchange) {
    Cursor *at = &exchange->written;
    while (at->question < exchange->count && exchange->size + QUESTION_SIZE <= PIPE_BUFFER) {
        const sure_question *question = &exchange->questions[at->question];
        char line[QUESTION_SIZE];
        size_t size = spell(question, line);
        for (; at->repeat < question->repeats && exchange->size + size <= PIPE_BUFFER;
             at->repeat++, exchange->owed++) {
            memcpy(exchange->out + exchange->size, line, size);
            exchange->size += size;
        }
        if (at->repeat == question->repeats)
            *at = (Cursor){at->question + 1, 0};
    }
}

static void close_input(Process *process) {
    if (process->to >= 0)
        (void)close(process->to);
    process->to = -1;
}

/* If the oracle has stopped reading, its last answers are still wanted. */
static void send_questions(Exchange *exchange) {
    ssize_t sent = write(exchange->process->to, exchange->out + exchange->sent,
                         exchange->size - exchange->sent);
    if (sent < 0 && errno != EAGAIN && errno != EINTR)
        close_input(exchange->process);
    exchange->sent += sent > 0 ? (size_t)sent : 0;
    if (exchange->sent == exchange->size) {
        exchange->sent = exchange->size = 0;
        fill_output(exchange);
    }
}

static void note_answers(Exchange *exchange) {
    sure_journal_note(exchange->process->journal, exchange->read.question, exchange->unnoted[1],
                      exchange->unnoted[0]);
    exchange->unnoted[0] = exchange->unnoted[1] = 0;
}

static bool take_reply(Exchange *exchange) {
    Process *process = exchange->process;
    Text reply = {process->reply, process->reply_size};
    reply.size -= reply.size > 0 && reply.start[reply.size - 1] == '\r';
    reply = trimmed(reply);
    process->reply_size = 0;
    if (reply.size != 1 || (reply.start[0] != '0' && reply.start[0] != '1'))
        return GIVE_UP("the oracle's answer %" PRIu64 " is \"%s\", not 1 or 0",
                       process->answers + 1, excerpt(reply).text);
    process->out_of_step = exchange->owed == 0;
    if (process->out_of_step)
        return GIVE_UP("the oracle gave more answers than its %" PRIu64 " questions%s",
                       process->answers,
                       process->marks_rounds ? "; a line \"round K\" takes none" : "");
    bool yes = reply.start[0] == '1';
    Cursor *at = &exchange->read;
    exchange->owed--;
    process->answers++;
    exchange->yeses[at->question] += yes;
    exchange->unnoted[yes]++;
    if (++at->repeat == exchange->questions[at->question].repeats) {
        note_answers(exchange);
        *at = (Cursor){at->question + 1, 0};
    }
    return true;
}

static bool report_end(Process *process) {
    close_input(process);
    int status = end_child(process->pid);
    process->pid = -1;
    if (!was_interrupted())
        say("the oracle stopped after %" PRIu64 " answers, with %s", process->answers,
            describe_ending(status).text);
    return false;
}

static bool receive_answers(Exchange *exchange) {
    Process *process = exchange->process;
    char in[PIPE_BUFFER];
    ssize_t got = read(process->from, in, sizeof in);
    if (got <= 0)
        return (got < 0 && errno == EINTR) || report_end(process);
    bool fine = true;
    for (ssize_t i = 0; i < got && fine; i++) {
        if (in[i] != '\n')
            process->reply[process->reply_size++] = in[i];
        if (in[i] == '\n' || process->reply_size == REPLY_SHOWN)
            fine = take_reply(exchange);
    }
    note_answers(exchange);
    return sure_journal_flush(process->journal) && fine;
}

/* Nothing came for a while. A dead oracle's children may be holding its pipe open. */
static bool bear_silence(Process *process, int ticks) {
    if (ticks == TICKS_TO_HINT && process->answers == 0)
        say("note: the oracle has not answered yet; it must flush its output before it waits for "
            "more input");
    if (ticks >= TICKS_TO_DRAIN && (process->to < 0 || has_ended(process->pid)))
        return report_end(process);
    return true;
}

/* After an interrupt no more is sent, and answers on their way get a moment to reach the journal.
 */
static bool run_exchange(Exchange *exchange) {
    Process *process = exchange->process;
    double deadline = 0;
    for (int ticks = 0; exchange->read.question < exchange->count;) {
        if (was_interrupted() && deadline == 0)
            deadline = clock_seconds() + TICKS_TO_DRAIN * TICK_MS / 1000.0;
        if (deadline > 0 && clock_seconds() > deadline)
            return report_end(process);
        bool sending = exchange->size > 0 && deadline == 0;
        struct pollfd pipes[] = {{process->from, POLLIN, 0},
                                 {sending ? process->to : -1, POLLOUT, 0}};
        ticks = poll(pipes, 2, TICK_MS) > 0 ? 0 : ticks + 1;
        if (pipes[1].revents)
            send_questions(exchange);
        if (pipes[0].revents ? !receive_answers(exchange) : !bear_silence(process, ticks))
            return false;
        show_waiting(exchange->read.question, exchange->count);
    }
    return true;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the exchange writes through `yeses` */
bool process_answer(void *context, const sure_question *questions, size_t count, uint32_t *yeses) {

    Process *process = context;
    if (process->pid == 0 && !start(process))
        return false;
    char out[PIPE_BUFFER];
    Exchange exchange = {process, questions, count, yeses, .out = out};
    uint64_t calls = 0;
    for (size_t i = 0; i < count; i++)
        calls += questions[i].repeats;
    if (process->marks_rounds)
        exchange.size = (size_t)snprintf(exchange.out, QUESTION_SIZE, "round %" PRIu64 "\n", calls);
    fill_output(&exchange);
    return run_exchange(&exchange);
}

/* Reads to the end of its output. */
static bool has_more_to_say(const Process *process) {
    while (!was_interrupted()) {
        char c = ' ';
        bool ready = poll(&(struct pollfd){process->from, POLLIN, 0}, 1, TICK_MS) > 0;
        if (ready ? read(process->from, &c, 1) != 1 : has_ended(process->pid))
            break;
        if (c > ' ')
            return true;
    }
    return false;
}

Exit process_finish(Process *process, bool done) {
    if (process->pid <= 0)
        return EXIT_DONE;
    close_input(process);
    bool surplus = done && has_more_to_say(process);
    (void)close(process->from);
    int status = 0;
    if (!done || surplus || was_interrupted() || waitpid(process->pid, &status, 0) < 0)
        (void)end_child(process->pid);
    process->out_of_step |= surplus;
    if (surplus)
        return COMPLAIN(EXIT_ORACLE,
                        "the oracle wrote more than the answers to its %" PRIu64 " questions",
                        process->answers);
    if (status != 0)
        say("note: after its last answer the oracle ended with %s", describe_ending(status).text);
    return EXIT_DONE;
}

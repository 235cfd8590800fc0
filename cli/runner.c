/* The lines reach the shell as its arguments, so nothing in them is ever run. A command that does
 * not name its arguments gets them appended. What it prints goes to standard error. */
#include "cli/runner.h"

#include "cli/child.h"
#include "cli/progress.h"

#if HAS_PROCESSES
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* As in git bisect run: this exit status skips a line, and any greater is no verdict. */
enum { CANNOT_TEST = 125 };

typedef struct {
    const Runner *runner;
    const char *script;
    const sure_question *questions;
    uint32_t *yeses;
    int nothing; /* /dev/null */
    size_t running;
    struct {
        pid_t pid;
        size_t question;
    } calls[MOST_JOBS];
    bool failed;
} RunningCalls;

/* What follows a dollar: 1, 2, @ or *, bare or as in ${1} and ${#1}. */
static bool is_argument(const char *name) {
    if (name[0] == '{')
        name += name[1] == '#' ? 2 : 1;
    return name[0] != '\0' && strchr("12@*", name[0]);
}

typedef enum { NAMES_ARGUMENTS, TAKES_MORE_WORDS, TAKES_NONE } CommandForm;

/* Words after an empty command, an operator or a line end would be run as a command of their own,
 * and after a comment they would be lost. */
static CommandForm form_of(const char *command, size_t size) {
    bool single = false, twofold = false, comment = false;
    for (const char *c = command; c < command + size; c++) {
        if (comment)
            comment = *c != '\n';
        else if (*c == '\\' && !single)
            c++;
        else if (*c == '\'' && !twofold)
            single = !single;
        else if (*c == '"' && !single)
            twofold = !twofold;
        else if (*c == '$' && !single && is_argument(c + 1))
            return NAMES_ARGUMENTS;
        else if (*c == '#' && !single && !twofold)
            comment = c == command || strchr(" \t\n;&|(", c[-1]);
    }
    return size == 0 || comment || strchr(";&|(<>{!", command[size - 1]) ? TAKES_NONE
                                                                         : TAKES_MORE_WORDS;
}

static size_t size_without_blanks(const char *command) {
    size_t size = strlen(command);
    while (size > 0 && strchr(" \t\r\n", command[size - 1]))
        size--;
    return size;
}

Exit runner_check(const char *option, const char *command) {
    if (form_of(command, size_without_blanks(command)) == TAKES_NONE)
        return COMPLAIN(EXIT_USAGE,
                        "%s must name its lines as \"$1\" and \"$2\", or end in a command that "
                        "they can be added to",
                        option);
    return EXIT_DONE;
}

static void start_call(RunningCalls *batch, size_t q) {
    const sure_question *question = &batch->questions[q];
    char *const *lines = batch->runner->lines;
    int failure = start_shell(batch->script, lines[question->index[0]],
                              question->kind == SURE_BEFORE ? lines[question->index[1]] : NULL,
                              batch->nothing, STDERR_FILENO, &batch->calls[batch->running].pid);
    if (failure != 0) {
        say("cannot run the command on line %zu: %s", (size_t)question->index[0] + 1,
            strerror(failure));
        batch->failed = true;
        return;
    }
    batch->calls[batch->running++].question = q;
}

static void take_verdict(RunningCalls *batch, size_t q, int status) {
    const sure_question *question = &batch->questions[q];
    bool compares = question->kind == SURE_BEFORE;
    if (WIFEXITED(status) && WEXITSTATUS(status) < (compares ? 2 : CANNOT_TEST)) {
        bool yes = (WEXITSTATUS(status) == 0) == compares;
        batch->yeses[q] += yes && batch->yeses[q] != SURE_SKIP;
        sure_journal_note(batch->runner->journal, q, yes, !yes);
        batch->failed |= !sure_journal_flush(batch->runner->journal);
        return;
    }
    if (!compares && WIFEXITED(status) && WEXITSTATUS(status) == CANNOT_TEST) {
        batch->yeses[q] = SURE_SKIP;
        return;
    }
    if (!batch->failed && !was_interrupted())
        say("the command ended with %s on \"%s\"; %s", describe_ending(status).text,
            excerpt(text_of(batch->runner->lines[question->index[0]])).text,
            compares ? "it must give 0 for yes or 1 for no"
                     : "it must give 0 to pass, 1 to 124 to fail or 125 to skip");
    batch->failed = true;
}

/* A call that an interrupt may have cut short gives no verdict. */
static void finish_call(RunningCalls *batch) {
    int status = 0;
    pid_t pid = was_interrupted() ? batch->calls[0].pid : wait(&status);
    if (pid < 0 && errno != EINTR) {
        say("cannot wait for the command: %s", strerror(errno));
        batch->failed = true;
        batch->running = 0;
    }
    for (size_t i = 0; i < batch->running; i++) {
        if (batch->calls[i].pid != pid)
            continue;
        if (was_interrupted())
            (void)end_child(pid);
        else
            take_verdict(batch, batch->calls[i].question, status);
        batch->calls[i] = batch->calls[--batch->running];
        break;
    }
    batch->failed |= was_interrupted();
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the batch writes through `yeses` */
bool runner_answer(void *context, const sure_question *questions, size_t count, uint32_t *yeses) {
    const Runner *runner = context;
    size_t used = size_without_blanks(runner->command), size = used + sizeof " \"$@\"";
    char *script = malloc(size);
    RunningCalls batch = {runner, script, questions, yeses,
                          .nothing = open("/dev/null", O_RDONLY | O_CLOEXEC)};
    batch.failed = !script || batch.nothing < 0;
    if (batch.failed)
        say("cannot run the command: %s", strerror(errno));
    else
        (void)snprintf(script, size, "%.*s%s", (int)used, runner->command,
                       form_of(runner->command, used) == NAMES_ARGUMENTS ? "" : " \"$@\"");
    for (size_t q = 0; q < count && !batch.failed; q++) {
        for (uint32_t repeat = 0; repeat < questions[q].repeats && !batch.failed; repeat++) {
            start_call(&batch, q);
            while (batch.running == runner->jobs)
                finish_call(&batch);
            show_waiting(q, count);
        }
    }
    while (batch.running > 0)
        finish_call(&batch);
    (void)close(batch.nothing);
    free(script);
    return !batch.failed;
}
#endif

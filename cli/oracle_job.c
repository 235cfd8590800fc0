/* Before and after the library call. */
#include "cli/oracle_job.h"

#include "cli/child.h"

#if HAS_PROCESSES
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_same_file(const char *a, const char *b) {
    struct stat first, second;
    return a && b && stat(a, &first) == 0 && stat(b, &second) == 0 &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

/* Tells what has become of the answers of a job that failed. */
static void settle_journal(const OracleJob *job, sure_status status) {
    const char *path = job->process.journal_path;
    const Process *process = &job->process;
    if (process->dialogue.out_of_step && process->journal_size > 0 &&
        truncate(path, process->journal_size) == 0)
        say("note: this oracle's answers may be out of step with the questions, so they are not "
            "kept in %s",
            path);
    else if (process->dialogue.out_of_step)
        say("note: %s may hold answers that are out of step with their questions; delete it", path);
    else if (status == SURE_ERROR_LIMIT)
        say("note: the answers so far are in %s; raise --max-calls to resume", path);
    else if (status == SURE_ERROR_ORACLE || status == SURE_ERROR_CANCELLED)
        say("note: the answers so far are in %s; give it again to resume", path);
}

Exit begin_oracle_job(const Option *given, const Settings *settings, Text label, OracleJob *job) {
    const char *path = given[JOURNAL].value;
    sure_journal **journal = &job->options.journal;
    *job = (OracleJob){.options = settings->options};
    job->options.error = &job->error;
    if (given[ORACLE_ROUNDS].value && !given[ORACLE].value)
        return COMPLAIN(EXIT_USAGE, "--oracle-rounds needs --oracle");
    if (path)
        OR_EXIT(check_status(
            sure_journal_open(path, label.start, label.size, &job->options, journal), &job->error));
    if (is_same_file(path, settings->output)) {
        sure_journal_close(*journal);
        return COMPLAIN(EXIT_USAGE, "the output would replace the journal; give it another name");
    }
    job->process = (Process){given[ORACLE].value, path,
                             .dialogue = {given[ORACLE_ROUNDS].value != NULL, .journal = *journal}};
    catch_signals();
    return EXIT_DONE;
}

Exit end_oracle_job(OracleJob *job, sure_status status) {
    Exit exit = process_finish(&job->process, status == SURE_OK);
    if (status != SURE_OK)
        exit = COMPLAIN(exit_for(status), "%s",
                        was_interrupted() ? "interrupted" : job->error.message);
    if (status == SURE_ERROR_NOISE && job->options.false_no_rate >= 0 &&
        !strstr(job->error.message, "itself"))
        say("note: if some questions are harder than --error-rate says, leave it out%s",
            job->options.journal ? "; the journal's answers will be used" : "");
    if (job->options.journal)
        settle_journal(job, status);
    sure_journal_close(job->options.journal);
    release_signals();
    return exit;
}
#endif

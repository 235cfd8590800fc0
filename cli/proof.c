#include "cli/proof.h"

#include "cli/output.h"
#include "formats/write/write.h"

static void put_note(FILE *out, const char *name, const char *text) {
    (void)out;
    say("note: %s: %s", name, text);
}

Exit conclude_proof(const Settings *settings, const char *format, const sure_stats *stats,
                    bool is_search, const char *partial) {
    bool is_shown = strcmp(format, "summary") == 0 && !settings->output;
    bool has_rate = stats->false_yes_rate >= 0 && stats->false_no_rate >= 0;
    if (!is_shown && (stats->proof != SURE_PROVED || !has_rate))
        summarize_proof(NULL, put_note, stats, is_search, partial);
    return stats->proof == SURE_PROVED ? EXIT_DONE : EXIT_UNPROVED;
}

/* It goes to standard output, so that a result of an earlier run is not replaced. */
static Exit print_estimate(const Settings *settings, const sure_estimate *estimate) {
    write_estimate(stdout, estimate, strcmp(settings->format, "json") == 0);
    return output_text("");
}

Exit estimate_job(const Settings *settings, sure_task task, size_t count, int dim) {
    sure_error error;
    sure_estimate estimate;
    sure_options options = settings->options;
    options.error = &error;
    OR_EXIT(check_status(sure_estimate_cost(task, count, dim, &options, &estimate), &error));
    if (task == SURE_TASK_HULL)
        say("note: the cost depends on the hull: least with few vertices, most if all points are");
    if (options.false_yes_rate < 0 || options.false_no_rate < 0)
        say("note: the cost depends on the unknown rate: this is for %s",
            task == SURE_TASK_SEARCH ? "steps from 1 down to 0.1 in the chance of a yes"
                                     : "rates from 0 to 0.2, and no close calls");
    return print_estimate(settings, &estimate);
}

Exit estimate_from_run(const Settings *settings, const sure_stats *stats) {
    double calls = (double)stats->calls, rounds = (double)stats->rounds;
    return print_estimate(settings, &(sure_estimate){{calls, calls}, {rounds, rounds}});
}

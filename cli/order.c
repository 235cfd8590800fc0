/* surehull sort, max and search */
#include "cli/input.h"
#include "cli/oracle_job.h"
#include "cli/output.h"
#include "cli/proof.h"
#include "cli/runner.h"
#include "formats/read/lines.h"
#include "formats/write/write.h"

#include <string.h>

#define ORDER_HELP                                                                                 \
    "  --jobs N            run so many at a time (default 1)\n"                                    \
    "CMD gets its lines as $1 (and $2), or after its own words if it names neither.\n" ORACLE_HELP \
    "Noise:\n"                                                                                     \
    "  --error-rate P      a bound on the chance of a wrong answer; A,B: on a false yes and a\n"   \
    "                      false no; or auto (the default): none\n" PROOF_HELP                     \
    "  --seed S            equal seeds ask equal questions (default 0)\n"                          \
    "Output:\n"                                                                                    \
    "  -o, --output OUT    write to OUT\n"                                                         \
    "  --format F          lines (the default with a file), indices, summary or json\n"            \
    "\nExamples:\n"

#define COMPARE_HELP                                                                               \
    "A command for each call:\n"                                                                   \
    "  --compare CMD       exit status 0 if its first line is less than its second, else "         \
    "1\n" ORDER_HELP

const char SORT_HELP[] =
    "The lines of FILE in order, by comparisons that may be wrong. Equal ones keep their order.\n"
    "\n"
    "Usage: surehull sort [FILE] --compare CMD [OPTION...]\n"
    "       surehull sort --count N --oracle CMD [OPTION...]\n\n" COMPARE_HELP
    "  surehull sort sizes.txt --compare '[ \"$1\" -lt \"$2\" ]' --error-rate 0.01 --jobs 4\n"
    "  surehull sort sizes.txt --compare '[ ${#1} -lt ${#2} ]' --error-rate 0 --format indices\n";

const char MAX_HELP[] =
    "The greatest line of FILE, by comparisons that may be wrong. Of equal ones, the first.\n"
    "\n"
    "Usage: surehull max [FILE] --compare CMD [OPTION...]\n"
    "       surehull max --count N --oracle CMD [OPTION...]\n\n" COMPARE_HELP
    "  surehull max sizes.txt --compare '[ \"$1\" -lt \"$2\" ]' --error-rate 0.1 --journal "
    "max.log\n"
    "  surehull max sizes.txt --compare '[ \"$1\" -lt \"$2\" ]' --format summary\n";

const char SEARCH_HELP[] =
    "The first line of FILE from which on a test fails, though the test may be wrong.\n"
    "If none does, no line is printed; as an index, that is the number of lines. If lines before\n"
    "it never fail, --error-rate 0,auto saves calls.\n"
    "\n"
    "Usage: surehull search [FILE] --test CMD [OPTION...]\n"
    "       surehull search --count N --oracle CMD [OPTION...]\n"
    "\n"
    "A command for each call:\n"
    "  --test CMD          exit status 0 if its line passes, 1 to 124 if it fails, 125 to skip "
    "it\n" ORDER_HELP
    "  surehull search sizes.txt --test '[ \"$1\" -lt 100 ]' --error-rate 0.2\n"
    "  surehull search sizes.txt --test 'test 100 -gt' --error-rate 0,auto --max-calls 500\n";

enum { COMMAND = ORACLE_OPTIONS, JOBS, OPTIONS };
enum { LINES, INDICES, SUMMARY, JSON };

static const char *const ORDER_FORMATS[] = {"lines", "indices", "summary", "json", NULL};

typedef sure_status OrderFunction(sure_oracle *oracle, void *context, size_t count,
                                  const sure_options *options, sure_indices **result);

typedef struct {
    sure_task task;
    Option given[OPTIONS];
    Settings settings;
    Reader reader;
    LineList lines;
    uint64_t count, jobs;
    int format;
} OrderRequest;

static Exit plan(OrderRequest *request, int files) {
    const Option *given = request->given;
    const char *command = given[COMMAND].name;
    OR_EXIT(read_settings(given, true, &request->settings));
    OR_EXIT(option_whole(&given[COUNT], 0, MAX_POINTS, &request->count));
    OR_EXIT(option_whole(&given[JOBS], 1, MOST_JOBS, &request->jobs));
    request->format = strcmp(request->settings.format, "json") == 0 ? JSON
                      : given[COUNT].value                          ? INDICES
                                                                    : LINES;
    OR_EXIT(option_choice(&given[FORMAT], ORDER_FORMATS, &request->format));
    request->settings.options.parallel_calls = (uint32_t)request->jobs;
    int oracles = (given[ORACLE].value != NULL) + (given[COMMAND].value != NULL);
    if (oracles > 1 || (oracles == 0 && !request->settings.estimates))
        return COMPLAIN(EXIT_USAGE, "give either %s CMD or --oracle CMD", command);
    if (given[COUNT].value && (files > 0 || given[COMMAND].value || request->format == LINES))
        return COMPLAIN(
            EXIT_USAGE,
            "--count stands in for a file, so there are no lines to print or to give to %s",
            command);
    if (given[COMMAND].value)
        OR_EXIT(runner_check(command, given[COMMAND].value));
    if (given[JOBS].value && given[ORACLE].value && request->task != SURE_TASK_SEARCH)
        return COMPLAIN(EXIT_USAGE,
                        "--jobs is for %s; an oracle can answer side by side with --oracle-rounds",
                        command);
    if (request->settings.options.algorithm != SURE_ALGORITHM_SIFT)
        return COMPLAIN(EXIT_USAGE, "this command has only the algorithm sift");
    return files > 1 ? COMPLAIN(EXIT_USAGE, "give one file, not %d", files) : EXIT_DONE;
}

static Exit ask_oracle(OrderRequest *request, sure_indices **result) {
    OrderFunction *task = request->task == SURE_TASK_SORT  ? sure_sort
                          : request->task == SURE_TASK_MAX ? sure_max
                                                           : sure_search;
    OracleJob job;
    OR_EXIT(begin_oracle_job(request->given, &request->settings, request->lines.all, &job));
    Runner runner = {request->given[COMMAND].value, request->lines.items, (size_t)request->jobs,
                     job.options.journal};
    sure_status status =
        runner.command
            ? task(runner_answer, &runner, (size_t)request->count, &job.options, result)
            : task(process_answer, &job.process, (size_t)request->count, &job.options, result);
    return end_oracle_job(&job, status);
}

static void write_result(FILE *out, int format, const OrderModel *model) {
    const size_t *items = sure_indices_items(model->found);
    if (format == JSON || format == SUMMARY) {
        (format == JSON ? write_order_json : write_order_summary)(out, model);
        return;
    }
    for (size_t i = 0; i < sure_indices_count(model->found); i++) {
        if (format == INDICES)
            fprintf(out, "%zu\n", items[i]);
        else if (items[i] < model->count)
            fprintf(out, "%s\n", model->lines[items[i]]);
        else if (sure_indices_stats(model->found)->proof == SURE_PROVED)
            say("note: no line fails the test");
    }
}

static bool journal_counts(const char *path, size_t count) {
    char head[256] = "", word[32];
    FILE *file = path ? fopen(path, "rb") : NULL;
    if (!file)
        return false;
    head[fread(head, 1, sizeof head - 1, file)] = '\0';
    (void)fclose(file);
    (void)snprintf(word, sizeof word, " count=%zu ", count);
    return strstr(head, word) != NULL;
}

/* A blank line at the end would fail most tests, and pass for the culprit. A journal that has been
 * begun with such lines keeps them. */
static void drop_blank_end(LineList *lines, const char *journal) {
    if (lines->count == 0 || trimmed(text_of(lines->items[lines->count - 1])).size > 0 ||
        journal_counts(journal, lines->count))
        return;
    while (lines->count > 0 && trimmed(text_of(lines->items[lines->count - 1])).size == 0)
        lines->all.size -= strlen(lines->items[--lines->count]) + 1;
}

static Exit run(OrderRequest *request, int argc, char **argv, sure_indices **result) {
    int files;
    OR_EXIT(parse_arguments(argc, argv, request->given, OPTIONS, &files));
    OR_EXIT(plan(request, files));
    if (!request->given[COUNT].value) {
        request->reader.threads = request->settings.options.threads;
        sure_status status = read_lines(&request->reader, files ? argv[0] : "-", &request->lines);
        OR_EXIT(report_file(&request->reader, status));
        if (request->task == SURE_TASK_SEARCH)
            drop_blank_end(&request->lines, request->given[JOURNAL].value);
        request->count = request->lines.count;
    }
    const Settings *settings = &request->settings;
    if (settings->estimates)
        return estimate_job(settings, request->task, (size_t)request->count, 0);
    OR_EXIT(output_check(settings->output));
    OR_EXIT(ask_oracle(request, result));
    OrderModel model = {request->task, *result, (size_t)request->count, request->lines.items};
    Output output;
    OR_EXIT(output_open(&output, settings->output));
    write_result(output.file, request->format, &model);
    OR_EXIT(output_close(&output));
    return conclude_proof(settings, ORDER_FORMATS[request->format], sure_indices_stats(*result),
                          request->task == SURE_TASK_SEARCH, describe_order(&model).text);
}

static Exit order_command(sure_task task, const char *command, int argc, char **argv) {
    OrderRequest request = {
        task,
        {ORACLE_OPTION_NAMES, [COMMAND] = {.name = command}, [JOBS] = {.name = "--jobs"}},
        .jobs = 1};
    sure_indices *result = NULL;
    Exit exit = run(&request, argc, argv, &result);
    sure_indices_free(result);
    sure__pool_clear(&request.reader.pool);
    return exit;
}

Exit sort_command(int argc, char **argv) {
    return order_command(SURE_TASK_SORT, "--compare", argc, argv);
}

Exit max_command(int argc, char **argv) {
    return order_command(SURE_TASK_MAX, "--compare", argc, argv);
}

Exit search_command(int argc, char **argv) {
    return order_command(SURE_TASK_SEARCH, "--test", argc, argv);
}

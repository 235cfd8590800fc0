/* surehull classify */
#include "base/job.h"
#include "cli/input.h"
#include "cli/output.h"
#include "cli/progress.h"

const char CLASSIFY_HELP[] =
    "For each point of QUERIES a line: inside, on or outside, against the hull of POINTS. It is "
    "exact.\n"
    "A flat hull has no inside, and a point with a NaN is outside.\n"
    "\n"
    "Usage: surehull classify POINTS... QUERIES [OPTION...]\n"
    "\n" INPUT_HELP
    "Output:\n"
    "  -o, --output OUT    write to OUT\n"
    "Running:\n"
    "  --threads T         default 0: one for each core\n"
    "\n"
    "Examples:\n"
    "  surehull generate ball 5 | surehull classify scan.ply -\n";

enum { OUT, THREAD_COUNT, INPUT, OPTIONS = INPUT + INPUT_OPTIONS };

typedef struct {
    Settings settings;
    Reader points, queries;
    sure_hull *hull;
} ClassifyRequest;

static Exit run(ClassifyRequest *request, int files, char **paths) {
    static const char *const names[] = {"inside\n", "on\n", "outside\n"};
    request->queries = request->points;
    OR_EXIT(read_files(&request->points, &request->settings, files - 1, paths));
    request->queries.dim = request->points.ambient;
    OR_EXIT(read_files(&request->queries, &request->settings, 1, paths + files - 1));
    request->points.dim = request->queries.ambient;
    sure_array points = points_of(&request->points), queries = points_of(&request->queries);
    int8_t *places;
    OR_EXIT(check_status(ALLOCATE(&request->queries.pool, &places, queries.count), NULL));
    sure_error error;
    sure_options options = request->settings.options;
    options.error = &error;
    sure_status status = sure_hull_from_array(&points, &options, &request->hull);
    if (status == SURE_OK)
        status = sure_hull_classify(request->hull, &queries, &options, places);
    OR_EXIT(check_status(status, &error));
    note_skipped(sure_hull_skipped_count(request->hull));
    Output output;
    OR_EXIT(output_open(&output, request->settings.output));
    for (size_t i = 0; i < queries.count; i++)
        fputs(names[places[i] - SURE_INSIDE], output.file);
    return output_close(&output);
}

Exit classify_command(int argc, char **argv) {
    Option given[OPTIONS] = {[OUT] = {.name = "--output", .alias = "-o"},
                             [THREAD_COUNT] = {.name = "--threads"},
                             INPUT_OPTION_NAMES(INPUT)};
    ClassifyRequest request = {.settings.options = sure_default_options()};
    int files;
    uint64_t threads = 0;
    OR_EXIT(parse_arguments(argc, argv, given, OPTIONS, &files));
    OR_EXIT(check_two_inputs("classify POINTS QUERIES", files, argv));
    OR_EXIT(plan_input(given + INPUT, &request.points));
    OR_EXIT(option_whole(&given[THREAD_COUNT], 0, MOST_THREADS, &threads));
    request.settings.output = given[OUT].value;
    request.settings.options.threads = (int)threads;
    request.settings.options.progress = show_progress;
    request.settings.options.skip_nan = true;
    OR_EXIT(plan_facet_limit(given + INPUT, &request.settings.options));
    Exit exit = run(&request, files, argv);
    sure_hull_free(request.hull);
    sure__pool_clear(&request.points.pool);
    sure__pool_clear(&request.queries.pool);
    return exit;
}

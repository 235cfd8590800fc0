/* surehull hull */
#include "cli/consult.h"
#include "cli/input.h"
#include "cli/output.h"
#include "cli/result.h"
#include "cli/simd.h"

const char HULL_HELP[] =
    "The convex hull of the points in all FILEs; - or no FILE reads standard input.\n"
    "\n"
    "Usage: surehull hull [FILE...] [OPTION...]\n"
    "       surehull hull --oracle CMD --count N --dim 2|3 --error-rate P [OPTION...]\n"
    "\n" READS_HELP "\n" INPUT_HELP RESULT_HELP SHARED_HELP
    "  --simd S            auto (the default), portable, avx2, avx512 or neon\n" ORACLE_HELP
    "\n"
    "Examples:\n"
    "  surehull hull scan.ply -o hull.off\n"
    "  surehull hull scan.ply -o hull.html\n"
    "  surehull hull places.csv --columns lon,lat --format vertices\n"
    "  surehull generate cube 1e5 | surehull hull --noise 0.2 --delta 1e-9 --format json\n";

enum { SIMD = ORACLE_OPTIONS, FACES, INPUT, OPTIONS = INPUT + INPUT_OPTIONS };

typedef struct {
    Settings settings;
    Reader reader;
    Delivery delivery;
} Request;

static Exit plan_run(const Option *given, Request *request) {
    OR_EXIT(read_settings(given, given[ORACLE].value != NULL, &request->settings));
    OR_EXIT(option_simd(&given[SIMD], &request->settings.options.simd));
    request->settings.options.skip_nan = true;
    return plan_delivery(given, &given[FACES], &request->settings, &request->delivery);
}

static Exit make_hull(const Request *request, sure_hull **hull) {
    sure_array array = points_of(&request->reader);
    sure_error error;
    sure_options options = request->settings.options;
    options.error = &error;
    sure_status status = request->settings.noisy
                             ? sure_hull_from_noisy_points(array.data, array.count, array.dim,
                                                           request->settings.noise, &options, hull)
                             : sure_hull_from_array(&array, &options, hull);
    if (status != SURE_OK)
        return COMPLAIN(exit_for(status), "%s", error.message);
    note_skipped(sure_hull_skipped_count(*hull));
    return EXIT_DONE;
}

static Exit consult(const Option *given, const Request *request, int files, sure_hull **hull) {
    uint64_t count = 0;
    OR_EXIT(option_whole(&given[COUNT], 0, MAX_POINTS, &count));
    if (files > 0 || given[INPUT + COLUMNS].value)
        return COMPLAIN(EXIT_USAGE,
                        "with --oracle only the oracle knows the points, so no file is read");
    if (!given[COUNT].value || !given[INPUT + DIM].value)
        return COMPLAIN(EXIT_USAGE, "--oracle needs --count N and --dim 2|3");
    if (request->delivery.format->needs_coordinates)
        return COMPLAIN(
            EXIT_USAGE,
            "an oracle's hull has no coordinates; give --format summary, vertices, facets or json");
    Consultation consultation;
    OR_EXIT(begin_consulting(given, &request->settings, text_of(""), &consultation));
    return end_consulting(
        &consultation, sure_hull_from_oracle(process_answer, &consultation.process, (size_t)count,
                                             request->reader.dim, &consultation.options, hull));
}

static Exit run(const Option *given, Request *request, int files, char **paths, sure_hull **hull) {
    for (int i = ORACLE_ROUNDS; i <= JOURNAL && !given[ORACLE].value; i++)
        if (given[i].value)
            return COMPLAIN(EXIT_USAGE, "%s needs --oracle", given[i].name);
    OR_EXIT(output_check(request->settings.output));
    if (!given[ORACLE].value)
        OR_EXIT(read_files(&request->reader, &request->settings, files, paths));
    OR_EXIT(given[ORACLE].value ? consult(given, request, files, hull) : make_hull(request, hull));
    note_assumption(&request->settings, sure_hull_stats(*hull));
    Model model = hull_model(*hull, points_of(&request->reader));
    return deliver(&request->delivery, &model, files, paths);
}

Exit hull_command(int argc, char **argv) {
    Option given[OPTIONS] = {
        ORACLE_OPTION_NAMES, [SIMD] = {.name = "--simd"}, [FACES] = {.name = "--faces"},
        INPUT_OPTION_NAMES(INPUT)};
    Request request = {0};
    int files;
    OR_EXIT(parse_arguments(argc, argv, given, OPTIONS, &files));
    OR_EXIT(plan_input(given + INPUT, &request.reader));
    OR_EXIT(plan_run(given, &request));
    sure_hull *hull = NULL;
    Exit exit = run(given, &request, files, argv, &hull);
    sure_hull_free(hull);
    pool_clear(&request.reader.pool);
    return exit;
}

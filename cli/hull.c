/* surehull hull */
#include "cli/hull.h"

#include "api/any_oracle.h"
#include "cli/output.h"
#include "cli/proof.h"
#include "cli/simd.h"

const char HULL_HELP[] =
    "The convex hull of the points in all FILEs; - or no FILE reads standard input.\n"
    "\n"
    "Usage: surehull hull [FILE...] [OPTION...]\n"
    "       surehull hull --oracle CMD --count N --dim D [OPTION...]\n"
    "\n" READS_HELP "\n" INPUT_HELP
    "Shape (default: the exact hull):\n"
    "  --tolerance D       drop vertices and join faces while every point stays within D;\n"
    "                      auto: within the rounding of the coordinates\n"
    "  --max-vertices N    at most N vertices, as near to all points as can be found\n"
    "  --geographic        longitude and latitude on the globe, joined by great "
    "circles\n"
    "  --vertices-only     above 3D, no facets: the vertices by linear programs\n" RESULT_HELP
        SHARED_HELP
    "  --simd S            auto (the default), portable, avx2, avx512 or neon\n" ORACLE_HELP
    "\n"
    "Examples:\n"
    "  surehull hull scan.ply -o hull.off\n"
    "  surehull hull scan.ply -o hull.html\n"
    "  surehull hull scan.ply --max-vertices 64 -o collider.obj\n"
    "  surehull hull places.csv --columns lon,lat --geographic -o range.geojson\n"
    "  surehull generate cube 1e5 | surehull hull --noise 0.2 --delta 1e-9 --format json\n";

bool has_own_oracle(const Option *given) {
    return given[ORACLE].value || (given[ESTIMATE].value && given[COUNT].value);
}

static Exit plan_oracle(HullRequest *request) {
    const Option *given = request->given;
    for (int i = ORACLE_ROUNDS; i <= JOURNAL && !has_own_oracle(given); i++)
        if (given[i].value)
            return COMPLAIN(EXIT_USAGE, "%s needs --oracle", given[i].name);
    if (!has_own_oracle(given))
        return EXIT_DONE;
    uint64_t count = 0;
    OR_EXIT(option_whole(&given[COUNT], 0, MAX_POINTS, &count));
    request->count = (size_t)count;
    if (request->files > 0 || given[HULL_INPUT + COLUMNS].value)
        return COMPLAIN(EXIT_USAGE,
                        "with --oracle only the oracle knows the points, so no file is read");
    if (!given[COUNT].value || !given[HULL_INPUT + DIM].value)
        return COMPLAIN(EXIT_USAGE, "--oracle needs --count N and --dim D");
    if (request->delivery.format->needs_coordinates)
        return COMPLAIN(
            EXIT_USAGE,
            "an oracle's hull has no coordinates; give --format summary, vertices, facets or json");
    return EXIT_DONE;
}

static Exit plan_shape(HullRequest *request) {
    const Option *given = request->given;
    sure_options *options = &request->settings.options;
    uint64_t most = 0;
    OR_EXIT(option_tolerance(&given[TOLERANCE], &options->tolerance));
    OR_EXIT(option_whole(&given[MAX_VERTICES], 1, UINT32_MAX, &most));
    options->max_vertices = (uint32_t)most;
    options->geographic = given[GEOGRAPHIC].value != NULL;
    options->vertices_only = given[VERTICES_ONLY].value != NULL;
    OR_EXIT(plan_facet_limit(given + HULL_INPUT, options));
    if (request->reader.dim > 3)
        OR_EXIT(check_any_dimension(&request->delivery));
    for (int i = TOLERANCE; i <= VERTICES_ONLY && has_own_oracle(given); i++)
        if (given[i].value)
            return COMPLAIN(EXIT_USAGE, "%s needs coordinates, which an oracle does not give",
                            given[i].name);
    if (!options->geographic)
        return EXIT_DONE;
    if (given[TOLERANCE].value || given[MAX_VERTICES].value || given[NOISE].value)
        return COMPLAIN(
            EXIT_USAGE,
            "--geographic is exact, so it takes no --tolerance, --max-vertices or --noise");
    if (request->reader.dim > 2)
        return COMPLAIN(EXIT_USAGE, "--geographic takes two coordinates: longitude and latitude");
    if (request->delivery.format->is_mesh)
        return COMPLAIN(
            EXIT_USAGE,
            "a mesh has no great circles; with --geographic, write geojson, wkt, csv or svg");
    request->reader.dim = 2;
    return EXIT_DONE;
}

Exit plan_hull(HullRequest *request) {
    const Option *given = request->given;
    Settings *settings = &request->settings;
    OR_EXIT(plan_input(given + HULL_INPUT, &request->reader));
    OR_EXIT(read_settings(given, has_own_oracle(given), settings));
    OR_EXIT(option_simd(&given[SIMD], &settings->options.simd));
    OR_EXIT(plan_delivery(given, &given[FACES], settings, &request->delivery));
    OR_EXIT(plan_shape(request));
    settings->options.skip_nan = true;
    request->stream =
        (Stream){settings->options,
                 .sample.most = request->delivery.format->shows_points ? POINTS_SHOWN : 0};
    return plan_oracle(request);
}

Exit deliver_hull(const HullRequest *request) {
    const Settings *settings = &request->settings;
    if (settings->estimates)
        return request->hull
                   ? estimate_from_run(settings, sure_hull_stats(request->hull))
                   : estimate_job(settings, SURE_TASK_HULL, request->count, request->reader.dim);
    note_skipped(sure_hull_skipped_count(request->hull));
    bool has_all = request->shown.count == sure_hull_point_count(request->hull);
    note_hints(&request->reader, request->hull, has_all ? &request->shown : NULL);
    Model model = hull_model(request->hull, request->shown);
    model.origin = &request->reader.origin;
    OR_EXIT(deliver(&request->delivery, &model, request->files, request->paths));
    return conclude_proof(settings, settings->format, model.stats, false,
                          describe_candidates(request->hull).text);
}

void end_hull(HullRequest *request) {
    sure_hull_free(request->hull);
    stream_end(&request->stream);
    sure__pool_clear(&request->reader.pool);
}

/* For a format that has just the vertices, linear programs are the quicker way from some dimension
 * on, and the only one where the facets are too many. */
static sure_status hull_exactly(HullRequest *request, sure_options options) {
    enum { LEAST_FOR_PROGRAMS = 7 };
    Writer *write = request->delivery.format->write;
    bool needs_facets = (write != write_vertices && write != write_csv) || options.tolerance != 0;
    options.vertices_only |= !needs_facets && request->shown.dim >= LEAST_FOR_PROGRAMS;
    sure_status status = sure_hull_from_array(&request->shown, &options, &request->hull);
    if (status != SURE_ERROR_FACETS || needs_facets)
        return status;
    options.vertices_only = true;
    return sure_hull_from_array(&request->shown, &options, &request->hull);
}

static Exit hull_files(HullRequest *request) {
    const Settings *settings = &request->settings;
    Reader *reader = &request->reader;
    Stream *stream = &request->stream;
    if (!settings->noisy && !settings->options.geographic && reader->dim <= 3)
        stream_attach(stream, reader);
    OR_EXIT(read_files(reader, settings, request->files, request->paths));
    if (reader->handed_on > 0) {
        OR_EXIT(check_status(stream_drain(stream, reader), NULL));
        settle_tolerance(reader, &stream->options);
        return check_status(stream_hull(stream, stream->dim, &request->hull, &request->shown),
                            NULL);
    }
    const sure_array *points = &request->shown;
    request->shown = points_of(reader);
    sure_error error;
    sure_options options = settings->options;
    options.error = &error;
    settle_tolerance(reader, &options);
    sure_status status = settings->noisy ? sure_hull_from_noisy_array(points, settings->noise,
                                                                      &options, &request->hull)
                                         : hull_exactly(request, options);
    return check_status(status, &error);
}

static Exit ask_oracle(HullRequest *request) {
    OracleJob job;
    OR_EXIT(begin_oracle_job(request->given, &request->settings, text_of(""), &job));
    sure_status status =
        sure__hull_from_any_oracle(process_answer, &job.process, request->count,
                                   request->reader.dim, &job.options, &request->hull);
    return end_oracle_job(&job, status);
}

static Exit run(HullRequest *request) {
    OR_EXIT(plan_hull(request));
    OR_EXIT(output_check(request->settings.output));
    if (!has_own_oracle(request->given))
        OR_EXIT(hull_files(request));
    else if (!request->settings.estimates)
        OR_EXIT(ask_oracle(request));
    return deliver_hull(request);
}

Exit hull_command(int argc, char **argv) {
    Option given[HULL_OPTIONS] = {HULL_OPTION_NAMES};
    HullRequest request = {given, .paths = argv};
    OR_EXIT(parse_arguments(argc, argv, given, HULL_OPTIONS, &request.files));
    Exit exit = run(&request);
    end_hull(&request);
    return exit;
}

/* surehull hull */
#include "cli/consult.h"
#include "cli/output.h"
#include "cli/simd.h"

#include "formats/write/write.h"

#include <string.h>

const char HULL_HELP[] =
    "The convex hull of the points in all FILEs; - or no FILE reads standard input.\n"
    "\n"
    "Usage: surehull hull [FILE...] [OPTION...]\n"
    "       surehull hull --oracle CMD --count N --dim 2|3 --error-rate P [OPTION...]\n"
    "\n"
    "Reads plain text (spaces, tabs or commas), CSV with a header, Qhull's text, PLY and NPY.\n"
    "Points are numbered from 0. One with a NaN is skipped, and keeps its number.\n"
    "\n"
    "Input:\n"
    "  --dim 2|3           how many coordinates to take\n"
    "  --columns A,B[,C]   which, by name or position from 1 (default: x, y, z;\n"
    "                      or longitude, latitude; or the first two or three)\n"
    "Output:\n"
    "  -o, --output OUT    write to OUT, in the format of its extension\n"
    "  --format F          summary (the default), vertices, facets, json, ply or off\n" SHARED_HELP
    "  --simd S            auto (the default), portable, avx2, avx512 or neon\n" ORACLE_HELP
    "\n"
    "Examples:\n"
    "  surehull hull scan.ply -o hull.off\n"
    "  surehull hull places.csv --columns lon,lat --format vertices\n"
    "  surehull generate cube 1e5 | surehull hull --noise 0.2 --delta 1e-9 --format json\n";

enum { DIM = ORACLE_OPTIONS, COLUMNS, SIMD, OPTIONS };

typedef struct {
    Settings settings;
    Reader reader;
    Writer *write;
} Request;

static Exit plan_input(const Option *given, Reader *reader) {
    uint64_t dim = 0;
    OR_EXIT(option_whole(&given[DIM], 2, 3, &dim));
    reader->dim = (int)dim;
    char *name = given[COLUMNS].value;
    if (!name)
        return EXIT_DONE;
    int count = 0;
    for (; name && count < 3 && name[0] != ',' && name[0] != '\0'; count++) {
        reader->columns[count] = name + strspn(name, " ");
        name = strchr(name, ',');
        if (name)
            *name++ = '\0';
    }
    if (name || count < 2)
        return COMPLAIN(EXIT_USAGE,
                        "--columns takes two or three names or positions, such as x,y or 2,3,4");
    if (dim != 0 && reader->dim != count)
        return COMPLAIN(EXIT_USAGE, "--dim is %d, but --columns names %d", reader->dim, count);
    reader->dim = count;
    return EXIT_DONE;
}

static Exit plan_run(const Option *given, Request *request) {
    OR_EXIT(read_settings(given, given[ORACLE].value != NULL, &request->settings));
    OR_EXIT(option_simd(&given[SIMD], &request->settings.options.simd));
    request->settings.options.skip_nan = true;
    request->write = writer_named(request->settings.format);
    return request->write ? EXIT_DONE
                          : refuse_format(given, "summary, vertices, facets, json, ply or off");
}

static Exit make_hull(const Request *request, sure_hull **hull) {
    const Reader *reader = &request->reader;
    const double *points = reader->coordinates.items;
    size_t count = reader_point_count(reader);
    int dim = reader->ambient ? reader->ambient : reader->dim ? reader->dim : 2;
    sure_error error;
    sure_options options = request->settings.options;
    options.error = &error;
    sure_status status = request->settings.noisy
                             ? sure_hull_from_noisy_points(points, count, dim,
                                                           request->settings.noise, &options, hull)
                             : sure_hull_from_points(points, count, dim, &options, hull);
    if (status != SURE_OK)
        return COMPLAIN(exit_for(status), "%s", error.message);
    size_t skipped = sure_hull_skipped_count(*hull);
    if (skipped > 0)
        say("note: skipped %zu point%s with a NaN", skipped, skipped == 1 ? "" : "s");
    return EXIT_DONE;
}

static Exit consult(const Option *given, const Request *request, int files, sure_hull **hull) {
    uint64_t count = 0;
    OR_EXIT(option_whole(&given[COUNT], 0, MAX_POINTS, &count));
    if (files > 0 || given[COLUMNS].value)
        return COMPLAIN(EXIT_USAGE,
                        "with --oracle only the oracle knows the points, so no file is read");
    if (!given[COUNT].value || !given[DIM].value)
        return COMPLAIN(EXIT_USAGE, "--oracle needs --count N and --dim 2|3");
    if (request->write == write_ply || request->write == write_off)
        return COMPLAIN(
            EXIT_USAGE,
            "an oracle's hull has no coordinates; give --format summary, vertices, facets or json");
    Consultation consultation;
    OR_EXIT(output_check(request->settings.output));
    OR_EXIT(begin_consulting(given, &request->settings, text_of(""), &consultation));
    return end_consulting(
        &consultation, sure_hull_from_oracle(process_answer, &consultation.process, (size_t)count,
                                             request->reader.dim, &consultation.options, hull));
}

static Exit run(const Option *given, Request *request, int files, char **paths, sure_hull **hull) {
    for (int i = ORACLE_ROUNDS; i <= JOURNAL && !given[ORACLE].value; i++)
        if (given[i].value)
            return COMPLAIN(EXIT_USAGE, "%s needs --oracle", given[i].name);
    if (!given[ORACLE].value)
        OR_EXIT(read_files(&request->reader, &request->settings, files, paths));
    OR_EXIT(given[ORACLE].value ? consult(given, request, files, hull) : make_hull(request, hull));
    note_assumption(&request->settings, sure_hull_stats(*hull));
    Output output;
    OR_EXIT(output_open(&output, request->settings.output));
    request->write(output.file, *hull);
    return output_close(&output);
}

Exit hull_command(int argc, char **argv) {
    Option given[OPTIONS] = {ORACLE_OPTION_NAMES, [DIM] = {.name = "--dim"},
                             [COLUMNS] = {.name = "--columns"}, [SIMD] = {.name = "--simd"}};
    Request request = {0};
    int files;
    OR_EXIT(parse_arguments(argc, argv, given, OPTIONS, &files));
    OR_EXIT(plan_input(given, &request.reader));

    OR_EXIT(plan_run(given, &request));
    sure_hull *hull = NULL;
    Exit exit = run(given, &request, files, argv, &hull);
    sure_hull_free(hull);
    pool_clear(&request.reader.pool);
    return exit;
}

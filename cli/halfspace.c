/* surehull halfspace */
#include "cli/input.h"
#include "cli/output.h"
#include "cli/proof.h"
#include "cli/rounding.h"
#include "formats/numbers/numeral.h"
#include "formats/write/write.h"

#include <math.h>
#include <string.h>

const char HALFSPACE_HELP[] =
    "The intersection of the halfspaces in all FILEs; - or no FILE reads standard input.\n"
    "\n"
    "Usage: surehull halfspace [FILE...] [OPTION...]\n"
    "\n"
    "A row a b d means ax + by + d <= 0, and a b c d means ax + by + cz + d <= 0. Reads plain\n"
    "text, CSV, NPY and Qhull's halfspace text. Halfspaces are numbered from 0. The region may be\n"
    "empty, flat or unbounded.\n"
    "\n"
    "Input:\n"
    "  --interior X,Y,...  a point strictly inside (default: one is found)\n"
    "  --dim D             what the rows must be; needed above 3, and up to 16\n"
    "  --columns A,B,...   which they are, by name or position from 1\n" LAYOUT_HELP
    "Shape (default: the exact region):\n"
    "  --tolerance D       merge corners within D, and drop those within D of an edge or face;\n"
    "                      auto: within the rounding of the coefficients\n"
    "Output:\n"
    "  -o, --output OUT    write to OUT, in the format of its extension\n"
    "  --format F          summary (the default), corners or json\n" SHARED_HELP
    "\n"
    "Examples:\n"
    "  surehull halfspace planes.txt\n"
    "  surehull halfspace planes.txt --noise 0.1 --algorithm paper --interior 0,0,0 -o cell.json\n";

enum { INTERIOR = SHARED_OPTIONS, MERGING, INPUT, OPTIONS = INPUT + INPUT_OPTIONS };

typedef struct {
    Settings settings;
    Reader reader;
    RegionWriter *write;
    double interior[SURE_MOST_DIMENSIONS];
    int interior_size; /* 0 if none is given */
} HalfspaceRequest;

static Exit plan_interior(const Option *given, HalfspaceRequest *request) {
    if (!option_numbers(given, SURE_MOST_DIMENSIONS, request->interior, &request->interior_size) ||
        request->interior_size == 1)
        return COMPLAIN(EXIT_USAGE,
                        "--interior takes a number for each axis, such as 0.5,0.5, not \"%s\"",
                        given->value);
    return EXIT_DONE;
}

static Exit make_region(const HalfspaceRequest *request, sure_region **region) {
    const Reader *reader = &request->reader;
    const Settings *settings = &request->settings;
    int given = request->interior_size;
    int dim = reader->ambient ? reader->ambient - 1 : reader->dim ? reader->dim : given ? given : 2;
    if (given && given != dim)
        return COMPLAIN(EXIT_USAGE, "--interior has %d coordinates, but the halfspaces are %dD",
                        given, dim);
    if (settings->noisy && !given)
        say("note: finding an interior point reads the coefficients without noise; give --interior "
            "to skip the search");
    const double *rows = reader->coordinates.items, *interior = given ? request->interior : NULL;
    size_t count = reader_point_count(reader);
    sure_error error;
    sure_options options = settings->options;
    options.error = &error;
    settle_tolerance(reader, &options);
    sure_status status =
        settings->noisy ? sure_region_from_noisy_halfspaces(rows, count, dim, interior,
                                                            settings->noise, &options, region)
                        : sure_region_from_halfspaces(rows, count, dim, interior, &options, region);
    return check_status(status, &error);
}

static Exit run(HalfspaceRequest *request, int files, char **paths, sure_region **region) {
    OR_EXIT(output_check(request->settings.output));
    OR_EXIT(read_files(&request->reader, &request->settings, files, paths));
    OR_EXIT(make_region(request, region));
    const Settings *settings = &request->settings;
    if (settings->estimates)
        return estimate_from_run(settings, sure_region_stats(*region));
    Output output;
    OR_EXIT(output_open(&output, request->settings.output));
    request->write(output.file, *region, &request->reader.origin);
    OR_EXIT(output_close(&output));
    return conclude_proof(settings, settings->format, sure_region_stats(*region), false, NULL);
}

Exit halfspace_command(int argc, char **argv) {
    Option given[OPTIONS] = {SHARED_OPTION_NAMES, [INTERIOR] = {.name = "--interior"},
                             [MERGING] = {.name = "--tolerance"}, INPUT_OPTION_NAMES(INPUT)};
    HalfspaceRequest request = {.reader = {.halfspaces = true}};
    int files;
    OR_EXIT(parse_arguments(argc, argv, given, OPTIONS, &files));
    OR_EXIT(plan_input(given + INPUT, &request.reader));
    OR_EXIT(plan_interior(&given[INTERIOR], &request));
    OR_EXIT(read_settings(given, false, &request.settings));
    OR_EXIT(option_tolerance(&given[MERGING], &request.settings.options.tolerance));
    OR_EXIT(plan_facet_limit(given + INPUT, &request.settings.options));
    request.write = region_writer_named(request.settings.format);
    if (!request.write)
        return refuse_format(given, "summary, corners or json");
    sure_region *region = NULL;
    Exit exit = run(&request, files, argv, &region);
    sure_region_free(region);
    sure__pool_clear(&request.reader.pool);
    return exit;
}

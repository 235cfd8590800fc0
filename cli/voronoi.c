/* surehull voronoi */
#include "base/job.h"
#include "cli/input.h"
#include "cli/output.h"
#include "cli/result.h"
#include "cli/rounding.h"
#include "points/cloud.h"

#include <float.h>

const char VORONOI_HELP[] =
    "The Voronoi cells of the points in all FILEs, in 2D or 3D; - or no FILE reads standard "
    "input.\n"
    "\n"
    "Usage: surehull voronoi [FILE...] [--box LOW...,HIGH...] [OPTION...]\n"
    "\n" READS_HELP "\n" INPUT_HELP
    "Cells:\n"
    "  --box LOW,HIGH      clip them to this box, such as 0,0,10,5. Without it they have rays;\n"
    "                      but meshes, pictures and GeoJSON are clipped a little beyond the "
    "points\n"
    "  --tolerance D       join corners within D, and drop faces no wider; auto: within rounding\n"
    "Output:\n"
    "  -o, --output OUT    write to OUT, in the format of its extension\n"
    "  --format F          summary (the default), json; geojson in 2D; the meshes ply, off, obj; "
    "or\n"
    "                      the pictures svg and html\n"
    "Running:\n"
    "  --threads T         default 0: one for each core\n"
    "\n"
    "Examples:\n"
    "  surehull generate square 200 | surehull voronoi -o cells.svg\n"
    "  surehull generate cube 100 | surehull voronoi --box 0,0,0,1,1,1 --format json\n";

enum { BOX = SHARED_OPTIONS, JOINING, INPUT, OPTIONS = INPUT + INPUT_OPTIONS };

typedef struct {
    Settings settings;
    Reader reader;
    OutputFormat format;
    double box[6];
    int box_size; /* 0 if none is given */
    sure_hull *hull;
    sure_voronoi *voronoi;
} VoronoiRequest;

static Exit plan(const Option *given, VoronoiRequest *request) {
    for (int i = 0; i < SHARED_OPTIONS; i++)
        if (given[i].value && i != OUTPUT && i != FORMAT && i != THREADS)
            return COMPLAIN(EXIT_USAGE, "Voronoi cells are found without noise, so they take no %s",
                            given[i].name);
    OR_EXIT(plan_input(given + INPUT, &request->reader));
    OR_EXIT(read_settings(given, false, &request->settings));
    OR_EXIT(option_tolerance(&given[JOINING], &request->settings.options.tolerance));
    if (!option_numbers(&given[BOX], 6, request->box, &request->box_size) ||
        (given[BOX].value && request->box_size != 4 && request->box_size != 6))
        return COMPLAIN(
            EXIT_USAGE,
            "--box takes the least coordinates and then the greatest, such as 0,0,10,5, not \"%s\"",
            given[BOX].value);
    const OutputFormat *format = output_format_named(request->settings.format);
    if (!format ||
        !is_one_of(text_of(format->name), "summary json geojson ply off obj svg html htm"))
        return refuse_format(given, "summary, json, geojson, ply, off, obj, svg or html");
    request->format = *format;
    request->format.write = format->write == write_json      ? write_cells_json
                            : format->write == write_geojson ? write_cells_geojson
                                                             : format->write;
    return EXIT_DONE;
}

/* A tenth of its longest side beyond the points' own box. */
static void choose_box(VoronoiRequest *request, int dim) {
    Box own = sure__cloud_box(&(Cloud){sure_hull_coordinates(request->hull),
                                       sure_hull_vertex_count(request->hull), dim, NULL});
    double margin = 0;
    for (int axis = 0; axis < dim && sure_hull_dimension(request->hull) < 0; axis++)
        own.low[axis] = own.high[axis] = 0;
    for (int axis = 0; axis < dim; axis++)
        margin = fmax(margin, own.high[axis] / 10 - own.low[axis] / 10);
    for (int axis = 0; axis < dim; axis++) {
        double room = fmax(margin > 0 ? margin : 1, 4 * DBL_EPSILON * fabs(own.low[axis]));
        request->box[axis] = fmax(own.low[axis] - room, -DBL_MAX);
        request->box[dim + axis] = fmin(own.high[axis] + room, DBL_MAX);
    }
    request->box_size = 2 * dim;
    if (!request->format.shows_points)
        say("note: the cells are clipped a little beyond the points; --box says otherwise");
}

static Exit run(VoronoiRequest *request, int files, char **paths) {
    Reader *reader = &request->reader;
    OR_EXIT(output_check(request->settings.output));
    OR_EXIT(read_files(reader, &request->settings, files, paths));
    reader->dim = reader->dim ? reader->dim : request->box_size / 2;
    sure_array sites = points_of(reader);
    if (sites.dim > 3 || (sites.dim == 3 && request->format.write == write_cells_geojson))
        return COMPLAIN(EXIT_USAGE, "the points are %dD, but %s; see --dim", sites.dim,
                        sites.dim > 3 ? "cells are 2D or 3D" : "GeoJSON takes 2D cells");
    if (request->box_size > 0 && request->box_size != 2 * sites.dim)
        return COMPLAIN(EXIT_USAGE, "--box has %d numbers, but the points are %dD",
                        request->box_size, sites.dim);
    sure_error error;
    sure_options options = request->settings.options;
    options.error = &error;
    options.skip_nan = true;
    options.tolerance = 0;
    OR_EXIT(check_status(sure_hull_from_array(&sites, &options, &request->hull), &error));
    options.tolerance = request->settings.options.tolerance;
    settle_tolerance(reader, &options);
    if (request->box_size == 0 && request->format.needs_coordinates)
        choose_box(request, sites.dim);
    OR_EXIT(
        check_status(sure_voronoi_from_array(&sites, request->box_size > 0 ? request->box : NULL,
                                             &options, &request->voronoi),
                     &error));
    note_skipped(sure_voronoi_skipped_count(request->voronoi));
    Model model;
    sure_status status =
        voronoi_model(request->voronoi, request->hull, sites, !request->format.is_mesh, &model);
    model.origin = &reader->origin;
    if (status == SURE_OK)
        return deliver(&(Delivery){request->settings.output, &request->format, true}, &model, files,
                       paths);
    sure__pool_clear(&model.pool);
    return check_status(status, NULL);
}

Exit voronoi_command(int argc, char **argv) {
    Option given[OPTIONS] = {
        SHARED_OPTION_NAMES, [BOX] = {.name = "--box"}, [JOINING] = {.name = "--tolerance"},
        INPUT_OPTION_NAMES(INPUT)};
    VoronoiRequest request = {0};
    int files;
    OR_EXIT(parse_arguments(argc, argv, given, OPTIONS, &files));
    OR_EXIT(plan(given, &request));
    Exit exit = run(&request, files, argv);
    sure_voronoi_free(request.voronoi);
    sure_hull_free(request.hull);
    sure__pool_clear(&request.reader.pool);
    return exit;
}

/* surehull verify */
#include "cli/input.h"
#include "cli/output.h"
#include "cli/proof.h"
#include "cli/rounding.h"
#include "cli/snap.h"
#include "formats/write/write.h"

#include <float.h>
#include <math.h>

const char VERIFY_HELP[] =
    "Whether HULL, from any program, bounds the convex hull of POINTS. Exits with 0 if it does, "
    "and\n"
    "with 1 and a witness if not: a point outside, a reflex edge, a hole, a double cover.\n"
    "\n"
    "Usage: surehull verify POINTS... HULL [OPTION...]\n"
    "\n"
    "HULL is OFF, OBJ, PLY, STL, Qhull's output for its option o, GeoJSON or WKT; or in 2D a "
    "table\n"
    "of a ring's points in order. Flat faces may be cut in any way. Points, vertices and faces "
    "are\n"
    "numbered from 0. The options for input are about POINTS; - reads standard input.\n"
    "\n" INPUT_HELP
    "  --snap D            for a HULL whose coordinates were rounded: first move each vertex to\n"
    "                      the nearest point, if one is within D of it on every axis\n"
    "  --tolerance D       allow HULL and the true hull to lie up to D apart, and its faces to be\n"
    "                      that far from flat; auto: the rounding of the coordinates\n"
    "Output:\n"
    "  -o, --output OUT    write to OUT, in the format of its extension\n"
    "  --format F          summary (the default) or json\n" SHARED_HELP
    "\n"
    "Examples:\n"
    "  surehull hull scan.ply -o hull.obj && surehull verify scan.ply hull.obj --noise 0.1\n";

enum { SNAP = SHARED_OPTIONS, ALLOWANCE, INPUT, OPTIONS = INPUT + INPUT_OPTIONS };

typedef struct {
    Settings settings;
    Reader points, surface;
    double snap; /* or 0 */
    bool is_json;
    sure_verdict *verdict;
} VerifyRequest;

/* A hull with no vertices, and a cloud with no points, fit either dimension. */
static Exit read_both(VerifyRequest *request, int files, char **paths) {
    Reader *points = &request->points, *surface = &request->surface;
    OR_EXIT(read_files(points, &request->settings, files - 1, paths));
    *surface = (Reader){.dim = points->ambient,
                        .wants_faces = true,
                        .decimal_mark = points->decimal_mark,
                        .convert = points->convert};
    OR_EXIT(read_files(surface, &request->settings, 1, paths + files - 1));
    if (points->ambient == 0)
        points->dim = surface->ambient;
    return EXIT_DONE;
}

static Exit undo_rounding(VerifyRequest *request, const char *name) {
    size_t moved = restore_listed_points(&request->points, &request->surface);
    if (moved > 0)
        say("note: %s lists all points again to 16 digits, so their own coordinates are taken",
            name);
    moved = 0;
    if (request->snap > 0 &&
        snap_vertices(&request->points, &request->surface, request->snap, &moved) != SURE_OK)
        return check_status(SURE_ERROR_MEMORY, NULL);
    if (moved > 0)
        say("note: moved %zu of the vertices of %s onto points", moved, name);
    return EXIT_DONE;
}

/* Floats, and text with six decimals, miss by about this much. */
static void note_near_miss(const VerifyRequest *request, const sure_witness *witness) {
    double largest = 0;
    for (size_t i = 0; i < request->surface.coordinates.count; i++)
        largest = fmax(largest, fabs(request->surface.coordinates.items[i]));
    if (request->snap == 0 && request->settings.options.tolerance == 0 && witness->distance > 0 &&
        witness->distance < 1e-5 * largest)
        say("note: if the hull's coordinates were only rounded, --snap %.0e undoes that, and "
            "--tolerance allows for it",
            10 * witness->distance);
}

static Exit judge(VerifyRequest *request, const char *name) {
    const Reader *reader = &request->surface;
    const Settings *settings = &request->settings;
    sure_array points = points_of(&request->points);
    sure_surface surface = {reader->coordinates.items, reader_point_count(reader),
                            reader->corners.items, reader->face_sizes.items,
                            reader->face_sizes.count};
    sure_error error;
    sure_options options = settings->options;
    options.error = &error;
    options.skip_nan = true;
    settle_tolerance(&request->points, &options);
    settle_tolerance(&request->surface, &options);
    sure_status status =
        settings->noisy
            ? sure_verify_noisy(&points, &surface, settings->noise, &options, &request->verdict)
            : sure_verify(&points, &surface, &options, &request->verdict);
    if (status == SURE_ERROR_NOT_FINITE)
        return COMPLAIN(EXIT_USAGE, "%s: %s", name, error.message);
    return check_status(status, &error);
}

static bool round_to_floats(Doubles *values) {
    bool has_changed = false;
    for (double *value = values->items; value < values->items + values->count; value++) {
        double rounded = fabs(*value) <= (double)FLT_MAX ? (double)(float)*value : *value;
        has_changed |= fabs(rounded - *value) > 0;
        *value = rounded;
    }
    return has_changed;
}

/* Other programs read the text of a file that declares floats as floats. The first verdict stands
 * unless that mends it. */
static Exit judge_as_floats(VerifyRequest *request, const char *name) {
    VerifyRequest other = *request;
    Reader *readers[] = {&other.points, &other.surface};
    bool has_changed = false;
    for (size_t i = 0; i < 2; i++) {
        Doubles *values = &readers[i]->coordinates;
        const double *own = values->items;
        if (!readers[i]->provenance.was_float32 || !own)
            continue;
        OR_EXIT(check_status(ALLOCATE(&request->points.pool, &values->items, values->count), NULL));
        memcpy(values->items, own, values->count * sizeof *own);
        has_changed |= round_to_floats(values);
    }
    if (!has_changed)
        return EXIT_DONE;
    OR_EXIT(judge(&other, name));
    bool is_mended = sure_verdict_witness(other.verdict)->fault == SURE_FAULT_NONE;
    sure_verdict_free(is_mended ? request->verdict : other.verdict);
    if (is_mended) {
        request->verdict = other.verdict;
        say("note: numbers that are declared as float are rounded to that type");
    }
    return EXIT_DONE;
}

static Exit run(VerifyRequest *request, int files, char **paths) {
    OR_EXIT(output_check(request->settings.output));
    OR_EXIT(read_both(request, files, paths));
    if (request->snap > 0 && request->points.ambient > 3)
        return COMPLAIN(EXIT_USAGE, "--snap is for 2D and 3D; see --tolerance");
    OR_EXIT(undo_rounding(request, paths[files - 1]));
    OR_EXIT(judge(request, paths[files - 1]));
    if (sure_verdict_witness(request->verdict)->fault != SURE_FAULT_NONE)
        OR_EXIT(judge_as_floats(request, paths[files - 1]));
    const sure_witness *witness = sure_verdict_witness(request->verdict);
    const sure_stats *stats = sure_verdict_stats(request->verdict);
    if (request->settings.estimates)
        return estimate_from_run(&request->settings, stats);
    note_near_miss(request, witness);
    if (witness->inward)
        say("note: %s",
            request->surface.ambient == 2 ? "the ring runs clockwise" : "all faces look inwards");
    Output output;
    OR_EXIT(output_open(&output, request->settings.output));
    if (request->is_json)
        write_verdict_json(output.file, request->verdict, &request->points.origin);
    else
        write_verdict_summary(output.file, request->verdict, points_of(&request->points),
                              request->surface.coordinates.items, &request->points.origin);
    OR_EXIT(output_close(&output));
    OR_EXIT(conclude_proof(&request->settings, request->settings.format, stats, false, NULL));
    return witness->fault == SURE_FAULT_NONE ? EXIT_DONE : EXIT_NO;
}

Exit verify_command(int argc, char **argv) {
    Option given[OPTIONS] = {
        SHARED_OPTION_NAMES, [SNAP] = {.name = "--snap"}, [ALLOWANCE] = {.name = "--tolerance"},
        INPUT_OPTION_NAMES(INPUT)};
    VerifyRequest request = {0};
    int files;
    OR_EXIT(parse_arguments(argc, argv, given, OPTIONS, &files));
    OR_EXIT(check_two_inputs("verify POINTS HULL", files, argv));
    OR_EXIT(plan_input(given + INPUT, &request.points));
    OR_EXIT(option_real(&given[SNAP], 0, DBL_MAX, &request.snap));
    OR_EXIT(read_settings(given, false, &request.settings));
    OR_EXIT(option_tolerance(&given[ALLOWANCE], &request.settings.options.tolerance));
    OR_EXIT(plan_facet_limit(given + INPUT, &request.settings.options));
    request.is_json = is_word(text_of(request.settings.format), "json");
    if (!request.is_json && !is_word(text_of(request.settings.format), "summary"))
        return refuse_format(given, "summary or json");
    Exit exit = run(&request, files, argv);
    sure_verdict_free(request.verdict);
    sure__pool_clear(&request.points.pool);
    sure__pool_clear(&request.surface.pool);
    return exit;
}

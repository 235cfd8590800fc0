/* surehull delaunay */
#include "base/radix_sort.h"
#include "base/sort_keys.h"
#include "cli/input.h"
#include "cli/output.h"
#include "cli/proof.h"
#include "cli/result.h"

#include <math.h>

const char DELAUNAY_HELP[] =
    "The Delaunay triangulation of the points in all FILEs; - or no FILE reads standard input.\n"
    "\n"
    "Usage: surehull delaunay [FILE...] [OPTION...]\n"
    "\n"
    "It goes by x and y. A third coordinate is kept in the output, which is then a terrain.\n"
    "Every distinct point is a vertex, unless all lie on a line.\n" READS_HELP "\n" INPUT_HELP
    "Triangulation:\n"
    "  --all-axes          simplices in all the coordinates taken: in 3D, tetrahedra\n"
    "  --furthest-site     each circle or sphere holds all points, instead of none\n" OUTPUT_HELP
        SHARED_HELP
    "\n"
    "Examples:\n"
    "  surehull delaunay scan.ply -o terrain.obj\n"
    "  surehull generate disk 1000 | surehull delaunay --noise 0.1 --format facets\n";

enum { ALL_AXES = SHARED_OPTIONS, FURTHEST, INPUT, OPTIONS = INPUT + INPUT_OPTIONS };

typedef struct {
    Settings settings;
    Reader reader;
    Delivery delivery;
    bool takes_all_axes;
    sure_delaunay *delaunay;
    sure_hull *hull; /* for the area and the perimeter */
} DelaunayRequest;

/* A point without a height is skipped like any other with a NaN. */
static sure_array plane_of(const Reader *reader) {
    sure_array plane = points_of(reader);
    for (size_t i = 0; plane.dim == 3 && i < plane.count; i++)
        if (isnan(reader->coordinates.items[3 * i + 2]))
            reader->coordinates.items[3 * i] = (double)NAN;
    plane.dim = 2;
    return plane;
}

/* Points that are no vertex, and have the x and y of a vertex at another height. */
static sure_status count_stacked(DelaunayRequest *request, size_t *stacked) {
    Reader *reader = &request->reader;
    const double *points = reader->coordinates.items;
    size_t count = reader_point_count(reader);
    Keyed *order;
    *stacked = 0;
    if (reader->ambient != 3 || request->takes_all_axes ||
        request->settings.options.furthest_site ||
        sure_delaunay_vertex_count(request->delaunay) +
                sure_delaunay_skipped_count(request->delaunay) ==
            count)
        return SURE_OK;
    TRY(ALLOCATE(&reader->pool, &order, 2 * count));
    for (size_t i = 0; i < count; i++)
        order[i].id = (Id)i;
    for (size_t axis = 0; axis < 2; axis++) {
        for (size_t i = 0; i < count; i++)
            order[i].key = ordered_bits(points[3 * (size_t)order[i].id + axis]);
        sure__sort_keyed_here(order, order + count, count);
    }
    for (size_t i = 1, first = 0; i < count; i++) {
        const double *vertex = points + 3 * (size_t)order[first].id,
                     *point = points + 3 * (size_t)order[i].id;
        first = vertex[0] == point[0] && vertex[1] == point[1] ? first : i;
        *stacked += first != i && vertex[2] != point[2];
    }
    FREE(&reader->pool, order);
    return SURE_OK;
}

static Exit run(DelaunayRequest *request, int files, char **paths) {
    const Settings *settings = &request->settings;
    OR_EXIT(output_check(settings->output));
    OR_EXIT(read_files(&request->reader, settings, files, paths));
    sure_array plane =
        request->takes_all_axes ? points_of(&request->reader) : plane_of(&request->reader);
    if (plane.dim > 2)
        OR_EXIT(check_any_dimension(&request->delivery));
    if (plane.dim > 2 && request->delivery.format->is_mesh)
        return COMPLAIN(EXIT_USAGE, "a mesh holds no tetrahedra; write facets or json");
    sure_error error;
    sure_options options = settings->options;
    options.error = &error;
    options.skip_nan = true;
    sure_status status =
        settings->noisy
            ? sure_delaunay_from_noisy_array(&plane, settings->noise, &options, &request->delaunay)
            : sure_delaunay_from_array(&plane, &options, &request->delaunay);
    if (status == SURE_OK)
        status = sure_hull_from_array(&plane, &options, &request->hull);
    OR_EXIT(check_status(status, &error));
    note_skipped(sure_delaunay_skipped_count(request->delaunay));
    if (settings->estimates)
        return estimate_from_run(settings, sure_delaunay_stats(request->delaunay));
    int span = sure_hull_dimension(request->hull);
    if (span > 0 && span < plane.dim)
        say("note: the points lie %s, so there are no %s",
            span == 1   ? "on a line"
            : span == 2 ? "in a plane"
                        : "in fewer dimensions",
            plane.dim == 2 ? "triangles" : "simplices");
    size_t stacked;
    OR_EXIT(check_status(count_stacked(request, &stacked), NULL));
    if (stacked > 0)
        say("note: left out %zu point%s that differ%s from another only in height, as a terrain "
            "has one "
            "height at each x and y; --all-axes makes tetrahedra on all, and --dim 2 drops the "
            "heights",
            stacked, stacked == 1 ? "" : "s", stacked == 1 ? "s" : "");
    Model model = delaunay_model(request->delaunay, request->hull, points_of(&request->reader));
    model.origin = &request->reader.origin;
    OR_EXIT(deliver(&request->delivery, &model, files, paths));
    return conclude_proof(settings, settings->format, model.stats, false, NULL);
}

Exit delaunay_command(int argc, char **argv) {
    Option given[OPTIONS] = {
        SHARED_OPTION_NAMES, [ALL_AXES] = {.name = "--all-axes", .is_flag = true},
        [FURTHEST] = {.name = "--furthest-site", .is_flag = true}, INPUT_OPTION_NAMES(INPUT)};
    DelaunayRequest request = {0};
    int files;
    OR_EXIT(parse_arguments(argc, argv, given, OPTIONS, &files));
    OR_EXIT(plan_input(given + INPUT, &request.reader));
    OR_EXIT(read_settings(given, false, &request.settings));
    OR_EXIT(plan_delivery(given, NULL, &request.settings, &request.delivery));
    OR_EXIT(plan_facet_limit(given + INPUT, &request.settings.options));
    request.takes_all_axes = given[ALL_AXES].value != NULL;
    request.settings.options.furthest_site = given[FURTHEST].value != NULL;
    if (request.reader.dim > 3 && !request.takes_all_axes)
        return COMPLAIN(EXIT_USAGE, "more than three coordinates need --all-axes");
    Exit exit = run(&request, files, argv);
    sure_delaunay_free(request.delaunay);
    sure_hull_free(request.hull);
    sure__pool_clear(&request.reader.pool);
    return exit;
}

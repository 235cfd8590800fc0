/* The hull with its figures: a summary for a person, and JSON for a program. Every string in the
 * JSON is one of our own literals or a column's safe name, so none needs escaping. */
#include "formats/text.h"
#include "formats/write/write.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>

enum { VERTICES_SHOWN = 12 };

/* So that a bound is not rounded down in six digits. */
#define SHOWN_MARGIN (1 + 5e-6)

static const char *plural(uint64_t count, const char *one, const char *many) {
    return count == 1 ? one : many;
}

void put_line(FILE *out, const char *name, const char *text) {
    fprintf(out, "%-10s %s\n", name, text);
}

typedef struct {
    FILE *out;
    PutLine *put;
} Summary;

PRINTF_LIKE(3) static void add_line(Summary summary, const char *name, const char *format, ...) {
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    summary.put(summary.out, name, text);
}

static void summarize_vertices(Summary summary, const Model *model) {
    char list[VERTICES_SHOWN * 21 + 1] = "";
    for (size_t i = 0; i < min_size(model->vertex_count, VERTICES_SHOWN); i++)
        (void)snprintf(list + strlen(list), sizeof list - strlen(list), " %zu", model->indices[i]);
    add_line(summary, "vertices", "%zu%s%s%s", model->vertex_count, list[0] ? ":" : "", list,
             model->vertex_count > VERTICES_SHOWN ? " ..." : "");
}

static void name_shape(Summary summary, const Model *model) {
    static const char *const names[] = {"empty",     "a point",      "a segment",
                                        "a polygon", "a polyhedron", "a polytope"};
    const sure_hull *hull = model->hull;
    int dimension = sure_hull_dimension(hull);
    bool is_geographic = sure_hull_is_geographic(hull);
    size_t points = sure_hull_point_count(hull), facets = model_facet_count(model);
    char space[32] = "on the globe", span[32] = "";
    if (!is_geographic)
        (void)snprintf(space, sizeof space, "in %dD", model->ambient);
    if (dimension > 3 && dimension < model->ambient)
        (void)snprintf(span, sizeof span, " of dimension %d", dimension);
    int own = sure_hull_ambient_dimension(hull);
    if (model->delaunay)
        add_line(summary, "delaunay", "%zu %s, of %zu %s", facets,
                 own == 2   ? plural(facets, "triangle", "triangles")
                 : own == 3 ? plural(facets, "tetrahedron", "tetrahedra")
                            : plural(facets, "simplex", "simplices"),
                 points, plural(points, "point", "points"));
    else
        add_line(summary, "hull", "%s%s, of %zu %s %s", names[dimension > 4 ? 5 : dimension + 1],
                 span, points, plural(points, "point", "points"), space);
}

static void summarize_shape(Summary summary, const Model *model) {
    const sure_hull *hull = model->hull;
    int dimension = sure_hull_dimension(hull), own = sure_hull_ambient_dimension(hull);
    bool is_geographic = sure_hull_is_geographic(hull);
    name_shape(summary, model);
    summarize_vertices(summary, model);
    bool has_facets = sure_hull_facet_count(hull) > 0,
         is_solid = dimension == own && own > 2 && has_facets;
    if (!model->delaunay && (is_solid || (own > 3 && has_facets)))
        add_line(summary, "facets", "%zu %s in %zu %s", sure_hull_facet_count(hull),
                 own == 3 ? "triangles" : "simplices", sure_hull_face_count(hull),
                 plural(sure_hull_face_count(hull), "face", "faces"));
    if (!sure_hull_coordinates(hull))
        return;
    if (dimension >= 2 && has_facets)
        add_line(summary, "area", "%.12g%s", sure_hull_area(hull), is_geographic ? " km^2" : "");
    if (is_solid)
        add_line(summary, "volume", "%.12g", sure_hull_volume(hull));
    else if (dimension >= 1 && own <= 3)
        add_line(summary, "perimeter", "%.12g%s", sure_hull_perimeter(hull),
                 is_geographic ? " km" : "");
    if (sure_hull_tolerance(hull) > 0)
        add_line(summary, "tolerance", "%.6g", sure_hull_tolerance(hull));
    if (sure_hull_tolerance(hull) > 0 || sure_hull_distance(hull) > 0)
        add_line(summary, "distance", "%.6g: no point is farther from this hull",
                 sure_hull_distance(hull) * SHOWN_MARGIN);
}

/* It leaves out the time, so that equal runs print equal bytes. */
void summarize_cost(FILE *out, PutLine *put, const sure_stats *stats, size_t count,
                    const char *item) {
    Summary summary = {out, put};
    add_line(summary, "algorithm", "%s%s", stats->algorithm,
             stats->fallbacks > 0 ? ", finished by another" : "");
    if (stats->calls > 0)
        add_line(summary, "calls", "%" PRIu64 " (%.1f %s %s) in %" PRIu64 " %s, %" PRIu64 " %s",
                 stats->calls, (double)stats->calls / (double)max_size(count, 1),
                 item[0] == 'i' ? "an" : "a", item, stats->rounds,
                 plural(stats->rounds, "round", "rounds"), stats->steps,
                 plural(stats->steps, "step", "steps"));
}

void summarize_stats(FILE *out, const sure_stats *stats, size_t count, const char *item) {
    summarize_proof(out, put_line, stats, false, NULL);
    summarize_cost(out, put_line, stats, count, item);
}

void summarize_columns(FILE *out, PutLine *put, const Origin *origin) {
    if (origin && origin->columns.count > 0)
        put(out, "columns", list_columns(&origin->columns, "", ", ").text);
}

void write_columns(FILE *out, const Origin *origin) {
    if (origin && origin->columns.count > 0)
        fprintf(out, "  \"columns\": [%s],\n", list_columns(&origin->columns, "\"", ", ").text);
}

static void summarize_cells(FILE *out, PutLine *put, const sure_voronoi *voronoi) {
    Summary summary = {out, put};
    size_t sites = sure_voronoi_cell_count(voronoi), cells = 0, unbounded = 0;
    int dim = sure_voronoi_ambient_dimension(voronoi);
    double total = 0;
    sure_cell cell;
    for (size_t site = 0; sure_voronoi_cell(voronoi, site, &cell); site++) {
        cells += cell.corner_count + cell.ray_count > 0;
        unbounded += cell.ray_count > 0;
        total += cell.ray_count > 0 ? 0 : cell.measure;
    }
    add_line(summary, "voronoi", "%zu %s, of %zu %s in %dD", cells, plural(cells, "cell", "cells"),
             sites, plural(sites, "site", "sites"), dim);
    add_line(summary, "corners", "%zu", sure_voronoi_corner_count(voronoi));
    if (unbounded > 0)
        add_line(summary, "unbounded", "%zu", unbounded);
    add_line(summary, dim == 2 ? "area" : "volume", "%.12g%s", total,
             unbounded > 0 ? ", of the bounded cells" : "");
}

void summarize(FILE *out, const Model *model, PutLine *put) {
    if (model->voronoi)
        summarize_cells(out, put, model->voronoi);
    else
        summarize_shape((Summary){out, put}, model);
    summarize_columns(out, put, model->origin);
    Sentence candidates = describe_candidates(model->hull);
    summarize_proof(out, put, model->stats, false, model->delaunay ? NULL : candidates.text);
    summarize_cost(out, put, model->stats, sure_hull_point_count(model->hull), "point");
}

sure_status write_summary(FILE *out, Model *model) {
    summarize(out, model, put_line);
    return SURE_OK;
}

ShortText json_number(double value) {
    return isfinite(value) ? format_double(value) : (ShortText){"null"};
}

static void write_measure(FILE *out, const char *name, double value) {
    fprintf(out, "  \"%s\": %s,\n", name, json_number(value).text);
}

static void write_counters(FILE *out, const sure_stage *counters, size_t count) {
    for (size_t i = 0; i < count; i++)
        fprintf(out, "%s\"%s\": %" PRIu64, i ? ", " : "", counters[i].name, counters[i].count);
}

void write_stats(FILE *out, const sure_stats *stats) {
    write_proof(out, stats);
    fprintf(out,
            "  \"stats\": {\n"
            "    \"algorithm\": \"%s\",\n"
            "    \"error_rate\": %s,\n",
            stats->algorithm, json_number(stats->error_rate).text);
    if (stats->delta > 0)
        fprintf(out, "    \"delta\": %s,\n", json_number(stats->delta).text);
    fprintf(out,
            "    \"seconds\": %.6f,\n"
            "    \"calls\": %" PRIu64
            ",\n"
            "    \"rounds\": %" PRIu64
            ",\n"
            "    \"steps\": %" PRIu64
            ",\n"
            "    \"fallbacks\": %" PRIu64
            ",\n"
            "    \"stages\": {",
            stats->seconds, stats->calls, stats->rounds, stats->steps, stats->fallbacks);
    write_counters(out, stats->stages, stats->stage_count);
    fputs("},\n    \"calls_by_stage\": {", out);
    write_counters(out, stats->costs, stats->cost_count);
    fputs("}\n  }\n", out);
}

static sure_status write_faces(FILE *out, Model *model) {
    fputs("  \"faces\": [", out);
    for (size_t face = 0; face < sure_hull_face_count(model->hull); face++) {
        size_t size = sure_hull_face(model->hull, face, NULL, 0);
        TRY(RESERVE(&model->pool, &model->face, size));
        (void)sure_hull_face(model->hull, face, model->face.items, size);
        fputs(face ? ", [" : "[", out);
        write_indices(out, model->face.items, size, ", ");
        fputc(']', out);
    }
    fputs("],\n", out);
    write_measure(out, "distance", sure_hull_distance(model->hull));
    if (sure_hull_tolerance(model->hull) > 0)
        write_measure(out, "tolerance", sure_hull_tolerance(model->hull));
    return SURE_OK;
}

sure_status write_json(FILE *out, Model *model) {
    const sure_hull *hull = model->hull;
    fprintf(out,
            "{\n  \"dimension\": %d,\n  \"points\": %zu,\n  \"skipped\": %zu,\n  \"vertices\": [",
            sure_hull_dimension(hull), sure_hull_point_count(hull), sure_hull_skipped_count(hull));
    write_indices(out, model->indices, model->vertex_count, ", ");
    fputs("],\n  \"facets\": [", out);
    for (size_t facet = 0; facet < model_facet_count(model); facet++) {
        TRY(load_facet(model, facet));
        fputs(facet ? ", [" : "[", out);
        write_indices(out, model->face.items, model->face.count, ", ");
        fputc(']', out);
    }
    fputs("],\n", out);
    if (!model->delaunay)
        TRY(write_faces(out, model));
    write_measure(out, "area", sure_hull_area(hull));
    if (sure_hull_ambient_dimension(hull) == 2)
        write_measure(out, "perimeter", sure_hull_perimeter(hull));
    else
        write_measure(out, "volume", sure_hull_volume(hull));
    if (model->stats->delta > 0 && !model->delaunay) {
        fputs("  \"candidates\": [", out);
        write_indices(out, sure_hull_candidates(hull), sure_hull_candidate_count(hull), ", ");
        fputs("],\n", out);
    }
    write_columns(out, model->origin);
    write_stats(out, model->stats);
    fputs("}\n", out);
    return SURE_OK;
}

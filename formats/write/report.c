/* The hull with its figures: a summary for a person, and JSON for a program. Every string in the
 * JSON is one of our own literals, so none needs escaping. */
#include "formats/text.h"
#include "formats/write/write.h"

#include <inttypes.h>
#include <math.h>

enum { VERTICES_SHOWN = 12 };

static const char *plural(uint64_t count, const char *one, const char *many) {
    return count == 1 ? one : many;
}

static void summarize_shape(FILE *out, const sure_hull *hull) {
    static const char *const names[] = {"empty", "a point", "a segment", "a polygon",
                                        "a polyhedron"};
    int dimension = sure_hull_dimension(hull);
    size_t points = sure_hull_point_count(hull), vertices = sure_hull_vertex_count(hull);
    fprintf(out, "hull       %s, of %zu %s in %dD\n", names[dimension + 1], points,
            plural(points, "point", "points"), sure_hull_ambient_dimension(hull));
    fprintf(out, "vertices   %zu%s", vertices, vertices ? ": " : "");
    write_indices(out, sure_hull_vertices(hull), min_size(vertices, VERTICES_SHOWN), " ");
    fputs(vertices > VERTICES_SHOWN ? " ...\n" : "\n", out);
    if (dimension == 3)
        fprintf(out, "facets     %zu triangles in %zu faces\n", sure_hull_facet_count(hull),
                sure_hull_face_count(hull));
    if (!sure_hull_coordinates(hull))
        return;
    if (dimension >= 2)
        fprintf(out, "area       %.12g\n", sure_hull_area(hull));
    if (dimension == 3)
        fprintf(out, "volume     %.12g\n", sure_hull_volume(hull));
    else if (dimension >= 1)
        fprintf(out, "perimeter  %.12g\n", sure_hull_perimeter(hull));
}

/* It leaves out the time, so that equal runs print equal bytes. */
void summarize_stats(FILE *out, const sure_stats *stats, size_t count, const char *item) {
    fprintf(out, "algorithm  %s%s\n", stats->algorithm,
            stats->fallbacks > 0 ? ", finished by another" : "");
    if (stats->calls > 0)
        fprintf(out, "calls      %" PRIu64 " (%.1f a %s) in %" PRIu64 " %s, %" PRIu64 " %s\n",
                stats->calls, (double)stats->calls / (double)count, item, stats->rounds,
                plural(stats->rounds, "round", "rounds"), stats->steps,
                plural(stats->steps, "step", "steps"));
}

void write_summary(FILE *out, const sure_hull *hull) {
    summarize_shape(out, hull);
    summarize_stats(out, sure_hull_stats(hull), sure_hull_point_count(hull), "point");
}

ShortText json_number(double value) {
    return isfinite(value) ? format_double(value) : (ShortText){"null"};
}

static void write_measure(FILE *out, const char *name, double value) {
    fprintf(out, "  \"%s\": %s,\n", name, json_number(value).text);
}

void write_stats(FILE *out, const sure_stats *stats) {
    fprintf(out,
            "  \"stats\": {\n"
            "    \"algorithm\": \"%s\",\n"
            "    \"error_rate\": %s,\n"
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
            stats->algorithm, json_number(stats->error_rate).text, stats->seconds, stats->calls,
            stats->rounds, stats->steps, stats->fallbacks);
    for (size_t i = 0; i < stats->stage_count; i++)
        fprintf(out, "%s\"%s\": %" PRIu64, i ? ", " : "", stats->stages[i].name,
                stats->stages[i].count);
    fputs("}\n  }\n", out);
}

void write_json(FILE *out, const sure_hull *hull) {
    size_t ambient = (size_t)sure_hull_ambient_dimension(hull), vertices[3];
    fprintf(out,
            "{\n  \"dimension\": %d,\n  \"points\": %zu,\n  \"skipped\": %zu,\n  \"vertices\": [",
            sure_hull_dimension(hull), sure_hull_point_count(hull), sure_hull_skipped_count(hull));
    write_indices(out, sure_hull_vertices(hull), sure_hull_vertex_count(hull), ", ");
    fputs("],\n  \"facets\": [", out);
    for (size_t facet = 0; sure_hull_facet(hull, facet, vertices); facet++) {
        fputs(facet ? ", [" : "[", out);
        write_indices(out, vertices, ambient, ", ");
        fputc(']', out);
    }
    fputs("],\n", out);
    write_measure(out, "area", sure_hull_area(hull));
    if (ambient == 2)
        write_measure(out, "perimeter", sure_hull_perimeter(hull));
    else
        write_measure(out, "volume", sure_hull_volume(hull));
    write_stats(out, sure_hull_stats(hull));
    fputs("}\n", out);
}

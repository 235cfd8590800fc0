/* An intersection of halfspaces: a summary for a person, bare lists, and JSON. */
#include "formats/text.h"
#include "formats/write/write.h"

#include <math.h>

enum { ROWS_SHOWN = 8, INDICES_SHOWN = 12 };

static const char *status_of(const sure_region *region) {
    return sure_region_dimension(region) < 0   ? "empty"
           : sure_region_ray_count(region) > 0 ? "unbounded"
                                               : "bounded";
}

static size_t ambient_of(const sure_region *region) {
    return (size_t)sure_region_ambient_dimension(region);
}

static const char *measure_of(const sure_region *region) {
    return ambient_of(region) == 2 ? "area" : "volume";
}

static void write_meeting(FILE *out, const sure_region *region, size_t corner,
                          const char *separator) {
    const size_t *halfspaces;
    size_t count = sure_region_corner_halfspaces(region, corner, &halfspaces);
    write_indices(out, halfspaces, count, separator);
}

/* With the halfspaces at each, if they are the corners. */
static void summarize_vectors(FILE *out, const sure_region *region, bool corners) {
    size_t count = corners ? sure_region_corner_count(region) : sure_region_ray_count(region);
    const double *vectors = corners ? sure_region_corners(region) : sure_region_rays(region);
    fprintf(out, "%-10s %zu\n", corners ? "corners" : "rays", count);
    for (size_t i = 0; i < min_size(count, ROWS_SHOWN); i++) {
        fputs("           ", out);
        write_coordinates(out, vectors + i * ambient_of(region), (int)ambient_of(region), ' ');
        if (corners) {
            fputs("  on ", out);
            write_meeting(out, region, i, ", ");
        }
        fputc('\n', out);
    }
    if (count > ROWS_SHOWN)
        fputs("           ...\n", out);
}

static void summarize_region(FILE *out, const sure_region *region, const Origin *origin) {
    int dimension = sure_region_dimension(region), ambient = sure_region_ambient_dimension(region);
    size_t count = sure_region_halfspace_count(region),
           redundant = sure_region_redundant_count(region);
    fprintf(out, "region     %s", status_of(region));
    if (dimension >= 0 && dimension < ambient)
        fprintf(out, " and flat (dimension %d)", dimension);
    fprintf(out, ", of %zu halfspace%s in %dD\n", count, count == 1 ? "" : "s", ambient);
    if (dimension >= 0)
        summarize_vectors(out, region, true);
    if (sure_region_ray_count(region) > 0)
        summarize_vectors(out, region, false);
    if (dimension >= 3 && sure_region_corner_count(region) > 0)
        fprintf(out, "faces      %zu\n", sure_region_face_count(region));
    if (dimension == ambient && sure_region_ray_count(region) == 0)
        fprintf(out, "%-10s %.12g\n", measure_of(region), sure_region_volume(region));
    fprintf(out, "redundant  %zu%s", redundant, redundant ? ": " : "");
    write_indices(out, sure_region_redundant(region), min_size(redundant, INDICES_SHOWN), " ");
    fputs(redundant > INDICES_SHOWN ? " ...\n" : "\n", out);
    summarize_columns(out, put_line, origin);
    summarize_stats(out, sure_region_stats(region), count, "halfspace");
}

static void write_corners(FILE *out, const sure_region *region, const Origin *origin) {
    (void)origin;
    for (size_t i = 0; i < sure_region_corner_count(region); i++) {
        write_coordinates(out, sure_region_corners(region) + i * ambient_of(region),
                          (int)ambient_of(region), ' ');
        fputc('\n', out);
    }
}

static void write_vectors(FILE *out, const char *name, const double *values, size_t count,
                          size_t ambient) {
    fprintf(out, "  \"%s\": [", name);
    for (size_t i = 0; i < count * ambient; i++)
        fprintf(out, "%s%s%s",
                i % ambient ? ", "
                : i         ? ", ["
                            : "[",
                json_number(values[i]).text, (i + 1) % ambient ? "" : "]");
    fputs("],\n", out);
}

static void write_region_json(FILE *out, const sure_region *region, const Origin *origin) {
    size_t corners = sure_region_corner_count(region);
    fprintf(out, "{\n  \"status\": \"%s\",\n  \"dimension\": %d,\n  \"halfspaces\": %zu,\n",
            status_of(region), sure_region_dimension(region), sure_region_halfspace_count(region));
    write_vectors(out, "corners", sure_region_corners(region), corners, ambient_of(region));
    write_vectors(out, "rays", sure_region_rays(region), sure_region_ray_count(region),
                  ambient_of(region));
    fputs("  \"corner_halfspaces\": [", out);
    for (size_t corner = 0; corner < corners; corner++) {
        fputs(corner ? ", [" : "[", out);
        write_meeting(out, region, corner, ", ");
        fputc(']', out);
    }
    fputs("],\n  \"faces\": [", out);
    for (size_t face = 0; face < sure_region_face_count(region); face++) {
        const size_t *ring;
        size_t size = sure_region_face(region, face, &ring);
        fputs(face ? ", [" : "[", out);
        write_indices(out, ring, size, ", ");
        fputc(']', out);
    }
    fprintf(out, "],\n  \"%s\": %s,\n  \"redundant\": [", measure_of(region),
            json_number(sure_region_volume(region)).text);
    write_indices(out, sure_region_redundant(region), sure_region_redundant_count(region), ", ");
    fputs("],\n", out);
    write_columns(out, origin);
    write_stats(out, sure_region_stats(region));
    fputs("}\n", out);
}

RegionWriter *region_writer_named(const char *name) {
    Text text = text_of(name);
    return is_word(text, "summary")   ? summarize_region
           : is_word(text, "corners") ? write_corners
           : is_word(text, "json")    ? write_region_json
                                      : NULL;
}

/* Choosing a writer, and the formats that are bare lists. */
#include "formats/write/write.h"

#include "formats/text.h"

static const struct {
    const char *name;
    Writer *write;
} WRITERS[] = {{"summary", write_summary}, {"vertices", write_vertices}, {"facets", write_facets},
               {"json", write_json},       {"ply", write_ply},           {"off", write_off}};

Writer *writer_named(const char *name) {
    for (size_t i = 0; i < sizeof WRITERS / sizeof *WRITERS; i++)
        if (is_word(text_of(name), WRITERS[i].name))
            return WRITERS[i].write;
    return NULL;
}

/* A hull may have millions of these, and printf takes several times as long. Only one thread ever
 * writes, so the stream needs no lock. */
static void write_index(FILE *out, size_t index) {
    char digits[20];
    size_t count = 0;
    do
        digits[count++] = (char)('0' + index % 10);
    while ((index /= 10) > 0);
    while (count > 0)
        (void)putc_unlocked(digits[--count], out);
}

void write_indices(FILE *out, const size_t *indices, size_t count, const char *separator) {
    for (size_t i = 0; i < count; i++) {
        for (const char *c = separator; i > 0 && *c; c++)
            (void)putc_unlocked(*c, out);
        write_index(out, indices[i]);
    }
}

char *put_coordinates(char *out, const double *point, int count) {
    for (int axis = 0; axis < count; axis++) {
        if (axis > 0)
            *out++ = ' ';
        out = put_double(out, point[axis]);
    }
    return out;
}

void write_coordinates(FILE *out, const double *point, int count) {
    char text[POINT_ROOM];
    (void)fwrite(text, 1, (size_t)(put_coordinates(text, point, count) - text), out);
}

void write_vertices(FILE *out, const sure_hull *hull) {
    write_indices(out, sure_hull_vertices(hull), sure_hull_vertex_count(hull), "\n");
    if (sure_hull_vertex_count(hull) > 0)
        fputc('\n', out);
}

void write_facets(FILE *out, const sure_hull *hull) {
    size_t vertices[3];
    for (size_t facet = 0; sure_hull_facet(hull, facet, vertices); facet++) {
        write_indices(out, vertices, (size_t)sure_hull_ambient_dimension(hull), " ");
        (void)putc_unlocked('\n', out);
    }
}

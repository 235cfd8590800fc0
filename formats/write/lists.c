/* Lists of indices and coordinates, and the formats that are nothing more. */
#include "platform/command.h"

#include "formats/write/write.h"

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

void write_coordinates(FILE *out, const double *point, int count, char separator) {
    char text[POINT_ROOM], *end = put_coordinates(text, point, count);
    for (char *c = text; c < end && separator != ' '; c++)
        *c = (char)(*c == ' ' ? separator : *c);
    (void)fwrite(text, 1, (size_t)(end - text), out);
}

sure_status write_vertices(FILE *out, Model *model) {
    write_indices(out, model->indices, model->vertex_count, "\n");
    if (model->vertex_count > 0)
        fputc('\n', out);
    return SURE_OK;
}

sure_status write_facets(FILE *out, Model *model) {
    for (size_t facet = 0; facet < model_facet_count(model); facet++) {
        TRY(load_facet(model, facet));
        write_indices(out, model->face.items, model->face.count, " ");
        (void)putc_unlocked('\n', out);
    }
    return SURE_OK;
}

sure_status write_csv(FILE *out, Model *model) {
    fputs(sure_hull_is_geographic(model->hull) ? "index,lon,lat"
          : model->ambient == 2                ? "index,x,y"
          : model->ambient == 3                ? "index,x,y,z"
                                               : "index",
          out);
    for (int axis = 1; axis <= model->ambient && model->ambient > 3; axis++)
        fprintf(out, ",x%d", axis);
    fputc('\n', out);
    for (size_t slot = 0; slot < model->vertex_count; slot++) {
        write_index(out, model->indices[slot]);
        fputc(',', out);
        write_coordinates(out, model_vertex(model, slot), model->ambient, ',');
        fputc('\n', out);
    }
    return SURE_OK;
}

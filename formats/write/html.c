/* Fills in viewer.html. Only numbers go into its script, so no name can end up as code. */
#include "formats/write/picture.h"
#include "formats/write/write.h"

#include <inttypes.h>

static const unsigned char VIEWER[] = {
#include "viewer.inc"
    0};

/* Coordinates are written as integers of this part of the picture's reach. */
enum { UNITS = 100000 };

static void put_row(FILE *out, const char *name, const char *text) {
    fprintf(out, "<tr><th>%s<td>%s\n", name, text);
}

static void write_costs(FILE *out, const sure_stats *stats) {
    if (stats->calls == 0)
        return;
    fputs("<h2>Calls by stage</h2>\n<table id=\"costs\">\n", out);
    for (const sure_stage *cost = stats->costs; cost < stats->costs + stats->cost_count; cost++)
        fprintf(out,
                "<tr><th>%s<td>%" PRIu64 "<td><meter value=\"%" PRIu64 "\" max=\"%" PRIu64
                "\"></meter>\n",
                cost->name, cost->count, cost->count, stats->calls);
    fputs("</table>\n", out);
}

static void write_spots(FILE *out, const char *name, const Spots *spots) {
    fprintf(out, "%s: [", name);
    for (size_t i = 0; i < 3 * spots->count; i++)
        fprintf(out, "%s%.0f", i > 0 ? "," : "", UNITS * spots->items[i / 3].xyz[i % 3]);
    fputs("],\n", out);
}

static void write_data(FILE *out, const Picture *picture) {
    fprintf(out, "{is3d: %s, isMap: %s, units: %d,\n", picture->is_3d ? "true" : "false",
            picture->is_map ? "true" : "false", UNITS);
    write_spots(out, "points", &picture->points);
    write_spots(out, "vertices", &picture->vertices);
    fputs("faces: [", out);
    for (size_t face = 0, begin = 0; face < picture->ends.count;
         begin = picture->ends.items[face++]) {
        fputs(face > 0 ? ",[" : "[", out);
        write_indices(out, picture->corners.items + begin, picture->ends.items[face] - begin, ",");
        fputc(']', out);
    }
    fputs("]}", out);
}

sure_status write_html(FILE *out, Model *model) {
    Picture picture;
    TRY(make_picture(model, &picture));
    for (Text rest = text_of((const char *)VIEWER); rest.size > 0;) {
        if (take_prefix(&rest, "{{title}}")) {
            write_escaped(out, model->title);
        } else if (take_prefix(&rest, "{{figures}}")) {
            summarize(out, model, put_row);
        } else if (take_prefix(&rest, "{{costs}}")) {
            write_costs(out, model->stats);
        } else if (take_prefix(&rest, "{{caption}}")) {
            fputs(picture.caption, out);
        } else if (take_prefix(&rest, "{{data}}")) {
            write_data(out, &picture);
        } else {
            fputc(rest.start[0], out);
            rest = text_after(rest, 1);
        }
    }
    return SURE_OK;
}

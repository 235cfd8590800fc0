/* Choosing a writer by the name of its format. */
#include "formats/write/write.h"

#include "formats/text.h"

#define PLACED .needs_coordinates = true
#define ANY .suits_any_dimension = true

static const OutputFormat FORMATS[] = {
    {"summary", write_summary, ANY},
    {"vertices", write_vertices, ANY},
    {"facets", write_facets, ANY},
    {"json", write_json, ANY},
    {"csv", write_csv, PLACED, ANY},
    {"ply", write_ply, PLACED, .is_mesh = true},
    {"off", write_off, PLACED, .is_mesh = true, ANY},
    {"obj", write_obj, PLACED, .is_mesh = true},
    {"stl", write_stl, PLACED, .is_mesh = true, .only_triangles = true},
    {"geojson", write_geojson, PLACED},
    {"wkt", write_wkt, PLACED},
    {"svg", write_svg, PLACED, .shows_points = true},
    {"html", write_html, PLACED, .shows_points = true},
    {"htm", write_html, PLACED, .shows_points = true},
};

const OutputFormat *output_format_named(const char *name) {
    for (size_t i = 0; i < sizeof FORMATS / sizeof *FORMATS; i++)
        if (is_word(text_of(name), FORMATS[i].name))
            return &FORMATS[i];
    return NULL;
}

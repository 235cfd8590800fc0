/* GeoJSON (RFC 7946) and WKT. A hull is one geometry: a solid is a multi-polygon with heights,
 * which every GIS reads. A triangulation is a collection, since a multi-polygon's parts may share
 * no edge in the plane. */
#include "formats/write/map.h"
#include "formats/write/write.h"

typedef struct {
    const char *open, *close;   /* a list */
    const char *before, *after; /* a position */
    char separator;             /* of its numbers */
    const char *types[3], *multi;
} Syntax;

static const Syntax JSON = {"[", "]", "[", "]", ',', {"Point", "LineString", "Polygon"}, "Multi"};
static const Syntax WKT = {"(", ")", "", "", ' ', {"POINT", "LINESTRING", "POLYGON"}, "MULTI"};

static void write_position(FILE *out, const Model *model, const Syntax *syntax, size_t slot) {
    fputs(syntax->before, out);
    write_coordinates(out, model_vertex(model, slot), model->ambient, syntax->separator);
    fputs(syntax->after, out);
}

static sure_status write_polygon(FILE *out, Model *model, const Syntax *syntax, size_t face) {
    TRY(load_face(model, face));
    fprintf(out, "%s%s", syntax->open, syntax->open);
    for (size_t i = 0; i <= model->face.count; i++) {
        fputs(i > 0 ? ", " : "", out);
        write_position(out, model, syntax, model->face.items[i % model->face.count]);
    }
    fprintf(out, "%s%s", syntax->close, syntax->close);
    return SURE_OK;
}

/* The coordinates of a hull that is not empty. */
static sure_status write_hull(FILE *out, Model *model, const Syntax *syntax) {
    model->polygons |= model->dimension == 2;
    if (model->dimension == 2)
        return write_polygon(out, model, syntax, 0);
    bool is_list = model->dimension > 0 || syntax == &WKT;
    size_t parts = model->dimension == 3 ? model_face_count(model) : model->vertex_count;
    fputs(is_list ? syntax->open : "", out);
    for (size_t i = 0; i < parts; i++) {
        fputs(i > 0 ? ", " : "", out);
        if (model->dimension == 3)
            TRY(write_polygon(out, model, syntax, i));
        else
            write_position(out, model, syntax, i);
    }
    fputs(is_list ? syntax->close : "", out);
    return SURE_OK;
}

static void write_path(FILE *out, const Syntax *syntax, const MapPath *path, int dimension) {
    int depth = dimension > 0 ? dimension : syntax == &WKT;
    for (int i = 0; i < depth; i++)
        fputs(syntax->open, out);
    for (size_t i = 0; i < path->count + (dimension == 2); i++) {
        MapPoint point = path->items[i % path->count];
        fprintf(out, "%s%s", i > 0 ? ", " : "", syntax->before);
        write_coordinates(out, (double[]){point.lon, point.lat}, 2, syntax->separator);
        fputs(syntax->after, out);
    }
    for (int i = 0; i < depth; i++)
        fputs(syntax->close, out);
}

/* The type of a hull that is not empty, a text, and then its coordinates. */
static sure_status write_geometry(FILE *out, Model *model, const Syntax *syntax,
                                  const char *after) {
    MapPath path = {0}, parts[2] = {{0}};
    size_t count = 1;
    if (sure_hull_is_geographic(model->hull)) {
        TRY(trace_on_map(model, &path));
        TRY(cut_at_antimeridian(model, &path, parts, &count));
    }
    fprintf(out, "%s%s%s", count > 1 || model->dimension == 3 ? syntax->multi : "",
            syntax->types[min_size((size_t)model->dimension, 2)], after);
    if (path.count == 0)
        return write_hull(out, model, syntax);
    fputs(count > 1 ? syntax->open : "", out);
    for (size_t i = 0; i < count; i++) {
        fputs(i > 0 ? ", " : "", out);
        write_path(out, syntax, &parts[i], model->dimension);
    }
    fputs(count > 1 ? syntax->close : "", out);
    return SURE_OK;
}

sure_status write_wkt(FILE *out, Model *model) {
    const char *tag = model->ambient == 3 ? " Z " : " ";
    if (model->dimension < 0) {
        fputs("GEOMETRYCOLLECTION EMPTY", out);
    } else if (model->delaunay) {
        fprintf(out, "GEOMETRYCOLLECTION%s(", tag);
        for (size_t face = 0; face < model_face_count(model); face++) {
            fprintf(out, "%sPOLYGON%s", face > 0 ? ", " : "", tag);
            TRY(write_polygon(out, model, &WKT, face));
        }
        fputc(')', out);
    } else {
        TRY(write_geometry(out, model, &WKT, tag));
    }
    fputc('\n', out);
    return SURE_OK;
}

static sure_status write_hull_feature(FILE *out, Model *model) {
    const sure_hull *hull = model->hull;
    bool is_2d = model->ambient == 2;
    fprintf(out,
            "{\"type\": \"Feature\", \"properties\": {\"points\": %zu, \"vertices\": %zu, "
            "\"area\": %s, \"%s\": %s},\n"
            " \"geometry\": {\"type\": \"",
            sure_hull_point_count(hull), model->vertex_count,
            json_number(sure_hull_area(hull)).text, is_2d ? "perimeter" : "volume",
            json_number(is_2d ? sure_hull_perimeter(hull) : sure_hull_volume(hull)).text);
    TRY(write_geometry(out, model, &JSON, "\", \"coordinates\": "));
    fputs("}}", out);
    return SURE_OK;
}

static sure_status write_triangle_feature(FILE *out, Model *model, size_t face) {
    TRY(load_facet(model, face));
    const size_t *points = model->face.items;
    fprintf(out,
            "%s{\"type\": \"Feature\", \"properties\": {\"a\": %zu, \"b\": %zu, \"c\": %zu}, "
            "\"geometry\": {\"type\": \"Polygon\", \"coordinates\": ",
            face > 0 ? ",\n" : "", points[0], points[1], points[2]);
    TRY(write_polygon(out, model, &JSON, face));
    fputs("}}", out);
    return SURE_OK;
}

void open_feature_collection(FILE *out, const Model *model) {
    fputs("{\"type\": \"FeatureCollection\", ", out);
    if (model->origin && model->origin->crs[0] != '\0' && !sure_hull_is_geographic(model->hull))
        fprintf(out, "\"crs\": %s, ", model->origin->crs);
    fputs("\"features\": [\n", out);
}

sure_status write_geojson(FILE *out, Model *model) {
    open_feature_collection(out, model);
    if (!model->delaunay && model->dimension >= 0)
        TRY(write_hull_feature(out, model));
    for (size_t face = 0; model->delaunay && face < model_face_count(model); face++)
        TRY(write_triangle_feature(out, model, face));
    fputs("\n]}\n", out);
    return SURE_OK;
}

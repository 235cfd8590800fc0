/* A still picture. A solid is convex, so its far faces, its points and its near faces can simply be
 * drawn in that order. */
#include "formats/write/picture.h"
#include "formats/write/write.h"
#include "points/cloud.h"

enum { WIDTH = 720, TALLEST = 560, MARGIN = 24, LINE = 20, MOST_DOTS = 300 };

/* z is up, and the eye is above the corner where x is greatest and y least. */
static const double TURN = -0.5, TILT = 0.42;

typedef struct {
    FILE *out;
    const Picture *picture;
    double scale, left, top;
} Canvas;

/* Into x to the right, y up and z towards the eye. */
static void turn_to_eye(Spots *spots) {
    for (Spot *spot = spots->items; spot < spots->items + spots->count; spot++) {
        const double *at = spot->xyz;
        double right = cos(TURN) * at[0] - sin(TURN) * at[1],
               away = sin(TURN) * at[0] + cos(TURN) * at[1];
        *spot = (Spot){
            {right, cos(TILT) * at[2] + sin(TILT) * away, sin(TILT) * at[2] - cos(TILT) * away}};
    }
}

static void write_spot(const Canvas *canvas, char command, Spot spot) {
    fprintf(canvas->out, "%c%.1f %.1f", command, canvas->left + canvas->scale * spot.xyz[0],
            canvas->top - canvas->scale * spot.xyz[1]);
}

static void draw_dots(const Canvas *canvas, const Spots *spots, const char *name,
                      const char *colour, double size) {
    if (spots->count == 0)
        return;
    fprintf(canvas->out,
            "<path class=\"%s\" stroke=\"%s\" stroke-width=\"%g\" stroke-linecap=\"round\" d=\"",
            name, colour, size);
    for (size_t i = 0; i < spots->count; i++) {
        write_spot(canvas, 'M', spots->items[i]);
        fputs("h.01", canvas->out);
    }
    fputs("\"/>\n", canvas->out);
}

static Span face_span(const Picture *picture, size_t face) {
    size_t begin = face == 0 ? 0 : picture->ends.items[face - 1];
    return (Span){begin, picture->ends.items[face] - begin};
}

static Spot corner_of(const Picture *picture, Span face, size_t corner) {
    return picture->vertices.items[picture->corners.items[face.begin + corner % face.count]];
}

/* Of unit length, or 0 for a face that is too thin. */
static Spot normal_of_face(const Picture *picture, Span face) {
    Spot normal = {{0}};
    for (size_t i = 0; i < face.count; i++) {
        Spot a = corner_of(picture, face, i), b = corner_of(picture, face, i + 1);
        for (int axis = 0; axis < 3; axis++)
            normal.xyz[axis] += (a.xyz[(axis + 1) % 3] - b.xyz[(axis + 1) % 3]) *
                                (a.xyz[(axis + 2) % 3] + b.xyz[(axis + 2) % 3]);
    }
    double length = hypot(hypot(normal.xyz[0], normal.xyz[1]), normal.xyz[2]);
    for (int axis = 0; axis < 3 && length > 0; axis++)
        normal.xyz[axis] /= length;
    return normal;
}

/* The light comes from the upper left. */
static void write_shade(FILE *out, Spot normal) {
    static const double dark[] = {16, 58, 110}, bright[] = {176, 219, 250};
    double light = fmax(0, -0.45 * normal.xyz[0] + 0.65 * normal.xyz[1] + 0.61 * normal.xyz[2]);
    fputs(" fill=\"#", out);
    for (int i = 0; i < 3; i++)
        fprintf(out, "%02x", (unsigned)(dark[i] + light * (bright[i] - dark[i])));
    fputc('"', out);
}

static void draw_faces(const Canvas *canvas, bool near, const char *style) {
    const Picture *picture = canvas->picture;
    fprintf(canvas->out, "<g stroke-linejoin=\"round\" %s>\n", style);
    for (size_t i = 0; i < picture->ends.count; i++) {
        Span face = face_span(picture, i);
        Spot normal = normal_of_face(picture, face);
        bool is_near = picture->is_3d && (normal.xyz[2] >= 0 || picture->ends.count == 1);
        if (is_near != near)
            continue;
        fputs("<path class=\"face\"", canvas->out);
        for (int axis = 0; axis < 3; axis++)
            normal.xyz[axis] *= normal.xyz[2] < 0 ? -1 : 1;
        if (near)
            write_shade(canvas->out, normal);
        fputs(" d=\"", canvas->out);
        for (size_t corner = 0; corner < face.count; corner++)
            write_spot(canvas, corner == 0 ? 'M' : 'L', corner_of(picture, face, corner));
        fputs("Z\"/>\n", canvas->out);
    }
    fputs("</g>\n", canvas->out);
}

/* Returns the height that the drawing takes. */
static double fit(Canvas *canvas) {
    const Picture *picture = canvas->picture;
    Box box = empty_box();
    box_include(&box, (picture->vertices.count > 0 ? picture->vertices.items[0] : (Spot){{0}}).xyz,
                3);
    for (size_t i = 0; i < picture->vertices.count; i++)
        box_include(&box, picture->vertices.items[i].xyz, 3);
    for (size_t i = 0; i < picture->points.count; i++)
        box_include(&box, picture->points.items[i].xyz, 3);
    double width = box.high[0] - box.low[0], height = box.high[1] - box.low[1];
    canvas->scale = fmin((WIDTH - 2 * MARGIN) / fmax(width, 0.01), TALLEST / fmax(height, 0.01));
    canvas->left = (WIDTH - canvas->scale * (box.low[0] + box.high[0])) / 2;
    canvas->top = MARGIN + canvas->scale * box.high[1];
    return ceil(canvas->scale * height) + 2 * MARGIN;
}

static void write_legend(FILE *out, const Model *model, const Picture *picture, double top) {
    const sure_hull *hull = model->hull;
    bool is_solid = sure_hull_dimension(hull) == 3;
    fprintf(out,
            "<g font-family=\"sans-serif\" font-size=\"13\" fill=\"#445\">\n<text x=\"%d\" "
            "y=\"%g\" font-weight=\"bold\">",
            MARGIN, top);
    write_escaped(out, model->title);
    fprintf(out, "</text>\n<text x=\"%d\" y=\"%g\">", MARGIN, top + LINE);
    if (model->voronoi)
        fprintf(out, "The Voronoi cells of %zu sites</text>\n", sure_hull_point_count(hull));
    else
        fprintf(out, "%zu points, %zu vertices, %s %.6g%s</text>\n", sure_hull_point_count(hull),
                model->vertex_count, is_solid ? "volume" : "area",
                is_solid ? sure_hull_volume(hull) : sure_hull_area(hull),
                picture->is_map ? " km^2" : "");
    fprintf(out, "<text x=\"%d\" y=\"%g\" fill=\"#789\">%s</text>\n</g>\n", MARGIN, top + 2 * LINE,
            picture->caption);
}

sure_status write_svg(FILE *out, Model *model) {
    Picture picture;
    TRY(make_picture(model, &picture));
    if (picture.is_3d) {
        turn_to_eye(&picture.points);
        turn_to_eye(&picture.vertices);
    }
    Canvas canvas = {out, .picture = &picture};
    double drawn = fit(&canvas),
           height = drawn + (picture.caption[0] ? 3 : 2) * LINE + MARGIN / 2.0;
    fprintf(out,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%g\" viewBox=\"0 0 %d "
            "%g\">\n<title>",
            WIDTH, height, WIDTH, height);
    write_escaped(out, model->title);
    fputs("</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n", out);
    draw_faces(&canvas, false,
               picture.is_3d ? "fill=\"#f4f8fc\" stroke=\"#b8c8da\" stroke-width=\".6\""
               : model->delaunay || model->voronoi
                   ? "fill=\"#e2effb\" stroke=\"#174a85\" stroke-width=\".5\""
                   : "fill=\"#e2effb\" stroke=\"#174a85\" stroke-width=\"1.5\"");
    draw_dots(&canvas, &picture.points, "points", picture.is_3d ? "#000" : "#4a5568", 2.6);
    draw_faces(&canvas, true,
               "fill-opacity=\".68\" stroke=\"#12365f\" stroke-opacity=\".6\" stroke-width=\".6\"");
    if (picture.vertices.count <= MOST_DOTS && !picture.is_map &&
        (!picture.is_3d || model->dimension < 3))
        draw_dots(&canvas, &picture.vertices, "vertices", "#d9480f", 6);
    write_legend(out, model, &picture, drawn + LINE / 2.0);
    fputs("</svg>\n", out);
    return SURE_OK;
}

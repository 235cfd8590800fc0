/* PLY, OFF, OBJ and STL. They hold the vertices alone, numbered afresh; 2D ones lie in z = 0. All
 * are text, since binary STL has no doubles. */
#include "formats/write/write.h"

#include <math.h>

static void write_vertex(FILE *out, const Model *model, const char *prefix, size_t slot) {
    fputs(prefix, out);
    write_coordinates(out, model_vertex(model, slot), model->ambient, ' ');
    fputs(model->ambient == 2 ? " 0\n" : "\n", out);
}

/* What PLY and OFF have after their headers. */
static sure_status write_body(FILE *out, Model *model) {
    for (size_t slot = 0; slot < model->vertex_count; slot++)
        write_vertex(out, model, "", slot);
    for (size_t face = 0; face < model_face_count(model); face++) {
        TRY(load_face(model, face));
        write_indices(out, &model->face.count, 1, "");
        fputc(' ', out);
        write_indices(out, model->face.items, model->face.count, " ");
        fputc('\n', out);
    }
    return SURE_OK;
}

/* Not every reader takes a list whose length is more than a byte. */
sure_status write_ply(FILE *out, Model *model) {
    size_t largest = 0;
    for (size_t face = 0; model->polygons && face < model_face_count(model); face++) {
        TRY(load_face(model, face));
        largest = max_size(largest, model->face.count);
    }
    fprintf(out,
            "ply\nformat ascii 1.0\n"
            "element vertex %zu\nproperty double x\nproperty double y\nproperty double z\n"
            "element face %zu\nproperty list %s int vertex_indices\nend_header\n",
            model->vertex_count, model_face_count(model), largest > UINT8_MAX ? "int" : "uchar");
    return write_body(out, model);
}

sure_status write_off(FILE *out, Model *model) {
    if (model->ambient > 3)
        fprintf(out, "nOFF\n%d\n", model->ambient);
    else
        fputs("OFF\n", out);
    fprintf(out, "%zu %zu 0\n", model->vertex_count, model_face_count(model));
    return write_body(out, model);
}

sure_status write_obj(FILE *out, Model *model) {
    for (size_t slot = 0; slot < model->vertex_count; slot++)
        write_vertex(out, model, "v ", slot);
    fputs(model->dimension == 0 ? "p 1\n" : model->dimension == 1 ? "l 1 2\n" : "", out);
    for (size_t face = 0; face < model_face_count(model); face++) {
        TRY(load_face(model, face));
        for (size_t i = 0; i < model->face.count; i++)
            model->face.items[i]++;
        fputs("f ", out);
        write_indices(out, model->face.items, model->face.count, " ");
        fputc('\n', out);
    }
    return SURE_OK;
}

/* A hull knows its planes. A triangulation's come from its heights, or are left for the reader. */
static void find_normal(const Model *model, size_t face, double normal[4]) {
    if (model->ambient == 3 && !model->delaunay) {
        (void)sure_hull_facet_plane(model->hull, face, normal);
        return;
    }
    double steps[2][3] = {{0}};
    for (size_t i = 0; i < 2; i++)
        for (int axis = 0; axis < model->ambient; axis++)
            steps[i][axis] = model_vertex(model, model->face.items[i + 1])[axis] -
                             model_vertex(model, model->face.items[0])[axis];
    for (int axis = 0; axis < 3; axis++)
        normal[axis] = steps[0][(axis + 1) % 3] * steps[1][(axis + 2) % 3] -
                       steps[0][(axis + 2) % 3] * steps[1][(axis + 1) % 3];
    double length = hypot(hypot(normal[0], normal[1]), normal[2]);
    for (int axis = 0; axis < 3; axis++)
        normal[axis] = model->ambient == 2 ? axis == 2
                       : isnormal(length)  ? normal[axis] / length + 0.0
                                           : 0;
}

sure_status write_stl(FILE *out, Model *model) {
    fputs("solid surehull\n", out);
    for (size_t face = 0; face < model_face_count(model); face++) {
        double normal[4];
        TRY(load_face(model, face));
        find_normal(model, face, normal);
        fputs("facet normal ", out);
        write_coordinates(out, normal, 3, ' ');
        fputs("\n outer loop\n", out);
        for (size_t i = 0; i < 3; i++)
            write_vertex(out, model, "  vertex ", model->face.items[i]);
        fputs(" endloop\nendfacet\n", out);
    }
    fputs("endsolid surehull\n", out);
    return SURE_OK;
}

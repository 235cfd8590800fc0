/* PLY and OFF, which differ only in their headers. They hold the hull's vertices alone, numbered
 * from 0, and triangles; a 2D hull lies in z = 0 and is cut into a fan. */
#include "formats/write/write.h"

#include <stdlib.h>

static size_t triangle_count(const sure_hull *hull) {
    if (sure_hull_ambient_dimension(hull) == 3)
        return sure_hull_facet_count(hull);
    return sure_hull_dimension(hull) == 2 ? sure_hull_vertex_count(hull) - 2 : 0;
}

/* A triangle's corners, as places in the list of vertices. */
static void get_triangle(const sure_hull *hull, size_t triangle, size_t corners[3]) {
    corners[0] = 0;
    corners[1] = triangle + 1;
    corners[2] = triangle + 2;
    if (sure_hull_ambient_dimension(hull) == 2)
        return;
    const size_t *vertices = sure_hull_vertices(hull);
    (void)sure_hull_facet(hull, triangle, corners);
    for (int i = 0; i < 3; i++) {
        const size_t *found = bsearch(&corners[i], vertices, sure_hull_vertex_count(hull),
                                      sizeof *vertices, compare_sizes);
        corners[i] = (size_t)(found - vertices);
    }
}

static void write_body(FILE *out, const sure_hull *hull) {
    int ambient = sure_hull_ambient_dimension(hull);
    for (size_t i = 0; i < sure_hull_vertex_count(hull); i++) {
        write_coordinates(out, sure_hull_coordinates(hull) + i * (size_t)ambient, ambient);
        fputs(ambient == 2 ? " 0\n" : "\n", out);
    }
    for (size_t triangle = 0; triangle < triangle_count(hull); triangle++) {
        size_t corners[3];
        get_triangle(hull, triangle, corners);
        fputs("3 ", out);
        write_indices(out, corners, 3, " ");
        fputc('\n', out);
    }
}

void write_ply(FILE *out, const sure_hull *hull) {
    fprintf(out,
            "ply\nformat ascii 1.0\n"
            "element vertex %zu\nproperty double x\nproperty double y\nproperty double z\n"
            "element face %zu\nproperty list uchar int vertex_indices\nend_header\n",
            sure_hull_vertex_count(hull), triangle_count(hull));
    write_body(out, hull);
}

void write_off(FILE *out, const sure_hull *hull) {
    fprintf(out, "OFF\n%zu %zu 0\n", sure_hull_vertex_count(hull), triangle_count(hull));
    write_body(out, hull);
}

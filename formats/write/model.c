/* Faces are made one at a time, so that writing takes little memory. */
#include "formats/write/model.h"

#include <stdlib.h>

/* With more points than this for each vertex, a search beats a table. */
enum { POINTS_PER_VERTEX = 8 };

Model hull_model(const sure_hull *hull, sure_array points) {
    return (Model){hull,
                   NULL,
                   sure_hull_stats(hull),
                   points,
                   "",
                   .ambient = sure_hull_ambient_dimension(hull),
                   .dimension = sure_hull_dimension(hull),
                   .vertex_count = sure_hull_vertex_count(hull),
                   .indices = sure_hull_vertices(hull)};
}

Model delaunay_model(const sure_delaunay *delaunay, const sure_hull *hull, sure_array points) {
    return (Model){hull,
                   delaunay,
                   sure_delaunay_stats(delaunay),
                   points,
                   "",
                   .ambient = points.dim,
                   .dimension = sure_delaunay_triangle_count(delaunay) > 0
                                    ? sure_delaunay_ambient_dimension(delaunay)
                                    : -1,
                   .vertex_count = sure_delaunay_vertex_count(delaunay),
                   .indices = sure_delaunay_vertices(delaunay)};
}

static sure_status add_polygon(Model *model, const size_t *corners, size_t count) {
    for (size_t i = 0; i < count; i++)
        TRY(PUSH(&model->pool, &model->corners, corners[i]));
    return count > 0 ? PUSH(&model->pool, &model->face_ends, model->corners.count) : SURE_OK;
}

sure_status voronoi_model(const sure_voronoi *voronoi, const sure_hull *hull, sure_array points,
                          bool only_outer, Model *model) {
    *model = (Model){hull,
                     NULL,
                     sure_voronoi_stats(voronoi),
                     points,
                     "",
                     .voronoi = voronoi,
                     .ambient = points.dim,
                     .dimension = points.dim,
                     .vertex_count = sure_voronoi_corner_count(voronoi)};
    sure_cell cell;
    for (size_t site = 0; sure_voronoi_cell(voronoi, site, &cell); site++) {
        if (points.dim == 2)
            TRY(add_polygon(model, cell.corners, cell.corner_count));
        for (size_t face = 0, across; face < cell.face_count; face++) {
            const size_t *corners;
            size_t count = sure_voronoi_face(voronoi, site, face, &corners, &across);
            TRY(add_polygon(model, corners, only_outer && across != SURE_NONE ? 0 : count));
        }
    }
    return SURE_OK;
}

const double *model_vertex(const Model *model, size_t slot) {
    if (model->voronoi)
        return sure_voronoi_corners(model->voronoi) + slot * (size_t)model->ambient;
    return model->delaunay ? model_point(model, model->indices[slot])
                           : sure_hull_coordinates(model->hull) + slot * (size_t)model->ambient;
}

static bool is_ring(const Model *model) {
    return !model->delaunay && model->ambient == 2;
}

size_t model_facet_count(const Model *model) {
    if (model->delaunay)
        return sure_delaunay_triangle_count(model->delaunay);
    return model->polygons && !is_ring(model) ? sure_hull_face_count(model->hull)
                                              : sure_hull_facet_count(model->hull);
}

sure_status load_facet(Model *model, size_t facet) {
    bool is_whole = model->polygons && !model->delaunay && !is_ring(model);
    size_t size = is_whole          ? sure_hull_face(model->hull, facet, NULL, 0)
                  : model->delaunay ? (size_t)sure_delaunay_ambient_dimension(model->delaunay) + 1
                                    : (size_t)model->ambient;
    TRY(RESERVE(&model->pool, &model->face, size));
    model->face.count = size;
    if (model->delaunay)
        (void)sure_delaunay_triangle(model->delaunay, facet, model->face.items);
    else if (is_whole)
        (void)sure_hull_face(model->hull, facet, model->face.items, size);
    else
        (void)sure_hull_facet(model->hull, facet, model->face.items);
    return SURE_OK;
}

size_t model_face_count(const Model *model) {
    if (model->voronoi)
        return model->face_ends.count;
    if (!is_ring(model))
        return model_facet_count(model);
    return model->dimension < 2 ? 0 : model->polygons ? 1 : model->vertex_count - 2;
}

/* Except round a ring, the indices ascend. */
static sure_status find_slots(Model *model) {
    size_t count = model->indices[model->vertex_count - 1] + 1;
    if (model->slots.count == 0 && count / POINTS_PER_VERTEX <= model->vertex_count) {
        TRY(RESERVE(&model->pool, &model->slots, count));
        model->slots.count = count;
        for (size_t slot = 0; slot < model->vertex_count; slot++)
            model->slots.items[model->indices[slot]] = slot;
    }
    for (size_t *corner = model->face.items; corner < model->face.items + model->face.count;
         corner++)
        *corner =
            model->slots.count > 0
                ? model->slots.items[*corner]
                : (size_t)((const size_t *)bsearch(corner, model->indices, model->vertex_count,
                                                   sizeof *corner, compare_sizes) -
                           model->indices);
    return SURE_OK;
}

sure_status load_face(Model *model, size_t face) {
    model->face.count = 0;
    if (model->voronoi) {
        for (size_t i = face > 0 ? model->face_ends.items[face - 1] : 0;
             i < model->face_ends.items[face]; i++)
            TRY(PUSH(&model->pool, &model->face, model->corners.items[i]));
        return SURE_OK;
    }
    if (!is_ring(model)) {
        TRY(load_facet(model, face));
        return find_slots(model);
    }
    for (size_t i = 0; i < (model->polygons ? model->vertex_count : 3); i++)
        TRY(PUSH(&model->pool, &model->face, i == 0 ? 0 : face + i));
    return SURE_OK;
}

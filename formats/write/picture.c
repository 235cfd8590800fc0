/* A large cloud is shown by a random sample. A large hull is drawn from one vertex in each cell of
 * a grid, which keeps its outline where a sample would not. */
#include "formats/write/picture.h"

#include "formats/write/map.h"
#include "formats/write/point_sample.h"
#include "points/cloud.h"
#include "points/sample.h"

enum { MOST_VERTICES = 1500, MOST_TRIANGULATED = 3000 };
enum { CELLS_2D = 512, CELLS_3D = 64 }; /* along an axis, at first */

typedef struct {
    Model *model;
    Picture *picture;
    int axes;
    Box box;
    double reach; /* half of its longest side */
} Framing;

/* Halves cannot overflow, and the least doubles cannot afford them. */
static double offset_in(const Framing *framing, const double *point, int axis) {
    double low = framing->box.low[axis], high = framing->box.high[axis];
    return isinf(high - low) ? (point[axis] / 2 - low / 2) / (high / 2 - low / 2)
           : high > low      ? (point[axis] - low) / (high - low)
                             : 0.5;
}

static double half_side(const Box *box, int axis) {
    double side = box->high[axis] - box->low[axis];
    return isinf(side) ? box->high[axis] / 2 - box->low[axis] / 2
                       : fmax(side / 2, side > 0 ? 0x1p-1074 : 0);
}

static sure_status add_spot(const Framing *framing, Spots *spots, const double *point) {
    Spot spot = {{0}};
    for (int axis = 0; axis < framing->axes && framing->reach > 0; axis++)
        spot.xyz[axis] = (2 * offset_in(framing, point, axis) - 1) *
                         (half_side(&framing->box, axis) / framing->reach);
    return PUSH(&framing->model->pool, spots, spot);
}

static size_t points_there(const Model *model) {
    return sure_hull_point_count(model->hull) - sure_hull_skipped_count(model->hull);
}

static sure_status sample_points(Model *model, size_t most, Doubles *points) {
    PointSample sample = {.most = most};
    TRY(point_sample_add(&model->pool, &sample, &model->points));
    if (points_there(model) > most)
        TRY(point_sample_cut(&model->pool, &sample, model->ambient));
    *points = sample.points;
    return SURE_OK;
}

static sure_status thin_vertices(const Framing *framing, size_t cells, Doubles *kept) {
    Model *model = framing->model;
    size_t size = cells * cells * (framing->axes == 3 ? cells : 1);
    bool *taken;
    TRY(ALLOCATE_FILLED(&model->pool, &taken, size, 0));
    kept->count = 0;
    for (size_t slot = 0; slot < model->vertex_count; slot++) {
        const double *vertex = model_vertex(model, slot);
        size_t cell = 0;
        for (int axis = 0; axis < framing->axes; axis++)
            cell = cell * cells +
                   min_size((size_t)(offset_in(framing, vertex, axis) * (double)cells), cells - 1);
        for (int axis = 0; axis < model->ambient && !taken[cell]; axis++)
            TRY(PUSH(&model->pool, kept, vertex[axis]));
        taken[cell] = true;
    }
    FREE(&model->pool, taken);
    return SURE_OK;
}

static sure_status add_shape(const Framing *framing, Model *shape) {
    Pool *pool = &framing->model->pool;
    Picture *picture = framing->picture;
    shape->polygons = true;
    for (size_t slot = 0; slot < shape->vertex_count; slot++)
        TRY(add_spot(framing, &picture->vertices, model_vertex(shape, slot)));
    for (size_t face = 0; face < model_face_count(shape); face++) {
        TRY(load_face(shape, face));
        for (size_t i = 0; i < shape->face.count; i++)
            TRY(PUSH(pool, &picture->corners, shape->face.items[i]));
        TRY(PUSH(pool, &picture->ends, picture->corners.count));
    }
    for (size_t slot = 0; slot < 2 && shape->dimension == 1; slot++)
        TRY(PUSH(pool, &picture->corners, slot));
    return shape->dimension == 1 ? PUSH(pool, &picture->ends, 2) : SURE_OK;
}

/* The hull or the triangulation of fewer points. */
static sure_status add_smaller_shape(const Framing *framing, Doubles fewer) {
    const Model *model = framing->model;
    sure_array points = packed_array(fewer.items, fewer.count / (size_t)model->ambient,
                                     model->ambient, SURE_FLOAT64);
    sure_array seen = points;
    seen.dim = framing->axes;
    sure_hull *hull = NULL;
    sure_delaunay *delaunay = NULL;
    sure_status status = sure_hull_from_array(&seen, NULL, &hull);
    if (status == SURE_OK && model->delaunay)
        status = sure_delaunay_from_array(&seen, NULL, &delaunay);
    if (status == SURE_OK) {
        Model shape = delaunay ? delaunay_model(delaunay, hull, points) : hull_model(hull, points);
        status = add_shape(framing, &shape);
        sure__pool_clear(&shape.pool);
    }
    sure_delaunay_free(delaunay);
    sure_hull_free(hull);
    return status;
}

static sure_status add_any_shape(const Framing *framing) {
    Model *model = framing->model;
    Doubles fewer = {0};
    if (model->voronoi ||
        model->vertex_count <= (model->delaunay ? MOST_TRIANGULATED : MOST_VERTICES))
        return add_shape(framing, model);
    if (model->delaunay) {
        TRY(sample_points(model, MOST_TRIANGULATED, &fewer));
        return add_smaller_shape(framing, fewer);
    }
    size_t cells = framing->axes == 3 ? CELLS_3D : CELLS_2D;
    do {
        TRY(thin_vertices(framing, cells, &fewer));
        cells -= cells / 4;
    } while (fewer.count > MOST_VERTICES * (size_t)model->ambient);
    return add_smaller_shape(framing, fewer);
}

static void add_caption(Picture *picture, size_t shown, size_t all, const char *what) {
    size_t used = strlen(picture->caption);
    if (shown < all)
        (void)snprintf(picture->caption + used, sizeof picture->caption - used, "%s%zu of %zu %s",
                       used > 0 ? " and " : "showing ", shown, all, what);
}

static void take_reach(Framing *framing) {
    for (int axis = 0; axis < framing->axes && sure_hull_vertex_count(framing->model->hull) > 0;
         axis++)
        framing->reach = fmax(framing->reach, half_side(&framing->box, axis));
}

/* A map whose longitudes run on past 180, so that the hull is in one piece. */
static sure_status make_map(Framing *framing) {
    Model *model = framing->model;
    Picture *picture = framing->picture;
    MapPath path = {0};
    Doubles sample = {0};
    TRY(trace_on_map(model, &path));
    framing->box = empty_box();
    for (size_t i = 0; i < path.count; i++)
        box_include(&framing->box, (double[]){unwrapped(path.items[i]), path.items[i].lat}, 2);
    take_reach(framing);
    TRY(sample_points(model, POINTS_SHOWN, &sample));
    double middle = (framing->box.low[0] + framing->box.high[0]) / 2;
    for (size_t i = 0; i < sample.count; i += 2)
        TRY(add_spot(
            framing, &picture->points,
            (double[]){middle + remainder(sample.items[i] - middle, 360), sample.items[i + 1]}));
    add_caption(picture, picture->points.count, points_there(model), "points");
    for (size_t i = 0; i < path.count; i++) {
        TRY(add_spot(framing, &picture->vertices,
                     (double[]){unwrapped(path.items[i]), path.items[i].lat}));
        TRY(PUSH(&model->pool, &picture->corners, i));
    }
    for (size_t i = path.count; model->dimension == 1 && i-- > 0;) /* there and back */
        TRY(PUSH(&model->pool, &picture->corners, i));
    picture->is_map = true;
    return path.count > 1 ? PUSH(&model->pool, &picture->ends, picture->corners.count) : SURE_OK;
}

static bool is_in_frame(const Framing *framing, const double *point) {
    for (int axis = 0; axis < framing->axes && framing->model->voronoi; axis++)
        if (point[axis] < framing->box.low[axis] || point[axis] > framing->box.high[axis])
            return false;
    return true;
}

sure_status make_picture(Model *model, Picture *picture) {
    const sure_hull *hull = model->hull;
    Framing framing = {model, picture, .axes = sure_hull_ambient_dimension(hull)};
    *picture = (Picture){.is_3d = framing.axes == 3, .is_map = model->voronoi != NULL};
    if (sure_hull_is_geographic(hull))
        return make_map(&framing);
    framing.box = sure__cloud_box(
        &(Cloud){sure_hull_coordinates(hull), sure_hull_vertex_count(hull), framing.axes, NULL});
    if (model->voronoi)
        framing.box = sure__cloud_box(&(Cloud){sure_voronoi_corners(model->voronoi),
                                               model->vertex_count, framing.axes, NULL});
    take_reach(&framing);
    if (!model->delaunay || model->dimension < 0) {
        Doubles sample = {0};
        TRY(sample_points(model, POINTS_SHOWN, &sample));
        for (size_t i = 0; i < sample.count; i += (size_t)model->ambient)
            if (is_in_frame(&framing, sample.items + i))
                TRY(add_spot(&framing, &picture->points, sample.items + i));
        add_caption(picture, picture->points.count, points_there(model), "points");
    }
    TRY(add_any_shape(&framing));
    add_caption(picture, picture->vertices.count, model->vertex_count, "vertices");
    return SURE_OK;
}

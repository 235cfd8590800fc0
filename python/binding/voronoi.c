/* Voronoi cells, which are read out whole. */
#include "python/binding/binding.h"

static size_t copy_list(const size_t *items, size_t count, size_t *to, size_t capacity) {
    for (size_t i = 0; i < count && i < capacity; i++)
        to[i] = items[i];
    return count;
}

static sure_cell cell_of(const sure_voronoi *voronoi, size_t site) {
    sure_cell cell = {0};
    (void)sure_voronoi_cell(voronoi, site, &cell);
    return cell;
}

static size_t put_corners(const void *voronoi, size_t site, size_t *to, size_t capacity) {
    sure_cell cell = cell_of(voronoi, site);
    return copy_list(cell.corners, cell.corner_count, to, capacity);
}

static size_t put_neighbors(const void *voronoi, size_t site, size_t *to, size_t capacity) {
    sure_cell cell = cell_of(voronoi, site);
    return copy_list(cell.neighbors, cell.neighbor_count, to, capacity);
}

/* For each face: the site across, the count of its corners, and those. */
static size_t put_faces(const void *voronoi, size_t site, size_t *to, size_t capacity) {
    size_t size = 0, faces = cell_of(voronoi, site).face_count;
    for (size_t face = 0; face < faces; face++) {
        const size_t *corners;
        size_t across, count = sure_voronoi_face(voronoi, site, face, &corners, &across);
        if (size + 2 + count <= capacity) {
            to[size] = across;
            to[size + 1] = copy_list(corners, count, to + size + 2, count);
        }
        size += 2 + count;
    }
    return size;
}

static void put_measure(const void *voronoi, size_t site, void *to) {
    *(double *)to = cell_of(voronoi, site).measure;
}

/* By their sites. */
static PyObject *rays_of(const sure_voronoi *voronoi) {
    PyObject *rays = PyDict_New();
    size_t size = (size_t)sure_voronoi_ambient_dimension(voronoi) * sizeof(double);
    sure_cell cell;
    for (size_t site = 0; rays && sure_voronoi_cell(voronoi, site, &cell); site++) {
        if (cell.ray_count == 0)
            continue;
        PyObject *key = PyLong_FromSize_t(site),
                 *own = key ? bytes_of(cell.rays, cell.ray_count, size) : NULL;
        if (!own || PyDict_SetItem(rays, key, own) != 0)
            Py_CLEAR(rays);
        Py_XDECREF(key);
        Py_XDECREF(own);
    }
    return rays;
}

static PyObject *describe(const sure_voronoi *made) {
    size_t count = sure_voronoi_cell_count(made);
    PyObject *points = bytes_of(sure_voronoi_corners(made), sure_voronoi_corner_count(made),
                                (size_t)sure_voronoi_ambient_dimension(made) * sizeof(double));
    PyObject *corners = points ? lists_of(made, put_corners, count) : NULL;
    PyObject *neighbors = corners ? lists_of(made, put_neighbors, count) : NULL;
    PyObject *faces = neighbors ? lists_of(made, put_faces, count) : NULL;
    PyObject *rays = faces ? rays_of(made) : NULL;
    PyObject *measures = rays ? table_of(made, put_measure, count, sizeof(double)) : NULL;
    PyObject *stats = measures ? stats_of(sure_voronoi_stats(made)) : NULL;
    return Py_BuildValue("NNNNNNN", points, corners, neighbors, faces, rays, measures, stats);
}

/* The box is packed doubles, or empty for none. */
FUNCTION(voronoi, arguments) {
    Points points;
    Py_buffer box;
    Call call;
    if (!PyArg_ParseTuple(arguments, "O&y*O&", to_points, &points, &box, to_call, &call))
        return NULL;
    bool has_box = (size_t)box.len == 2 * (size_t)points.array.dim * sizeof(double);
    sure_voronoi *made;
    bool done = RUN(&call, sure_voronoi_from_array(&points.array, has_box ? box.buf : NULL,
                                                   &call.options, &made));
    PyBuffer_Release(&points.view);
    PyBuffer_Release(&box);
    PyObject *cells = done ? describe(made) : NULL;
    sure_voronoi_free(made);
    return cells;
}

PyMethodDef VORONOI_FUNCTIONS[] = {LISTED(voronoi, METH_VARARGS), {0}};

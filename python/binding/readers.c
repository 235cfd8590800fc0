/* Reading a hull. */
#include "python/binding/binding.h"

#include "formats/write/write.h"

#include <math.h>
#include <stdlib.h>

/* A function of one hull. */
#define READER(function)                                                                           \
    static PyObject *read_##function(const sure_hull *hull);                                       \
    FUNCTION(function, capsule) {                                                                  \
        const sure_hull *hull = PyCapsule_GetPointer(capsule, HULL.name);                          \
        return hull ? read_##function(hull) : NULL;                                                \
    }                                                                                              \
    static PyObject *read_##function(const sure_hull *hull)

static size_t axes_of(const sure_hull *hull) {
    return (size_t)sure_hull_ambient_dimension(hull);
}

READER(hull_sizes) {
    return Py_BuildValue("iinnn", sure_hull_ambient_dimension(hull), sure_hull_dimension(hull),
                         (Py_ssize_t)sure_hull_point_count(hull),
                         (Py_ssize_t)sure_hull_skipped_count(hull),
                         (Py_ssize_t)sure_hull_facet_count(hull));
}

READER(hull_vertices) {
    return bytes_of(sure_hull_vertices(hull), sure_hull_vertex_count(hull), sizeof(size_t));
}

READER(hull_candidates) {
    return bytes_of(sure_hull_candidates(hull), sure_hull_candidate_count(hull), sizeof(size_t));
}

READER(hull_coordinates) {
    const double *coordinates = sure_hull_coordinates(hull);
    return bytes_of(coordinates, coordinates ? sure_hull_vertex_count(hull) : 0,
                    axes_of(hull) * sizeof(double));
}

static void put_facet(const void *hull, size_t facet, void *to) {
    (void)sure_hull_facet(hull, facet, to);
}

READER(hull_facets) {
    return table_of(hull, put_facet, sure_hull_facet_count(hull), axes_of(hull) * sizeof(size_t));
}

static void put_neighbors(const void *hull, size_t facet, void *to) {
    (void)sure_hull_facet_neighbors(hull, facet, to);
}

READER(hull_neighbors) {
    return table_of(hull, put_neighbors, sure_hull_facet_count(hull),
                    axes_of(hull) * sizeof(size_t));
}

static void put_plane(const void *hull, size_t facet, void *to) {
    (void)sure_hull_facet_plane(hull, facet, to);
}

READER(hull_planes) {
    return table_of(hull, put_plane, sure_hull_coordinates(hull) ? sure_hull_facet_count(hull) : 0,
                    (axes_of(hull) + 1) * sizeof(double));
}

READER(hull_bounding_planes) {
    size_t count = sure_hull_bounding_planes(hull, NULL, 0);
    double *to = NULL;
    PyObject *planes = new_bytes(count, (axes_of(hull) + 1) * sizeof(double), &to);
    if (planes)
        (void)sure_hull_bounding_planes(hull, to, count);
    return planes;
}

READER(hull_extent) {
    const double *coordinates = sure_hull_coordinates(hull);
    size_t dim = axes_of(hull), count = coordinates ? sure_hull_vertex_count(hull) * dim : 0;
    double extent = 0;
    for (size_t axis = 0; axis < dim; axis++) {
        for (size_t i = axis; i < count; i += dim) {
            double step = fabs(coordinates[i] - coordinates[axis]);
            extent = step > extent ? step : extent;
        }
    }
    return PyFloat_FromDouble(extent);
}

READER(hull_distances) {
    return Py_BuildValue("dd", sure_hull_distance(hull), sure_hull_tolerance(hull));
}

FUNCTION(hull_hints, arguments) {
    PyObject *capsule;
    Points points;
    if (!PyArg_ParseTuple(arguments, "OO&", &capsule, to_points, &points))
        return NULL;
    const sure_hull *hull = PyCapsule_GetPointer(capsule, HULL.name);
    PyObject *hints =
        hull ? PyLong_FromUnsignedLong(sure_hull_hints(hull, &points.array, 0)) : NULL;
    PyBuffer_Release(&points.view);
    return hints;
}

static size_t put_face(const void *hull, size_t face, size_t *to, size_t capacity) {
    return sure_hull_face(hull, face, to, capacity);
}

READER(hull_faces) {
    return lists_of(hull, put_face, sure_hull_face_count(hull));
}

/* The size of the boundary, and of what it encloses. */
READER(hull_measures) {
    bool is_2d = axes_of(hull) == 2;
    PyThreadState *thread = PyEval_SaveThread();
    double boundary = is_2d ? sure_hull_perimeter(hull) : sure_hull_area(hull);
    double inside = is_2d ? sure_hull_area(hull) : sure_hull_volume(hull);
    PyEval_RestoreThread(thread);
    return Py_BuildValue("dd", boundary, inside);
}

READER(hull_stats) {
    return stats_of(sure_hull_stats(hull));
}

static sure_status classify(const void *hull, const sure_array *points, const sure_options *options,
                            void *answers) {
    return sure_hull_classify(hull, points, options, answers);
}

FUNCTION(hull_classify, arguments) {
    return look_up(&HULL, classify, sizeof(int8_t), arguments);
}

static PyObject *draw(const sure_hull *hull, sure_array points) {
    if (!sure_hull_coordinates(hull) || (size_t)points.dim != axes_of(hull) || points.dim > 3)
        return PyErr_Format(PyExc_ValueError, "these are not the hull's points");
    char *text = NULL;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    if (!out)
        return PyErr_NoMemory();
    Model model = hull_model(hull, points);
    PyThreadState *thread = PyEval_SaveThread();
    bool done = write_svg(out, &model) == SURE_OK && !ferror(out);
    PyEval_RestoreThread(thread);
    sure__pool_clear(&model.pool);
    done &= fclose(out) == 0;
    PyObject *svg = done ? PyUnicode_FromStringAndSize(text, (Py_ssize_t)size) : PyErr_NoMemory();
    free(text);
    return svg;
}

FUNCTION(hull_svg, arguments) {
    PyObject *capsule;
    Points points;
    if (!PyArg_ParseTuple(arguments, "OO&", &capsule, to_points, &points))
        return NULL;
    const sure_hull *hull = PyCapsule_GetPointer(capsule, HULL.name);
    PyObject *svg = hull ? draw(hull, points.array) : NULL;
    PyBuffer_Release(&points.view);
    return svg;
}

PyMethodDef READER_FUNCTIONS[] = {LISTED(hull_sizes, METH_O),
                                  LISTED(hull_vertices, METH_O),
                                  LISTED(hull_candidates, METH_O),
                                  LISTED(hull_coordinates, METH_O),
                                  LISTED(hull_facets, METH_O),
                                  LISTED(hull_neighbors, METH_O),
                                  LISTED(hull_planes, METH_O),
                                  LISTED(hull_faces, METH_O),
                                  LISTED(hull_measures, METH_O),
                                  LISTED(hull_stats, METH_O),
                                  LISTED(hull_classify, METH_VARARGS),
                                  LISTED(hull_bounding_planes, METH_O),
                                  LISTED(hull_distances, METH_O),
                                  LISTED(hull_hints, METH_VARARGS),
                                  LISTED(hull_extent, METH_O),
                                  LISTED(hull_svg, METH_VARARGS),
                                  {0}};

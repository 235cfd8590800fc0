/* Delaunay triangulations. */
#include "python/binding/binding.h"

static void free_delaunay(void *delaunay) {
    sure_delaunay_free(delaunay);
}

static const ResultKind DELAUNAY = {"surehull.delaunay", free_delaunay};

static void put_triangle(const void *delaunay, size_t triangle, void *to) {
    (void)sure_delaunay_triangle(delaunay, triangle, to);
}

static void put_neighbors(const void *delaunay, size_t triangle, void *to) {
    (void)sure_delaunay_triangle_neighbors(delaunay, triangle, to);
}

FUNCTION(delaunay, arguments) {
    Points points;
    Call call;
    if (!PyArg_ParseTuple(arguments, "O&O&", to_points, &points, to_call, &call))
        return NULL;
    sure_delaunay *made;
    bool done = RUN(&call, sure_delaunay_from_array(&points.array, &call.options, &made));
    PyBuffer_Release(&points.view);
    if (!done)
        return NULL;
    size_t count = sure_delaunay_triangle_count(made),
           size = (size_t)(points.array.dim + 1) * sizeof(size_t);
    PyObject *capsule = wrap(&DELAUNAY, made);
    PyObject *triangles = capsule ? table_of(made, put_triangle, count, size) : NULL;
    PyObject *neighbors = triangles ? table_of(made, put_neighbors, count, size) : NULL;
    PyObject *stats = neighbors ? stats_of(sure_delaunay_stats(made)) : NULL;
    return Py_BuildValue("NNNN", capsule, triangles, neighbors, stats);
}

/* The options' tolerance is the slack. */
static sure_status locate(const void *delaunay, const sure_array *points,
                          const sure_options *options, void *answers) {
    return sure_delaunay_locate_near(delaunay, points, options->tolerance, options, answers);
}

FUNCTION(delaunay_locate, arguments) {
    return look_up(&DELAUNAY, locate, sizeof(size_t), arguments);
}

PyMethodDef DELAUNAY_FUNCTIONS[] = {
    LISTED(delaunay, METH_VARARGS), LISTED(delaunay_locate, METH_VARARGS), {0}};

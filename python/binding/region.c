/* Intersections of halfspaces. */
#include "python/binding/binding.h"

static void free_region(void *region) {
    sure_region_free(region);
}

static const ResultKind REGION = {"surehull.region", free_region};

static size_t put_halfspaces(const void *region, size_t corner, size_t *to, size_t capacity) {
    const size_t *halfspaces;
    size_t count = sure_region_corner_halfspaces(region, corner, &halfspaces);
    for (size_t i = 0; i < count && i < capacity; i++)
        to[i] = halfspaces[i];
    return count;
}

static size_t put_face(const void *region, size_t face, size_t *to, size_t capacity) {
    const size_t *corners;
    size_t count = sure_region_face(region, face, &corners);
    for (size_t i = 0; i < count && i < capacity; i++)
        to[i] = corners[i];
    return count;
}

FUNCTION(region_faces, capsule) {
    const sure_region *region = PyCapsule_GetPointer(capsule, REGION.name);
    return region ? lists_of(region, put_face, sure_region_face_count(region)) : NULL;
}

FUNCTION(region_volume, capsule) {
    const sure_region *region = PyCapsule_GetPointer(capsule, REGION.name);
    if (!region)
        return NULL;
    PyThreadState *thread = PyEval_SaveThread();
    double volume = sure_region_volume(region);
    PyEval_RestoreThread(thread);
    return PyFloat_FromDouble(volume);
}

static PyObject *describe(sure_region *made) {
    size_t size = (size_t)sure_region_ambient_dimension(made) * sizeof(double);
    size_t count = sure_region_corner_count(made);
    PyObject *capsule = wrap(&REGION, made);
    if (!capsule)
        return NULL;
    PyObject *corners = bytes_of(sure_region_corners(made), count, size);
    PyObject *meeting = corners ? lists_of(made, put_halfspaces, count) : NULL;
    PyObject *rays =
        meeting ? bytes_of(sure_region_rays(made), sure_region_ray_count(made), size) : NULL;
    PyObject *redundant = rays ? bytes_of(sure_region_redundant(made),
                                          sure_region_redundant_count(made), sizeof(size_t))
                               : NULL;
    PyObject *stats = redundant ? stats_of(sure_region_stats(made)) : NULL;
    return Py_BuildValue("NiNNNNN", capsule, sure_region_dimension(made), corners, meeting, rays,
                         redundant, stats);
}

/* Both arrays are packed doubles. The interior point may be empty, for none, and the noise
 * negative, for the exact route. */
FUNCTION(region, arguments) {
    int dim;
    double noise;
    Py_buffer rows, interior;
    Call call;
    if (!PyArg_ParseTuple(arguments, "iy*y*dO&", &dim, &rows, &interior, &noise, to_call, &call))
        return NULL;
    size_t width = dim > 0 ? (size_t)dim + 1 : 1,
           count = (size_t)rows.len / (width * sizeof(double));
    const double *inside =
        (size_t)interior.len == (width - 1) * sizeof(double) ? interior.buf : NULL;
    sure_region *made;
    bool done =
        RUN(&call, noise < 0 ? sure_region_from_halfspaces(rows.buf, count, dim, inside,
                                                           &call.options, &made)
                             : sure_region_from_noisy_halfspaces(rows.buf, count, dim, inside,
                                                                 noise, &call.options, &made));
    PyBuffer_Release(&rows);
    PyBuffer_Release(&interior);
    return done ? describe(made) : NULL;
}

static sure_status classify(const void *region, const sure_array *points,
                            const sure_options *options, void *answers) {
    return sure_region_classify(region, points, options, answers);
}

FUNCTION(region_classify, arguments) {
    return look_up(&REGION, classify, sizeof(int8_t), arguments);
}

PyMethodDef REGION_FUNCTIONS[] = {LISTED(region, METH_VARARGS),
                                  LISTED(region_faces, METH_O),
                                  LISTED(region_volume, METH_O),
                                  LISTED(region_classify, METH_VARARGS),
                                  {0}};

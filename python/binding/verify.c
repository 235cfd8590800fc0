/* Verifying a surface. */
#include "python/binding/binding.h"

/* SURE_NONE becomes -1. */
static PyObject *describe(const sure_verdict *verdict) {
    const sure_witness *witness = sure_verdict_witness(verdict);
    return Py_BuildValue("iinn(nn)dsN", (int)witness->fault, (int)witness->inward,
                         (Py_ssize_t)witness->point, (Py_ssize_t)witness->face,
                         (Py_ssize_t)witness->vertices[0], (Py_ssize_t)witness->vertices[1],
                         witness->distance, witness->message,
                         stats_of(sure_verdict_stats(verdict)));
}

static bool sizes_fit(const sure_surface *surface, size_t corners) {
    for (size_t face = 0; face < surface->face_count; face++) {
        if (surface->face_sizes[face] > corners) {
            PyErr_SetString(PyExc_ValueError, "the faces have more corners than were given");
            return false;
        }
        corners -= surface->face_sizes[face];
    }
    return true;
}

/* The surface's arrays are packed. A negative noise asks for the exact verdict. */
FUNCTION(verify, arguments) {
    Points points;
    Py_buffer vertices, corners, sizes;
    double noise;
    Call call;
    if (!PyArg_ParseTuple(arguments, "O&y*y*y*dO&", to_points, &points, &vertices, &corners, &sizes,
                          &noise, to_call, &call))
        return NULL;
    const sure_array *array = &points.array;
    sure_surface surface = {vertices.buf,
                            (size_t)vertices.len /
                                ((array->dim > 0 ? (size_t)array->dim : 1) * sizeof(double)),
                            corners.buf, sizes.buf, (size_t)sizes.len / sizeof(size_t)};
    sure_verdict *verdict = NULL;
    bool done =
        sizes_fit(&surface, (size_t)corners.len / sizeof(size_t)) &&
        RUN(&call, noise < 0 ? sure_verify(array, &surface, &call.options, &verdict)
                             : sure_verify_noisy(array, &surface, noise, &call.options, &verdict));
    PyObject *answer = done ? describe(verdict) : NULL;
    sure_verdict_free(verdict);
    PyBuffer_Release(&points.view);
    PyBuffer_Release(&vertices);
    PyBuffer_Release(&corners);
    PyBuffer_Release(&sizes);
    return answer;
}

PyMethodDef VERIFY_FUNCTIONS[] = {LISTED(verify, METH_VARARGS), {0}};

/* Arrays and results, to and from Python. */
#include "python/binding/binding.h"

/* NumPy marks an array that is not aligned with "=". */
static bool scalar_of(const char *format, sure_scalar *scalar) {
    format += format[0] == '=' || format[0] == '@';
    *scalar = format[0] == 'f' ? SURE_FLOAT32 : SURE_FLOAT64;
    return strcmp(format, "f") == 0 || strcmp(format, "d") == 0;
}

int to_points(PyObject *table, void *points) {
    Py_buffer *view = &((Points *)points)->view;
    if (!table) {
        PyBuffer_Release(view);
        return 0;
    }
    if (PyObject_GetBuffer(table, view, PyBUF_RECORDS_RO) != 0)
        return 0;
    sure_scalar scalar;
    if (view->ndim != 2 || view->shape[1] > SURE_MOST_DIMENSIONS ||
        !scalar_of(view->format, &scalar)) {
        PyBuffer_Release(view);
        PyErr_SetString(PyExc_TypeError, "points must be a table of float32 or float64");
        return 0;
    }
    /* Two strides of 0 would mean packed points to the library. */
    if (view->strides[0] == 0 && view->strides[1] == 0 && view->shape[0] > 0) {
        PyBuffer_Release(view);
        PyErr_SetString(PyExc_TypeError, "points must not be one broadcast value");
        return 0;
    }
    ((Points *)points)->array = (sure_array){view->buf, (size_t)view->shape[0], (int)view->shape[1],
                                             scalar,    view->strides[0],       view->strides[1]};
    return Py_CLEANUP_SUPPORTED;
}

PyObject *new_bytes(size_t count, size_t size, void *items) {
    if (count > (size_t)PY_SSIZE_T_MAX / size)
        return PyErr_NoMemory();
    PyObject *bytes = PyByteArray_FromStringAndSize(NULL, (Py_ssize_t)(count * size));
    char *start = bytes ? PyByteArray_AsString(bytes) : NULL;
    memcpy(items, &start, sizeof start);
    return bytes;
}

PyObject *bytes_of(const void *items, size_t count, size_t size) {
    return PyByteArray_FromStringAndSize(items, (Py_ssize_t)(count * size));
}

PyObject *table_of(const void *result, RowWriter *write, size_t rows, size_t row_size) {
    char *to = NULL;
    PyObject *table = new_bytes(rows, row_size, &to);
    PyThreadState *thread = PyEval_SaveThread();
    for (size_t row = 0; table && row < rows; row++)
        write(result, row, to + row * row_size);
    PyEval_RestoreThread(thread);
    return table;
}

PyObject *lists_of(const void *result, ListReader *read, size_t count) {
    size_t *bounds = NULL, *items = NULL;
    PyObject *second = new_bytes(count + 1, sizeof *bounds, &bounds);
    if (!bounds)
        return NULL;
    bounds[0] = 0;
    for (size_t list = 0; list < count; list++)
        bounds[list + 1] = bounds[list] + read(result, list, NULL, 0);
    PyObject *first = new_bytes(bounds[count], sizeof *items, &items);
    for (size_t list = 0; items && list < count; list++)
        (void)read(result, list, items + bounds[list], bounds[list + 1] - bounds[list]);
    return Py_BuildValue("NN", first, second);
}

static PyObject *counters_of(const sure_stage *stages, size_t count) {
    PyObject *counters = PyDict_New();
    for (size_t i = 0; counters && i < count; i++) {
        PyObject *value = PyLong_FromUnsignedLongLong(stages[i].count);
        if (!value || PyDict_SetItemString(counters, stages[i].name, value) != 0)
            Py_CLEAR(counters);
        Py_XDECREF(value);
    }
    return counters;
}

PyObject *stats_of(const sure_stats *stats) {
    PyObject *stages = counters_of(stats->stages, stats->stage_count);
    PyObject *costs = stages ? counters_of(stats->costs, stats->cost_count) : NULL;
    return Py_BuildValue("sdKKKKdNNdid", stats->algorithm, stats->seconds,
                         (unsigned long long)stats->calls, (unsigned long long)stats->rounds,
                         (unsigned long long)stats->steps, (unsigned long long)stats->fallbacks,
                         stats->error_rate, stages, costs, stats->delta, (int)stats->proof,
                         stats->least_step);
}

static void unwrap(PyObject *capsule) {
    const ResultKind *kind = PyCapsule_GetContext(capsule);
    kind->free(PyCapsule_GetPointer(capsule, kind->name));
}

PyObject *wrap(const ResultKind *kind, void *result) {
    PyObject *capsule = PyCapsule_New(result, kind->name, unwrap);
    if (capsule)
        (void)PyCapsule_SetContext(capsule, (void *)kind);
    else
        kind->free(result);
    return capsule;
}

PyObject *look_up(const ResultKind *kind, PointQuery *lookup, size_t size, PyObject *arguments) {
    PyObject *capsule;
    Points points;
    Call call;
    if (!PyArg_ParseTuple(arguments, "OO&O&", &capsule, to_points, &points, to_call, &call))
        return NULL;
    const void *result = PyCapsule_GetPointer(capsule, kind->name);
    void *to = NULL;
    PyObject *answers = result ? new_bytes(points.array.count, size, &to) : NULL;
    if (answers && !RUN(&call, lookup(result, &points.array, &call.options, to)))
        Py_CLEAR(answers);
    PyBuffer_Release(&points.view);
    return answers;
}

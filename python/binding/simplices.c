/* What SciPy derives from a table of simplices. The tables are packed, and their indices are in
 * range. */
#include "python/binding/binding.h"

#include "numeric/barycentric.h"

#include <math.h>

FUNCTION(transforms, arguments) {
    Points points;
    Py_buffer simplices;
    if (!PyArg_ParseTuple(arguments, "O&y*", to_points, &points, &simplices))
        return NULL;
    size_t dim = (size_t)points.array.dim,
           count = (size_t)simplices.len / sizeof(size_t) / (dim + 1);
    const size_t *vertices = simplices.buf;
    double *map = NULL;
    PyObject *maps = new_bytes(count, (dim + 1) * dim * sizeof(double), &map);
    PyThreadState *thread = PyEval_SaveThread();
    for (size_t simplex = 0; maps && simplex < count; simplex++, map += (dim + 1) * dim) {
        const double *corners[MOST_ENTRIES];
        for (size_t i = 0; i <= dim; i++)
            corners[i] = (const double *)points.array.data + *vertices++ * dim;
        memcpy(map + dim * dim, corners[dim], dim * sizeof(double));
        bool is_thin = sure__barycentric_map((int)dim, corners, map) <= DEGENERATE;
        for (size_t i = 0; is_thin && i < (dim + 1) * dim; i++)
            map[i] = (double)NAN;
    }
    PyEval_RestoreThread(thread);
    PyBuffer_Release(&points.view);
    PyBuffer_Release(&simplices);
    return maps;
}

/* Lists the simplices at each point, and from those the other points. `starts` has 2 more entries
 * than there are points, and is zero. */
static size_t list_edges(const size_t *vertices, size_t size, size_t width, size_t count,
                         size_t *starts, size_t *scratch, size_t *others) {
    size_t *stars = scratch, *seen_by = scratch + size, total = 0;
    for (size_t i = 0; i < size; i++)
        starts[vertices[i] + 2]++;
    for (size_t point = 0; point < count; point++)
        starts[point + 2] += starts[point + 1], seen_by[point] = SURE_NONE;
    for (size_t i = 0; i < size; i++)
        stars[starts[vertices[i] + 1]++] = i - i % width;
    for (size_t point = 0, i = 0; point < count; starts[++point] = total) {
        for (seen_by[point] = point; i < starts[point + 1]; i++) {
            for (const size_t *other = vertices + stars[i]; other < vertices + stars[i] + width;
                 other++) {
                others[total] = *other;
                total += seen_by[*other] != point;
                seen_by[*other] = point;
            }
        }
    }
    return total;
}

FUNCTION(edges_of, arguments) {
    Py_buffer simplices;
    Py_ssize_t width, count;
    if (!PyArg_ParseTuple(arguments, "y*nn", &simplices, &width, &count))
        return NULL;
    size_t size = (size_t)simplices.len / sizeof(size_t), points = (size_t)count;
    size_t *starts = PyMem_Calloc(2 * points + 3 + size * ((size_t)width + 1), sizeof *starts);
    PyObject *edges = NULL;
    if (starts) {
        size_t *others = starts + 2 * points + 2 + size,
               total = list_edges(simplices.buf, size, (size_t)width, points, starts,
                                  starts + points + 2, others);
        PyObject *first = bytes_of(starts, points + 1, sizeof *starts);
        edges = Py_BuildValue("NN", first, first ? bytes_of(others, total, sizeof *others) : NULL);
    }
    PyMem_Free(starts);
    PyBuffer_Release(&simplices);
    return starts ? edges : PyErr_NoMemory();
}

PyMethodDef SIMPLEX_FUNCTIONS[] = {
    LISTED(transforms, METH_VARARGS), LISTED(edges_of, METH_VARARGS), {0}};

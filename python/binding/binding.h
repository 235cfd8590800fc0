/* surehull._core: the C library as plain functions, typed in _core.pyi. It knows nothing of NumPy:
 * arrays come in as buffers and go out as bytearrays, and results are capsules. */
#pragma once

#define PY_SSIZE_T_CLEAN
#define Py_LIMITED_API 0x030b0000
#include <Python.h>

#include "surehull.h"

#include <string.h>

/* ---- call.c */

/* One call into the library, during which other Python threads run. It must stay in place. */
typedef struct {
    sure_options options;
    sure_error error;
    PyObject *progress;    /* borrowed; or None */
    PyThreadState *thread; /* while the GIL is released */
    double next_look;      /* at the signals */
} Call;

/* A converter for "O&", from an Options tuple. */
int to_call(PyObject *options, void *call);

void release_gil(Call *call);
void take_gil(Call *call);

/* Takes the GIL, and raises unless the status is SURE_OK. A callback's exception stands. */
bool end_call(Call *call, sure_status status);

/* Makes a library call without the GIL, and yields whether it succeeded. */
#define RUN(call, expression) (release_gil(call), end_call(call, (expression)))

/* ---- values.c */

/* A table of float32 or float64, read in place. Release the view when done. */
typedef struct {
    Py_buffer view;
    sure_array array;
} Points;

/* A converter for "O&", which is called again with NULL if a later argument fails. */
int to_points(PyObject *table, void *points);

/* A new bytearray for so many items, and where they go. */
PyObject *new_bytes(size_t count, size_t size, void *items);
PyObject *bytes_of(const void *items, size_t count, size_t size);

/* Writes a row, and need not hold the GIL. */
typedef void RowWriter(const void *result, size_t row, void *to);
PyObject *table_of(const void *result, RowWriter *write, size_t rows, size_t row_size);

/* Lists of indices, as a pair: all in turn, and where each list starts and the last one ends. The
 * reader is as sure_hull_face. */
typedef size_t ListReader(const void *result, size_t list, size_t *to, size_t capacity);
PyObject *lists_of(const void *result, ListReader *read, size_t count);

PyObject *stats_of(const sure_stats *stats);

/* A kind of result. */
typedef struct {
    const char *name;
    void (*free)(void *result);
} ResultKind;

/* Takes the result over, even if it fails. */
PyObject *wrap(const ResultKind *kind, void *result);

/* Puts points to a result: the arguments are those two and the options. Each answer has `size`
 * bytes.
 */
typedef sure_status PointQuery(const void *result, const sure_array *points,
                               const sure_options *options, void *answers);
PyObject *look_up(const ResultKind *kind, PointQuery *lookup, size_t size, PyObject *arguments);

/* ---- The functions, a file for each table. */

extern const ResultKind HULL;
extern PyMethodDef HULL_FUNCTIONS[], READER_FUNCTIONS[], DELAUNAY_FUNCTIONS[], SIMPLEX_FUNCTIONS[],
    FACE_PLANE_FUNCTIONS[], SPHERE_FUNCTIONS[], RIDGE_FUNCTIONS[], VORONOI_FUNCTIONS[],
    REGION_FUNCTIONS[], VERIFY_FUNCTIONS[], ORACLE_FUNCTIONS[];

#define FUNCTION(name, argument)                                                                   \
    static PyObject *name(__attribute__((unused)) PyObject *module, PyObject *(argument))

#define LISTED(name, flags)                                                                        \
    { #name, name, flags, NULL }

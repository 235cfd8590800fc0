/* What SciPy derives from a table of simplices. */
#include "python/binding/simplex_table.h"

#include "numeric/barycentric.h"

#include <math.h>

int to_simplex_table(PyObject *tables, void *address) {
    SimplexTable *table = address;
    if (!tables) {
        release_simplex_table(table);
        return 0;
    }
    if (!PyArg_ParseTuple(tables, "O&y*y*", to_points, &table->points, &table->views[0],
                          &table->views[1]))
        return 0;
    table->dim = (size_t)table->points.array.dim, table->width = table->dim + 1;
    table->count = (size_t)table->views[0].len / sizeof(int32_t) / table->width;
    table->vertices = table->views[0].buf, table->neighbors = table->views[1].buf;
    return Py_CLEANUP_SUPPORTED;
}

void release_simplex_table(SimplexTable *table) {
    PyBuffer_Release(&table->points.view);
    PyBuffer_Release(&table->views[0]);
    PyBuffer_Release(&table->views[1]);
}

double map_of_simplex(const SimplexTable *table, size_t simplex, double *map) {
    const double *corners[MOST_ENTRIES];
    for (size_t i = 0; i < table->width; i++)
        corners[i] = point_in(table, vertices_in(table, simplex)[i]);
    return sure__barycentric_map((int)table->dim, corners, map);
}

void list_simplex_stars(const SimplexTable *table, size_t *starts, size_t *stars) {
    for (size_t i = 0; i < table->count * table->width; i++)
        starts[table->vertices[i] + 2]++;
    for (size_t point = 0; point < table->points.array.count; point++)
        starts[point + 2] += starts[point + 1];
    for (size_t simplex = 0; simplex < table->count; simplex++)
        for (size_t i = 0; i < table->width; i++)
            stars[starts[vertices_in(table, simplex)[i] + 1]++] = simplex;
}

FUNCTION(transforms, tables) {
    SimplexTable table;
    if (!to_simplex_table(tables, &table))
        return NULL;
    size_t dim = table.dim, size = table.width * dim;
    double *map = NULL;
    PyObject *maps = new_bytes(table.count, size * sizeof(double), &map);
    PyThreadState *thread = PyEval_SaveThread();
    for (size_t simplex = 0; maps && simplex < table.count; simplex++, map += size) {
        memcpy(map + dim * dim, point_in(&table, vertices_in(&table, simplex)[dim]),
               dim * sizeof(double));
        bool is_thin = map_of_simplex(&table, simplex, map) <= DEGENERATE;
        for (size_t i = 0; is_thin && i < size; i++)
            map[i] = (double)NAN;
    }
    PyEval_RestoreThread(thread);
    release_simplex_table(&table);
    return maps;
}

FUNCTION(least_height, tables) {
    SimplexTable table;
    double least = HUGE_VAL, map[MOST_AXES * MOST_AXES];
    if (!to_simplex_table(tables, &table))
        return NULL;
    for (size_t side = 0; side < table.count * table.width && least > 0; side++) {
        if (table.neighbors[side] >= 0)
            continue;
        double steepness = map_of_simplex(&table, side / table.width, map) > 0 ? 0 : HUGE_VAL;
        for (size_t i = 0; i < table.dim * table.dim && steepness < HUGE_VAL; i++)
            steepness += fabs(map[i]);
        least = fmin(least, 1 / steepness);
    }
    release_simplex_table(&table);
    return PyFloat_FromDouble(least);
}

/* It turns the stars' starts into those of the other points. */
static size_t list_edges(const SimplexTable *table, size_t *starts, const size_t *stars,
                         size_t *seen_by, size_t *others) {
    size_t total = 0;
    for (size_t point = 0, i = 0; point < table->points.array.count; starts[++point] = total) {
        for (seen_by[point] = point + 1; i < starts[point + 1]; i++) {
            for (size_t k = 0; k < table->width; k++) {
                size_t other = others[total] = (size_t)vertices_in(table, stars[i])[k];
                total += seen_by[other] != point + 1;
                seen_by[other] = point + 1;
            }
        }
    }
    return total;
}

FUNCTION(edges_of, tables) {
    SimplexTable table;
    if (!to_simplex_table(tables, &table))
        return NULL;
    size_t size = table.count * table.width, points = table.points.array.count;
    size_t *starts = PyMem_Calloc(2 * points + 3 + size * table.width, sizeof *starts);
    PyObject *edges = NULL;
    if (starts) {
        size_t *seen_by = starts + points + 2, *stars = seen_by + points, *others = stars + size;
        list_simplex_stars(&table, starts, stars);
        size_t total = list_edges(&table, starts, stars, seen_by, others);
        PyObject *first = bytes_of(starts, points + 1, sizeof *starts);
        edges = Py_BuildValue("NN", first, first ? bytes_of(others, total, sizeof *others) : NULL);
    }
    PyMem_Free(starts);
    release_simplex_table(&table);
    return starts ? edges : PyErr_NoMemory();
}

PyMethodDef SIMPLEX_FUNCTIONS[] = {
    LISTED(transforms, METH_O), LISTED(least_height, METH_O), LISTED(edges_of, METH_O), {0}};

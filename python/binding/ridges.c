/* SciPy's form of a Voronoi diagram, in any dimension. A region has the spheres of the simplices at
 * a point, and a ridge those at an edge; and each has -1 if it reaches the hull. */
#include "python/binding/simplex_table.h"

typedef struct {
    size_t simplex, next; /* in the list of one other point, from 1; 0 ends it */
} Incidence;

typedef struct {
    const SimplexTable *table;
    const int32_t *spheres;
    PyObject *numbers; /* a list of the spheres' numbers, and then -1 */
    size_t *starts, *stars;
    size_t *heads, *others; /* for each point, its list; and the points that have one */
    Incidence *incidences;
    size_t *listed_in, *listed; /* for each number, the last list that has it; and that list */
    size_t serial, count, infinity;
    int32_t ends[2]; /* of the edge; for a region, its point twice */
} RidgeListing;

static void list_number(RidgeListing *listing, size_t number) {
    listing->listed[listing->count] = number;
    listing->count += listing->listed_in[number] != listing->serial;
    listing->listed_in[number] = listing->serial;
}

static bool is_end(const RidgeListing *listing, int32_t vertex) {
    return vertex == listing->ends[0] || vertex == listing->ends[1];
}

static void list_simplex(RidgeListing *listing, size_t simplex) {
    const SimplexTable *table = listing->table;
    list_number(listing, (size_t)listing->spheres[simplex]);
    for (size_t side = 0; side < table->width; side++)
        if (neighbors_in(table, simplex)[side] < 0 &&
            !is_end(listing, vertices_in(table, simplex)[side]))
            list_number(listing, listing->infinity);
}

/* Lists the ring of simplices from one, which leaves by the first or the last side that it can.
 * Returns whether that closes. */
static bool list_ring(RidgeListing *listing, int32_t first, bool takes_last) {
    const SimplexTable *table = listing->table;
    int32_t from = -2, at = first;
    do {
        int32_t next = -1;
        bool has_next = false;
        list_number(listing, (size_t)listing->spheres[at]);
        for (size_t side = 0; side < table->width && (takes_last || !has_next); side++)
            if (!is_end(listing, vertices_in(table, (size_t)at)[side]) &&
                neighbors_in(table, (size_t)at)[side] != from)
                next = neighbors_in(table, (size_t)at)[side], has_next = true;
        from = at, at = next;
    } while (at >= 0 && at != first);
    return at >= 0;
}

/* A polygon is listed in turn. */
static void start_list(RidgeListing *listing, size_t simplex, int32_t point, int32_t other) {
    listing->ends[0] = point, listing->ends[1] = other;
    listing->serial++, listing->count = 0;
    if (listing->table->dim != (point == other ? 2 : 3) ||
        list_ring(listing, (int32_t)simplex, false))
        return;
    list_number(listing, listing->infinity);
    for (size_t i = 0, k = listing->count - 1; i < k; i++, k--) {
        size_t number = listing->listed[i];
        listing->listed[i] = listing->listed[k], listing->listed[k] = number;
    }
    (void)list_ring(listing, (int32_t)simplex, true);
}

static bool append_listed(const RidgeListing *listing, PyObject *lists) {
    PyObject *list = PyList_New((Py_ssize_t)listing->count);
    for (size_t i = 0; list && i < listing->count; i++)
        (void)PyList_SetItem(
            list, (Py_ssize_t)i,
            Py_NewRef(PyList_GetItem(listing->numbers, (Py_ssize_t)listing->listed[i])));
    bool is_done = list && PyList_Append(lists, list) == 0;
    Py_XDECREF(list);
    return is_done;
}

/* Files the simplices at a point under their higher vertices. Returns how many those are. */
static size_t file_star(const RidgeListing *listing, size_t point) {
    size_t count = 0, used = 0;
    for (size_t i = listing->starts[point]; i < listing->starts[point + 1]; i++) {
        for (size_t k = 0; k < listing->table->width; k++) {
            size_t other = (size_t)vertices_in(listing->table, listing->stars[i])[k];
            if (other <= point)
                continue;
            if (listing->heads[other] == 0)
                listing->others[count++] = other;
            listing->incidences[++used] = (Incidence){listing->stars[i], listing->heads[other]};
            listing->heads[other] = used;
        }
    }
    return count;
}

/* As in Qhull, a ridge needs as many vertices as there are dimensions. */
static bool list_point(RidgeListing *listing, int32_t point, PyObject *regions, PyObject *ridges,
                       int32_t **pairs) {
    size_t begin = listing->starts[point], end = listing->starts[point + 1];
    if (begin == end)
        return true;
    start_list(listing, listing->stars[begin], point, point);
    for (size_t i = begin; i < end; i++)
        list_simplex(listing, listing->stars[i]);
    bool is_done = append_listed(listing, regions);
    for (size_t i = 0, count = file_star(listing, (size_t)point); i < count && is_done; i++) {
        size_t other = listing->others[i], *head = &listing->heads[other];
        start_list(listing, listing->incidences[*head].simplex, point, (int32_t)other);
        for (; *head != 0; *head = listing->incidences[*head].next)
            list_simplex(listing, listing->incidences[*head].simplex);
        if (listing->count < listing->table->dim)
            continue;
        is_done = append_listed(listing, ridges);
        *(*pairs)++ = point, *(*pairs)++ = (int32_t)other;
    }
    return is_done;
}

static PyObject *list_all(RidgeListing *listing, int32_t *pairs) {
    PyObject *regions = PyList_New(0), *ridges = PyList_New(0);
    int32_t *end = pairs;
    bool is_done = regions && ridges;
    list_simplex_stars(listing->table, listing->starts, listing->stars);
    for (size_t point = 0; point < listing->table->points.array.count && is_done; point++)
        is_done =
            list_point(listing, (int32_t)point, regions, ridges, &end) && PyErr_CheckSignals() == 0;
    return Py_BuildValue("NNN", regions, ridges,
                         is_done ? bytes_of(pairs, (size_t)(end - pairs), sizeof *pairs) : NULL);
}

FUNCTION(ridges_of, arguments) {
    SimplexTable table;
    Py_buffer spheres;
    RidgeListing listing = {.table = &table};
    if (!PyArg_ParseTuple(arguments, "O&y*O!", to_simplex_table, &table, &spheres, &PyList_Type,
                          &listing.numbers))
        return NULL;
    size_t points = table.points.array.count, size = table.count * table.width,
           numbers = (size_t)PyList_Size(listing.numbers);
    size_t *room = PyMem_Calloc(3 * points + 2 + size + 2 * numbers + 1, sizeof *room);
    int32_t *pairs = PyMem_Calloc(size * table.dim + 1, sizeof *pairs);
    listing.incidences = PyMem_Calloc(size + 1, sizeof *listing.incidences);
    PyObject *found = NULL;
    if (room && pairs && listing.incidences) {
        listing.spheres = spheres.buf, listing.infinity = numbers - 1;
        listing.heads = room, listing.others = room + points, listing.starts = room + 2 * points;
        listing.stars = listing.starts + points + 2, listing.listed_in = listing.stars + size;
        listing.listed = listing.listed_in + numbers;
        found = list_all(&listing, pairs);
    } else {
        (void)PyErr_NoMemory();
    }
    PyMem_Free(room), PyMem_Free(pairs), PyMem_Free(listing.incidences);
    PyBuffer_Release(&spheres);
    release_simplex_table(&table);
    return found;
}

PyMethodDef RIDGE_FUNCTIONS[] = {LISTED(ridges_of, METH_VARARGS), {0}};

/* The circumspheres of a Delaunay triangulation, in floating point. Simplices that are on one
 * sphere to within a tolerance share it. The well-shaped ones choose first, so a sliver gets the
 * sphere of the simplices round it. */
#include "python/binding/simplex_table.h"

#include "numeric/barycentric.h"
#include "numeric/gaussian_elimination.h"

/* The tolerance is at most this share of a sphere's radius. */
#define MOST_BLUR 1e-5

typedef struct {
    const SimplexTable *table;
    double tolerance;
    int32_t *owners; /* for each simplex: the one whose sphere it has, or -1 */
    int32_t *stack;
    double *centres; /* for each simplex */
    /* Of the one that spreads. Its steps are from its last vertex, in a unit near its size. */
    double map[MOST_AXES * MOST_AXES], centre[MOST_AXES], scale;
    const double *last;
} SphereSharing;

static double step_to(const SphereSharing *sharing, int32_t vertex, double *step) {
    for (size_t axis = 0; axis < sharing->table->dim; axis++)
        step[axis] =
            (point_in(sharing->table, vertex)[axis] - sharing->last[axis]) * sharing->scale;
    return dot_product((int)sharing->table->dim, step, step);
}

static void find_centre(SphereSharing *sharing, size_t simplex) {
    const SimplexTable *table = sharing->table;
    const int32_t *vertices = vertices_in(table, simplex);
    double step[MOST_AXES], size = DBL_MIN;
    sharing->last = point_in(table, vertices[table->dim]);
    for (size_t axis = 0; axis < table->dim; axis++)
        size += fabs(point_in(table, vertices[0])[axis] - sharing->last[axis]),
            sharing->centre[axis] = 0;
    sharing->scale = size > 0x1p-200 && size < 0x1p200 ? 1 : ldexp(1, -ilogb(size));
    for (size_t i = 0; i < table->dim; i++) {
        double half = step_to(sharing, vertices[i], step) / 2 / sharing->scale;
        for (size_t axis = 0; axis < table->dim; axis++)
            sharing->centre[axis] += half * sharing->map[i * table->dim + axis];
    }
    for (size_t axis = 0; axis < table->dim; axis++)
        sharing->centres[simplex * table->dim + axis] =
            sharing->last[axis] + sharing->centre[axis] / sharing->scale;
}

/* To move a vertex moves the sphere at a point by up to so much, times its weight there. */
static bool is_on_sphere(const SphereSharing *sharing, int32_t vertex) {
    int dim = (int)sharing->table->dim;
    double step[MOST_AXES], weights[MOST_ENTRIES],
        radius = sqrt(dot_product(dim, sharing->centre, sharing->centre)),
        power = step_to(sharing, vertex, step);
    power -= 2 * dot_product(dim, step, sharing->centre);
    (void)sure__barycentric_weights(dim, sharing->map, sharing->last,
                                    point_in(sharing->table, vertex), weights);
    double blur = sharing->tolerance * sharing->scale * (1 + sum_of_sizes(dim + 1, weights));
    return fabs(power) <= 2 * radius * fmin(blur, MOST_BLUR * sqrt(dot_product(dim, step, step)));
}

static void spread_sphere(SphereSharing *sharing, int32_t seed) {
    const SimplexTable *table = sharing->table;
    find_centre(sharing, (size_t)seed);
    sharing->stack[0] = sharing->owners[seed] = seed;
    for (size_t count = 1; count > 0;) {
        int32_t inner = sharing->stack[--count];
        for (size_t side = 0; side < table->width; side++) {
            int32_t outer = neighbors_in(table, (size_t)inner)[side];
            size_t back = 0;
            if (outer < 0 || sharing->owners[outer] >= 0)
                continue;
            while (back < table->dim && neighbors_in(table, (size_t)outer)[back] != inner)
                back++;
            if (is_on_sphere(sharing, vertices_in(table, (size_t)outer)[back]))
                sharing->owners[sharing->stack[count++] = outer] = seed;
        }
    }
}

/* A simplex that is too flat to have a sphere takes any neighbour's. */
static void adopt_the_rest(const SphereSharing *sharing) {
    const SimplexTable *table = sharing->table;
    size_t count = 0;
    for (size_t simplex = 0; simplex < table->count; simplex++)
        if (sharing->owners[simplex] >= 0)
            sharing->stack[count++] = (int32_t)simplex;
    for (size_t i = 0; i < count && count < table->count; i++) {
        for (size_t side = 0; side < table->width; side++) {
            int32_t outer = neighbors_in(table, (size_t)sharing->stack[i])[side];
            if (outer >= 0 && sharing->owners[outer] < 0)
                sharing->owners[sharing->stack[count++] = outer] =
                    sharing->owners[sharing->stack[i]];
        }
    }
}

static void share_spheres(SphereSharing *sharing) {
    static const double least_qualities[] = {0x1p-4, WELL_SHAPED, 0x1p-26, DEGENERATE, 0};
    size_t count = sharing->table->count;
    memset(sharing->owners, 0xff, count * sizeof *sharing->owners);
    for (size_t pass = 0; pass < sizeof least_qualities / sizeof *least_qualities; pass++)
        for (size_t simplex = 0; simplex < count; simplex++)
            if (sharing->owners[simplex] < 0 &&
                map_of_simplex(sharing->table, simplex, sharing->map) > least_qualities[pass])
                spread_sphere(sharing, (int32_t)simplex);
    adopt_the_rest(sharing);
}

/* Spheres are numbered in the order of their owners, whose centres move to the front. */
static size_t number_spheres(const SphereSharing *sharing) {
    size_t count = 0, dim = sharing->table->dim;
    for (size_t simplex = 0; simplex < sharing->table->count; simplex++) {
        if (sharing->owners[simplex] >= 0 && (size_t)sharing->owners[simplex] != simplex)
            continue;
        for (size_t axis = 0; axis < dim; axis++)
            sharing->centres[count * dim + axis] =
                sharing->owners[simplex] < 0 ? (double)NAN : sharing->centres[simplex * dim + axis];
        sharing->owners[simplex] = (int32_t)simplex;
        sharing->stack[simplex] = (int32_t)count++;
    }
    for (size_t simplex = 0; simplex < sharing->table->count; simplex++)
        sharing->owners[simplex] = sharing->stack[sharing->owners[simplex]];
    return count;
}

FUNCTION(spheres_of, arguments) {
    SimplexTable table;
    SphereSharing sharing = {.table = &table};
    if (!PyArg_ParseTuple(arguments, "O&d", to_simplex_table, &table, &sharing.tolerance))
        return NULL;
    sharing.stack = PyMem_Calloc(table.count + 1, sizeof *sharing.stack);
    PyObject *numbers = sharing.stack ? new_bytes(table.count, sizeof(int32_t), &sharing.owners)
                                      : PyErr_NoMemory(),
             *centres = numbers
                            ? new_bytes(table.count, table.dim * sizeof(double), &sharing.centres)
                            : NULL;
    size_t count = 0;
    if (centres) {
        PyThreadState *thread = PyEval_SaveThread();
        share_spheres(&sharing);
        count = number_spheres(&sharing);
        PyEval_RestoreThread(thread);
    }
    PyMem_Free(sharing.stack);
    release_simplex_table(&table);
    return Py_BuildValue("NNn", numbers, centres, (Py_ssize_t)count);
}

PyMethodDef SPHERE_FUNCTIONS[] = {LISTED(spheres_of, METH_VARARGS), {0}};

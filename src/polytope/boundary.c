#include "polytope/boundary.h"

#include "base/parallel.h"

enum { GRAIN = 256 };

Boundary sure__boundary_start(Job *job, const Embedding *space) {
    Boundary boundary = {job, space, space->dim, 1, .arena.pool = &job->pool};
    for (int i = 0; i < space->dim; i++)
        boundary.unit *= space->steps[space->axes[i]];
    for (int axis = 0; space->is_lifted && axis < space->array.dim; axis++)
        boundary.unit *= space->steps[axis] > 0;
    return boundary;
}

void sure__boundary_release(Boundary *boundary) {
    FREE(&boundary->job->pool, boundary->points.items, boundary->indices.items,
         boundary->links.items, boundary->free.items, boundary->planes.items);
    sure__arena_release(&boundary->arena);
}

sure_status sure__add_site(Boundary *boundary, size_t index) {
    Pool *pool = &boundary->job->pool;
    if (boundary->indices.count == MAX_POINTS)
        return SURE_ERROR_TOO_LARGE;
    TRY(RESERVE(pool, &boundary->points, boundary->points.count + MOST_AXES));
    if (!rough_point(boundary->space, index, boundary->points.items + boundary->points.count))
        return SURE_OK;
    boundary->points.count += (size_t)boundary->dim;
    return PUSH(pool, &boundary->indices, index);
}

sure_status sure__reserve_facets(Boundary *boundary, size_t more) {
    Pool *pool = &boundary->job->pool;
    size_t dim = (size_t)boundary->dim,
           count = boundary->count + more - min_size(more, boundary->free.count);
    TRY(RESERVE(pool, &boundary->links, saturated_product(count, 2 * dim + FACET_FIELDS)));
    return RESERVE(pool, &boundary->planes, saturated_product(count, dim + PLANE_ENTRIES));
}

/* On a grid the normal is made of integers. If it is known to within half of one, it is known
 * exactly, and so are all heights. */
ALWAYS_INLINE void fit(int dim, const Boundary *boundary, const Id *vertices, double *plane) {
    const Embedding *space = boundary->space;
    const double *base = site_at(dim, boundary, vertices[0]);
    EdgeRows edges;
    double normal[MOST_AXES];
    for (int i = 1; i < dim; i++)
        for (int axis = 0; axis < dim; axis++)
            edges[i - 1][axis] = site_at(dim, boundary, vertices[i])[axis] - base[axis];
    double error = eliminate(dim, edges, boundary->unit > 0 ? 0 : 2 * space->blur, normal),
           size = sum_of_sizes(dim, normal);
    bool is_exact = error < boundary->unit / 8;
    for (int axis = 0; axis < dim && is_exact; axis++) {
        double step = boundary->unit / space->steps[space->axes[axis]];
        normal[axis] = nearbyint(normal[axis] / step) * step;
    }
    double scale = !(size > UNDERFLOW_ERROR) ? 0 : is_exact ? ldexp(1, -ilogb(size)) : 1 / size;
    for (int axis = 0; axis < dim; axis++)
        plane[axis] = normal[axis] * scale;
    plane[dim + OFFSET_ENTRY] = -dot_product(dim, plane, base);
    plane[dim + ERROR_ENTRY] =
        scale == 0 ? HUGE_VAL
        : is_exact ? 0
                   : 2.01 * sqrt(dim) * error * scale + 2 * space->blur + (2 * dim + 8) * ROUNDOFF;
}

void sure__fit_plane(const Boundary *boundary, const Id *vertices, double *plane) {
    IN_DIMENSION(boundary->dim, fit, boundary, vertices, plane);
}

typedef struct {
    const Boundary *boundary;
    double most_error;
} Refit;

static void refit_plane(void *context, size_t facet) {
    const Boundary *boundary = ((const Refit *)context)->boundary;
    double *plane = plane_of(boundary->dim, boundary, facet);
    if (!is_free_facet(boundary, facet) &&
        plane[boundary->dim + ERROR_ENTRY] > ((const Refit *)context)->most_error)
        sure__fit_plane(boundary, vertices_of_facet(boundary->dim, boundary, facet), plane);
}

void sure__refit_planes(const Boundary *boundary, double most_error) {
    for_each(boundary->job, boundary->count, GRAIN, refit_plane, &(Refit){boundary, most_error});
}

sure_status sure__adopt_complex(Boundary *boundary, const Complex *complex) {
    int dim = boundary->dim;
    boundary->count = boundary->free.count = 0;
    TRY(sure__reserve_facets(boundary, complex->count));
    for (; boundary->count < complex->count; boundary->count++) {
        Id *fields = fields_of(dim, boundary, boundary->count);
        fields[XOR_FIELD] = fields[MARK_FIELD] = 0;
        fields[OUTSIDE_FIELD] = NO_ID;
        for (int i = 0; i < dim; i++) {
            fields[XOR_FIELD] ^= vertices_of_facet(dim, boundary, boundary->count)[i] =
                simplex_at(complex, boundary->count)[i];
            neighbors_of_facet(dim, boundary, boundary->count)[i] =
                neighbors_at(complex, boundary->count)[i];
        }
        plane_of(dim, boundary, boundary->count)[dim + ERROR_ENTRY] = HUGE_VAL;
    }
    sure__refit_planes(boundary, 0);
    return SURE_OK;
}

/* Two common ties that need no arithmetic: the point is a vertex, or all share a coordinate. */
static bool is_plainly_on(const Boundary *boundary, const size_t *indices, const TestPoint *probe) {
    const Embedding *space = boundary->space;
    uint32_t all = (1U << space->array.dim) - 1, shared = 0;
    if (space->vectors)
        return false;
    for (int i = 0; i < space->dim; i++)
        shared |= 1U << space->axes[i] & all;
    for (int i = 0; i < space->dim; i++) {
        uint32_t equal = 0;
        for (int axis = 0; axis < space->array.dim; axis++)
            equal |= (uint32_t)(coordinate_at(&space->array, indices[i], axis) ==
                                coordinate_at(&probe->space->array, probe->index, axis))
                     << axis;
        if (equal == all)
            return true;
        shared &= equal;
    }
    return shared != 0;
}

int sure__close_side(const Boundary *boundary, size_t facet, const TestPoint *probe, Arena *arena) {
    int dim = boundary->dim;
    const Id *vertices = vertices_of_facet(dim, boundary, facet);
    size_t indices[MOST_AXES] = {0};
    double plane[MOST_AXES + PLANE_ENTRIES];
    for (int i = 0; i < dim; i++)
        indices[i] = boundary->indices.items[vertices[i]];
    if (is_plainly_on(boundary, indices, probe))
        return 0;
    sure__fit_plane(boundary, vertices, plane);
    double height = height_over(dim, plane, probe->rough);
    if (fabs(height) > plane[dim + ERROR_ENTRY] || plane[dim + ERROR_ENTRY] == 0)
        return sign_of(height);
    if (!arena)
        return UNSURE;
    NullSpace null_space;
    Dyadic vector[MOST_ENTRIES];
    sure__span_points(arena_reset(arena), boundary->space, indices, dim, &null_space);
    sure__exact_point(arena, probe->space, probe->index, vector);
    (void)sure__null_space_add(arena, &null_space, vector);
    return dyadic_sign(determinant_of(&null_space));
}

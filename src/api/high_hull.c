#include "api/high_hull.h"

#include "derived/simplify/polytope_steps.h"
#include "polytope/find_polytope.h"
#include "polytope/simplex_measures.h"
#include "polytope/vertices_alone.h"

sure_status sure__find_high_hull(Job *job, const sure_array *array, HighHull *hull) {
    const sure_options *options = &job->options;
    Polytope *polytope = &hull->polytope;
    Embedding space;
    if (options->max_vertices > 0 || (options->vertices_only && options->tolerance != 0))
        return FAIL(
            job, SURE_ERROR_ARGUMENT,
            options->max_vertices > 0
                ? "a budget of vertices is for two or three dimensions"
                : "a tolerance needs the facets, so it does not go with the vertices alone");
    hull->has_facets = !options->vertices_only;
    if (options->tolerance != 0) {
        TRY(sure__polytope_within(job, array, options->tolerance, polytope, &hull->fit));
    } else {
        TRY(sure__embed_array(job, array, false, &space));
        TRY(hull->has_facets ? sure__find_polytope(job, &space, polytope)
                             : sure__find_vertices(job, &space, polytope));
        TRY(sure__attach_coordinates(job, array, polytope));
    }
    if (!hull->has_facets || polytope->dimension != array->dim - 1)
        return SURE_OK;
    Polytope by_slots = *polytope;
    TRY(sure__embed_vertices(job, polytope, &space));
    TRY(ALLOCATE(&job->pool, &by_slots.indices, polytope->vertex_count));
    for (size_t slot = 0; slot < polytope->vertex_count; slot++)
        by_slots.indices[slot] = slot;
    return sure__fill_polytope(job, &space, &by_slots, &hull->filling);
}

const Complex *sure__high_facets(const HighHull *hull) {
    return hull->polytope.dimension == hull->polytope.ambient ? &hull->polytope.boundary
                                                              : &hull->filling;
}

sure_status sure__finish_high_hull(Job *job, HighHull *hull, Pool *to) {
    IdLists *faces = &hull->fit.faces;
    if (faces->ends.count == 0 && sure__high_facets(hull)->face_ends.count > 0)
        TRY(sure__list_faces(&job->pool, sure__high_facets(hull), faces));
    hull->threads = job->options.threads;
    hull->allocator = job->options.allocator;
    MOVE(&job->pool, to, hull->polytope.indices, hull->polytope.coordinates, faces->items.items,
         faces->ends.items);
    sure__complex_move(&job->pool, to, &hull->polytope.boundary);
    sure__complex_move(&job->pool, to, &hull->filling);
    return SURE_OK;
}

bool sure__read_simplex(const Complex *complex, const size_t *indices, size_t simplex, size_t *to) {
    for (int i = 0; i < complex->width && simplex < complex->count; i++) {
        Id own = (indices ? simplex_at(complex, simplex) : neighbors_at(complex, simplex))[i];
        to[i] = indices ? indices[own] : own == NO_ID ? SURE_NONE : own;
    }
    return simplex < complex->count;
}

size_t sure__high_face_count(const HighHull *hull) {
    return hull->fit.faces.ends.count > 0 ? hull->fit.faces.ends.count
                                          : sure__high_facets(hull)->count;
}

size_t sure__high_face(const HighHull *hull, size_t face, size_t *vertices, size_t capacity) {
    const IdLists *faces = &hull->fit.faces;
    if (face >= sure__high_face_count(hull))
        return 0;
    size_t count =
        faces->ends.count > 0 ? list_at(faces, face).count : (size_t)hull->polytope.ambient;
    const Id *slots = faces->ends.count > 0 ? faces->items.items + list_at(faces, face).begin
                                            : simplex_at(sure__high_facets(hull), face);
    bool is_swapped = slots[count - 2] > slots[count - 1];
    for (size_t i = 0; i < min_size(count, capacity); i++)
        vertices[i] =
            hull->polytope.indices[slots[is_swapped && i + 2 >= count ? 2 * count - 3 - i : i]];
    return count;
}

static PointTable vertex_table(const HighHull *hull) {
    return (PointTable){hull->polytope.coordinates, hull->polytope.ambient};
}

static void spoil_unless_done(Arena *arena, double *values, size_t count) {
    for (size_t i = 0; i < count && arena->status != SURE_OK; i++)
        values[i] = (double)NAN;
    sure__pool_clear(arena->pool);
}

void sure__high_facet_plane(const HighHull *hull, size_t facet, double *plane) {
    Arena arena = {.pool = &(Pool){hull->allocator, NULL}};
    sure__simplex_plane(&arena, vertex_table(hull), simplex_at(sure__high_facets(hull), facet),
                        plane);
    spoil_unless_done(&arena, plane, (size_t)hull->polytope.ambient + 1);
}

size_t sure__high_bounding_planes(const HighHull *hull, double *planes, size_t capacity) {
    Arena arena = {.pool = &(Pool){hull->allocator, NULL}};
    size_t count =
        hull->has_facets ? sure__polytope_planes(&arena, &hull->polytope, planes, capacity) : 0;
    spoil_unless_done(&arena, planes,
                      min_size(count, capacity) * (size_t)(hull->polytope.ambient + 1));
    return count;
}

static Job reading_job(const HighHull *hull) {
    sure_options options = sure_default_options();
    options.threads = hull->threads;
    options.allocator = hull->allocator;
    return sure__job_start(&options);
}

double sure__high_measure(const HighHull *hull, bool is_volume) {
    const Complex *facets = sure__high_facets(hull);
    double area = 0, volume = 0;
    if (!hull->has_facets || (is_volume && facets == &hull->filling))
        return hull->has_facets ? 0 : (double)NAN;
    Job job = reading_job(hull);
    sure_status status = sure__measure_simplices(&job, vertex_table(hull), facets->vertices,
                                                 facets->count, &area, is_volume ? &volume : NULL);
    sure__job_end(&job, status);
    return status != SURE_OK ? (double)NAN : is_volume ? volume : area;
}

/* By a few of its vertices. */
unsigned sure__high_hints(const HighHull *hull, sure_scalar scalar) {
    enum { SAMPLE = 64 };
    const Polytope *polytope = &hull->polytope;
    size_t dim = (size_t)polytope->ambient, count = min_size(polytope->vertex_count, SAMPLE);
    double points[SAMPLE * SURE_MOST_DIMENSIONS], magnitude = 0;
    FittedFlat flat;
    if (hull->fit.tolerance > 0 || polytope->dimension < 2)
        return 0;
    for (size_t i = 0; i < count * dim; i++)
        magnitude = fmax(
            magnitude,
            fabs(points[i] = polytope->coordinates[i / dim * polytope->vertex_count / count * dim +
                                                   i % dim]));
    for (size_t i = 0; i < count * dim; i++)
        points[i] = ldexp(points[i], -ilogb(magnitude));
    Job job = reading_job(hull);
    sure_array array = packed_array(points, count, (int)dim, SURE_FLOAT64);
    sure_status status =
        sure__find_flat(&job, &array,
                        ldexp(sure__tolerance_in((int)dim, SURE_TOLERANCE_AUTO, scalar, magnitude),
                              -ilogb(magnitude)),
                        &flat);
    sure__job_end(&job, status);
    return status == SURE_OK && flat.dim < polytope->dimension && flat.spread > 0 ? SURE_HINT_FLAT
                                                                                  : 0;
}

/* One that is not quite flat holds what the hull of its vertices does, and has no inside. */
sure_status sure__high_classify(Job *job, const HighHull *hull, const sure_array *array,
                                int8_t *places) {
    if (!hull->has_facets)
        return FAIL(job, SURE_ERROR_ARGUMENT, "this hull has just its vertices, and no facets");
    if (!hull->fit.is_warped)
        return sure__classify_by_polytope(job, &hull->polytope, array, places);
    sure_array vertices = packed_array(hull->polytope.coordinates, hull->polytope.vertex_count,
                                       array->dim, SURE_FLOAT64);
    Embedding space;
    Polytope whole;
    TRY(sure__embed_array(job, &vertices, false, &space));
    TRY(sure__find_polytope(job, &space, &whole));
    TRY(sure__attach_coordinates(job, &vertices, &whole));
    TRY(sure__classify_by_polytope(job, &whole, array, places));
    for (size_t i = 0; i < array->count; i++)
        places[i] = places[i] == SURE_OUTSIDE ? SURE_OUTSIDE : SURE_ON;
    return SURE_OK;
}

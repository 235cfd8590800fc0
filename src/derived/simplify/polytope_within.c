/* The points are seen on as few axes as the tolerance allows, and hulled exactly there. Each vertex
 * is then tried once, and goes if it and all that have gone stay within what is left of the
 * tolerance. The rest are hulled again.
 *
 * A vertex that a plane parts from its neighbours by more than that must stay, since the next
 * vertex along any direction in which it is the first is a neighbour. That settles most. */
#include "derived/simplify/polytope_within.h"

#include "base/parallel.h"
#include "derived/simplify/polytope_steps.h"
#include "derived/simplify/simplify.h"
#include "derived/simplify/vertices.h"
#include "polytope/distance.h"
#include "polytope/find_polytope.h"

enum { GRAIN = 32, TRIES_PER_REPORT = 256, SAMPLE_MARGIN = 1 << 10 };

double sure__tolerance_in(int dim, double tolerance, sure_scalar scalar, double magnitude) {
    return sure__resolve_tolerance(tolerance, scalar, magnitude) * (tolerance < 0 ? dim / 2.0 : 1);
}

typedef struct {
    Job *job;
    const Polytope *hull;
    const double *seen; /* its vertices on its own axes */
    double tolerance;
    IdLists neighbors;
    uint8_t *may_go;
    Ids kept, gone;
    ARRAY(Corral) corrals; /* of those that are gone */
    Doubles distances;
    Arena arena;
} VertexDropping;

static sure_status list_neighbors(VertexDropping *thinning) {
    Pool *pool = &thinning->job->pool;
    const Complex *facets = &thinning->hull->boundary;
    IdLists stars = {0};
    Id *seen_by;
    TRY(sure__list_stars(pool, facets, thinning->hull->vertex_count, &stars));
    TRY(ALLOCATE_FILLED(pool, &seen_by, thinning->hull->vertex_count, 0xff));
    for (Id slot = 0; slot < thinning->hull->vertex_count; slot++) {
        seen_by[slot] = slot;
        for (size_t i = list_at(&stars, slot).begin; i < stars.ends.items[slot]; i++) {
            Ids *others = &thinning->neighbors.items;
            TRY(RESERVE(pool, others, others->count + (size_t)facets->width));
            for (int k = 0; k < facets->width; k++) {
                Id other = others->items[others->count] =
                    simplex_at(facets, stars.items.items[i])[k];
                others->count += seen_by[other] != slot;
                seen_by[other] = slot;
            }
        }
        TRY(end_list(pool, &thinning->neighbors));
    }
    FREE(pool, seen_by);
    release_lists(pool, &stars);
    return SURE_OK;
}

static void screen_vertex(void *context, size_t slot) {
    const VertexDropping *thinning = context;
    int dim = thinning->hull->dimension;
    Span own = list_at(&thinning->neighbors, slot);
    double far = thinning->tolerance + 64 * dim * ROUNDOFF;
    Corral corral;
    sure__find_nearest(&(ListedPoints){thinning->seen, dim,
                                       thinning->neighbors.items.items + own.begin, own.count,
                                       NO_ID},
                       thinning->seen + slot * (size_t)dim, 0, far, &corral);
    thinning->may_go[slot] =
        !(corral.least > far * sqrt(dot_product(dim, corral.step, corral.step)));
}

/* What is measured anew holds for the hull with that vertex too, so it stands even if the vertex
 * stays. */
static sure_status try_dropping(VertexDropping *thinning, size_t place) {
    Pool *pool = &thinning->job->pool;
    size_t dim = (size_t)thinning->hull->ambient;
    Id vertex = thinning->kept.items[place];
    ListedPoints others = {thinning->hull->coordinates, (int)dim, thinning->kept.items,
                           thinning->kept.count, vertex};
    Corral own, corral;
    double distance = sure__distance_from(
        &thinning->arena, &others, others.coordinates + vertex * dim, thinning->tolerance, &own);
    for (size_t i = 0; i < thinning->gone.count && distance <= thinning->tolerance; i++) {
        if (!is_among_ids(thinning->corrals.items[i].ids, (size_t)thinning->corrals.items[i].count,
                          vertex))
            continue;
        double anew = sure__distance_from(&thinning->arena, &others,
                                          others.coordinates + thinning->gone.items[i] * dim,
                                          thinning->tolerance, &corral);
        if (anew > thinning->tolerance)
            return thinning->arena.status;
        thinning->corrals.items[i] = corral, thinning->distances.items[i] = anew;
    }
    if (distance <= thinning->tolerance) {
        TRY(PUSH(pool, &thinning->gone, vertex));
        TRY(PUSH(pool, &thinning->corrals, own));
        TRY(PUSH(pool, &thinning->distances, distance));
        thinning->kept.items[place] = thinning->kept.items[--thinning->kept.count];
    }
    return thinning->arena.status;
}

/* Leaves the indices of the vertices that stay, ascending. */
static sure_status thin_out(VertexDropping *thinning, Sizes *indices, double *distance) {
    Job *job = thinning->job;
    size_t count = thinning->hull->vertex_count;
    TRY(list_neighbors(thinning));
    TRY(ALLOCATE(&job->pool, &thinning->may_go, count));
    for_each(job, count, GRAIN, screen_vertex, thinning);
    TRY(list_ids(&job->pool, count, &thinning->kept));
    random_shuffle(&(Random){0}, thinning->kept.items, count);
    for (size_t place = count; place-- > 0 && thinning->kept.count > 1;) {
        if (place % TRIES_PER_REPORT == 0)
            TRY(sure__job_progress(job, "simplify", count - place, count));
        if (thinning->may_go[thinning->kept.items[place]])
            TRY(try_dropping(thinning, place));
    }
    for (size_t i = 0; i < count; i++)
        if (i < thinning->kept.count)
            TRY(PUSH(&job->pool, indices, thinning->hull->indices[thinning->kept.items[i]]));
        else
            *distance = fmax(*distance, thinning->distances.items[i - thinning->kept.count]);
    if (indices->count > 1)
        qsort(indices->items, indices->count, sizeof(size_t), compare_sizes);
    FREE(&job->pool, thinning->may_go, thinning->kept.items, thinning->gone.items,
         thinning->corrals.items, thinning->distances.items);
    release_lists(&job->pool, &thinning->neighbors);
    sure__arena_release(&thinning->arena);
    return SURE_OK;
}

static sure_status project(Pool *pool, const sure_array *array, const size_t *indices, size_t count,
                           const FittedFlat *flat, int exponent, sure_array *seen) {
    size_t dim = (size_t)flat->dim;
    double *values;
    TRY(ALLOCATE(pool, &values, count * dim));
    for (size_t i = 0; i < count * dim; i++)
        values[i] = ldexp(coordinate_at(array, indices[i / dim], flat->axes[i % dim]), -exponent);
    *seen = packed_array(values, count, flat->dim, SURE_FLOAT64);
    return SURE_OK;
}

static sure_status hull_on_flat(Job *job, const sure_array *array, const Sizes *indices,
                                const FittedFlat *flat, Polytope *polytope) {
    sure_array seen;
    Embedding space;
    TRY(project(&job->pool, array, indices->items, indices->count, flat, 0, &seen));
    TRY(sure__embed_array(job, &seen, false, &space));
    TRY(sure__find_polytope(job, &space, polytope));
    FREE(&job->pool, seen.data);
    polytope->ambient = array->dim;
    for (int k = 0; k < polytope->dimension; k++)
        polytope->axes[k] = flat->axes[polytope->axes[k]];
    for (size_t slot = 0; slot < min_size(polytope->vertex_count, indices->count); slot++)
        polytope->indices[slot] = indices->items[polytope->indices[slot]];
    return SURE_OK;
}

/* A copy whose coordinates are scaled. */
static sure_status scale_polytope(Job *job, const sure_array *array, const Polytope *polytope,
                                  int exponent, Polytope *scaled) {
    *scaled = *polytope;
    TRY(sure__attach_coordinates(job, array, scaled));
    for (size_t i = 0; i < scaled->vertex_count * (size_t)array->dim; i++)
        scaled->coordinates[i] = ldexp(scaled->coordinates[i], -exponent);
    return SURE_OK;
}

static sure_status drop_vertices(Job *job, const sure_array *array, const FittedFlat *flat,
                                 int exponent, double tolerance, Polytope *polytope,
                                 double *distance) {
    Polytope scaled;
    Sizes indices = {0};
    sure_array seen;
    FittedFlat own = {.dim = polytope->dimension};
    memcpy(own.axes, polytope->axes, sizeof own.axes);
    TRY(scale_polytope(job, array, polytope, exponent, &scaled));
    TRY(project(&job->pool, array, polytope->indices, polytope->vertex_count, &own, exponent,
                &seen));
    TRY(thin_out(&(VertexDropping){job, &scaled, seen.data, tolerance, .arena.pool = &job->pool},
                 &indices, distance));
    if (indices.count < polytope->vertex_count) {
        sure__polytope_release(&job->pool, polytope);
        TRY(hull_on_flat(job, array, &indices, flat, polytope));
    }
    FREE(&job->pool, scaled.coordinates, seen.data, indices.items);
    return SURE_OK;
}

static sure_status fit_flat(Job *job, const sure_array *array, const Sizes *indices, int exponent,
                            double tolerance, FittedFlat *flat) {
    sure_array points;
    for (flat->dim = 0; flat->dim < array->dim; flat->dim++)
        flat->axes[flat->dim] = flat->dim;
    TRY(project(&job->pool, array, indices->items, indices->count, flat, exponent, &points));
    TRY(sure__find_flat(job, &points, tolerance, flat));
    FREE(&job->pool, points.data);
    return SURE_OK;
}

/* A few points mostly show that the input is far from flat. */
static sure_status hull_on_fewest_axes(Job *job, Embedding *space, int exponent, double tolerance,
                                       FittedFlat *flat, Polytope *polytope) {
    const sure_array *array = &space->array;
    Sizes indices = {0};
    double point[MOST_AXES];
    for (size_t step = 1 + array->count / (2 * (size_t)array->dim);; step = 1) {
        indices.count = 0;
        for (size_t i = 0; i < array->count; i += step)
            if (rough_point(space, i, point))
                TRY(PUSH(&job->pool, &indices, i));
        TRY(fit_flat(job, array, &indices, exponent, tolerance * (step > 1 ? SAMPLE_MARGIN : 1),
                     flat));
        if (flat->dim == array->dim || step == 1)
            break;
    }
    TRY(flat->dim == array->dim ? sure__find_polytope(job, space, polytope)
                                : hull_on_flat(job, array, &indices, flat, polytope));
    RELEASE(&job->pool, &indices);
    return SURE_OK;
}

sure_status sure__polytope_within(Job *job, const sure_array *array, double tolerance,
                                  Polytope *polytope, PolytopeFit *fit) {
    Embedding space;
    FittedFlat flat;
    Polytope scaled;
    double magnitude = 0, dropped = 0;
    TRY(sure__embed_array(job, array, false, &space));
    for (int axis = 0; axis < array->dim; axis++)
        magnitude = fmax(magnitude, fmax(space.high[axis], -space.low[axis]));
    *fit = (PolytopeFit){.tolerance =
                             sure__tolerance_in(array->dim, tolerance, array->scalar, magnitude)};
    int exponent = magnitude > 0 ? ilogb(magnitude) + 1 : 0;
    tolerance = fmin(ldexp(fit->tolerance, -exponent), 4 * (double)MOST_AXES);
    TRY(hull_on_fewest_axes(job, &space, exponent, tolerance, &flat, polytope));
    if (polytope->dimension > 1)
        TRY(drop_vertices(job, array, &flat, exponent,
                          (tolerance - flat.spread) * (1 - 4 * ROUNDOFF), polytope, &dropped));
    fit->is_warped = flat.spread > 0;
    fit->distance = fmin(bound_from_unit((flat.spread + dropped) * (1 + 2 * ROUNDOFF), exponent),
                         fit->tolerance);
    if (polytope->dimension == array->dim) {
        TRY(scale_polytope(job, array, polytope, exponent, &scaled));
        TRY(sure__merge_facets(job, &scaled, tolerance, &fit->faces));
        FREE(&job->pool, scaled.coordinates);
    }
    return sure__attach_coordinates(job, array, polytope);
}

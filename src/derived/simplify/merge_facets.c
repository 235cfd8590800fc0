/* Region growing, from the largest facet that is left. A vertex that is nearly in the face's plane
 * is taken if the least-squares plane of all is within the tolerance of each. Slivers that other
 * faces have taken are passed through. These distances are measured in floating point. */
#include "derived/simplify/polytope_steps.h"

#include "base/collect.h"
#include "base/radix_sort.h"
#include "polytope/simplex_measures.h"

/* A plane is fitted again for a vertex up to so many tolerances off. */
#define REFIT_REACH 64

enum { GRAIN = 256, SEEDS_PER_REPORT = 1 << 12 };

typedef struct {
    Job *job;
    const Complex *facets;
    PointTable points;
    double tolerance;
    Id face, *reached_by;       /* for each facet, the last face that has had it */
    Id *member_of, *refused_by; /* for each vertex */
    Ids members, queue;
    double plane[MOST_ENTRIES]; /* its offset is from the first member */
} FaceGrowth;

static void step_to(const FaceGrowth *growth, Id vertex, double *step) {
    size_t dim = (size_t)growth->points.dim;
    for (size_t axis = 0; axis < dim; axis++)
        step[axis] = growth->points.coordinates[vertex * dim + axis] -
                     growth->points.coordinates[growth->members.items[0] * dim + axis];
    step[dim] = 1;
}

static double height_of(const FaceGrowth *growth, const double *plane, Id vertex) {
    double step[MOST_ENTRIES];
    step_to(growth, vertex, step);
    return dot_product(growth->points.dim + 1, plane, step);
}

/* The correction to all entries but the normal's largest, from the normal equations. */
static bool refit(FaceGrowth *growth) {
    int size = growth->points.dim + 1, fixed = largest_entry(size - 1, growth->plane);
    double rows[MOST_ENTRIES][MOST_ENTRIES + 1] = {{0}}, plane[MOST_ENTRIES] = {0},
                                             step[MOST_ENTRIES + 1];
    for (size_t i = 0; i < growth->members.count; i++) {
        step_to(growth, growth->members.items[i], step);
        step[size] = dot_product(size, growth->plane, step);
        step[fixed] = 0;
        for (int row = 0; row < size; row++)
            for (int column = 0; column <= size; column++)
                rows[row][column] += step[row] * step[column];
    }
    rows[fixed][fixed] = 1;
    for (int pivot = 0; pivot < size; pivot++) {
        for (int row = 0; row < size; row++) {
            double factor = row == pivot ? 0 : rows[row][pivot] / rows[pivot][pivot];
            for (int column = 0; column <= size; column++)
                rows[row][column] -= factor * rows[pivot][column];
        }
    }
    for (int i = 0; i < size; i++)
        plane[i] = growth->plane[i] - rows[i][size] / rows[i][i];
    for (size_t i = 0; i < growth->members.count; i++)
        if (!(fabs(height_of(growth, plane, growth->members.items[i])) <=
              growth->tolerance * sqrt(dot_product(size - 1, plane, plane))))
            return false;
    memcpy(growth->plane, plane, sizeof plane);
    return true;
}

static sure_status try_facet(FaceGrowth *growth, Id facet) {
    Pool *pool = &growth->job->pool;
    for (int i = 0; i < growth->facets->width; i++) {
        Id vertex = simplex_at(growth->facets, facet)[i];
        if (growth->member_of[vertex] == growth->face)
            continue;
        if (growth->refused_by[vertex] == growth->face)
            return SURE_OK;
        TRY(PUSH(pool, &growth->members, vertex));
        double height =
            growth->queue.count == 0 ? 0 : fabs(height_of(growth, growth->plane, vertex));
        bool fits = height <= growth->tolerance ||
                    (height <= REFIT_REACH * growth->tolerance && refit(growth));
        (fits ? growth->member_of : growth->refused_by)[vertex] = growth->face;
        growth->members.count -= !fits;
        if (!fits)
            return SURE_OK;
    }
    growth->reached_by[facet] = growth->face;
    return PUSH(pool, &growth->queue, facet);
}

static sure_status grow_face(FaceGrowth *growth, Arena *arena, Id seed, IdLists *faces) {
    Pool *pool = &growth->job->pool;
    growth->members.count = growth->queue.count = 0;
    sure__simplex_plane(arena, growth->points, simplex_at(growth->facets, seed), growth->plane);
    growth->plane[growth->points.dim] = 0;
    TRY(try_facet(growth, seed));
    for (size_t i = 0; i < growth->queue.count; i++)
        for (int side = 0; side < growth->facets->width; side++)
            if (growth->reached_by[neighbors_at(growth->facets, growth->queue.items[i])[side]] !=
                growth->face)
                TRY(try_facet(growth, neighbors_at(growth->facets, growth->queue.items[i])[side]));
    TRY(sure__list_vertices(pool, &(Complex){1, .vertices = growth->members.items},
                            (Span){0, growth->members.count}, &faces->items));
    growth->face++;
    return end_list(pool, faces);
}

typedef struct {
    const FaceGrowth *growth;
    bool has_flat;
} RidgeScreening;

/* Each ridge is seen from both sides. */
static sure_status screen_ridges(void *context, Job *own, size_t begin, size_t end) {
    RidgeScreening *screening = context;
    const Complex *facets = screening->growth->facets;
    PointTable points = screening->growth->points;
    Arena arena = {.pool = &own->pool};
    double plane[MOST_ENTRIES],
        reach = REFIT_REACH * screening->growth->tolerance + 8 * points.dim * ROUNDOFF;
    for (size_t facet = begin; facet < end; facet++) {
        sure__simplex_plane(&arena, points, simplex_at(facets, facet), plane);
        for (int side = 0; side < points.dim; side++) {
            Id other = neighbors_at(facets, facet)[side],
               apex = simplex_at(
                   facets, other)[place_among(points.dim, neighbors_at(facets, other), (Id)facet)];
            if (dot_product(points.dim, plane, points.coordinates + apex * (size_t)points.dim) +
                    plane[points.dim] >=
                -reach)
                raise_flag(&screening->has_flat);
        }
    }
    sure__arena_release(&arena);
    return arena.status;
}

sure_status sure__merge_facets(Job *job, const Polytope *polytope, double tolerance,
                               IdLists *faces) {
    Pool *pool = &job->pool;
    const Complex *facets = &polytope->boundary;
    FaceGrowth growth = {
        job, facets, {polytope->coordinates, polytope->ambient}, .tolerance = tolerance};
    Arena arena = {.pool = pool};
    Keyed *order;
    RidgeScreening screening = {&growth, .has_flat = facets->face_ends.count > 0};
    TRY(sure__run_pieces(job, screening.has_flat ? 0 : facets->count, GRAIN, screen_ridges,
                         &screening));
    if (!screening.has_flat)
        return SURE_OK;
    TRY(ALLOCATE(pool, &order, facets->count));
    for (Id facet = 0; facet < facets->count; facet++)
        order[facet] = (Keyed){
            ~bits_of(sure__rough_size(growth.points, simplex_at(facets, facet))) >> 48, facet};
    TRY(sure__sort_keyed(job, order, facets->count));
    TRY(ALLOCATE_FILLED(pool, &growth.reached_by, facets->count, 0xff));
    TRY(ALLOCATE_FILLED(pool, &growth.member_of, polytope->vertex_count, 0xff));
    TRY(ALLOCATE_FILLED(pool, &growth.refused_by, polytope->vertex_count, 0xff));
    for (size_t i = 0; i < facets->count; i++) {
        if (i % SEEDS_PER_REPORT == 0)
            TRY(sure__job_progress(job, "merge faces", i, facets->count));
        if (growth.reached_by[order[i].id] == NO_ID)
            TRY(grow_face(&growth, &arena, order[i].id, faces));
    }
    FREE(pool, order, growth.reached_by, growth.member_of, growth.refused_by, growth.members.items,
         growth.queue.items);
    sure__arena_release(&arena);
    return arena.status;
}

/* A point outside the box of the vertices, or off their span, is outside. The others go to the
 * gauge. */
#include "polytope/simplex_measures.h"

#include "base/collect.h"
#include "polytope/gauge.h"

enum { GRAIN = 128, POINTS_PER_REPORT = 1 << 16 };

sure_status sure__embed_vertices(Job *job, const Polytope *polytope, Embedding *space) {
    sure_array array = packed_array(polytope->coordinates, polytope->vertex_count,
                                    polytope->ambient, SURE_FLOAT64);
    TRY(sure__embed_array(job, &array, false, space));
    space->dim = polytope->dimension;
    memcpy(space->axes, polytope->axes, sizeof space->axes);
    return SURE_OK;
}

typedef struct {
    Embedding queries;
    const NullSpace *span; /* NULL for a solid */
    const Gauge *gauge;    /* NULL under two dimensions */
    size_t first;
    int8_t *places;
} Classification;

static bool may_be_in(Arena *arena, const Classification *task, size_t index) {
    const Embedding *space = &task->queries;
    Dyadic vector[MOST_ENTRIES];
    for (int axis = 0; axis < space->ambient; axis++) {
        double value = coordinate_at(&space->array, index, axis);
        if (!(value >= space->low[axis] && value <= space->high[axis]))
            return false;
    }
    for (int i = 0; task->span && i <= space->ambient; i++)
        vector[i] = sure__dyadic_of(i == 0 ? arena_reset(arena) : arena,
                                    i == 0 ? 1 : coordinate_at(&space->array, index, i - 1));
    for (int i = 0; task->span && i <= space->ambient; i++)
        if (!is_pivot(task->span, i) &&
            sure__dyadic_dot(arena, task->span->rows[i], vector, space->ambient + 1).size != 0)
            return false;
    return true;
}

static sure_status classify_piece(void *context, Job *own, size_t begin, size_t end) {
    const Classification *task = context;
    Arena arena = {.pool = &own->pool};
    for (size_t i = task->first + begin; i < task->first + end; i++) {
        double point[MOST_AXES];
        Id left, cell;
        int side = may_be_in(&arena, task, i) ? SURE_INSIDE : SURE_OUTSIDE;
        if (side == SURE_INSIDE && task->gauge && rough_point(&task->queries, i, point) &&
            sure__screen_points(task->gauge, point, 1, &left, &cell) > 0)
            side = sure__locate_point(task->gauge, cell, &(TestPoint){point, i, &task->queries},
                                      &arena)
                       .side;
        task->places[i] = (int8_t)(task->span && side == SURE_INSIDE ? SURE_ON : side);
    }
    sure__arena_release(&arena);
    return arena.status;
}

sure_status sure__classify_by_polytope(Job *job, const Polytope *polytope,
                                       const sure_array *queries, int8_t *places) {
    Embedding space;
    NullSpace span;
    Gauge gauge;
    TRY(sure__embed_vertices(job, polytope, &space));
    Boundary boundary = sure__boundary_start(job, &space);
    Classification task = {space, space.dim < space.ambient ? &span : NULL,
                           space.dim > 1 ? &gauge : NULL, 0, NULL};
    task.queries.array = *queries;
    task.places = places;
    boundary.unit = 0; /* the queries are on no grid */
    if (task.span)
        sure__span_vertices(&boundary.arena, polytope, &span);
    TRY(boundary.arena.status);
    if (task.gauge) {
        for (size_t slot = 0; slot < space.count; slot++)
            TRY(sure__add_site(&boundary, slot));
        TRY(sure__adopt_complex(&boundary, &polytope->boundary));
        TRY(sure__gauge_start(&boundary, space.count, &gauge));
        TRY(sure__chart_directions(&gauge, queries->count));
    }
    for (; task.first < queries->count; task.first += POINTS_PER_REPORT) {
        TRY(sure__job_progress(job, "classify", task.first, queries->count));
        TRY(sure__run_pieces(job, min_size(POINTS_PER_REPORT, queries->count - task.first), GRAIN,
                             classify_piece, &task));
    }
    if (task.gauge)
        sure__gauge_release(&gauge);
    sure__boundary_release(&boundary);
    return SURE_OK;
}

/* The affine hull of some points. A sample is searched for a large simplex in floating point. Exact
 * arithmetic checks its corners, and goes through all points only if they are too few. */
#include "polytope/embedding.h"

enum { SAMPLE = 512, POINTS_PER_REPORT = 1 << 14 };

/* Gram and Schmidt's process on all rows, always with the longest next. Each ends with its index.
 */
static size_t take_longest(double *rows, size_t count, int dim, bool is_first) {
    size_t width = (size_t)dim + 1, best = 0;
    double most = 0, taken[MOST_AXES];
    for (size_t i = 0; i < count; i++) {
        double square = dot_product(dim, rows + i * width, rows + i * width);
        if (square > most)
            most = square, best = i;
    }
    memcpy(taken, rows + best * width, (size_t)dim * sizeof(double));
    for (double *row = rows; row < rows + count * width && most > UNDERFLOW_ERROR; row += width) {
        double share = is_first ? 1 : dot_product(dim, row, taken) / most;
        for (int axis = 0; axis < dim; axis++)
            row[axis] -= share * taken[axis];
    }
    return (size_t)rows[best * width + (size_t)dim];
}

static void try_point(Arena *arena, const Embedding *space, size_t index, NullSpace *null_space,
                      size_t *simplex) {
    ArenaMark before = arena->top;
    Dyadic vector[MOST_ENTRIES];
    sure__exact_point(arena, space, index, vector);
    if (sure__null_space_add(arena, null_space, vector))
        simplex[null_space->rank - 1] = index;
    else
        arena->top = before;
}

sure_status sure__find_span(Job *job, Embedding *space, size_t simplex[MOST_ENTRIES]) {
    int dim = space->ambient;
    size_t width = (size_t)dim + 1, count = 0;
    double *rows;
    Arena arena = {.pool = &job->pool};
    NullSpace null_space;
    TRY(ALLOCATE(&job->pool, &rows, min_size(space->count, SAMPLE) * width));
    for (size_t i = 0; i < space->count; i += space->count / SAMPLE + 1) {
        rows[count * width + (size_t)dim] = (double)i;
        count += rough_point(space, i, rows + count * width);
    }
    sure__null_space_start(&arena, dim + 1, &null_space);
    for (int i = 0; i <= dim && count > 0; i++)
        try_point(&arena, space, take_longest(rows, count, dim, i == 0), &null_space, simplex);
    for (size_t i = 0; i < space->count && null_space.rank <= dim; i++) {
        if ((i + 1) % POINTS_PER_REPORT == 0)
            TRY(sure__job_progress(job, "dimension", i, space->count));
        if (rough_point(space, i, rows))
            try_point(&arena, space, i, &null_space, simplex);
    }
    space->dim = null_space.rank - 1;
    for (int axis = 0, seen = 0; axis < dim; axis++)
        if (is_pivot(&null_space, axis + 1))
            space->axes[seen++] = axis;
    FREE(&job->pool, rows);
    sure__arena_release(&arena);
    return arena.status;
}

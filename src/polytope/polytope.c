#include "polytope/polytope.h"

sure_status sure__attach_coordinates(Job *job, const sure_array *array, Polytope *polytope) {
    size_t dim = (size_t)array->dim;
    TRY(ALLOCATE(&job->pool, &polytope->coordinates, polytope->vertex_count * dim));
    for (size_t slot = 0; slot < polytope->vertex_count; slot++)
        for (size_t axis = 0; axis < dim; axis++)
            polytope->coordinates[slot * dim + axis] =
                coordinate_at(array, polytope->indices[slot], (int)axis);
    return SURE_OK;
}

sure_status sure__fill_polytope(Job *job, const Embedding *space, const Polytope *polytope,
                                Complex *filling) {
    const Complex *boundary = &polytope->boundary;
    size_t width = (size_t)boundary->width, indices[MOST_ENTRIES];
    Id *faces;
    Arena arena = {.pool = &job->pool};
    TRY(sure__complex_reserve(&job->pool, boundary->width + 1, boundary->count, filling));
    filling->count = 0;
    for (size_t face = 0; face < face_count_of(boundary); face++) {
        Span own = simplices_of(boundary, face);
        for (size_t i = own.begin;
             i < end_of(own) && !is_among_ids(simplex_at(boundary, own.begin), width, 0); i++) {
            Id *simplex = simplex_at(filling, filling->count++);
            simplex[0] = 0;
            memcpy(simplex + 1, simplex_at(boundary, i), width * sizeof(Id));
            if (simplex[width - 1] > simplex[width])
                swap_ids(&simplex[width - 1], &simplex[width]);
        }
    }
    TRY(sure__link_simplices(job, filling));
    TRY(ALLOCATE_FILLED(&job->pool, &faces, filling->count, 0));
    TRY(sure__sort_complex(job, polytope->vertex_count, faces, filling));
    for (size_t i = 0; i <= width; i++)
        indices[i] = polytope->indices[filling->vertices[i]];
    if (sure__orientation(&arena, space, indices) < 0)
        sure__turn_over(filling);
    FREE(&job->pool, faces);
    sure__arena_release(&arena);
    return arena.status;
}

void sure__polytope_release(Pool *pool, Polytope *polytope) {
    FREE(pool, polytope->indices, polytope->coordinates);
    sure__complex_release(pool, &polytope->boundary);
    *polytope = (Polytope){0};
}

#include "mesh/placing_triangulation.h"

/* The ghost on one side of a simplex, linked to it alone. The swap that brings the apex to the
 * front also turns the ghost over, as it must. */
static Simplex ghost_on(const Simplex *simplex, Id id, int side) {
    Simplex ghost = *simplex;
    ghost.vertex[side] = NO_ID;
    if (side == 0)
        swap_ids(&ghost.vertex[1], &ghost.vertex[2]);
    else
        swap_ids(&ghost.vertex[0], &ghost.vertex[side]);
    ghost.neighbor[0] = id;
    return ghost;
}

sure_status sure__triangulation_start(Job *job, Triangulation *triangulation, int dimension,
                                      const Id *points) {
    triangulation->dimension = dimension;
    triangulation->facet_count = (size_t)dimension + 1;
    triangulation->simplices.count = 0;
    triangulation->points.count = 0;
    Simplex first = {{NO_ID, NO_ID, NO_ID, NO_ID}, {NO_ID, NO_ID, NO_ID, NO_ID}};
    for (int i = 0; i <= dimension; i++) {
        TRY(PUSH(&job->pool, &triangulation->points, points[i]));
        first.vertex[i] = (Id)i;
        first.neighbor[i] = (Id)i + 1;
    }
    TRY(PUSH(&job->pool, &triangulation->simplices, first));
    for (int side = 0; side <= dimension; side++) {
        Simplex ghost = ghost_on(&first, 0, side);
        for (int i = 1; i <= dimension; i++)
            ghost.neighbor[i] = ghost.vertex[i] + 1;
        TRY(PUSH(&job->pool, &triangulation->simplices, ghost));
    }
    return SURE_OK;
}

/* The vertex at which a side of a 3D ghost starts, or with `steps` 2 ends. */
static Id end_of_side(const Triangulation *triangulation, Id edge, Id steps) {
    return triangulation->simplices.items[edge / 4].vertex[(edge % 4 + steps - 1) % 3 + 1];
}

/* If the horizon touches itself or falls apart, following it misses some of its sides. */
bool sure__order_horizon(const Triangulation *triangulation, Id *horizon, size_t count,
                         Keyed *scratch) {
    if (triangulation->dimension == 2 || count == 0)
        return count == 2;
    for (size_t i = 0; i < count; i++)
        scratch[i] = (Keyed){end_of_side(triangulation, horizon[i], 1), horizon[i]};
    sure__sort_keyed_here(scratch, scratch + count, count);
    size_t length = 0, at = 0;
    do {
        horizon[length++] = scratch[at].id;
        at = keys_under(scratch, count, end_of_side(triangulation, scratch[at].id, 2));
        ASSERT(at < count);
    } while (at > 0 && length < count);
    return at == 0 && length == count;
}

sure_status sure__triangulation_extend(Job *job, Triangulation *triangulation, size_t vertices,
                                       size_t ghosts, size_t covered) {
    if (triangulation->simplices.count + ghosts >= NO_ID / 4)
        return FAIL(job, SURE_ERROR_TOO_LARGE, "the hull's history outgrew 2^30 simplices");
    TRY(EXTEND(&job->pool, &triangulation->simplices, ghosts));
    triangulation->facet_count += ghosts - covered;
    return EXTEND(&job->pool, &triangulation->points, vertices);
}

/* Each new ghost has the vertex in the place of its horizon side. It goes between the simplex under
 * it and the hidden ghost beside it. */
void sure__fill_cavity(const Triangulation *triangulation, Cavity cavity, Id vertex, Id first) {
    Simplex *simplices = triangulation->simplices.items;
    Id count = (Id)cavity.horizon_count;
    for (size_t i = 0; i < cavity.seen_count; i++)
        simplices[cavity.seen[i]].vertex[0] = vertex;
    for (Id i = 0; i < count; i++) {
        Id covered = cavity.horizon[i] / 4;
        int side = (int)(cavity.horizon[i] % 4);
        Simplex *ghost = &simplices[first + i];
        *ghost = ghost_on(&simplices[covered], covered, side);
        if (triangulation->dimension == 2) {
            ghost->neighbor[3 - side] = first + 1 - i;
        } else {
            ghost->neighbor[next_side(side)] = first + (i + 1 < count ? i + 1 : 0);
            ghost->neighbor[next_side(next_side(side))] = first + (i > 0 ? i : count) - 1;
        }
        Simplex *hidden = &simplices[ghost->neighbor[side]];
        hidden->neighbor[side_towards(hidden, covered)] = first + i;
        simplices[covered].neighbor[side] = first + i;
    }
}

sure_status sure__triangulation_place(Job *job, Triangulation *triangulation, Id point, Ids *seen) {
    Id first = (Id)triangulation->simplices.count, vertex = (Id)triangulation->points.count;
    Simplex *simplices = triangulation->simplices.items;
    size_t covered = seen->count;
    for (size_t i = 0; i < covered; i++)
        simplices[seen->items[i]].vertex[0] = vertex;
    for (size_t i = 0; i < covered; i++)
        for (Id ghost = seen->items[i], side = 1; side <= (Id)triangulation->dimension; side++)
            if (is_ghost(&simplices[simplices[ghost].neighbor[side]]))
                TRY(PUSH(&job->pool, seen, 4 * ghost + side));
    Cavity cavity = {seen->items, seen->items + covered, covered, seen->count - covered};
    Keyed *scratch;
    TRY(ALLOCATE(&job->pool, &scratch, 2 * cavity.horizon_count));
    bool is_disk =
        sure__order_horizon(triangulation, seen->items + covered, cavity.horizon_count, scratch);
    ASSERT(is_disk);
    FREE(&job->pool, scratch);
    TRY(sure__triangulation_extend(job, triangulation, 1, cavity.horizon_count, covered));
    triangulation->points.items[vertex] = point;
    sure__fill_cavity(triangulation, cavity, vertex, first);
    return SURE_OK;
}

void sure__triangulation_release(Job *job, Triangulation *triangulation) {
    RELEASE(&job->pool, &triangulation->simplices);
    RELEASE(&job->pool, &triangulation->points);
}

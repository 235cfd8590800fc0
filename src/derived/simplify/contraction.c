#include "derived/simplify/contraction.h"

sure_status sure__contraction_reset(Contraction *contraction) {
    Pool *pool = &contraction->subset->job->pool;
    FREE(pool, contraction->newest);
    contraction->dependents.count = 0;
    return ALLOCATE_FILLED(pool, &contraction->newest, contraction->subset->vertices.count, 0xff);
}

void sure__contraction_release(Contraction *contraction) {
    FREE(&contraction->subset->job->pool, contraction->newest, contraction->dependents.items,
         contraction->changed.items, contraction->candidates.items);
}

/* The point is already under the corners of `before`. */
static sure_status list_under_new_corners(Contraction *contraction, Id point,
                                          const Closest *before) {
    const Closest *closest = &contraction->subset->closest[point];
    for (const Id *corner = closest->at; corner < closest->at + closest->count; corner++) {
        if (rests_on(before, *corner))
            continue;
        if (contraction->dependents.count >= NO_ID)
            return SURE_ERROR_TOO_LARGE;
        TRY(PUSH(&contraction->subset->job->pool, &contraction->dependents,
                 (Dependent){point, contraction->newest[*corner]}));
        contraction->newest[*corner] = (Id)contraction->dependents.count - 1;
    }
    return SURE_OK;
}

sure_status sure__list_dependent(Contraction *contraction, Id point) {
    return list_under_new_corners(contraction, point, &(Closest){0});
}

/* A point may be in a list twice, if it has left the vertex and come back. Its count is negated
 * while it has been seen. */
sure_status sure__begin_change(Contraction *contraction, Id vertex) {
    Subset *subset = contraction->subset;
    Pool *pool = &subset->job->pool;
    size_t degree = subset->skeleton.around[vertex].count;
    contraction->changed.count = 0;
    TRY(PUSH(pool, &contraction->changed, (Remeasured){.point = vertex}));
    for (Id *link = &contraction->newest[vertex]; *link != NO_ID;) {
        Dependent *dependent = &contraction->dependents.items[*link];
        Closest *closest = &subset->closest[dependent->point];
        if (subset->kept[dependent->point] || !rests_on(closest, vertex)) {
            *link = dependent->next;
            continue;
        }
        TRY(PUSH(pool, &contraction->changed, (Remeasured){dependent->point, *closest}));
        closest->count = -closest->count;
        link = &dependent->next;
    }
    for (size_t i = 1; i < contraction->changed.count; i++)
        subset->closest[contraction->changed.items[i].point].count *= -1;
    TRY(RESERVE(pool, &contraction->candidates, degree + 4));
    memcpy(contraction->candidates.items, neighbors_of(&subset->skeleton, vertex),
           degree * sizeof(Id));
    contraction->candidates.count = degree;
    return SURE_OK;
}

double sure__remeasure(Contraction *contraction, size_t i, Id newcomer, double goal) {
    const Subset *subset = contraction->subset;
    Remeasured *changed = contraction->changed.items;
    Id *candidates = contraction->candidates.items;
    ConvexSet set = {&subset->vertices, NULL, candidates, contraction->candidates.count};
    Closest start = {0};
    for (int k = 0; i > 0 && k < subset->closest[changed[i].point].count; k++)
        if (subset->closest[changed[i].point].at[k] != changed[0].point)
            candidates[set.listed_count++] = start.at[start.count++] =
                subset->closest[changed[i].point].at[k];
    if (newcomer != NO_ID && !rests_on(&start, newcomer))
        candidates[set.listed_count++] = start.at[start.count++] = newcomer;
    changed[i].closest =
        sure__closest(&set, vertex_at(&subset->vertices, changed[i].point), start, goal);
    return changed[i].closest.distance;
}

sure_status sure__commit_change(Contraction *contraction) {
    Subset *subset = contraction->subset;
    subset->kept[contraction->changed.items[0].point] = 0;
    for (size_t i = 0; i < contraction->changed.count; i++) {
        const Remeasured *changed = &contraction->changed.items[i];
        Closest before = i > 0 ? subset->closest[changed->point] : (Closest){0};
        subset->closest[changed->point] = changed->closest;
        TRY(list_under_new_corners(contraction, changed->point, &before));
    }
    return SURE_OK;
}

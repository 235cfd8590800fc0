#include "paper/hull3d/recursion.h"

sure_status sure__copy_points(Recursion *recursion, Span span) {
    Ids *points = &recursion->points;
    TRY(RESERVE(pool_of(recursion), points, points->count + span.count));
    memcpy(points->items + points->count, points_of(recursion, span), span.count * sizeof(Id));
    points->count += span.count;
    return points->count < NO_ID ? SURE_OK : SURE_ERROR_TOO_LARGE;
}

sure_status sure__collect_results(Recursion *recursion, Problem *problems, size_t count,
                                  Producer *facets, void *context) {
    size_t *starts;
    TRY(ALLOCATE(pool_of(recursion), &starts, count + 1));
    TRY(COLLECT(job_of(recursion), count, heavy_grain(count, 1), facets, context,
                &recursion->facets, starts));
    for (size_t p = 0; p < count; p++)
        problems[p].result = segment_at(starts, p);
    FREE(pool_of(recursion), starts);
    return SURE_OK;
}

/* Refinement in rounds. Each round measures the points that are still too far, and keeps the
 * farthest of those that are nearest to each vertex. A sample of the points goes first, so most are
 * measured only against a hull that is nearly complete. */
#include "derived/simplify/thinning.h"

enum { FIRST_SAMPLE = 512, SAMPLE_RATIO = 8 };

typedef struct {
    Subset *subset;
    double tolerance;
    Ids far;
    Id *farthest; /* for each vertex, in this round; else NO_ID */
} Refinement;

static Id nearest_corner(const Subset *subset, Id point) {
    const Closest *closest = &subset->closest[point];
    Vec3 at = vertex_at(&subset->vertices, point);
    Id nearest = NO_ID;
    double least = HUGE_VAL;
    for (int i = 0; i < closest->count; i++) {
        double square = vec3_square(vec3_sub(vertex_at(&subset->vertices, closest->at[i]), at));
        if (square < least)
            least = square, nearest = closest->at[i];
    }
    return nearest;
}

/* Also strikes off the points that are near enough. */
static void keep_farthest(Refinement *refinement) {
    Subset *subset = refinement->subset;
    Ids *far = &refinement->far;
    size_t count = 0;
    for (size_t i = 0; i < far->count; i++) {
        Id point = far->items[i];
        if (subset->kept[point] || subset->closest[point].distance <= refinement->tolerance)
            continue;
        far->items[count++] = point;
        Id *farthest = &refinement->farthest[nearest_corner(subset, point)];
        if (*farthest == NO_ID ||
            subset->closest[point].distance > subset->closest[*farthest].distance)
            *farthest = point;
    }
    far->count = count;
    for (size_t i = 0; i < subset->skeleton.linked.count; i++) {
        Id *farthest = &refinement->farthest[subset->skeleton.linked.items[i]];
        if (*farthest != NO_ID)
            subset->kept[*farthest] = 1;
        *farthest = NO_ID;
    }
}

static sure_status refine_listed(Refinement *refinement) {
    Subset *subset = refinement->subset;
    for (bool are_measured = false;; are_measured = true) {
        TRY(sure__job_progress(subset->job, "simplify", subset->hull.vertices.count,
                               subset->vertices.count));
        sure__measure_points(subset, refinement->far.items, refinement->far.count, are_measured,
                             refinement->tolerance);
        keep_farthest(refinement);
        if (refinement->far.count == 0)
            return SURE_OK;
        TRY(sure__subset_hull(subset));
        TRY(sure__subset_link(subset, NULL));
    }
}

sure_status sure__refine(Subset *subset, double tolerance) {
    Pool *pool = &subset->job->pool;
    size_t count = subset->vertices.count, stride = 1;
    Refinement refinement = {subset, .tolerance = tolerance};
    TRY(ALLOCATE_FILLED(pool, &refinement.farthest, count, 0xff));
    TRY(sure__subset_hull(subset));
    TRY(sure__subset_link(subset, NULL));
    while (count / stride > SAMPLE_RATIO * max_size(FIRST_SAMPLE, subset->hull.vertices.count))
        stride *= SAMPLE_RATIO;
    for (size_t done = 0; stride > 0; done = stride, stride /= SAMPLE_RATIO) {
        for (size_t point = 0; point < count; point += stride)
            if (!subset->kept[point] && (done == 0 || point % done != 0))
                TRY(PUSH(pool, &refinement.far, (Id)point));
        TRY(refine_listed(&refinement));
    }
    FREE(pool, refinement.far.items, refinement.farthest);
    return SURE_OK;
}

/* Vertex decimation. Each vertex is tried once, and goes if all points then stay within the
 * tolerance. The hull only shrinks, so one that has to stay then has to for good.
 *
 * A vertex that goes leaves its neighbours to each other, as in Gaussian elimination. Where that
 * would make their lists long, they wait for the hull to be made again.
 *
 * If most vertices may go, it is quicker to start from those that may not, and refine. */
#include "derived/simplify/thinning.h"

#include "base/parallel.h"
#include "derived/simplify/contraction.h"

enum { GRAIN = 128, MOST_NEIGHBORS = 48, TRIES_PER_REPORT = 1 << 14 };

typedef struct {
    Subset *subset;
    double tolerance;
    Contraction contraction;
    Ids untried;
    uint8_t *is_linked; /* for each point: it is untried, and has all its neighbours listed */
} Decimation;

static sure_status list_untried(Decimation *decimation) {
    decimation->untried.count = 0;
    return SELECT(decimation->subset->job, NULL, decimation->is_linked,
                  decimation->subset->vertices.count, 1, &decimation->untried);
}

static void mark_flat_vertices(const Decimation *decimation, const Ids *edges) {
    const Mesh *whole = decimation->subset->whole;
    for (size_t i = 0; i < edges->count; i++) {
        Id edge = edges->items[i];
        for (Id k = 1; k < 3; k++)
            decimation->is_linked[whole->dimension == 3
                                      ? whole->triangles.items[edge / 3 * 3 + (edge + k) % 3]
                                      : edge] = 1;
    }
}

/* Unmarks a vertex that is itself too far from its neighbours' hull. */
static void pass_if_needed(void *context, size_t i) {
    const Decimation *decimation = context;
    const Subset *subset = decimation->subset;
    Id vertex = decimation->untried.items[i];
    ConvexSet set = {&subset->vertices, NULL, neighbors_of(&subset->skeleton, vertex),
                     subset->skeleton.around[vertex].count};
    decimation->is_linked[vertex] = sure__closest(&set, vertex_at(&subset->vertices, vertex),
                                                  (Closest){0}, decimation->tolerance)
                                        .distance <= decimation->tolerance;
}

static bool has_id(const Id *ids, size_t count, Id id) {
    while (count > 0 && ids[count - 1] != id)
        count--;
    return count > 0;
}

static sure_status hand_on_neighbors(Decimation *decimation, Id gone, Id heir) {
    Skeleton *skeleton = &decimation->subset->skeleton;
    size_t own = skeleton->around[heir].count, left = skeleton->around[gone].count,
           begin = skeleton->neighbors.count;
    decimation->is_linked[heir] = own + left <= MOST_NEIGHBORS && begin + MOST_NEIGHBORS < NO_ID;
    if (!decimation->is_linked[heir])
        return SURE_OK;
    TRY(RESERVE(&decimation->subset->job->pool, &skeleton->neighbors, begin + own + left));
    Id *merged = skeleton->neighbors.items + begin, count = 0;
    for (size_t i = 0; i < own + left; i++) {
        Id other =
            i < own ? neighbors_of(skeleton, heir)[i] : neighbors_of(skeleton, gone)[i - own];
        if (other != gone && other != heir && !has_id(merged, count, other))
            merged[count++] = other;
    }
    skeleton->around[heir] = (NeighborRange){(Id)begin, count};
    skeleton->neighbors.count += count;
    return SURE_OK;
}

static sure_status try_vertex(Decimation *decimation, Id vertex) {
    Contraction *contraction = &decimation->contraction;
    const Skeleton *skeleton = &decimation->subset->skeleton;
    decimation->is_linked[vertex] = 0;
    if (skeleton->around[vertex].count == 0 || neighbors_of(skeleton, vertex)[0] == vertex)
        return SURE_OK; /* it is the last */
    TRY(sure__begin_change(contraction, vertex));
    for (size_t i = 0; i < contraction->changed.count; i++)
        if (sure__remeasure(contraction, i, NO_ID, decimation->tolerance) > decimation->tolerance)
            return SURE_OK;
    TRY(sure__commit_change(contraction));
    for (size_t i = 0; i < skeleton->around[vertex].count; i++)
        if (decimation->is_linked[neighbors_of(skeleton, vertex)[i]])
            TRY(hand_on_neighbors(decimation, vertex, neighbors_of(skeleton, vertex)[i]));
    return SURE_OK;
}

/* In random order, few points have to be measured often. The order does not depend on the seed. */
static sure_status try_all(Decimation *decimation) {
    Subset *subset = decimation->subset;
    Ids *untried = &decimation->untried;
    random_shuffle(&(Random){0}, untried->items, untried->count);
    for (;;) {
        size_t waiting = 0;
        for (size_t i = 0; i < untried->count; i++) {
            if (i % TRIES_PER_REPORT == 0)
                TRY(sure__job_progress(subset->job, "simplify", i, untried->count));
            if (decimation->is_linked[untried->items[i]])
                TRY(try_vertex(decimation, untried->items[i]));
            else
                untried->items[waiting++] = untried->items[i];
        }
        untried->count = waiting;
        if (waiting == 0)
            return SURE_OK;
        for (size_t i = 0; i < waiting; i++)
            decimation->is_linked[untried->items[i]] = 1;
        TRY(sure__subset_hull(subset));
        TRY(sure__subset_link(subset, decimation->is_linked));
    }
}

static sure_status refine_needed(Decimation *decimation) {
    Subset *subset = decimation->subset;
    sure__keep_extremes(subset, SIZE_MAX);
    for (size_t point = 0; point < subset->vertices.count; point++)
        subset->kept[point] |= !decimation->is_linked[point];
    TRY(sure__refine(subset, decimation->tolerance));
    for (Id point = 0; point < subset->vertices.count; point++) {
        decimation->is_linked[point] &= subset->kept[point];
        if (!subset->kept[point])
            TRY(sure__list_dependent(&decimation->contraction, point));
    }
    return list_untried(decimation);
}

sure_status sure__decimate(Subset *subset, const Ids *flat_edges, double tolerance) {
    Job *job = subset->job;
    Decimation decimation = {subset, tolerance, .contraction.subset = subset};
    TRY(ALLOCATE_FILLED(&job->pool, &decimation.is_linked, subset->vertices.count, 0));
    mark_flat_vertices(&decimation, flat_edges);
    TRY(list_untried(&decimation));
    TRY(sure__subset_link(subset, decimation.is_linked));
    for_each(job, decimation.untried.count, GRAIN, pass_if_needed, &decimation);
    TRY(list_untried(&decimation));
    if (decimation.untried.count > 0) {
        TRY(sure__contraction_reset(&decimation.contraction));
        if (2 * decimation.untried.count > subset->vertices.count)
            TRY(refine_needed(&decimation));
        TRY(try_all(&decimation));
    }
    sure__contraction_release(&decimation.contraction);
    FREE(&job->pool, decimation.is_linked, decimation.untried.items);
    return SURE_OK;
}

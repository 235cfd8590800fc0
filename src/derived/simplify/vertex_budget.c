/* A hull with so many vertices that comes near to all. It starts from each axis's extremes, and
 * adds the farthest point until none may be added. Those vertices are then moved about among a core
 * of the points, and the outcome is taken if it is nearer to all of them. */
#include "derived/simplify/thinning.h"

#include <math.h>

/* The core leaves no point farther than the first choice does, over this. It is about so many times
 * as large. */
#define CORE_RATIO 16.0

enum { POPS_PER_REPORT = 1 << 14 };

/* A binary heap by distance. Distances only fall, so each is brought up to date when it comes to
 * the top. */
typedef struct {
    Subset *subset;
    Ids heap;
    Ids unlinked; /* the points that have been kept since the hull was made */
    Id *measured; /* for each point, how many had been added when it last was */
} FarthestFirst;

static void sift_down(const FarthestFirst *queue, size_t place) {
    const Closest *closest = queue->subset->closest;
    Id *heap = queue->heap.items;
    for (size_t child; (child = 2 * place + 1) < queue->heap.count; place = child) {
        child += child + 1 < queue->heap.count &&
                 closest[heap[child + 1]].distance > closest[heap[child]].distance;
        if (closest[heap[child]].distance <= closest[heap[place]].distance)
            return;
        swap_ids(&heap[place], &heap[child]);
    }
}

static sure_status relink(Subset *subset) {
    TRY(sure__subset_hull(subset));
    return sure__subset_link(subset, NULL);
}

static sure_status keep_top(FarthestFirst *queue) {
    Subset *subset = queue->subset;
    subset->kept[queue->heap.items[0]] = 1;
    TRY(PUSH(&subset->job->pool, &queue->unlinked, queue->heap.items[0]));
    queue->heap.items[0] = queue->heap.items[--queue->heap.count];
    if (queue->unlinked.count * queue->unlinked.count < subset->hull.vertices.count)
        return SURE_OK;
    queue->unlinked.count = 0;
    return relink(subset);
}

/* *distance is that of the farthest that is left. */
static sure_status add_farthest(Subset *subset, const Ids *all, size_t most, double *distance) {
    Job *job = subset->job;
    FarthestFirst queue = {.subset = subset};
    TRY(ALLOCATE_FILLED(&job->pool, &queue.measured, all->count, 0));
    TRY(ALLOCATE_FILLED(&job->pool, &queue.heap.items, all->count, 0));
    sure__keep_extremes(subset, most);
    TRY(relink(subset));
    sure__measure_points(subset, all->items, all->count, false, NO_GOAL);
    for (Id point = 0; point < all->count; point++)
        if (!subset->kept[point])
            queue.heap.items[queue.heap.count++] = point;
    for (size_t place = queue.heap.count; place-- > 0;)
        sift_down(&queue, place);
    size_t room = most - subset->hull.vertices.count;
    for (size_t added = 0, pops = 0;; sift_down(&queue, 0)) {
        Id top = queue.heap.items[0];
        if (++pops % POPS_PER_REPORT == 0)
            TRY(sure__job_progress(job, "simplify", added, room));
        if (queue.measured[top] < added) {
            ConvexSet set = {&subset->vertices, &subset->skeleton, queue.unlinked.items,
                             queue.unlinked.count};
            subset->closest[top] = sure__closest(&set, vertex_at(&subset->vertices, top),
                                                 subset->closest[top], NO_GOAL);
            queue.measured[top] = (Id)added;
        } else if (added++ < room) {
            TRY(keep_top(&queue));
        } else {
            break;
        }
    }
    *distance = subset->closest[queue.heap.items[0]].distance;
    FREE(&job->pool, queue.heap.items, queue.unlinked.items, queue.measured);
    return SURE_OK;
}

static sure_status find_core(Subset *subset, size_t most, double distance, Skeleton *core) {
    TRY(sure__skeleton_start(subset->job, subset->vertices.count, core));
    if ((double)subset->vertices.count <= 2 * CORE_RATIO * (double)most)
        return sure__skeleton_link(subset->job, subset->whole, NULL, NULL, core);
    TRY(sure__refine(subset, distance / CORE_RATIO));
    return sure__skeleton_link(subset->job, &subset->hull, subset->hull.indices, NULL, core);
}

static sure_status measure_all(Subset *subset, const Ids *all) {
    TRY(relink(subset));
    sure__measure_points(subset, all->items, all->count, false, NO_GOAL);
    return SURE_OK;
}

sure_status sure__spend_vertices(Subset *subset, size_t most) {
    Job *job = subset->job;
    size_t count = subset->vertices.count;
    Ids all = {0};
    Skeleton core;
    uint8_t *first_choice;
    double distance;
    TRY(list_ids(&job->pool, count, &all));
    TRY(add_farthest(subset, &all, most, &distance));
    TRY(ALLOCATE(&job->pool, &first_choice, count));
    memcpy(first_choice, subset->kept, count);
    TRY(find_core(subset, most, distance, &core));
    memcpy(subset->kept, first_choice, count);
    TRY(sure__relocate(subset, &core));
    TRY(measure_all(subset, &all));
    if (sure__subset_distance(subset) > distance) {
        memcpy(subset->kept, first_choice, count);
        TRY(measure_all(subset, &all));
    }
    skeleton_release(job, &core);
    FREE(&job->pool, all.items, first_choice);
    return SURE_OK;
}

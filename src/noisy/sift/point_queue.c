#include "noisy/sift/point_queue.h"

#include "base/collect.h"

enum { GRAIN = 1 << 12 };

enum { LEFT_OUT, LEADS, FOLLOWS };

typedef struct {
    const PointQueue *queue;
    const Id *points;
    const Triangulation *triangulation;
    uint8_t *roles; /* for each place in the order */
    Id *simplices;  /* for each vertex, one that has it */
} Marking;

static Job *job_for(const PointQueue *queue) {
    return queue->table->oracle->job;
}

static void mark(const PointQueue *queue, Id point) {
    __atomic_store_n(&queue->marks[point], 1, __ATOMIC_RELAXED);
}

static void clear_marks(const PointQueue *queue) {
    (void)sure__parallel_fill(job_for(queue), queue->marks, 0, queue->table->oracle->count);
}

static void mark_listed(void *context, size_t begin, size_t end) {
    const Marking *marking = context;
    for (size_t i = begin; i < end; i++)
        mark(marking->queue, marking->points[i]);
}

void sure__mark_points(const PointQueue *queue, const Id *points, size_t count) {
    sure__parallel_for(job_for(queue), count, GRAIN, mark_listed,
                       &(Marking){queue, .points = points});
}

static void mark_ghosts(void *context, size_t begin, size_t end) {
    const Marking *marking = context;
    const Triangulation *triangulation = marking->triangulation;
    for (size_t i = begin; i < end; i++) {
        const Simplex *simplex = &triangulation->simplices.items[i];
        for (int j = 1; is_ghost(simplex) && j <= triangulation->dimension; j++)
            mark(marking->queue, triangulation->points.items[simplex->vertex[j]]);
    }
}

void sure__mark_hull(const PointQueue *queue, const Triangulation *triangulation) {
    sure__parallel_for(job_for(queue), triangulation->simplices.count, GRAIN, mark_ghosts,
                       &(Marking){queue, .triangulation = triangulation});
}

static void assign_roles(void *context, size_t begin, size_t end) {
    const Marking *marking = context;
    const PointQueue *queue = marking->queue;
    for (size_t i = begin; i < end; i++) {
        Id point = queue->order.items[i];
        marking->roles[i] = queue->marks[point]                 ? LEADS
                            : is_discarded(queue->table, point) ? LEFT_OUT
                                                                : FOLLOWS;
    }
}

sure_status sure__queue_marked_first(PointQueue *queue) {
    Job *job = job_for(queue);
    const Ids order = queue->order;
    Marking marking = {.queue = queue};
    TRY(ALLOCATE(&job->pool, &marking.roles, order.count));
    TRY(RESERVE(&job->pool, &queue->queue, order.count));
    sure__parallel_for(job, order.count, GRAIN, assign_roles, &marking);
    queue->queue.count = 0;
    TRY(SELECT(job, order.items, marking.roles, order.count, LEADS, &queue->queue));
    queue->leading = queue->queue.count;
    TRY(SELECT(job, order.items, marking.roles, order.count, FOLLOWS, &queue->queue));
    FREE(&job->pool, marking.roles);
    clear_marks(queue);
    return SURE_OK;
}

sure_status sure__list_marked(const PointQueue *queue, Ids *points) {
    TRY(SELECT(job_for(queue), NULL, queue->marks, queue->table->oracle->count, 1, points));
    clear_marks(queue);
    return SURE_OK;
}

/* Each vertex is the apex of some simplices, or a corner of the root. It gets the first. */
static void find_simplices(void *context, size_t begin, size_t end) {
    const Marking *marking = context;
    for (Id simplex = (Id)begin; simplex < end; simplex++) {
        Id apex = marking->triangulation->simplices.items[simplex].vertex[0];
        if (apex == NO_ID || marking->queue->marks[marking->triangulation->points.items[apex]])
            continue;
        Id least = __atomic_load_n(&marking->simplices[apex], __ATOMIC_RELAXED);
        while (simplex < least &&
               !__atomic_compare_exchange_n(&marking->simplices[apex], &least, simplex, true,
                                            __ATOMIC_RELAXED, __ATOMIC_RELAXED))
            ;
    }
}

static sure_status list_if_buried(void *context, Job *own, size_t vertex, void *walks) {
    const Marking *marking = context;
    const Triangulation *triangulation = marking->triangulation;
    Id point = triangulation->points.items[vertex];
    if (marking->queue->marks[point] || is_discarded(marking->queue->table, point))
        return SURE_OK;
    bool is_in_root = vertex <= (size_t)triangulation->dimension;
    return PUSH(&own->pool, (Walks *)walks,
                sure__walk_round_vertex(triangulation, is_in_root ? 0 : marking->simplices[vertex],
                                        is_in_root ? (int)vertex : 0));
}

sure_status sure__list_buried(const PointQueue *queue, const Triangulation *triangulation,
                              Walks *walks) {
    Job *job = job_for(queue);
    Marking marking = {queue, .triangulation = triangulation};
    TRY(ALLOCATE_FILLED_BY(job, &marking.simplices, triangulation->points.count, 0xff));
    sure__parallel_for(job, triangulation->simplices.count, GRAIN, find_simplices, &marking);
    TRY(COLLECT(job, triangulation->points.count, GRAIN, list_if_buried, &marking, walks, NULL));
    FREE(&job->pool, marking.simplices);
    clear_marks(queue);
    return SURE_OK;
}

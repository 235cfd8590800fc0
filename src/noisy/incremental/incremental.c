#include "noisy/incremental/incremental.h"

#include "base/parallel.h"

enum { VOTES_PER_VERTEX_2D = 4, VOTES_PER_VERTEX_3D = 12, GRAIN = 512 };

sure_status sure__incremental_start(Incremental *hull, const InitialSimplex *initial) {
    hull->walks.count = hull->votes.count = hull->waiting.count = hull->backlog.count = 0;
    hull->settled = (size_t)initial->dimension + 1;
    hull->first_facets = hull->near_facets = (AnswerCounts){0};
    hull->broken = false;
    return sure__triangulation_start(hull->oracle->job, &hull->triangulation, initial->dimension,
                                     initial->points);
}

Vote sure__incremental_vote(const Incremental *hull, AnswerCounts counts) {
    double vertices = (double)max_size(hull->triangulation.points.count, 16);
    double error =
        hull->risk /
        (vertices * (hull->orientation == SURE_ABOVE ? VOTES_PER_VERTEX_3D : VOTES_PER_VERTEX_2D));
    double all = (double)(counts.yeses + counts.noes) + 4;
    Sprt test = {.to_yes = lead_for(hull->oracle, error * all / ((double)counts.noes + 4)),
                 .to_no = lead_for(hull->oracle, error * all / ((double)counts.yeses + 4))};
    return (Vote){.test = test, .claimed = true};
}

static void resume(const Incremental *hull, size_t task) {
    Walk *walk = &hull->walks.items[task];
    sure__walk_resume(&hull->triangulation, walk);
    hull->strategy->begin(hull, walk, strategy_state(hull, task), votes_of_walk(hull, task));
}

/* It has either walks or points. */
typedef struct {
    const Incremental *hull;
    size_t first;
    const Walk *walks;
    const Id *points;
    const InitialSimplex *initial;
} Launch;

static void launch_piece(void *context, size_t begin, size_t end) {
    const Launch *launch = context;
    const Incremental *hull = launch->hull;
    memset(votes_of_walk(hull, launch->first + begin), 0,
           (end - begin) * votes_per_walk(hull) * sizeof(Vote));
    memset(strategy_state(hull, launch->first + begin), 0,
           (end - begin) * hull->strategy->state_size);
    for (size_t i = begin; i < end; i++) {
        Walk *walk = &hull->walks.items[launch->first + i];
        *walk = launch->walks ? launch->walks[i] : walk_from_root(launch->points[i]);
        if (!launch->walks && in_initial_simplex(launch->initial, walk->point))
            walk->state = WALK_NEEDLESS;
        else
            resume(hull, launch->first + i);
    }
}

/* The spare byte gives empty states an address. */
sure_status sure__reserve_walks(Incremental *hull, size_t count) {
    Pool *pool = &hull->oracle->job->pool;
    TRY(RESERVE(pool, &hull->states, count * hull->strategy->state_size + 1));
    TRY(RESERVE(pool, &hull->votes, count * votes_per_walk(hull)));
    return RESERVE(pool, &hull->walks, count);
}

static sure_status launch_all(Incremental *hull, Launch launch, size_t count) {
    Job *job = hull->oracle->job;
    if (count == 0)
        return SURE_OK;
    launch.first = hull->walks.count;
    TRY(sure__reserve_walks(hull, launch.first + count));
    TRY(EXTEND(&job->pool, &hull->walks, count));
    TRY(EXTEND(&job->pool, &hull->votes, count * votes_per_walk(hull)));
    sure__parallel_for(job, count, GRAIN / 4, launch_piece, &launch);
    return SURE_OK;
}

sure_status sure__incremental_launch(Incremental *hull, const Walk *walks, size_t count) {
    return launch_all(hull, (Launch){hull, .walks = walks}, count);
}

sure_status sure__incremental_admit(Incremental *hull, const InitialSimplex *initial,
                                    const Id *points, size_t count) {
    return launch_all(hull, (Launch){hull, .points = points, .initial = initial}, count);
}

/* Gives a vertex to the lower of two equal points. Unless that is certain, the other walks again,
 * to be settled on its own evidence. */
static void exchange_duplicates(Incremental *hull, size_t task) {
    Triangulation *triangulation = &hull->triangulation;
    Walk *walk = &hull->walks.items[task];
    Id vertex = triangulation->simplices.items[walk->simplex].vertex[walk->side];
    if (walk->point < triangulation->points.items[vertex]) {
        swap_ids(&walk->point, &triangulation->points.items[vertex]);
        walk->retries = 0;
    }
    walk->state = WALK_SETTLED;
    if (!hull->certain)
        resume(hull, task);
}

enum { GOES_ON, WAITS, IS_DONE };

typedef struct {
    Incremental *hull;
    size_t settled;
    bool has_duplicate, has_lost;
} WalkReview;

static uint8_t fate_of(WalkReview *review, size_t task, size_t *settled) {
    const Incremental *hull = review->hull;
    uint8_t state = hull->walks.items[task].state;
    if (state == WALK_GOING || state == WALK_INSIDE)
        return GOES_ON;
    if (state == WALK_DUPLICATE)
        raise_flag(&review->has_duplicate);
    if (state == WALK_LOST)
        raise_flag(&review->has_lost);
    *settled += state != WALK_OUTSIDE && state != WALK_DUPLICATE && state != WALK_NEEDLESS;
    return state == WALK_OUTSIDE ? WAITS : IS_DONE;
}

static void mark_fates(void *context, size_t begin, size_t end) {
    WalkReview *review = context;
    size_t settled = 0;
    for (size_t task = begin; task < end; task++)
        review->hull->marks.items[task] = fate_of(review, task, &settled);
    add_atomically(&review->settled, settled);
}

static void mark_as_done(void *context, size_t begin, size_t end) {
    uint8_t *marks = ((const Incremental *)context)->marks.items;
    for (size_t task = begin; task < end; task++)
        marks[task] = marks[task] == WAITS ? IS_DONE : marks[task];
}

/* The walks that go on beyond the new end of the list move to the places of those that have
 * stopped, in order. */
static void fill_gaps(void *context, size_t begin, size_t end) {
    const Incremental *hull = context;
    const Ids *stopped = &hull->stopped;
    size_t kept = hull->walks.count - stopped->count;
    size_t passed = ids_under(stopped->items, stopped->count, (Id)(kept + begin)) -
                    ids_under(stopped->items, stopped->count, (Id)kept);
    const Id *gap = stopped->items + (begin - passed);
    for (size_t from = kept + begin; from < kept + end; from++) {
        if (hull->marks.items[from] != GOES_ON)
            continue;
        hull->walks.items[*gap] = hull->walks.items[from];
        memcpy(votes_of_walk(hull, *gap), votes_of_walk(hull, from),
               votes_per_walk(hull) * sizeof(Vote));
        memcpy(strategy_state(hull, *gap++), strategy_state(hull, from),
               hull->strategy->state_size);
    }
}

sure_status sure__collect_walks(Incremental *hull) {
    Job *job = hull->oracle->job;
    size_t count = hull->walks.count;
    if (hull->strategy->review)
        TRY(hull->strategy->review(hull));
    WalkReview review = {.hull = hull};
    TRY(RESERVE(&job->pool, &hull->marks, count));
    uint8_t *marks = hull->marks.items;
    sure__parallel_for(job, count, GRAIN, mark_fates, &review);
    for (size_t task = 0; task < count && review.has_duplicate; task++) {
        if (hull->walks.items[task].state == WALK_DUPLICATE) {
            exchange_duplicates(hull, task);
            marks[task] = fate_of(&review, task, &review.settled);
        }
    }
    hull->settled += review.settled;
    hull->broken |= review.has_lost && !hull->tolerant;
    TRY(SELECT(job, hull->walks.items, marks, count, WAITS, &hull->waiting));
    sure__parallel_for(job, count, 16 * (size_t)GRAIN, mark_as_done, hull);
    hull->stopped.count = 0;
    TRY(SELECT(job, NULL, marks, count, IS_DONE, &hull->stopped));
    sure__parallel_for(job, hull->stopped.count, GRAIN / 4, fill_gaps, hull);
    hull->walks.count -= hull->stopped.count;
    hull->votes.count = hull->walks.count * votes_per_walk(hull);
    return SURE_OK;
}

void sure__incremental_release(Incremental *hull) {
    sure__triangulation_release(hull->oracle->job, &hull->triangulation);
    FREE(&hull->oracle->job->pool, hull->walks.items, hull->votes.items, hull->states.items,
         hull->waiting.items, hull->backlog.items, hull->marks.items, hull->stopped.items);
}

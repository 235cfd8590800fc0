/* The loop of admitting, walking and inserting.
 *
 * It ends whatever the answers. A walk is set back only by another point's insertion or by a step
 * that it takes itself, and its steps are limited. */
#include "noisy/incremental/insertion.h"

#include "base/parallel.h"
#include "oracle/round_cost.h"

#include <math.h>

/* A round with fewer votes than one for so many points is hurried. */
enum { POINTS_PER_HURRIED_VOTE = 1024 };

enum { BACKLOG_PARTS = 16, GRAIN = 256 };

/* Where rounds have a price, one more point may be busy for so many calls of it. But the first to
 * arrive at a facet is inserted, so with too many the order is far from random, and the history
 * deep. */
#define PRICE_PER_WALK 4.0
#define MOST_BUSY_PER_SETTLED 8.0

static void advance_walk(void *context, size_t task, Vote *vote) {
    const Incremental *hull = context;
    if (task < hull->walks.count)
        hull->strategy->advance(hull, &hull->walks.items[task], strategy_state(hull, task), vote);
}

static void advance_wide_walk(void *hull, size_t task) {
    advance_walk(hull, task, votes_of_walk(hull, task));
}

/* The insertions' votes share the round, after those of the walks. */
static sure_status hold_round(Incremental *hull, Insertion *insertion) {
    Oracle *oracle = hull->oracle;
    Votes *votes = &hull->votes;
    size_t own = votes->count;
    if (hull->is_wide)
        TRY(hull->strategy->add_votes(hull, votes));
    size_t lent = votes->count;
    TRY(sure__lend_votes(insertion, votes));
    Urgency urgency = {votes->count * POINTS_PER_HURRIED_VOTE < oracle->count, votes->count - lent};
    TRY(sure__run_round(oracle, votes->items, votes->count, hull->is_wide ? NULL : advance_walk,
                        hull, urgency));
    if (hull->is_wide) {
        for_each(oracle->job, hull->walks.count, GRAIN, advance_wide_walk, hull);
        hull->strategy->read_votes(hull, votes->items + own);
    }
    votes->count = own;
    return urgency.last > 0 ? sure__collect_answers(insertion, votes->items + lent) : SURE_OK;
}

/* How many may be busy while there is a backlog. Most of it is outside, and each point that waits
 * there has to walk on whenever another covers its facet. */
static size_t backlog_room(const Incremental *hull) {
    return max_size(hull->triangulation.facet_count, hull->backlog.count / BACKLOG_PARTS);
}

static size_t admission_room(const Incremental *hull) {
    double settled = (double)hull->settled, paid = sure__round_cost(hull->oracle) / PRICE_PER_WALK;
    return (size_t)fmin(settled + paid, MOST_BUSY_PER_SETTLED * settled);
}

sure_status sure__incremental_add(Incremental *hull, const InitialSimplex *initial,
                                  const Id *points, size_t count) {
    Job *job = hull->oracle->job;
    Insertion insertion = {.hull = hull, .pool = &job->pool};
    size_t next = 0, vertices = hull->triangulation.points.count, total = hull->oracle->count;
    TRY(sure__reserve_walks(hull, min_size(count, (count + hull->settled) / 2)));
    for (;;) {
        TRY(sure__collect_walks(hull));
        TRY(sure__advance_insertions(&insertion));
        size_t busy = hull->walks.count + hull->waiting.count + insertion.candidates.count;
        if (hull->broken || (busy == 0 && next == count && hull->backlog.count == 0))
            break;
        size_t resumed = min_size(hull->backlog.count, max_size(backlog_room(hull), busy) - busy);
        hull->backlog.count -= resumed;
        if (resumed > 0)
            TRY(sure__incremental_launch(hull, hull->backlog.items + hull->backlog.count, resumed));
        busy += resumed;
        size_t admitted = min_size(count - next, max_size(admission_room(hull), busy) - busy);
        if (admitted > 0)
            TRY(sure__incremental_admit(hull, initial, points + next, admitted));
        next += admitted;
        job->progress = (sure_progress){"grow", min_size(hull->settled, total), .total = total};
        TRY(hold_round(hull, &insertion));
    }
    sure__job_count(job, "insertions", hull->triangulation.points.count - vertices);
    sure__insertion_release(&insertion);
    return SURE_OK;
}

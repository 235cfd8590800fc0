#include "noisy/incremental/incremental.h"

enum { VOTES_PER_VERTEX_2D = 4, VOTES_PER_VERTEX_3D = 12 };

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

static void resume(Incremental *hull, size_t task) {
    Walk *walk = &hull->walks.items[task];
    sure__walk_resume(&hull->triangulation, walk);
    hull->strategy->begin(hull, walk, strategy_state(hull, task), &hull->votes.items[task]);
}

sure_status sure__incremental_launch(Incremental *hull, Walk walk) {
    Pool *pool = &hull->oracle->job->pool;
    size_t task = hull->walks.count;
    /* The spare byte gives empty states an address. */
    TRY(RESERVE(pool, &hull->states, (task + 1) * hull->strategy->state_size + 1));
    TRY(PUSH(pool, &hull->walks, walk));
    TRY(PUSH(pool, &hull->votes, (Vote){0}));
    resume(hull, task);
    return SURE_OK;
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

static void move_task(Incremental *hull, size_t from, size_t to) {
    hull->walks.items[to] = hull->walks.items[from];
    hull->votes.items[to] = hull->votes.items[from];
    memmove(strategy_state(hull, to), strategy_state(hull, from), hull->strategy->state_size);
}

sure_status sure__collect_walks(Incremental *hull) {
    if (hull->strategy->review)
        TRY(hull->strategy->review(hull));
    size_t kept = 0;
    for (size_t i = 0; i < hull->walks.count; i++) {
        const Walk *walk = &hull->walks.items[i];
        if (walk->state == WALK_DUPLICATE)
            exchange_duplicates(hull, i);
        if (is_open(&hull->votes.items[i])) {
            move_task(hull, i, kept++);
        } else if (walk->state == WALK_OUTSIDE) {
            TRY(PUSH(&hull->oracle->job->pool, &hull->waiting, *walk));
        } else {
            hull->broken |= walk->state == WALK_LOST && !hull->tolerant;
            hull->settled++;
        }
    }
    hull->walks.count = hull->votes.count = kept;
    return SURE_OK;
}

void sure__incremental_release(Incremental *hull) {
    sure__triangulation_release(hull->oracle->job, &hull->triangulation);
    FREE(&hull->oracle->job->pool, hull->walks.items, hull->votes.items, hull->states.items,
         hull->waiting.items, hull->backlog.items);
}

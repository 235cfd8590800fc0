/* Local search for the vertices that leave the farthest point nearest. It lowers the sum of a high
 * power of the distances, which stands in for their maximum.
 *
 * A vertex steps to a neighbour in the core while that lowers the sum. When none can, the vertex
 * that is least missed jumps to the farthest point, and the others step again. */
#include "derived/simplify/thinning.h"

#include "base/parallel.h"
#include "derived/simplify/contraction.h"

enum { MOST_JUMPS = 64, PASSES = 4, TABU_JUMPS = 8, SQUARINGS = 3 };

/* A step must lower the sum over its own points by this share. */
#define LEAST_GAIN 0.01

/* The search ends after so many distances, if they are more than ten for each point. */
#define MOST_WORK 4e6

typedef struct {
    Id point;
    double loss;   /* the rise of the sum without it */
    bool is_stale; /* something has changed round it since that was found */
    bool may_step;
    int last_jump;
} Mover;

typedef struct {
    Subset *subset;
    const Skeleton *core;
    Contraction contraction;
    ARRAY(Mover) movers;
    Id *mover_of; /* for each kept point */
    Ids best;
    double unit, least; /* the farthest point's distance at first, and at best */
    Id farthest;
    double work;
} Relocation;

static double energy_of(const Relocation *relocation, double distance) {
    double power = distance / relocation->unit;
    for (int i = 0; i < SQUARINGS; i++)
        power *= power;
    return power;
}

/* Makes the hull, measures the core against it, and notes if that is the best so far. */
static sure_status take_stock(Relocation *relocation, bool are_measured) {
    Subset *subset = relocation->subset;
    const Ids *core = &relocation->core->linked;
    double distance = 0;
    TRY(sure__subset_hull(subset));
    TRY(sure__subset_link(subset, NULL));
    TRY(sure__contraction_reset(&relocation->contraction));
    sure__measure_points(subset, core->items, core->count, are_measured, NO_GOAL);
    relocation->work += (double)core->count;
    for (const Id *point = core->items; point < core->items + core->count; point++) {
        if (subset->kept[*point])
            continue;
        TRY(sure__list_dependent(&relocation->contraction, *point));
        if (subset->closest[*point].distance > distance)
            distance = subset->closest[relocation->farthest = *point].distance;
    }
    for (size_t i = 0; i < relocation->movers.count && distance < relocation->least; i++)
        relocation->best.items[i] = relocation->movers.items[i].point;
    relocation->least = fmin(relocation->least, distance);
    return SURE_OK;
}

/* The sum over the points of the change that is being tried, as they stand. */
static double present_energy(const Relocation *relocation) {
    const Contraction *contraction = &relocation->contraction;
    double sum = 0;
    for (size_t i = 1; i < contraction->changed.count; i++)
        sum += energy_of(relocation,
                         relocation->subset->closest[contraction->changed.items[i].point].distance);
    return sum;
}

/* The same afterwards, as far as it stays under a bound. */
static double changed_energy(Relocation *relocation, Id newcomer, double bound) {
    Contraction *contraction = &relocation->contraction;
    double sum = 0;
    for (size_t i = 0; i < contraction->changed.count && sum < bound; i++, relocation->work++)
        sum += energy_of(relocation, sure__remeasure(contraction, i, newcomer, NO_GOAL));
    return sum;
}

static void stir_neighbors(const Relocation *relocation, const Id *points, size_t count) {
    for (size_t i = 0; i < count; i++) {
        Mover *mover = &relocation->movers.items[relocation->mover_of[points[i]]];
        mover->is_stale = mover->may_step = true;
    }
}

static void place_mover(Relocation *relocation, Mover *mover, Id point) {
    relocation->subset->kept[mover->point] = 0;
    relocation->subset->kept[point] = 1;
    relocation->mover_of[point] = relocation->mover_of[mover->point];
    mover->point = point;
    mover->is_stale = mover->may_step = true;
}

/* The newcomer takes the vertex's place in the skeleton. */
static sure_status commit_step(Relocation *relocation, Mover *mover, Id newcomer) {
    Skeleton *skeleton = &relocation->subset->skeleton;
    Id vertex = mover->point;
    TRY(sure__commit_change(&relocation->contraction));
    TRY(PUSH(&relocation->subset->job->pool, &skeleton->linked, newcomer));
    skeleton->around[newcomer] = skeleton->around[vertex];
    for (size_t i = 0; i < skeleton->around[newcomer].count; i++) {
        Id other = neighbors_of(skeleton, newcomer)[i];
        for (size_t k = 0; k < skeleton->around[other].count; k++)
            if (neighbors_of(skeleton, other)[k] == vertex)
                neighbors_of(skeleton, other)[k] = newcomer;
    }
    place_mover(relocation, mover, newcomer);
    stir_neighbors(relocation, neighbors_of(skeleton, newcomer), skeleton->around[newcomer].count);
    return SURE_OK;
}

/* It tries only the neighbours on the side to which its far points pull it. */
static sure_status try_steps(Relocation *relocation, Mover *mover) {
    const Subset *subset = relocation->subset;
    const Contraction *contraction = &relocation->contraction;
    Vec3 at = vertex_at(&subset->vertices, mover->point), pull = {0};
    TRY(sure__begin_change(&relocation->contraction, mover->point));
    for (size_t i = 1; i < contraction->changed.count; i++) {
        Id point = contraction->changed.items[i].point;
        pull = vec3_add(pull, vec3_scale(vec3_sub(vertex_at(&subset->vertices, point), at),
                                         energy_of(relocation, subset->closest[point].distance)));
    }
    double present = present_energy(relocation) * (1 - LEAST_GAIN);
    mover->may_step = false;
    for (size_t i = 0; i < relocation->core->around[mover->point].count; i++) {
        Id other = neighbors_of(relocation->core, mover->point)[i];
        if (!subset->kept[other] &&
            vec3_dot(vec3_sub(vertex_at(&subset->vertices, other), at), pull) > 0 &&
            changed_energy(relocation, other, present) < present)
            return commit_step(relocation, mover, other);
    }
    return SURE_OK;
}

static sure_status take_steps(Relocation *relocation) {
    for (int pass = 0; pass < PASSES; pass++)
        for (size_t i = 0; i < relocation->movers.count; i++)
            if (relocation->movers.items[i].may_step)
                TRY(try_steps(relocation, &relocation->movers.items[i]));
    return SURE_OK;
}

/* The skeleton is out of date afterwards. */
static sure_status jump(Relocation *relocation, int number) {
    Subset *subset = relocation->subset;
    const Closest *gap = &subset->closest[relocation->farthest];
    Mover *idlest = NULL;
    for (size_t i = 0; i < relocation->movers.count; i++) {
        Mover *mover = &relocation->movers.items[i];
        if (mover->is_stale) {
            TRY(sure__begin_change(&relocation->contraction, mover->point));
            mover->loss = changed_energy(relocation, NO_ID, HUGE_VAL) - present_energy(relocation);
            mover->is_stale = false;
        }
        bool is_tabu =
            mover->last_jump > 0 &&
            number - mover->last_jump <= fmin(TABU_JUMPS, (double)relocation->movers.count / 2);
        if (!is_tabu && (!idlest || mover->loss < idlest->loss))
            idlest = mover;
    }
    if (!idlest)
        return SURE_OK;
    stir_neighbors(relocation, gap->at, (size_t)gap->count);
    stir_neighbors(relocation, neighbors_of(&subset->skeleton, idlest->point),
                   subset->skeleton.around[idlest->point].count);
    subset->closest[idlest->point].count = 0;
    idlest->last_jump = number;
    place_mover(relocation, idlest, relocation->farthest);
    return SURE_OK;
}

static sure_status search(Relocation *relocation) {
    double most_work = fmax(MOST_WORK, 10 * (double)relocation->core->linked.count);
    TRY(take_stock(relocation, false));
    relocation->unit = relocation->least;
    for (int number = 1; number <= MOST_JUMPS && relocation->work < most_work; number++) {
        TRY(sure__job_progress(relocation->subset->job, "simplify", (size_t)number, MOST_JUMPS));
        TRY(take_steps(relocation));
        TRY(take_stock(relocation, true));
        TRY(jump(relocation, number));
        TRY(take_stock(relocation, true));
    }
    return SURE_OK;
}

sure_status sure__relocate(Subset *subset, const Skeleton *core) {
    Pool *pool = &subset->job->pool;
    Relocation relocation = {subset, core, .contraction.subset = subset, .least = HUGE_VAL};
    TRY(ALLOCATE(pool, &relocation.mover_of, subset->vertices.count));
    for (Id point = 0; point < subset->vertices.count; point++) {
        if (!subset->kept[point])
            continue;
        relocation.mover_of[point] = (Id)relocation.movers.count;
        TRY(PUSH(pool, &relocation.movers, (Mover){point, .is_stale = true, .may_step = true}));
        TRY(PUSH(pool, &relocation.best, point));
    }
    if (relocation.movers.count > 1 && relocation.movers.count < core->linked.count)
        TRY(search(&relocation));
    memset(subset->kept, 0, subset->vertices.count);
    for (size_t i = 0; i < relocation.best.count; i++)
        subset->kept[relocation.best.items[i]] = 1;
    sure__contraction_release(&relocation.contraction);
    FREE(pool, relocation.movers.items, relocation.mover_of, relocation.best.items);
    return SURE_OK;
}

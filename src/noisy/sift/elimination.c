/* The walk strategy of sift. Each walk has a walker, whose tries and witnesses go into the
 * table. */
#include "noisy/sift/elimination.h"

static void conclude(const WitnessTable *table, Walk *walk, Walker *walker) {
    int duplicate = later_duplicate(&walker->witness, table->orientation, walk->point);
    if (duplicate >= 0) {
        walk->state = walk->stand_in == NO_ID ? WALK_DUPLICATE : WALK_LOST;
        walk->side = (uint8_t)duplicate;
    } else {
        walk->state = WALK_SETTLED;
        discard_point(table, walk->point, &walker->witness);
    }
}

static void follow_walker(const Elimination *elimination, Walk *walk, Walker *walker, Vote *vote) {
    if (begins_try(walker) && !begin_try(&elimination->table, walk->point, &walker->witness.lead))
        walk->state = WALK_LOST;
    else if (is_asking(walker))
        sure__walker_ask(&elimination->settings, walk, walker, vote);
    else if (walker->phase == PROVEN)
        conclude(&elimination->table, walk, walker);
}

static void begin(const Incremental *hull, Walk *walk, void *walker, Vote *vote) {
    const Elimination *elimination = hull->context;
    sure__walker_begin(&elimination->settings, walk, walker);
    follow_walker(elimination, walk, walker, vote);
}

static void advance(const Incremental *hull, Walk *walk, void *walker, Vote *vote) {
    const Elimination *elimination = hull->context;
    sure__walker_advance(&elimination->settings, walk, walker, vote->lead);
    follow_walker(elimination, walk, walker, vote);
}

static sure_status review(const Incremental *hull) {
    Elimination *elimination = hull->context;
    for (size_t task = 0; task < hull->walks.count; task++) {
        const Walk *walk = &hull->walks.items[task];
        Observation *observation = &((Walker *)strategy_state(hull, task))->observation;
        if (observation->fresh)
            TRY(sure__prior_observe(&hull->oracle->job->pool, &elimination->settings.prior,
                                    *observation));
        observation->fresh = false;
        elimination->table.discarded +=
            walk->state == WALK_SETTLED && is_discarded(&elimination->table, walk->point);
    }
    return SURE_OK;
}

sure_status sure__elimination_start(Elimination *elimination, Incremental *hull, double delta,
                                    const bool *discarded) {
    static const WalkStrategy strategy = {begin, advance, review, sizeof(Walker)};
    hull->strategy = &strategy;
    hull->context = elimination;
    sure__walker_settings_start(&elimination->settings, hull->oracle, hull->orientation,
                                &hull->triangulation);
    return sure__witness_table_start(&elimination->table, hull->oracle, hull->orientation, delta,
                                     discarded);
}

void sure__elimination_restart(Elimination *elimination) {
    sure__prior_reset(&elimination->settings.prior);
}

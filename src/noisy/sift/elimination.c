/* The walk strategy of sift. Each walk has a walker, whose tries and witnesses go into the
 * table. */
#include "noisy/sift/elimination.h"

#include "base/collect.h"
#include "oracle/round_cost.h"

#include <math.h>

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

/* Walkers look ahead if a round's price is at least this for each. A probe takes so much of it. */
#define PRICE_TO_LOOK_AHEAD 4.0
#define PRICE_PER_PROBE 32.0
#define MOST_PROBES 256.0
#define PROBE_ERROR 0.12

enum { GRAIN = 1 << 11, LENGTH_CLASSES = 8, STEPS_PER_CLASS = 5 };

static void follow_walker(const Incremental *hull, Walk *walk, Walker *walker, Vote *votes) {
    const Elimination *elimination = hull->context;
    walker->asked = 0;
    if (begins_try(walker) && !begin_try(&elimination->table, walk->point, &walker->witness.lead))
        walk->state = WALK_LOST;
    else if (walker->phase == PROVING && elimination->settings.looks_ahead)
        sure__walker_ask_all(&elimination->settings, walk, walker, votes);
    else if (is_asking(walker))
        sure__walker_ask(&elimination->settings, walk, walker, votes);
    else if (walker->phase == PROVEN)
        conclude(&elimination->table, walk, walker);
}

static void begin(const Incremental *hull, Walk *walk, void *walker, Vote *votes) {
    const Elimination *elimination = hull->context;
    sure__walker_begin(&elimination->settings, walk, walker);
    follow_walker(hull, walk, walker, votes);
}

static void advance(const Incremental *hull, Walk *walk, void *state, Vote *votes) {
    const WalkerSettings *settings = &((const Elimination *)hull->context)->settings;
    Walker *walker = state;
    if (walker->asked != 0) {
        if (sure__walker_advance_all(settings, walk, walker, votes))
            follow_walker(hull, walk, walker, votes);
    } else if (is_asking(walker) && !is_open(votes)) {
        sure__walker_advance(settings, walk, walker, votes->lead);
        follow_walker(hull, walk, walker, votes);
    }
}

static void count_discarded(void *context, size_t begin, size_t end) {
    const Incremental *hull = context;
    WitnessTable *table = &((Elimination *)hull->context)->table;
    size_t discarded = 0;
    for (const Walk *walk = hull->walks.items + begin; walk < hull->walks.items + end; walk++)
        discarded += walk->state == WALK_SETTLED && is_discarded(table, walk->point);
    add_atomically(&table->discarded, discarded);
}

static sure_status review(const Incremental *hull) {
    Elimination *elimination = hull->context;
    Job *job = hull->oracle->job;
    size_t count = hull->walks.count;
    elimination->settings.looks_ahead =
        hull->is_wide && sure__round_cost(hull->oracle) >= PRICE_TO_LOOK_AHEAD * (double)count;
    if (count == 0)
        return SURE_OK;
    sure__parallel_for(job, count, GRAIN, count_discarded, (void *)hull);
    return sure__prior_observe(job, &elimination->settings.prior, &hull->triangulation,
                               &((Walker *)strategy_state(hull, 0))->observation, sizeof(Walker),
                               count);
}

/* The longest walks are the fewest, and hold up the others. So each class of length gets an equal
 * share of the probes. */
typedef struct {
    const Incremental *hull;
    size_t classes[LENGTH_CLASSES]; /* the walks in each, and then the probes for each of those */
} ProbePlan;

static size_t class_of_walk(const Incremental *hull, size_t task) {
    return ((const Walker *)strategy_state(hull, task))->phase != LOOKING_AHEAD
               ? LENGTH_CLASSES
               : min_size(hull->walks.items[task].steps / STEPS_PER_CLASS, LENGTH_CLASSES - 1);
}

static void count_classes(void *context, size_t begin, size_t end) {
    ProbePlan *plan = context;
    size_t counts[LENGTH_CLASSES + 1] = {0};
    for (size_t task = begin; task < end; task++)
        counts[class_of_walk(plan->hull, task)]++;
    for (size_t i = 0; i < LENGTH_CLASSES; i++)
        add_atomically(&plan->classes[i], counts[i]);
}

static sure_status plan_probes(void *context, Job *own, size_t task, void *probes) {
    const ProbePlan *plan = context;
    const Incremental *hull = plan->hull;
    size_t class = class_of_walk(hull, task);
    return class == LENGTH_CLASSES
               ? SURE_OK
               : sure__plan_probes(&own->pool, &hull->triangulation, hull->walks.items[task],
                                   plan->classes[class], probes);
}

typedef struct {
    const Incremental *hull;
    Vote *opened;
    const Vote *held;
    Lead lead;
} ProbeVotes;

static void open_probe(void *context, size_t i) {
    const ProbeVotes *votes = context;
    const Incremental *hull = votes->hull;
    const Probe *probe = &((const Elimination *)hull->context)->probes.items[i];
    votes->opened[i] = open_vote(
        sure__ask_beyond(&hull->triangulation, hull->orientation, &probe->walk), votes->lead);
}

static sure_status add_probes(const Incremental *hull, Votes *votes) {
    Elimination *elimination = hull->context;
    Job *job = hull->oracle->job;
    size_t count = hull->walks.count, first = votes->count;
    ProbePlan plan = {.hull = hull};
    sure__parallel_for(job, count, GRAIN, count_classes, &plan);
    double paid = sure__round_cost(hull->oracle) / PRICE_PER_PROBE;
    for (size_t i = 0; i < LENGTH_CLASSES; i++)
        plan.classes[i] = (size_t)fmin(paid / (double)max_size(plan.classes[i], 1), MOST_PROBES);
    elimination->probes.count = 0;
    TRY(RESERVE(&job->pool, &elimination->starts, count + 1));
    TRY(COLLECT(job, count, max_size(count / 64, 16), plan_probes, &plan, &elimination->probes,
                elimination->starts.items));
    TRY(EXTEND(&job->pool, votes, elimination->probes.count));
    for_each(
        job, elimination->probes.count, GRAIN, open_probe,
        &(ProbeVotes){hull, votes->items + first, .lead = lead_for(hull->oracle, PROBE_ERROR)});
    return SURE_OK;
}

static void follow_probes(void *context, size_t task) {
    const ProbeVotes *votes = context;
    const Incremental *hull = votes->hull;
    const Elimination *elimination = hull->context;
    const size_t *starts = elimination->starts.items + task;
    if (starts[0] == starts[1])
        return;
    Walk *walk = &hull->walks.items[task];
    bool is_inside = sure__follow_probes(&hull->triangulation, elimination->probes.items + *starts,
                                         votes->held + *starts, walk);
    sure__walker_arrive(&elimination->settings, walk, strategy_state(hull, task), is_inside);
    follow_walker(hull, walk, strategy_state(hull, task), votes_of_walk(hull, task));
}

static void read_probes(const Incremental *hull, const Vote *votes) {
    for_each(hull->oracle->job, hull->walks.count, GRAIN / 8, follow_probes,
             &(ProbeVotes){hull, .held = votes});
}

sure_status sure__elimination_start(Elimination *elimination, Incremental *hull, double delta,
                                    const bool *discarded) {
    static const WalkStrategy strategy = {begin,  advance,    sizeof(Walker),
                                          review, add_probes, read_probes};
    hull->strategy = &strategy;
    hull->context = elimination;
    hull->is_wide = sure__round_cost(hull->oracle) >= PRICE_TO_LOOK_AHEAD;
    sure__walker_settings_start(&elimination->settings, hull->oracle, hull->orientation,
                                &hull->triangulation);
    return sure__witness_table_start(&elimination->table, hull->oracle, hull->orientation, delta,
                                     discarded);
}

void sure__elimination_restart(Elimination *elimination) {
    sure__prior_reset(&elimination->settings.prior);
}

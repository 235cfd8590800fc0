/* The error budget of the witnesses.
 *
 * Discarding a point that is no corner does no harm, even on a false witness, so the risk is
 * divided among the corners, not among all points. The leads come from one number, the level, and
 * never fall as that does. A point's risk is the sum, over its tries, of the error of its lead: if
 * it is a corner, each try has a false claim.
 *
 * The corners are not known, so votes first go as far as a forecast calls for. At the end they are
 * strengthened, to a level at which the risks of the points that are left, and the greatest risk
 * that any point has, add up to at most r = delta / (1 + e delta). If k corners were lost, the
 * risks of all corners then add up to at most k r. The highest level at which they do depends on
 * the input alone, and at that level some k corners are lost with probability at most (k r)^k / k!.
 * The sum of that over k is at most delta. Nothing here depends on the seed or on how points are
 * numbered. */
#include "noisy/sift/witness_table.h"

#include "base/collect.h"
#include "base/radix_sort.h"
#include "oracle/ballot.h"

#include <math.h>

enum { GRAIN = 1 << 14 };

/* A forecast is taken so many times, and so many more, so that it is seldom too low. */
#define FORECAST_FACTOR 1.08
#define FORECAST_MARGIN 8

#define LEVEL_STEP 0.95

/* A failed strengthening costs a new guess, so a true claim should all but never fail it. */
#define REJECT_ERROR 1e-7

static double error_of(const WitnessTable *table, Lead lead) {
    return exp(-table->oracle->noise.unit * lead);
}

static double allowed_risk(const WitnessTable *table) {
    return table->delta / (1 + exp(1) * table->delta);
}

/* The points' risks are then `level` on average; or unless they may be split, at most that. */
static void set_level(WitnessTable *table, double level, bool may_split) {
    for (int t = 0; t < MOST_TRIES_PER_POINT; t++) {
        double error = level * share_of_likely_try(t);
        Lead lead = lead_for(table->oracle, error);
        double least = error_of(table, lead), most = error_of(table, lead - 1);
        double share = may_split && lead > 1 ? (error - least) / (most - least) : 0;
        table->leads[t] = (SplitLead){lead, (uint32_t)(fmin(fmax(share, 0), 1) * UINT32_MAX)};
    }
}

void sure__expect_corners(WitnessTable *table, size_t corners) {
    double expected = FORECAST_FACTOR * (double)corners + FORECAST_MARGIN;
    if (!table->is_final)
        set_level(table, allowed_risk(table) / expected, true);
}

sure_status sure__witness_table_start(WitnessTable *table, Oracle *oracle,
                                      sure_question_kind orientation, double delta,
                                      const bool *discarded) {
    Pool *pool = &oracle->job->pool;
    *table = (WitnessTable){oracle, orientation, delta, .is_final = discarded != NULL};
    TRY(ALLOCATE_FILLED_BY(oracle->job, &table->points, oracle->count, 0));
    TRY(ALLOCATE(pool, &table->witnesses, oracle->count));
    for (Id point = 0; discarded && point < oracle->count; point++)
        table->discarded += table->points[point].discarded = discarded[point];
    if (table->is_final) /* any of the others may be a corner */
        set_level(table, delta / (double)(oracle->count - table->discarded), false);
    sure__expect_corners(table, 0);
    return SURE_OK;
}

/* Of the points with these keys, which ascend, and one more with the greatest risk of all. */
static double total_risk(const WitnessTable *table, const Keyed *left, size_t count) {
    double total = 0;
    for (int t = 0; t < MOST_TRIES_PER_POINT; t++) {
        SplitLead split = table->leads[t];
        size_t shorter = 0;
        for (size_t high = count; shorter < high;) {
            size_t middle = shorter + (high - shorter) / 2;
            if (left[middle].key < split.cut)
                shorter = middle + 1;
            else
                high = middle;
        }
        shorter += split.cut > 0;
        total += (double)shorter * error_of(table, split.lead - 1) +
                 (double)(count + 1 - shorter) * error_of(table, split.lead);
    }
    return total;
}

static sure_status key_if_left(void *table, Job *own, size_t point, void *left) {
    return is_discarded(table, (Id)point)
               ? SURE_OK
               : PUSH(&own->pool, (KeyedArray *)left, (Keyed){key_of_point((Id)point), (Id)point});
}

static sure_status set_final_level(WitnessTable *table) {
    Job *job = table->oracle->job;
    KeyedArray keyed = {0};
    TRY(COLLECT(job, table->oracle->count, GRAIN, key_if_left, table, &keyed, NULL));
    Keyed *left = keyed.items;
    size_t count = keyed.count;
    TRY(sure__sort_keyed(job, left, count));
    double level = allowed_risk(table) / (double)(count + 1);
    do {
        set_level(table, level, true);
        level *= LEVEL_STEP;
    } while (total_risk(table, left, count) > allowed_risk(table));
    FREE(&job->pool, left);
    return SURE_OK;
}

typedef struct {
    WitnessTable *table;
    Lead reject;
    uint8_t *is_weak; /* for each point: its witness is */
    Ids weak;         /* those points */
    size_t claims;    /* the most that one has; each is a task */
    bool *has_failed; /* for each of them */
    size_t failures;
} Strengthening;

static void mark_weak(void *context, size_t begin, size_t end) {
    const Strengthening *work = context;
    const WitnessTable *table = work->table;
    for (Id point = (Id)begin; point < end; point++)
        work->is_weak[point] =
            is_discarded(table, point) && table->witnesses[point].lead < witness_lead(table, point);
}

/* The vote on a claim goes on from the lead that it has. */
static void reopen_claim(void *context, size_t task, Vote *vote) {
    const Strengthening *work = context;
    const WitnessTable *table = work->table;
    Id point = work->weak.items[task / work->claims];
    const SimplexWitness *witness = &table->witnesses[point];
    int claim = (int)(task % work->claims);
    if (claim < claim_count(witness, table->orientation))
        *vote =
            open_claim(claim_of(witness, table->orientation, point, claim),
                       witness_lead(table, point) - witness->lead, witness->lead + work->reject);
}

static void note_failure(void *context, size_t task, Vote *vote) {
    const Strengthening *work = context;
    if (!is_accepted(vote))
        raise_flag(&work->has_failed[task / work->claims]);
}

static void renew_witnesses(void *context, size_t begin, size_t end) {
    Strengthening *work = context;
    const WitnessTable *table = work->table;
    size_t failures = 0;
    for (size_t i = begin; i < end; i++) {
        Id point = work->weak.items[i];
        table->witnesses[point].lead = witness_lead(table, point);
        table->points[point].discarded = !work->has_failed[i];
        failures += work->has_failed[i];
    }
    add_atomically(&work->failures, failures);
}

sure_status sure__strengthen_witnesses(WitnessTable *table, bool *held) {
    Oracle *oracle = table->oracle;
    Job *job = oracle->job;
    *held = true;
    if (table->is_final || table->discarded == 0)
        return SURE_OK;
    Strengthening work = {table, lead_for(oracle, REJECT_ERROR),
                          .claims = (size_t)dimension_of(table->orientation) + 1};
    TRY(set_final_level(table));
    TRY(ALLOCATE(&job->pool, &work.is_weak, oracle->count));
    sure__parallel_for(job, oracle->count, GRAIN, mark_weak, &work);
    TRY(SELECT(job, NULL, work.is_weak, oracle->count, true, &work.weak));
    TRY(ALLOCATE_FILLED_BY(job, &work.has_failed, work.weak.count, 0));
    TRY(sure__run_new_tasks(oracle, work.claims * work.weak.count, reopen_claim, note_failure,
                            &work));
    sure__parallel_for(job, work.weak.count, GRAIN, renew_witnesses, &work);
    table->discarded -= work.failures;
    *held = work.failures == 0;
    FREE(&job->pool, work.is_weak, work.weak.items, work.has_failed);
    return SURE_OK;
}

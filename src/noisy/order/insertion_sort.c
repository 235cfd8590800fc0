/* Noisy sort: insertion by probabilistic bisection in growing batches, then a proof that each two
 * neighbours are in order. Neighbours that fail are taken out and put in again, with more care.
 *
 * Delta. The order is right if no false claim is accepted. The first N = 1.25 n claims share 9/10
 * of delta equally, and claim t > N takes N / (t (t - 1)) of the rest. Cost: about log2(n!) / (1 -
 * H(p)) + n ln(n / delta) / D calls, with H and D as in search/search.c. */
#include "noisy/order/insertion_sort.h"

#include "base/radix_sort.h"
#include "noisy/order/matches.h"
#include "noisy/order/probabilistic_bisection.h"
#include "oracle/cross_check.h"
#include "oracle/guessing.h"

#include <math.h>

enum { MOST_TRIES = 16, MOST_IN_BATCH = 1 << 16 };

/* No guarantee rests on these. An early mistake misleads many, so DOUBT is for the last items. */
#define DOUBT 0.02
#define REJECT_ERROR 0.0005

typedef struct {
    Id item, position; /* the position asked about, and in the end the gap found */
    Bisection bisection;
} Placement;

typedef struct {
    Oracle *oracle;
    double delta, doubt;
    Ids sorted, unplaced, spare;
    ARRAY(Placement) batch;
    Id *proved; /* for each item, one that is proved to come after it, or NO_ID */
    uint64_t claims;
    uint32_t *places; /* for each item, where it last seemed to be, from 0 to 2^32 */
} InsertionSort;

static void ask_next(const InsertionSort *sorting, Placement *placement, Vote *vote) {
    if (sure__bisection_next(&placement->bisection, sorting->doubt, &placement->position)) {
        Lead lead = sure__bisection_lead(sorting->oracle);
        *vote = vote_on(
            claim_ascending(placement->item, sorting->sorted.items[placement->position]), lead);
    }
}

static void advance(void *context, size_t task, Vote *vote) {
    const InsertionSort *sorting = context;
    Placement *placement = &sorting->batch.items[task];
    sure__bisection_update(&placement->bisection, sorting->oracle, placement->position,
                           vote->claimed ? vote->lead : -vote->lead);
    ask_next(sorting, placement, vote);
}

static sure_status find_gaps(InsertionSort *sorting) {
    Pool *pool = &sorting->oracle->job->pool;
    Vote *votes;
    TRY(ALLOCATE(pool, &votes, sorting->batch.count));
    for (size_t i = 0; i < sorting->batch.count; i++) {
        votes[i] = (Vote){0};
        ask_next(sorting, &sorting->batch.items[i], &votes[i]);
    }
    TRY(sure__run_tasks(sorting->oracle, votes, sorting->batch.count, advance, sorting));
    FREE(pool, votes);
    return SURE_OK;
}

static uint32_t scaled_place(double place, size_t size) {
    return (uint32_t)((place + 0.5) / (double)size * UINT32_MAX);
}

static void note_places(const InsertionSort *sorting) {
    size_t size = sorting->sorted.count;
    for (size_t i = 0; i < size; i++)
        sorting->places[sorting->sorted.items[i]] = scaled_place((double)i + 0.5, size + 1);
    for (size_t i = 0; i < sorting->batch.count; i++)
        sorting->places[sorting->batch.items[i].item] =
            scaled_place(sorting->batch.items[i].position, size + 1);
}

/* That an item is on one side or the other of the one at a position. */
static Bisection bisection_beside(size_t size, Id position, double doubt) {
    Bisection bisection = sure__bisection_start(size + 1);
    double factor = (double)size / doubt;
    if (position + 1 < size)
        sure__bisection_weigh(&bisection, position + 1, factor);
    if (position > 0)
        sure__bisection_weigh(&bisection, position - 1, 1 / factor);
    return bisection;
}

/* Puts one item of the batch into each gap. The others stay in the batch, knowing where to look. */
static sure_status fill_gaps(InsertionSort *sorting) {
    Job *job = sorting->oracle->job;
    size_t count = sorting->batch.count, kept = 0, next = 0;
    Keyed *gaps;
    TRY(ALLOCATE(&job->pool, &gaps, count));
    for (size_t i = 0; i < count; i++)
        gaps[i] = (Keyed){sorting->batch.items[i].position, sorting->batch.items[i].item};
    TRY(sure__sort_keyed(job, gaps, count));
    Ids old = sorting->sorted, *merged = &sorting->sorted;
    *merged = sorting->spare;
    merged->count = 0;
    for (size_t gap = 0; gap <= old.count; gap++) {
        if (next < count && gaps[next].key == gap)
            TRY(PUSH(&job->pool, merged, gaps[next++].id));
        for (; next < count && gaps[next].key == gap; next++, kept++) {
            sorting->batch.items[kept].item = gaps[next].id;
            sorting->batch.items[kept].position = (Id)merged->count - 1;
        }
        if (gap < old.count)
            TRY(PUSH(&job->pool, merged, old.items[gap]));
    }
    sorting->spare = old;
    sorting->batch.count = kept;
    for (size_t i = 0; i < kept; i++)
        sorting->batch.items[i].bisection =
            bisection_beside(merged->count, sorting->batch.items[i].position, sorting->doubt);
    FREE(&job->pool, gaps);
    return SURE_OK;
}

static sure_status place_in_batches(InsertionSort *sorting, double doubt) {
    Job *job = sorting->oracle->job;
    size_t total = sorting->oracle->count;
    while (sorting->unplaced.count > 0 || sorting->batch.count > 0) {
        size_t size = sorting->sorted.count;
        while (sorting->unplaced.count > 0 &&
               sorting->batch.count <= min_size(size / 2, MOST_IN_BATCH)) {
            Id item = sorting->unplaced.items[--sorting->unplaced.count];
            TRY(PUSH(&job->pool, &sorting->batch,
                     (Placement){item, .bisection = sure__bisection_start(size + 1)}));
        }
        sorting->doubt = doubt * (double)(size + 1) / (double)total;
        TRY(sure__job_progress(job, "place", size, total));
        TRY(find_gaps(sorting));
        TRY(fill_gaps(sorting));
    }
    return SURE_OK;
}

/* With no rate, a later try goes by the rate that the proofs have shown. */
static sure_status place_all(InsertionSort *sorting, double doubt) {
    Oracle *oracle = sorting->oracle;
    sure__revise_guessed_rate(oracle);
    sure_status status = oracle->noise.kind == NO_RATE ? sure__start_guessing(oracle) : SURE_OK;
    if (status == SURE_OK)
        status = place_in_batches(sorting, doubt);
    stop_guessing(oracle);
    note_places(sorting);
    return status;
}

static Vote open_proof(InsertionSort *sorting, Id a, Id b) {
    if (sorting->proved[a] == b)
        return known_outcome(true);
    double planned = ceil(1.25 * (double)sorting->oracle->count), t = (double)++sorting->claims;
    double share = t <= planned ? 0.9 / planned : 0.1 * planned / (t * (t - 1));
    return open_claim(claim_ascending(a, b), lead_for(sorting->oracle, sorting->delta * share),
                      lead_for(sorting->oracle, REJECT_ERROR));
}

/* Takes out each two neighbours that are not in order. */
static sure_status prove_neighbors(InsertionSort *sorting) {
    Pool *pool = &sorting->oracle->job->pool;
    Id *items = sorting->sorted.items;
    size_t count = sorting->sorted.count, kept = 0;
    Vote *in_order; /* before each item, and after the last */
    TRY(ALLOCATE(pool, &in_order, count + 1));
    for (size_t i = 0; i <= count; i++)
        in_order[i] = i == 0 || i == count ? known_outcome(true)
                                           : open_proof(sorting, items[i - 1], items[i]);
    sure_status status = run_votes(sorting->oracle, in_order, count + 1);
    for (size_t i = 1; i < count; i++)
        if (!is_open(&in_order[i]) && is_accepted(&in_order[i]))
            sorting->proved[items[i - 1]] = items[i];
    TRY(status);
    for (size_t i = 0; i < count; i++) {
        if (is_accepted(&in_order[i]) && is_accepted(&in_order[i + 1])) {
            items[kept++] = items[i];
        } else {
            TRY(PUSH(pool, &sorting->unplaced, items[i]));
        }
    }
    sorting->sorted.count = kept;
    FREE(pool, in_order);
    return SURE_OK;
}

static sure_status sort_in_tries(InsertionSort *sorting) {
    Oracle *oracle = sorting->oracle;
    Job *job = oracle->job;
    for (int tries = 0; sorting->unplaced.count > 0; tries++) {
        if (tries == MOST_TRIES)
            return sure__out_of_tries(oracle, tries);
        random_shuffle(&job->random, sorting->unplaced.items, sorting->unplaced.count);
        TRY(place_all(sorting, ldexp(DOUBT, -tries)));
        for (size_t before = SIZE_MAX; sorting->sorted.count < before;) {
            before = sorting->sorted.count;
            TRY(sure__job_progress(job, "prove", before, oracle->count));
            TRY(prove_neighbors(sorting));
        }
        sure__job_count(job, "placed again", sorting->unplaced.count);
    }
    return SURE_OK;
}

static sure_status keep_guess(InsertionSort *sorting, OrderedPairs *proved) {
    Job *job = sorting->oracle->job;
    size_t count = sorting->oracle->count;
    Keyed *keyed;
    TRY(ALLOCATE(&job->pool, &keyed, count));
    for (Id item = 0; item < count; item++) {
        keyed[item] = (Keyed){sorting->places[item], item};
        if (sorting->proved[item] != NO_ID)
            TRY(PUSH(&job->pool, proved, (OrderedPair){item, sorting->proved[item]}));
    }
    TRY(sure__sort_keyed(job, keyed, count));
    TRY(list_ids(&job->pool, count, &sorting->sorted));
    for (size_t place = 0; place < count; place++)
        sorting->sorted.items[place] = keyed[place].id;
    FREE(&job->pool, keyed);
    return SURE_OK;
}

sure_status sure__insertion_sort(Oracle *oracle, double delta, Ids *order, OrderedPairs *proved) {
    Pool *pool = &oracle->job->pool;
    InsertionSort sorting = {oracle, .delta = delta};
    TRY(ALLOCATE_FILLED(pool, &sorting.proved, oracle->count, 0xff));
    TRY(ALLOCATE_FILLED(pool, &sorting.places, oracle->count, 0x80)); /* the middle */
    sorting.unplaced = *order;
    sure_status status = sort_in_tries(&sorting);
    if (status == SURE_ERROR_LIMIT || oracle->too_close)
        TRY(keep_guess(&sorting, proved));
    *order = sorting.sorted;
    return status;
}

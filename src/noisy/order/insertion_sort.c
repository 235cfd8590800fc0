/* Noisy sort: insertion by probabilistic bisection in growing batches, then a proof that each two
 * neighbours are in order. Neighbours that fail are taken out and put in again, with more care.
 *
 * Where rounds have a price, the batches grow faster, and the items that then share a gap are
 * ranked by all pairs.
 *
 * Delta. The order is right if no false claim is accepted. The first N = 1.25 n claims share 9/10
 * of delta equally, and claim t > N takes N / (t (t - 1)) of the rest. Cost: about log2(n!) / (1 -
 * H(p)) + n ln(n / delta) / D calls, with H and D as in search/search.c. */
#include "noisy/order/insertion_sort.h"

#include "base/radix_sort.h"
#include "noisy/order/gap_search.h"
#include "noisy/order/matches.h"
#include "noisy/order/round_robin.h"
#include "oracle/cross_check.h"
#include "oracle/guessing.h"
#include "oracle/round_cost.h"

#include <math.h>

enum { MOST_TRIES = 16, MOST_IN_BATCH = 1 << 16 };

/* No guarantee rests on these. An early mistake misleads many, so DOUBT is for the last items. */
#define DOUBT 0.02
#define REJECT_ERROR 0.0005
#define GROWTH 1.5

/* The pairs in a batch's gaps may take so many times a round's price. */
#define PRICES_FOR_PAIRS 3.0

typedef struct {
    Oracle *oracle;
    double delta, doubt;
    Ids sorted, unplaced, spare;
    ARRAY(Placement) batch;
    ARRAY(Span) filled; /* the positions of the last batch, gap by gap */
    Id *proved;         /* for each item, one that is proved to come after it, or NO_ID */
    uint64_t claims;
    uint32_t *places; /* for each item, where it last seemed to be, from 0 to 2^32 */
} InsertionSort;

static uint32_t scaled_place(double place, size_t size) {
    return (uint32_t)((place + 0.5) / (double)size * UINT32_MAX);
}

static void note_places(const InsertionSort *sorting) {
    size_t size = sorting->sorted.count;
    for (size_t i = 0; i < size; i++)
        sorting->places[sorting->sorted.items[i]] = scaled_place((double)i + 0.5, size + 1);
    for (size_t i = 0; i < sorting->batch.count; i++)
        sorting->places[sorting->batch.items[i].item] =
            scaled_place(sorting->batch.items[i].gap, size + 1);
}

/* That an item is next to one of those at some positions. */
static Bisection bisection_among(size_t size, Span positions, double doubt) {
    Bisection bisection = sure__bisection_start(size + 1);
    double factor = (double)size / doubt;
    if (positions.begin + positions.count < size)
        sure__bisection_weigh(&bisection, (Id)(positions.begin + positions.count), factor);
    if (positions.begin > 0)
        sure__bisection_weigh(&bisection, (Id)positions.begin - 1, 1 / factor);
    return bisection;
}

static double pairs_afforded(const InsertionSort *sorting) {
    return PRICES_FOR_PAIRS * sure__votes_per_round(sorting->oracle, sorting->doubt);
}

static RoundRobin new_items(const void *context, size_t group) {
    const InsertionSort *sorting = context;
    Span positions = sorting->filled.items[group];
    return (RoundRobin){sorting->sorted.items + positions.begin, positions.count, sorting->doubt};
}

static Claim is_earlier(const void *context, size_t group, Id a, Id b) {
    (void)context, (void)group;
    return claim_ascending(a, b);
}

/* Puts up to `most` of the batch into each gap, in any order. The others stay in the batch, each
 * with the number of its gap among those that are filled. */
static sure_status merge_batch(InsertionSort *sorting, const Keyed *gaps, size_t most) {
    Pool *pool = &sorting->oracle->job->pool;
    size_t count = sorting->batch.count, next = 0;
    Ids old = sorting->sorted, *merged = &sorting->sorted;
    *merged = sorting->spare;
    sorting->spare = old;
    merged->count = sorting->batch.count = sorting->filled.count = 0;
    for (size_t gap = 0; gap <= old.count; gap++) {
        Span filled = {merged->count, 0};
        for (; next < count && gaps[next].key == gap && filled.count < most; filled.count++)
            TRY(PUSH(pool, merged, gaps[next++].id));
        for (; next < count && gaps[next].key == gap; next++) {
            Placement *left = &sorting->batch.items[sorting->batch.count++];
            left->item = gaps[next].id;
            left->gap = (Id)sorting->filled.count;
        }
        if (filled.count > 0)
            TRY(PUSH(pool, &sorting->filled, filled));
        if (gap < old.count)
            TRY(PUSH(pool, merged, old.items[gap]));
    }
    return SURE_OK;
}

/* The most items that each gap can take, if all their pairs are to be afforded. At least 1. */
static size_t most_in_a_gap(const Keyed *gaps, size_t count, double afforded) {
    size_t most = 1;
    for (size_t pairs = 0, crowded = 1; crowded > 0; most += crowded > 0) {
        crowded = 0;
        for (size_t i = most; i < count; i++)
            crowded += gaps[i].key == gaps[i - most].key &&
                       (i == most || gaps[i].key != gaps[i - most - 1].key);
        pairs += crowded * most;
        if ((double)pairs > afforded)
            break;
    }
    return most;
}

/* Items that find no room in their gap stay in the batch, knowing where to look. */
static sure_status fill_gaps(InsertionSort *sorting) {
    Job *job = sorting->oracle->job;
    size_t count = sorting->batch.count;
    Keyed *gaps;
    TRY(ALLOCATE(&job->pool, &gaps, count));
    for (size_t i = 0; i < count; i++)
        gaps[i] = (Keyed){sorting->batch.items[i].gap, sorting->batch.items[i].item};
    TRY(sure__sort_keyed(job, gaps, count));
    TRY(merge_batch(sorting, gaps, most_in_a_gap(gaps, count, 2 * pairs_afforded(sorting))));
    FREE(&job->pool, gaps);
    TRY(sure__rank_by_pairs(sorting->oracle,
                            (RoundRobins){sorting->filled.count, new_items, is_earlier, sorting}));
    for (Placement *left = sorting->batch.items; left < sorting->batch.items + sorting->batch.count;
         left++)
        left->bisection = bisection_among(sorting->sorted.count, sorting->filled.items[left->gap],
                                          sorting->doubt);
    return SURE_OK;
}

/* A batch that makes the sorted items g times as many has about g pairs in gaps for each item. The
 * sizes are planned back from the end, so that the last batch is a whole one. */
static size_t next_batch_size(const InsertionSort *sorting) {
    double size = (double)sorting->sorted.count, pairs = pairs_afforded(sorting),
           target = (double)sorting->oracle->count;
    while (pairs > 0 && target / (GROWTH + pairs / target) > GROWTH * size + 1)
        target /= GROWTH + pairs / target;
    return min_size((size_t)(pairs > 0 ? target - size : (GROWTH - 1) * size), MOST_IN_BATCH) + 1;
}

static sure_status place_in_batches(InsertionSort *sorting, double doubt) {
    Job *job = sorting->oracle->job;
    size_t total = sorting->oracle->count;
    bool has_price = sure__round_cost(sorting->oracle) > 0;
    while (sorting->unplaced.count > 0 || sorting->batch.count > 0) {
        size_t size = sorting->sorted.count;
        sorting->doubt = doubt * (has_price ? 1 : (double)(size + 1) / (double)total);
        for (size_t wanted = next_batch_size(sorting);
             sorting->unplaced.count > 0 && sorting->batch.count < wanted;) {
            Id item = sorting->unplaced.items[--sorting->unplaced.count];
            TRY(PUSH(&job->pool, &sorting->batch,
                     (Placement){item, .bisection = sure__bisection_start(size + 1)}));
        }
        TRY(sure__job_progress(job, "place", size, total));
        TRY(sure__find_gaps(sorting->oracle, &sorting->sorted, sorting->batch.items,
                            sorting->batch.count, sorting->doubt));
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

/* A mistake costs some calls, and any number of them some rounds. */
static double first_doubt(const Oracle *oracle) {
    double count = (double)oracle->count;
    return fmin(DOUBT, fmax(1 / (sure__round_cost(oracle) + 1), DOUBT / count));
}

static sure_status sort_in_tries(InsertionSort *sorting) {
    Oracle *oracle = sorting->oracle;
    Job *job = oracle->job;
    for (int tries = 0; sorting->unplaced.count > 0; tries++) {
        if (tries == MOST_TRIES)
            return sure__out_of_tries(oracle, tries);
        random_shuffle(&job->random, sorting->unplaced.items, sorting->unplaced.count);
        TRY(place_all(sorting, ldexp(first_doubt(oracle), -tries)));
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

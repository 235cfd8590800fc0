/* BlockFill arrays on all threads. */
#include "base/parallel.h"
#include "base/radix_sort.h"

enum { BYTES_PER_PIECE = 1 << 15, IDS_PER_BUCKET = 1 << 13, MOST_BUCKETS = 1 << 10 };

typedef struct {
    char *block;
    int byte;
} BlockFill;

static void fill_piece(void *context, size_t begin, size_t end) {
    const BlockFill *filling = context;
    memset(filling->block + begin, filling->byte, end - begin);
}

void *sure__parallel_fill(const Job *job, void *block, int byte, size_t size) {
    if (block)
        sure__parallel_for(job, size, BYTES_PER_PIECE, fill_piece, &(BlockFill){block, byte});
    return block;
}

sure_status sure__cover(Job *job, void *array, size_t wanted, size_t item_size) {
    size_t more = wanted - min_size(wanted, read_array(array).count);
    return sure__parallel_fill(job, extend_array(&job->pool, array, more, item_size), 0,
                               more * item_size)
               ? SURE_OK
               : SURE_ERROR_MEMORY;
}

typedef struct {
    Random random;
    CountingSort counting;
    Id *ids;
} Permuting;

static size_t bucket_for(const Permuting *permuting, size_t id) {
    Random random = {permuting->random.state + id};
    return (size_t)((random_bits(&random) >> 32) * permuting->counting.buckets >> 32);
}

static void count_ids(void *context, size_t begin, size_t end) {
    const Permuting *permuting = context;
    Id *tallies = counting_sort_row(&permuting->counting, begin);
    for (size_t id = begin; id < end; id++)
        tallies[bucket_for(permuting, id)]++;
}

static void deal_ids(void *context, size_t begin, size_t end) {
    const Permuting *permuting = context;
    Id *places = counting_sort_row(&permuting->counting, begin);
    for (size_t id = begin; id < end; id++)
        permuting->ids[places[bucket_for(permuting, id)]++] = (Id)id;
}

static void shuffle_bucket(void *context, size_t bucket) {
    const Permuting *permuting = context;
    const Id *starts = permuting->counting.starts + bucket;
    Random random = random_branch(permuting->random, bucket);
    random_shuffle(&random, permuting->ids + starts[0], starts[1] - starts[0]);
}

/* Each id goes to a random bucket, and each bucket is shuffled, which makes every order equally
 * likely. */
sure_status sure__random_permutation(Job *job, size_t count, Ids *ids) {
    size_t buckets = min_size(count / IDS_PER_BUCKET, MOST_BUCKETS);
    if (buckets < 2) {
        TRY(list_ids(&job->pool, count, ids));
        random_shuffle(&job->random, ids->items, count);
        return SURE_OK;
    }
    TRY(RESERVE(&job->pool, ids, count));
    ids->count = count;
    Permuting permuting = {{random_bits(&job->random)}, .ids = ids->items};
    TRY(sure__counting_sort_start(job, count, buckets, &permuting.counting));
    sure__parallel_for(job, count, permuting.counting.grain, count_ids, &permuting);
    sure__counting_sort_place(&permuting.counting);
    sure__parallel_for(job, count, permuting.counting.grain, deal_ids, &permuting);
    for_each(job, buckets, 1, shuffle_bucket, &permuting);
    FREE(&job->pool, permuting.counting.starts);
    return SURE_OK;
}

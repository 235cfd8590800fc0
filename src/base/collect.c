#include "base/collect.h"

typedef struct {
    Pool pool;
    sure_status status;
    AnyArray *yield; /* what it has collected, */
    size_t place;    /* and where that goes */
} PieceState;

typedef struct {
    Job *job;
    size_t count, grain;
    PieceBody *body;
    void *context;
    PieceState *pieces;
} PooledLoop;

static void run_piece(void *context, size_t begin, size_t end) {
    const PooledLoop *loop = context;
    PieceState *piece = &loop->pieces[begin / loop->grain];
    Job own; /* most of it is counters, which stay unset */
    own.options = loop->job->options;
    own.options.threads = 1;
    own.pool = (Pool){0};
    piece->status = loop->body(loop->context, &own, begin, end);
    piece->pool = own.pool;
}

static bool stays_on_one_thread(const Job *job, size_t count, size_t grain) {
    return count <= grain || job->options.threads == 1 || job->pool.allocator.reallocate;
}

/* Leaves the pieces' blocks in their own pools. */
static sure_status start_loop(PooledLoop *loop) {
    size_t count = piece_count(loop->count, loop->grain);
    TRY(ALLOCATE_FILLED(&loop->job->pool, &loop->pieces, count, 0));
    sure__parallel_for(loop->job, loop->count, loop->grain, run_piece, loop);
    for (size_t i = 0; i < count; i++)
        TRY(loop->pieces[i].status);
    return SURE_OK;
}

static void end_loop(const PooledLoop *loop) {
    for (size_t i = 0; loop->pieces && i < piece_count(loop->count, loop->grain); i++)
        sure__pool_merge(&loop->pieces[i].pool, &loop->job->pool);
    FREE(&loop->job->pool, loop->pieces);
}

sure_status sure__run_pieces(Job *job, size_t count, size_t grain, PieceBody *body, void *context) {
    if (stays_on_one_thread(job, count, grain)) {
        for (size_t begin = 0; begin < count; begin += grain)
            TRY(body(context, job, begin, min_size(begin + grain, count)));
        return SURE_OK;
    }
    PooledLoop loop = {job, count, grain, body, .context = context};
    sure_status status = start_loop(&loop);
    end_loop(&loop);
    return status;
}

typedef struct {
    PooledLoop loop;
    Producer *producer;
    void *context;
    char *items; /* of the whole array */
    size_t item_size, *starts;
} Collection;

static sure_status produce(const Collection *collection, Job *own, size_t begin, size_t end,
                           void *array) {
    for (size_t item = begin; item < end; item++) {
        if (collection->starts)
            collection->starts[item] = read_array(array).count;
        TRY(collection->producer(collection->context, own, item, array));
    }
    return SURE_OK;
}

static sure_status produce_piece(void *context, Job *own, size_t begin, size_t end) {
    const Collection *collection = context;
    AnyArray **yield = &collection->loop.pieces[begin / collection->loop.grain].yield;
    TRY(ALLOCATE_FILLED(&own->pool, yield, 1, 0));
    return produce(collection, own, begin, end, *yield);
}

static void deliver(void *context, size_t begin, size_t end) {
    const Collection *collection = context;
    PieceState *piece = &collection->loop.pieces[begin / collection->loop.grain];
    AnyArray yield = read_array(piece->yield);
    if (yield.count > 0)
        memcpy(collection->items + piece->place * collection->item_size, yield.items,
               yield.count * collection->item_size);
    for (size_t item = begin; collection->starts && item < end; item++)
        collection->starts[item] += piece->place;
    FREE(&piece->pool, yield.items, piece->yield);
}

static sure_status concatenate(Collection *collection, void *array) {
    const PooledLoop *loop = &collection->loop;
    size_t before = read_array(array).count, count = before;
    for (size_t i = 0; i < piece_count(loop->count, loop->grain); i++) {
        loop->pieces[i].place = count;
        count += read_array(loop->pieces[i].yield).count;
    }
    if (!extend_array(&loop->job->pool, array, count - before, collection->item_size))
        return SURE_ERROR_MEMORY;
    collection->items = read_array(array).items;
    sure__parallel_for(loop->job, loop->count, loop->grain, deliver, collection);
    return SURE_OK;
}

sure_status sure__collect(Job *job, size_t count, size_t grain, Producer *producer, void *context,
                          void *array, size_t item_size, size_t *starts) {
    Collection collection = {{job, count, grain, produce_piece, .context = &collection},
                             producer,
                             context,
                             .item_size = item_size};
    collection.starts = starts;
    bool is_direct = stays_on_one_thread(job, count, grain);
    sure_status status =
        is_direct ? produce(&collection, job, 0, count, array) : start_loop(&collection.loop);
    if (!is_direct && status == SURE_OK)
        status = concatenate(&collection, array);
    end_loop(&collection.loop);
    if (starts)
        starts[count] = read_array(array).count;
    return status;
}

#include "oracle/simulated/vector_table.h"

#include "base/collect.h"

enum { LEAST_GRAIN = 32, MOST_PIECES = 512 };

typedef struct {
    VectorTable *table;
    size_t grain;
    VectorFormula *formula;
    const void *context;
} Appending;

static Vector normalized(Arena *arena, Vector vector) {
    int lead = 3;
    while (lead > 0 && dyadic_sign(vector.at[lead]) == 0)
        lead--;
    int64_t shift = dyadic_sign(vector.at[lead]) == 0 ? 0 : dyadic_magnitude(vector.at[lead]) - 1;
    return sure__vector_scaled(arena, &vector, -shift);
}

static sure_status append_piece(void *context, Job *own, size_t begin, size_t end) {
    const Appending *appending = context;
    const VectorTable *table = appending->table;
    Arena scratch = {.pool = &own->pool}, kept = scratch;
    for (size_t i = begin, place = table->exact.count + begin; i < end; i++, place++) {
        Vector vector = appending->formula(appending->context, arena_reset(&scratch), i);
        table->exact.items[place] = normalized(&kept, vector);
        table->rounded.items[place] = sure__vector_rounded(&table->exact.items[place]);
    }
    sure__arena_release(&scratch);
    table->stores.items[table->stores.count + begin / appending->grain] =
        (struct LimbStore){kept, table->exact.count + begin};
    TRY(scratch.status);
    return kept.status;
}

sure_status sure__vectors_append(Job *job, VectorTable *table, size_t count, VectorFormula *formula,
                                 const void *context) {
    size_t grain = max_size(LEAST_GRAIN, piece_count(count, MOST_PIECES));
    size_t total = table->exact.count + count,
           stores = table->stores.count + piece_count(count, grain);
    TRY(RESERVE(&job->pool, &table->exact, total));
    TRY(RESERVE(&job->pool, &table->rounded, total));
    TRY(RESERVE(&job->pool, &table->stores, stores));
    TRY(sure__run_pieces(job, count, grain, append_piece,
                         &(Appending){table, grain, formula, context}));
    while (table->stores.count < stores)
        table->stores.items[table->stores.count++].arena.pool = &job->pool;
    table->exact.count = table->rounded.count = total;
    return SURE_OK;
}

void sure__vectors_truncate(VectorTable *table, size_t count) {
    table->exact.count = table->rounded.count = min_size(count, table->exact.count);
    while (table->stores.count > 0 && table->stores.items[table->stores.count - 1].first >= count)
        sure__arena_release(&table->stores.items[--table->stores.count].arena);
}

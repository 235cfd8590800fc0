/* The text is cut at line ends into a batch of pieces, and threads read them on the guess that each
 * starts a row. One pass then joins them in order. A piece stands if it starts where the one before
 * ended and met neither an error nor the limit. Any other is read again, from the true place and
 * with the true line numbers. So every value and error is the one that a single reader would give,
 * wherever the cuts fall. */
#include "formats/read/pieces.h"

#include "base/parallel.h"

enum { BYTES_PER_VALUE = 64 }; /* more than most files take */

typedef struct {
    const char *start, *stop; /* its rows are those that begin in between */
    Doubles values;
    Lines after; /* what follows its last row, with the count of lines up to there */
    bool failed;
    size_t place; /* of its values in the output, once joined */
} PieceSlot;

typedef struct {
    Source *source;
    Rows rows;
    Lines lines;  /* after the pieces joined */
    size_t total; /* values in those */
    PieceSlot *slots;
    size_t used;
    Doubles *output;
} PieceBatch;

/* A number takes a digit and a separator, and the last row may end beyond the piece. */
static size_t most_values(const PieceBatch *batch, size_t size) {
    return (size / 2 + 1) * (batch->rows.repeats ? (size_t)batch->source->reader->ambient : 1) +
           MOST_COLUMNS;
}

static size_t bytes_to_stop(const PieceBatch *batch, const char *from) {
    size_t stop = batch->rows.stop;
    return stop == 0 ? SIZE_MAX : stop - min_size(stop, input_offset(&batch->source->input, from));
}

static sure_status cut(PieceBatch *batch) {
    Reader *reader = batch->source->reader;
    Text rest = batch->lines.rest;
    /* Where few rows are wanted, a whole batch would be read in vain. */
    size_t worth = min_size(batch->rows.limit - batch->total, rest.size) * BYTES_PER_VALUE;
    for (batch->used = 0; batch->used < batch->source->batch; batch->used++) {
        size_t size = min_size(min_size(batch->source->piece_size, rest.size),
                               min_size(worth, bytes_to_stop(batch, rest.start)));
        if (size == 0)
            break;
        worth -= size;
        Lines beyond = {text_after(rest, size - 1), 0};
        (void)next_line(&beyond, &(Text){0});
        PieceSlot *slot = &batch->slots[batch->used];
        slot->start = rest.start;
        slot->stop = beyond.rest.start;
        TRY(RESERVE(&reader->pool, &slot->values,
                    most_values(batch, rest.size - beyond.rest.size)));
        rest = beyond.rest;
    }
    return SURE_OK;
}

/* Reads a slot's rows from `lines` on, up to the first that fails. */
static sure_status read_piece(Rows rows, Source *source, Lines lines, size_t before,
                              PieceSlot *slot) {
    Piece piece = {source, lines, slot->stop, slot->values.items, 0, before, rows.limit - before};
    size_t count = 0;
    sure_status status = SURE_OK;
    while (lines.rest.start < piece.stop && count < piece.limit) {
        status = rows.read(rows.format, &piece);
        if (status != SURE_OK)
            break;
        lines = piece.lines;
        count = piece.count;
    }
    slot->after = lines;
    slot->values.count = count;
    return status;
}

static void guess(void *context, size_t begin, size_t end) {
    const PieceBatch *batch = context;
    Source muted = *batch->source;
    muted.mute = true;
    for (PieceSlot *slot = batch->slots + begin; slot < batch->slots + end; slot++) {
        Lines lines = {text_from(batch->lines.rest, slot->start), 0};
        slot->failed = read_piece(batch->rows, &muted, lines, 0, slot) != SURE_OK;
    }
}

/* A row that runs out of the window is no error yet: it ends the batch, and opens the next. */
static sure_status join(PieceBatch *batch) {
    Source *source = batch->source;
    size_t place = batch->output->count, joined = 0;
    for (; joined < batch->used && batch->total < batch->rows.limit && !source->starved; joined++) {
        PieceSlot *slot = &batch->slots[joined];
        if (slot->start == batch->lines.rest.start && !slot->failed &&
            slot->values.count < batch->rows.limit - batch->total) {
            slot->after.number += batch->lines.number;
        } else {
            sure_status status = read_piece(batch->rows, source, batch->lines, batch->total, slot);
            if (status != SURE_OK && !source->starved)
                return status;
        }
        batch->lines = slot->after;
        batch->total += slot->values.count;
        slot->place = place;
        place += slot->values.count;
    }
    batch->used = joined;
    return SURE_OK;
}

/* Room for `added` values. If the output must grow, then at once for the rest of the file as well,
 * at this batch's density and a little more. That is only a forecast, so it may be refused. */
static sure_status make_room(const PieceBatch *batch, size_t added) {
    Pool *pool = &batch->source->reader->pool;
    Doubles *output = batch->output;
    size_t needed = output->count + added;
    if (needed <= output->capacity)
        return SURE_OK;
    double density = (double)added / (double)(batch->lines.rest.start - batch->slots[0].start);
    size_t left = batch->lines.rest.size + batch->source->input.unread;
    size_t coming = min_size((size_t)(1.1 * density * (double)left),
                             batch->rows.limit - min_size(batch->total, batch->rows.limit));
    coming = worth_reserving(batch->source->reader, coming);
    return RESERVE(pool, output, needed + coming) == SURE_OK ? SURE_OK
                                                             : RESERVE(pool, output, needed);
}

static void copy_out(void *context, size_t begin, size_t end) {
    const PieceBatch *batch = context;
    for (const PieceSlot *slot = batch->slots + begin; slot < batch->slots + end; slot++)
        memcpy(batch->output->items + slot->place, slot->values.items,
               slot->values.count * sizeof(double));
}

static sure_status read_batch(PieceBatch *batch) {
    const Job *job = batch->source->input.job;
    size_t before = batch->total;
    TRY(hand_on_block(batch->source));
    TRY(cut(batch));
    sure__parallel_for(job, batch->used, 1, guess, batch);
    TRY(join(batch));
    size_t added = batch->total - before;
    TRY(make_room(batch, added));
    if (added > 0)
        sure__parallel_for(job, batch->used, 1, copy_out, batch);
    batch->output->count += added;
    return SURE_OK;
}

sure_status read_rows(Source *source, Lines *lines, Rows rows, Doubles *values) {
    Pool *pool = &source->reader->pool;
    PieceBatch batch = {source, rows, *lines, 0, NULL, 0, values};
    TRY(ALLOCATE_FILLED(pool, &batch.slots, source->batch, 0));
    while (batch.total < rows.limit && bytes_to_stop(&batch, batch.lines.rest.start) > 0 &&
           (batch.lines.rest.size > 0 || !source->input.ended)) {
        if (batch.lines.rest.size == 0 || source->starved)
            batch.lines.rest = move_window(source, batch.lines.rest.start);
        else
            TRY(read_batch(&batch));
    }
    *lines = batch.lines;
    for (size_t i = 0; i < source->batch; i++)
        RELEASE(pool, &batch.slots[i].values);
    FREE(pool, batch.slots);
    return SURE_OK;
}

/* The bits are kept in blocks, each with the number of members before it. */
#include "points/point_set.h"

#include "base/parallel.h"

#include <math.h>

enum { GRAIN = 16 * BLOCK_POINTS, WORDS = GRAIN / 64 };

/* Memory is read faster in longer runs, as long as every thread still gets some. */
enum { LONGEST_RUN = 16, RUNS_PER_THREAD = 16 };

struct BitBlock {
    uint64_t words[WORDS];
    size_t count, before;
    size_t skipped, at_fault; /* an index, or SURE_NONE */
};

typedef struct {
    const Job *job;
    const PointSet *set;
    BlockFilter *filter;
    const void *filter_context;
    BatchTest *keeps;
    BatchVisit *visit;
    size_t step;
    void *context;
} SetPass;

static size_t pieces_of(const PointSet *set) {
    return piece_count(set->sample->count, GRAIN);
}

static size_t words_of(const PointSet *set, size_t piece) {
    return piece_count(min_size(GRAIN, set->sample->count - piece * GRAIN), 64);
}

static void run_pass(SetPass *pass, LoopBody *body) {
    size_t pieces = pieces_of(pass->set);
    size_t run = pieces / RUNS_PER_THREAD / (size_t)pass->job->options.threads;
    sure__parallel_for(pass->job, pieces, min_size(run + 1, LONGEST_RUN), body, pass);
}

static void count_members(PointSet *set) {
    set->count = 0;
    for (size_t i = 0; i < pieces_of(set); i++) {
        set->pieces[i].before = set->count;
        set->count += set->pieces[i].count;
    }
}

static bool is_finite(const double *point, int dim) {
    return (point[0] - point[0]) + (point[1] - point[1]) + (point[dim - 1] - point[dim - 1]) == 0;
}

static bool has_nan(const double *point, int dim) {
    return isnan(point[0]) || isnan(point[1]) || isnan(point[dim - 1]);
}

/* Only a full exponent carries into the sign. Compilers do this a vector at a time. */
static bool are_all_finite(const double *values, int count) {
    uint64_t carries = 0;
    for (int i = 0; i < count; i++)
        carries |= (bits_of(values[i]) & UINT64_C(0x7ff) << 52) + (UINT64_C(1) << 52);
    return carries >> 63 == 0;
}

/* Drops the points of one word that are not finite, and counts the others. */
static uint64_t drop_not_finite(const SetPass *pass, BitBlock *piece, size_t first,
                                const double *points, uint64_t word) {
    int dim = pass->set->sample->array->dim;
    if ((word & (word + 1)) == 0 && are_all_finite(points, (int)bit_length(word) * dim)) {
        piece->count += bit_length(word);
        return word;
    }
    size_t count = 0;
    for (uint64_t rest = word; rest != 0; rest &= rest - 1) {
        int bit = __builtin_ctzll(rest);
        const double *point = points + (ptrdiff_t)bit * dim;
        if (is_finite(point, dim)) {
            count++;
            continue;
        }
        word ^= UINT64_C(1) << bit;
        if (pass->job->options.skip_nan && has_nan(point, dim))
            piece->skipped++;
        else
            piece->at_fault = min_size(piece->at_fault, first + (size_t)bit);
    }
    piece->count += count;
    return word;
}

static void fill_block(const SetPass *pass, BitBlock *piece, size_t first) {
    const Sample *sample = pass->set->sample;
    double buffer[3 * BLOCK_POINTS];
    const double *points = sure__sample_block(sample, first, buffer);
    uint64_t *words = piece->words + first % GRAIN / 64;
    if (pass->filter)
        pass->filter(pass->filter_context, points, words);
    for (size_t i = 0; i < BLOCK_POINTS && first + i < sample->count; i += 64, words++) {
        uint64_t word = pass->filter ? *words : UINT64_MAX;
        size_t left = sample->count - first - i;
        word &= left < 64 ? (UINT64_C(1) << left) - 1 : UINT64_MAX;
        *words =
            drop_not_finite(pass, piece, first + i, points + i * (size_t)sample->array->dim, word);
    }
}

static void fill_pieces(void *context, size_t begin, size_t end) {
    const SetPass *pass = context;
    for (size_t i = begin; i < end; i++) {
        BitBlock *piece = &pass->set->pieces[i];
        piece->count = piece->skipped = 0;
        piece->at_fault = SURE_NONE;
        size_t last = min_size((i + 1) * GRAIN, pass->set->sample->count);
        for (size_t first = i * GRAIN; first < last; first += BLOCK_POINTS)
            fill_block(pass, piece, first);
    }
}

static sure_status report_not_finite(Job *job, const PointSet *set) {
    job->skipped = 0;
    for (const BitBlock *piece = set->pieces; piece < set->pieces + pieces_of(set); piece++) {
        job->skipped += piece->skipped;
        if (piece->at_fault != SURE_NONE) {
            Point point = array_point(set->sample->array, piece->at_fault);
            job->error.index = point.index;
            return FAIL(job, SURE_ERROR_NOT_FINITE, "point %zu has a coordinate that is %s",
                        point.index, has_nan(point.xyz, 3) ? "NaN" : "infinite");
        }
    }
    return SURE_OK;
}

sure_status sure__point_set_start(Job *job, const Sample *sample, BlockFilter *filter,
                                  const void *context, PointSet *set) {
    *set = (PointSet){.sample = sample};
    TRY(ALLOCATE(&job->pool, &set->pieces, pieces_of(set)));
    run_pass(&(SetPass){job, set, filter, .filter_context = context}, fill_pieces);
    count_members(set);
    return sample->parent ? SURE_OK : report_not_finite(job, set);
}

/* Lists the positions of a block's members. */
static size_t list_members(const PointSet *set, size_t piece, uint16_t places[GRAIN]) {
    size_t count = 0;
    for (size_t i = 0, words = words_of(set, piece); i < words; i++) {
        uint64_t rest = set->pieces[piece].words[i];
        if (rest == UINT64_MAX) {
            for (size_t bit = 0; bit < 64; bit++)
                places[count++] = (uint16_t)(64 * i + bit);
            continue;
        }
        for (; rest != 0; rest &= rest - 1)
            places[count++] = (uint16_t)(64 * i + (size_t)__builtin_ctzll(rest));
    }
    return count;
}

/* Reads the points at every `step`th of these positions, all before any is used, so that their
 * cache misses overlap. */
static void fetch(const PointSet *set, size_t piece, const uint16_t *places, size_t left,
                  size_t step, PointBatch *batch) {
    const Sample sample = *set->sample;
    const sure_array array = *sample.array;
    size_t count = batch->count = min_size(piece_count(left, step), BATCH_POINTS);
    Point *points = batch->points;
    if (!sample.parent && array.scalar == SURE_FLOAT64) { /* the same, compiled for this case */
        for (size_t i = 0; i < count; i++)
            points[i] = array_point(&array, piece * GRAIN + places[i * step]);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        points[i].index = sample_index(&sample, piece * GRAIN + places[i * step]);
        __builtin_prefetch(array_address(&array, points[i].index));
    }
    for (size_t i = 0; i < count; i++)
        points[i] = array_point(&array, points[i].index);
}

/* The batch's positions are a run of the members, so it clears them all and sets those kept. */
static void keep_only(BitBlock *piece, const uint16_t *places, size_t count, uint64_t kept) {
    size_t first = places[0], last = places[count - 1];
    for (size_t word = first / 64; word <= last / 64; word++)
        piece->words[word] &= ~((word == first / 64 ? UINT64_MAX << first % 64 : UINT64_MAX) &
                                (word == last / 64 ? UINT64_MAX >> (63 - last % 64) : UINT64_MAX));
    for (piece->count -= count; kept != 0; kept &= kept - 1, piece->count++) {
        size_t place = places[__builtin_ctzll(kept)];
        piece->words[place / 64] |= UINT64_C(1) << place % 64;
    }
}

static void pass_pieces(void *context, size_t begin, size_t end) {
    const SetPass *pass = context;
    uint16_t places[GRAIN];
    PointBatch batch;
    for (size_t i = begin; i < end; i++) {
        BitBlock *piece = &pass->set->pieces[i];
        batch.rank = piece_count(piece->before, pass->step);
        for (size_t next = batch.rank * pass->step - piece->before,
                    listed = list_members(pass->set, i, places);
             next < listed; next += batch.count * pass->step, batch.rank += batch.count) {
            fetch(pass->set, i, places + next, listed - next, pass->step, &batch);
            if (pass->visit)
                pass->visit(pass->context, &batch);
            else
                keep_only(piece, places + next, batch.count, pass->keeps(pass->context, &batch));
        }
    }
}

void sure__point_set_filter(const Job *job, PointSet *set, BatchTest *keeps, void *context) {
    run_pass(&(SetPass){job, set, .keeps = keeps, .step = 1, .context = context}, pass_pieces);
    count_members(set);
}

void sure__point_set_visit(const Job *job, const PointSet *set, size_t step, BatchVisit *visit,
                           void *context) {
    run_pass(&(SetPass){job, set, .visit = visit, .step = step, .context = context}, pass_pieces);
}

void sure__point_set_release(Job *job, const PointSet *set) {
    FREE(&job->pool, set->pieces);
}

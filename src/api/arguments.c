/* The ranges of what a caller gives. The comparisons are written so that a NaN fails them. */
#include "api/arguments.h"

#include "api/algorithms.h"
#include "exact/prefilter/cull.h"
#include "oracle/journal.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

const char *sure_version(void) {
    return SURE_VERSION;
}

bool sure_simd_available(sure_simd simd) {
    return sure__cull_kernel(simd) != NULL;
}

sure_status sure__check_options(Job *job) {
    const sure_options *options = &job->options;
    if (options->threads < 1 || options->threads > MOST_THREADS)
        return FAIL(job, SURE_ERROR_ARGUMENT, "threads is %d; it must be from 0 to %d",
                    options->threads, MOST_THREADS);
    if (!sure_simd_available(options->simd))
        return FAIL(job, SURE_ERROR_ARGUMENT,
                    "the vector instructions asked for are not available on this processor");
    if (!(options->tolerance >= 0 && isfinite(options->tolerance)) &&
        options->tolerance != SURE_TOLERANCE_AUTO && options->tolerance != SURE_TOLERANCE_FLOAT32)
        return FAIL(job, SURE_ERROR_ARGUMENT,
                    "the tolerance is %g; it must be finite and at least 0", options->tolerance);
    return sure__check_allocator(job);
}

sure_status sure__check_dimension(Job *job, int dim) {
    return dim == 2 || dim == 3
               ? SURE_OK
               : FAIL(job, SURE_ERROR_ARGUMENT, "dim is %d; for this it must be 2 or 3", dim);
}

sure_status sure__check_any_dimension(Job *job, int dim) {
    return dim >= 2 && dim <= SURE_MOST_DIMENSIONS
               ? SURE_OK
               : FAIL(job, SURE_ERROR_ARGUMENT, "dim is %d; it must be from 2 to %d", dim,
                      SURE_MOST_DIMENSIONS);
}

/* Whether so many steps of this size stay within what can be addressed. */
static bool is_in_reach(size_t steps, ptrdiff_t stride) {
    size_t size = stride < 0 ? -(size_t)stride : (size_t)stride, bytes;
    return !__builtin_mul_overflow(steps, max_size(size, 1), &bytes) && bytes < PTRDIFF_MAX / 4;
}

sure_status sure__check_array(Job *job, const sure_array *given, sure_array *array) {
    TRY(check_given(job, given, "array"));
    TRY(sure__check_any_dimension(job, given->dim));
    if (!given->data && given->count > 0)
        return FAIL(job, SURE_ERROR_ARGUMENT, "points is NULL");
    if (given->scalar != SURE_FLOAT64 && given->scalar != SURE_FLOAT32)
        return FAIL(job, SURE_ERROR_ARGUMENT, "there is no scalar type %d", (int)given->scalar);
    bool packed = given->point_stride == 0 && given->axis_stride == 0;
    *array = packed ? packed_array(given->data, given->count, given->dim, given->scalar) : *given;
    if (!is_in_reach(array->count, array->point_stride) ||
        !is_in_reach((size_t)array->dim, array->axis_stride))
        return FAIL(job, SURE_ERROR_ARGUMENT, "no array holds %zu points%s", array->count,
                    packed ? "" : " with such strides");
    return SURE_OK;
}

sure_status sure__check_lookup(Job *job, const Lookup *lookup, int ambient, const void *answers,
                               sure_array *array) {
    TRY(sure__check_array(job, lookup->points, array));
    if (array->dim != ambient)
        return FAIL(job, SURE_ERROR_ARGUMENT, "the points are %dD, but must be %dD", array->dim,
                    ambient);
    return array->count > 0 ? check_given(job, answers, "the place for the answers") : SURE_OK;
}

static sure_status check_rate(Job *job, const char *name, double rate) {
    if (!(rate >= 0 && rate <= 0.49))
        return FAIL(job, SURE_ERROR_ARGUMENT, "%s is %g; it must be from 0 to 0.49", name, rate);
    return SURE_OK;
}

/* Only a search can make use of one bound without the other. */
static sure_status check_rate_pair(Job *job, bool is_search) {
    double yes = job->options.false_yes_rate, no = job->options.false_no_rate;
    int unknown = (yes == SURE_ERROR_RATE_AUTO) + (no == SURE_ERROR_RATE_AUTO);
    if (unknown == 1 && !is_search)
        return FAIL(job, SURE_ERROR_ARGUMENT,
                    "only a search can leave one of the two error rates unknown");
    yes = yes == SURE_ERROR_RATE_AUTO ? 0 : yes;
    no = no == SURE_ERROR_RATE_AUTO ? 0 : no;
    if (!(yes >= 0 && no >= 0 && yes + no < 1))
        return FAIL(job, SURE_ERROR_ARGUMENT,
                    "the error rates are %g and %g; they must be at least 0, and add up to less "
                    "than 1",
                    yes, no);
    return SURE_OK;
}

/* Also spells the rates out as a pair, and notes what is assumed. */
static sure_status check_noisy_options(Job *job, bool is_search) {
    sure_options *options = &job->options;
    if ((unsigned)options->algorithm > SURE_ALGORITHM_PAPER)
        return FAIL(job, SURE_ERROR_ARGUMENT, "there is no algorithm %d", (int)options->algorithm);
    if (!(options->delta >= 1e-30 && options->delta <= 0.5))
        return FAIL(job, SURE_ERROR_ARGUMENT, "delta is %g; it must be from 1e-30 to 0.5",
                    options->delta);
    if ((unsigned)options->paper_constants > SURE_PAPER_PRINTED)
        return FAIL(job, SURE_ERROR_ARGUMENT, "there is no choice %d of the paper's constants",
                    (int)options->paper_constants);
    if (!(options->round_cost >= 0 && options->round_cost <= 1e15))
        return FAIL(job, SURE_ERROR_ARGUMENT, "the round cost is %g; it must be from 0 to 1e15",
                    options->round_cost);
    if (options->error_rate == -1)
        options->error_rate = SURE_ERROR_RATE_AUTO;
    if (options->error_rate == SURE_ERROR_RATE_PAIR)
        TRY(check_rate_pair(job, is_search));
    else
        options->false_yes_rate = options->false_no_rate = options->error_rate;
    if (options->error_rate != SURE_ERROR_RATE_PAIR && options->error_rate != SURE_ERROR_RATE_AUTO)
        TRY(check_rate(job, "the error rate", options->error_rate));
    NoiseModel noise = assumed_noise(job);
    job->stats.error_rate = fmax(noise.false_yes, noise.false_no);
    job->stats.false_yes_rate = options->false_yes_rate;
    job->stats.false_no_rate = options->false_no_rate;
    job->stats.delta = options->delta;
    return SURE_OK;
}

sure_status sure__check_noise(Job *job, double noise) {
    TRY(check_rate(job, "the noise", noise));
    if (job->options.error_rate == -1)
        job->options.error_rate = noise;
    return check_noisy_options(job, false);
}

void sure__assume_no_errors(Job *job) {
    job->options.error_rate = 0;
    job->options.max_calls = 0;
    job->options.round_cost = 0;
    job->options.delta = 0.5;
}

/* The options only tell a reader how the journal began. Doubles are written as their bits, which no
 * locale changes. */
static sure_status tie_journal(const Oracle *oracle, const char *task) {
    const sure_options *options = &oracle->job->options;

    char description[160];
    (void)snprintf(description, sizeof description,
                   "%s count=%zu dim=%d algorithm=%s seed=%" PRIu64 " error-rate=%016" PRIx64
                   " delta=%016" PRIx64,
                   task, oracle->count, oracle->ambient, sure__algorithm_name(options->algorithm),
                   options->seed, bits_of(options->error_rate), bits_of(options->delta));
    return sure__journal_start(oracle->job, oracle->journal, description);
}

sure_status sure__callers_oracle(Job *job, const char *task, sure_oracle *answer, void *context,
                                 size_t count, int ambient, Oracle *oracle) {
    if (!answer)
        return FAIL(job, SURE_ERROR_ARGUMENT, "oracle is NULL");
    if (count > MAX_POINTS)
        return FAIL(job, SURE_ERROR_TOO_LARGE, "an oracle may have up to %zu points, not %zu",
                    MAX_POINTS, count);
    TRY(check_noisy_options(job, ambient == SEARCHING_DIMENSION));
    *oracle = (Oracle){job, answer, context, count, ambient, .journal = job->options.journal};
    oracle->noise = assumed_noise(job);
    oracle->remembers = job->stats.error_rate == 0 && ambient != SEARCHING_DIMENSION;
    return oracle->journal ? tie_journal(oracle, task) : SURE_OK;
}

/* Polling, after Reif and Sen (the paper's Appendices C.2 and E.1). A random sample is good, with
 * small cones that are few in total, only more often than not. So several are each tried on a small
 * part of the halfspaces, and the best is taken. */
#include "paper/hull3d/division.h"

#include <math.h>

/* A poll only estimates. */
#define POLL_ERROR 0.01

typedef struct {
    const Division *division;
    SampleHulls samples;
    Conflicts conflicts;
    double *ratings; /* how far each is from good: up to 1 is good */
} Poll;

static sure_status rate_samples(void *context, Job *own, size_t begin, size_t end) {
    const Poll *poll = context;
    const Recursion *recursion = poll->division->recursion;
    Cones cones = {0};
    for (size_t s = begin; s < end; s++) {
        const SampleHull *sample = &poll->samples.items[s];
        poll->ratings[s] = HUGE_VAL;
        if (sample->is_broken)
            continue;
        cones.count = 0;
        TRY(sure__list_cones(recursion, &poll->division->problems[sample->problem], sample,
                             &poll->conflicts, &own->pool, &cones));
        size_t largest = 0, total = 0;
        for (size_t c = 0; c < cones.count; c++) {
            Stabbers stabbers = stabbers_of(&poll->conflicts, sample, cones.items[c].corners, 3);
            size_t size = 0;
            while (next_stabber(&stabbers))
                size++;
            largest = max_size(largest, size);
            total += size;
        }
        poll->ratings[s] = fmax((double)largest / recursion->constants.largest_child,
                                (double)total / recursion->constants.total_size) /
                           (double)sample->tested.count;
    }
    RELEASE(&own->pool, &cones);
    return SURE_OK;
}

static size_t poll_size(const Recursion *recursion, const Problem *problem) {
    size_t size = halfspaces_of(recursion, problem).count, bits = max_size(bit_length(size), 1);
    return max_size(size / (bits * bits * bits),
                    recursion->constants.poll_size * sure__sample_size(recursion, problem));
}

/* Polls new samples, and keeps any that is better than its problem's best so far. */
static sure_status poll_samples(Division *division, const Ids *wanted, double *best_ratings) {
    Recursion *recursion = division->recursion;
    Job *job = job_of(recursion);
    Poll poll = {.division = division};
    size_t count = wanted->count;
    TRY(sure__add_samples(recursion, division->problems, wanted, &poll.samples));
    for (SampleHull *sample = poll.samples.items; sample < poll.samples.items + count; sample++) {
        const Problem *problem = &division->problems[sample->problem];
        Span drawn = draw_halfspaces(recursion, problem, poll_size(recursion, problem));
        sample->tested = (Span){recursion->points.count, drawn.count};
        sample->error = POLL_ERROR;
        TRY(sure__copy_points(recursion, drawn));
    }
    TRY(sure__find_conflicts(recursion, &poll.samples, &poll.conflicts));
    TRY(ALLOCATE(&job->pool, &poll.ratings, count));
    TRY(sure__run_pieces(job, count, heavy_grain(count, 1), rate_samples, &poll));
    for (size_t s = 0; s < count; s++) {
        SampleHull *sample = &poll.samples.items[s],
                   *best = &division->samples.items[sample->problem];
        if (poll.ratings[s] < best_ratings[sample->problem]) {
            best_ratings[sample->problem] = poll.ratings[s];
            SampleHull worse = *best;
            *best = *sample;
            *sample = worse;
        }
    }
    sure__job_count(job, "polling", count);
    FREE(&job->pool, poll.ratings);
    conflicts_release(job, &poll.conflicts);
    sure__samples_release(job, &poll.samples);
    return SURE_OK;
}

sure_status sure__choose_samples(Division *division) {
    Recursion *recursion = division->recursion;
    const Constants *constants = &recursion->constants;
    double *ratings;
    TRY(ALLOCATE(pool_of(recursion), &ratings, division->count));
    for (Id p = 0; p < division->count; p++) {
        TRY(PUSH(pool_of(recursion), &division->samples,
                 (SampleHull){.problem = p, .is_broken = true}));
        ratings[p] = HUGE_VAL;
    }
    Ids wanted = {0};
    for (size_t polls = 0; polls < constants->polls; polls++) {
        wanted.count = 0;
        for (Id p = 0; p < division->count; p++) {
            size_t bits = bit_length(division->problems[p].items.count),
                   samples = constants->least_polled + constants->polled_per_bit * bits;
            for (size_t i = 0; i < samples && ratings[p] > 1; i++)
                TRY(PUSH(pool_of(recursion), &wanted, p));
        }
        if (wanted.count > 0)
            TRY(poll_samples(division, &wanted, ratings));
    }
    size_t poor = 0;
    for (size_t p = 0; p < division->samples.count; p++) {
        division->samples.items[p].tested = halfspaces_of(recursion, &division->problems[p]);
        division->samples.items[p].error = vote_error(&division->problems[p]);
        poor += ratings[p] > 1;
    }
    sure__job_count(job_of(recursion), "poor samples", poor);
    FREE(pool_of(recursion), wanted.items, ratings);
    return SURE_OK;
}

/* A run is a series of placing triangulations. Each starts from the vertices of the last one's
 * boundary, and takes in more points, which become vertices or are discarded on a witness. In sift
 * the first are guesses, on growing samples. The last is grown by firm votes, and takes in all
 * points that are left.
 *
 * Questions: `orient` alone. Delta: in sift, 7/8 for the witnesses, in equal parts for the points,
 * and 1/8 for the firm votes. In repeat, the oracle's common_delta covers every vote. */
#include "noisy/high/noisy_polytope.h"

#include "noisy/high/seekers.h"
#include "oracle/audit.h"
#include "oracle/cross_check.h"

#include <math.h>

#define WITNESS_SHARE (7.0 / 8)
#define GUESS_ERROR 2e-4

enum {
    MOST_TRIES = 8,
    SAMPLE_RATIO = 8,
    FIRST_WAVE = 16,
    MOVES_PER_SIDE = 32,
    LEAST_PLANNED = 1 << 10
};

typedef struct {
    Oracle *oracle;
    Seeking seeking;
    Firmness guess, firm;
    Placing placing, last;
    bool is_regrowing; /* the placing lacks vertices of the last */
    Ids order;         /* all points, at random */
    Ids queue;         /* those for the next placing, of which the first lead */
    size_t leading;
    Seekers seekers; /* of this placing */
    uint8_t *states; /* for each point: IS_DISCARDED, or else free for marks */
    size_t discarded;
    bool is_whole; /* no seeker of this placing has given up */
    bool is_bent;  /* one has, and not for a twin */
} HighRun;

/* A try that cannot end in a proof is not worth more calls, unless none can. */
static bool is_doomed(const HighRun *run) {
    return run->is_bent && run->placing.firmness == &run->firm &&
           run->oracle->job->stats.proof == SURE_PROVED;
}

/* The seekers from `first` on, until each has ended. */
static sure_status settle_seekers(HighRun *run, size_t first) {
    Seeker *seekers = run->seekers.items;
    for (size_t end = run->seekers.count; first < end && !is_doomed(run);) {
        TRY(sure__job_progress(run->oracle->job, "walk", run->discarded, run->oracle->count));
        sure_status status = sure__walk_seekers(&run->seeking, seekers + first, end - first);
        for (size_t i = first; i < end; i++)
            if (seekers[i].state == IS_DISCARDED)
                run->states[seekers[i].point] = IS_DISCARDED, run->discarded++;
        TRY(status);
        TRY(sure__job_progress(run->oracle->job, "insert", run->discarded, run->oracle->count));
        TRY(sure__place_seekers(&run->placing, seekers + first, end - first));
        size_t kept = first;
        for (size_t i = first; i < end; i++) {
            Seeker seeker = seekers[i];
            run->is_whole &= seeker.state != GIVEN_UP;
            run->is_bent |= seeker.state == GIVEN_UP && seeker.twin == NO_ID;
            if (seeker.state == WALKING)
                seekers[i] = seekers[kept], seekers[kept++] = seeker;
        }
        end = kept;
    }
    return SURE_OK;
}

/* Where the last ones were discarded, the next are likely to be. */
static sure_status find_start(const HighRun *run, Id *start) {
    Id *counts;
    TRY(ALLOCATE_FILLED(&run->oracle->job->pool, &counts, placed_count(&run->placing), 0));
    *start = 0;
    for (const Seeker *seeker = run->seekers.items;
         seeker < run->seekers.items + run->seekers.count; seeker++)
        if (seeker->state == IS_DISCARDED && ++counts[seeker->simplex] > counts[*start])
            *start = seeker->simplex;
    FREE(&run->oracle->job->pool, counts);
    return SURE_OK;
}

static sure_status take_in(HighRun *run, size_t begin, size_t end) {
    size_t first = run->seekers.count;
    Id start;
    TRY(find_start(run, &start));
    for (const Id *point = run->queue.items + begin; point < run->queue.items + end; point++)
        if (!is_among_ids(placed_at(&run->placing, 0), run->placing.width, *point))
            TRY(PUSH(&run->oracle->job->pool, &run->seekers,
                     (Seeker){*point, start, .twin = NO_ID}));
    size_t simplices = placed_count(&run->placing) + placed_count(&run->last) + end;
    run->seeking.most_moves =
        MOVES_PER_SIDE * run->placing.width + (run->placing.firmness == &run->firm ? simplices : 0);
    return settle_seekers(run, first);
}

/* After the leading points, the others come in waves, and each learns from those before. */
static sure_status grow(HighRun *run, Firmness *firmness) {
    Oracle *oracle = run->oracle;
    sure__placing_release(&run->last);
    run->last = run->placing;
    run->placing = (Placing){oracle, firmness, .width = (size_t)oracle->ambient + 1};
    run->is_regrowing = run->is_whole = true;
    run->is_bent = false;
    run->seekers.count = run->seeking.exits.count = 0;
    TRY(sure__job_progress(oracle->job, "dimension", run->discarded, oracle->count));
    TRY(sure__start_placing(&run->placing, run->queue.items, run->leading));
    if (run->placing.ghosts == 0)
        TRY(sure__start_placing(&run->placing, run->order.items, run->order.count));
    if (run->placing.ghosts == 0)
        return FAIL(oracle->job, SURE_ERROR_ARGUMENT,
                    "no %d points were found that span %d dimensions, and without those an oracle "
                    "tells nothing; give flat points fewer coordinates",
                    oracle->ambient + 1, oracle->ambient);
    TRY(take_in(run, 0, run->leading));
    run->is_regrowing = is_doomed(run);
    for (size_t begin = run->leading, wave = FIRST_WAVE; begin < run->queue.count;
         begin += wave, wave *= 2)
        TRY(take_in(run, begin, min_size(begin + wave, run->queue.count)));
    return SURE_OK;
}

/* The boundary's vertices lead, but each gives way to the lowest point that seems to equal it. Then
 * come the others of the first so many points, unless they are discarded. */
static sure_status fill_queue(HighRun *run, size_t count) {
    Pool *pool = &run->oracle->job->pool;
    const Placing *placing = &run->placing;
    Id *stand_ins;
    TRY(ALLOCATE_FILLED(pool, &stand_ins, run->oracle->count, 0xff));
    for (size_t i = 0; i < placing->vertices.count; i++)
        if (is_ghost_simplex(placing, i / placing->width) && placing->vertices.items[i] != NO_ID)
            stand_ins[placing->vertices.items[i]] = placing->vertices.items[i];
    for (const Seeker *seeker = run->seekers.items;
         seeker < run->seekers.items + run->seekers.count; seeker++)
        if (seeker->twin != NO_ID && stand_ins[seeker->twin] != NO_ID &&
            seeker->point < stand_ins[seeker->twin])
            stand_ins[seeker->twin] = seeker->point;
    run->queue.count = 0;
    for (size_t i = 0; i < run->order.count; i++) {
        Id point = stand_ins[run->order.items[i]];
        if (point != NO_ID && !run->states[point])
            run->states[run->queue.items[run->queue.count++] = point] = IS_VERTEX;
    }
    run->leading = run->queue.count;
    for (size_t i = 0; i < count; i++)
        if (!run->states[run->order.items[i]])
            run->queue.items[run->queue.count++] = run->order.items[i];
    for (size_t i = 0; i < run->leading; i++)
        run->states[run->queue.items[i]] = 0;
    FREE(pool, stand_ins);
    return SURE_OK;
}

/* A guess pays while its simplices are fewer than the points that are still to come. */
static sure_status guess(HighRun *run) {
    size_t count = run->oracle->count, sample = count;
    while (sample / SAMPLE_RATIO >= 4 * run->placing.width)
        sample /= SAMPLE_RATIO;
    for (size_t taken = 0;
         taken < count && placed_count(&run->placing) < count - taken && sample < count;
         sample *= SAMPLE_RATIO) {
        run->guess.error = fmin(GUESS_ERROR, 0.1 / (double)(1 + placed_count(&run->placing)));
        TRY(fill_queue(run, taken = sample));
        TRY(grow(run, &run->guess));
        sure__job_count(run->oracle->job, "guesses", 1);
    }
    return SURE_OK;
}

static sure_status prove(HighRun *run, BlindPolytope *polytope) {
    Job *job = run->oracle->job;
    run->firm.planned = LEAST_PLANNED + (double)(run->placing.vertices.count + run->oracle->count);
    for (int tries = 0; tries < MOST_TRIES; tries++) {
        TRY(fill_queue(run, run->oracle->count));
        TRY(grow(run, &run->firm));
        TRY(run->is_whole ? sure__placed_polytope(&run->placing, true, polytope) : SURE_OK);
        if (polytope->vertices.count > 0 || job->stats.proof != SURE_PROVED) {
            sure__job_count(job, "restarts", (uint64_t)tries);
            return SURE_OK;
        }
    }
    return sure__out_of_tries(run->oracle, MOST_TRIES);
}

static sure_status run_until_proved(HighRun *run, BlindPolytope *polytope) {
    Oracle *oracle = run->oracle;
    Job *job = oracle->job;
    if (job->options.algorithm == SURE_ALGORITHM_REPEAT) {
        oracle->common_delta = job->options.delta;
        return prove(run, polytope);
    }
    run->seeking.error = job->options.delta * WITNESS_SHARE / (double)oracle->count;
    TRY(guess(run));
    job->stats.proof = SURE_PROVED; /* no close call in a guess matters */
    return prove(run, polytope);
}

static sure_status list_candidates(const HighRun *run, const BlindPolytope *polytope,
                                   Sizes *candidates) {
    Job *job = run->oracle->job;
    for (size_t i = 0; i < polytope->vertices.count; i++)
        run->states[polytope->vertices.items[i]] = IS_VERTEX;
    for (size_t point = 0; point < run->oracle->count; point++)
        if (run->states[point] == IS_VERTEX ||
            (!run->states[point] && job->stats.proof != SURE_PROVED))
            TRY(PUSH(&job->pool, candidates, point));
    return SURE_OK;
}

sure_status sure__noisy_polytope(Oracle *oracle, BlindPolytope *polytope, Sizes *candidates) {
    Job *job = oracle->job;
    HighRun run = {oracle, .guess.planned = 1,
                   .firm.delta = job->options.delta * (1 - WITNESS_SHARE)};
    run.placing = run.last = (Placing){oracle, .width = (size_t)oracle->ambient + 1};
    run.seeking.placing = &run.placing;
    *polytope = (BlindPolytope){0};
    TRY(sure__check_both_ways(oracle));
    TRY(sure__shuffled_points(oracle, &run.order));
    TRY(RESERVE(&job->pool, &run.queue, oracle->count));
    TRY(ALLOCATE_FILLED(&job->pool, &run.states, oracle->count, 0));
    TRY(ALLOCATE_FILLED(&job->pool, &run.seeking.rejections, oracle->count, 0));
    oracle->patience = job->options.best_effort && !may_stop_early(job) ? SETTLING : PATIENT;
    sure_status status = run_until_proved(&run, polytope);
    TRY(job->options.best_effort ? unless_cut_short(oracle, status) : status);
    const Placing *best = run.is_regrowing && run.last.ghosts > 0 ? &run.last : &run.placing;
    if ((status != SURE_OK || polytope->vertices.count == 0) && best->ghosts > 0)
        TRY(sure__placed_polytope(best, false, polytope));
    sure__job_count(job, "votes", oracle->vote_count);
    sure__job_count(job, "discarded", run.discarded);
    TRY(sure__cross_check_polytope(oracle, polytope));
    TRY(sure__audit_oracle(oracle));
    return list_candidates(&run, polytope, candidates);
}

/* Finding witnesses among close calls, by the simplex method for shooting a ray.
 *
 * Where points are measured afresh at each call, a point near a side of its simplex cannot be
 * proved inside, and a triangulation cannot be trusted. So each point keeps a simplex of its own.
 * While it is beyond one side, or too near it, it draws other points until one is beyond that side
 * too. That one replaces the corner that keeps the ray from the opposite corner through the point
 * inside the simplex. If none is beyond, the point is a corner or near the boundary, and rests.
 *
 * All points get the same number of calls, which grows pass by pass, and draw only from the points
 * that are left. So the deepest go first, and it can stop at any time.
 *
 * Questions: orientations. Delta: any witness of a corner has a false claim. Each point has an
 * equal share, which the sides that it ever tests divide along a convergent series. */
#include "noisy/unproved/unproved.h"

#include "noisy/incremental/history_walk.h"
#include "oracle/guessing.h"

#include <math.h>

enum { PLANNED_SIDES = 32, MOST_PIVOTS = 32, RESTS_OF_A_CORNER = 2 };

/* Calls for each point. Beyond the least, it goes on while they have not grown fourfold in vain. */
enum { FIRST_EFFORT = 128, LEAST_EFFORT = 2048, MOST_EFFORT = 16384 };

/* No guarantee rests on these. A side may take so many times the calls of a typical proof, or if
 * that is more, this share of what its point has had. */
#define TYPICAL_PROOFS 1.5
#define SHARE_PER_SIDE 0.15
#define STEP_ERROR 0.1
#define ENTRY_ERROR 0.01

/* Whether the point is strictly within one side. */
typedef struct {
    uint32_t yeses, noes;
    Lead needed; /* fixed before the first answer */
} SideTest;

typedef struct {
    Id point, corners[4];
    SideTest sides[4];
    enum {
        ORIENTING, /* is the simplex positive? */
        TESTING,   /* is the point within `side`? */
        DRAWING,   /* is `entering` beyond `side`? */
        PIVOTING   /* is it better for `entering` to replace `leaving` than `rival`? */
    } step;
    int side, leaving, rival;
    Id entering;
    size_t cursor, draws; /* where it is among the survivors, and how many it has tried */
    int pivots, rests;
    double effort, side_count;
    Random random;
} Pivoter;

typedef struct {
    const Oracle *oracle;
    sure_question_kind orientation;
    double error, effort; /* for each point */
    bool *discarded;
    Ids survivors;
    Pivoter *seekers; /* one for each */
} Pivoting;

static bool is_in_use(const Pivoter *seeker, Id point) {
    bool used = point == seeker->point;
    for (int i = 0; i < 4; i++)
        used |= seeker->corners[i] == point;
    return used;
}

/* Each side but one that stays, which may be -1, has a new question. */
static void reset_sides(const Pivoting *all, Pivoter *seeker, int staying) {
    for (int side = 0; side <= all->oracle->ambient; side++) {
        if (side == staying)
            continue;
        double share = sure__share_of_test(++seeker->side_count, PLANNED_SIDES);
        seeker->sides[side] = (SideTest){.needed = lead_for(all->oracle, all->error * share)};
    }
}

static void draw_simplex(const Pivoting *all, Pivoter *seeker) {
    memset(seeker->corners, 0xff, sizeof seeker->corners);
    for (int i = 0; i <= all->oracle->ambient;) {
        Id point = all->survivors.items[random_below(&seeker->random, all->survivors.count)];
        if (!is_in_use(seeker, point))
            seeker->corners[i++] = point;
    }
    seeker->step = ORIENTING;
    seeker->pivots = 0;
}

static void draw_entering(const Pivoting *all, Pivoter *seeker) {
    seeker->step = DRAWING;
    do {
        seeker->cursor = (seeker->cursor + 1) % all->survivors.count;
        seeker->entering = all->survivors.items[seeker->cursor];
    } while (++seeker->draws <= all->survivors.count && is_in_use(seeker, seeker->entering));
    if (seeker->draws > all->survivors.count) {
        seeker->rests++;
        seeker->effort *= 2;
        draw_simplex(all, seeker);
    }
}

static double missing_nats(const Pivoting *all, const SideTest *side) {
    return (side->needed - lead_of(&all->oracle->noise, side->yeses, side->noes)) *
           all->oracle->noise.unit;
}

static bool is_passed(const SideTest *side) {
    return side->noes > side->yeses;
}

/* The calls that a side's proof would still take, by its answers so far, over those that it may. */
static double excess_of(const Pivoting *all, const Pivoter *seeker, const SideTest *side) {
    double rate = side->noes / (side->yeses + side->noes + 3.0);
    double typical = TYPICAL_PROOFS * side->needed * all->oracle->noise.unit /
                     sure__evidence_per_call(all->oracle->guess_noise.false_yes);
    return is_passed(side) ? HUGE_VAL
                           : missing_nats(all, side) / sure__evidence_per_call(rate) /
                                 fmax(typical, SHARE_PER_SIDE * seeker->effort);
}

/* Discards the point, or goes on to test its least tested side, or to push out its worst. */
static void judge_simplex(const Pivoting *all, Pivoter *seeker) {
    int least = -1, worst = 0;
    double excess = 0;
    for (int i = 0; i <= all->oracle->ambient; i++) {
        const SideTest *side = &seeker->sides[i];
        if (missing_nats(all, side) <= 0)
            continue;
        if (least < 0 ||
            side->yeses + side->noes < seeker->sides[least].yeses + seeker->sides[least].noes)
            least = i;
        if (excess_of(all, seeker, side) > excess)
            excess = excess_of(all, seeker, side), worst = i;
    }
    if (least < 0) {
        all->discarded[seeker->point] = true;
    } else if (excess <= 1 || seeker->sides[least].yeses + seeker->sides[least].noes == 0) {
        seeker->step = TESTING;
        seeker->side = least;
    } else if (++seeker->pivots > MOST_PIVOTS) {
        draw_simplex(all, seeker);
    } else {
        seeker->side = worst;
        seeker->draws = 0;
        draw_entering(all, seeker);
    }
}

/* Tries the next corner of the side as the one to leave, and pivots after the last. */
static void next_rival(const Pivoting *all, Pivoter *seeker) {
    seeker->step = PIVOTING;
    seeker->rival += 1 + (seeker->rival + 1 == seeker->side);
    if (seeker->rival > all->oracle->ambient) {
        seeker->corners[seeker->leaving] = seeker->entering;
        reset_sides(all, seeker, seeker->leaving);
        judge_simplex(all, seeker);
    }
}

/* If the point is beyond another side too, the ray misses it. Then the opposite corner leaves. */
static void enter(const Pivoting *all, Pivoter *seeker) {
    bool misses = false;
    for (int side = 0; side <= all->oracle->ambient; side++)
        misses |= side != seeker->side && is_passed(&seeker->sides[side]);
    if (!misses) {
        seeker->leaving = seeker->rival = seeker->side == 0;
        next_rival(all, seeker);
        return;
    }
    seeker->corners[seeker->side] = seeker->entering;
    swap_ids(&seeker->corners[0], &seeker->corners[1]);
    reset_sides(all, seeker, -1);
    judge_simplex(all, seeker);
}

/* A side's votes double, up to what its proof lacks, and end early on a no. */
static Vote vote_on_side(const Pivoting *all, const Pivoter *seeker, Lead step) {
    const SideTest *side = &seeker->sides[seeker->side];
    double lacking = ceil(missing_nats(all, side) / all->oracle->noise.per_yes);
    Claim within = {ask_within(all->orientation, seeker->corners, seeker->side, seeker->point),
                    true};
    const NoiseModel *noise = &all->oracle->guess_noise;
    double lead = (fmin(side->yeses, lacking) - 0.5) * noise->per_yes / noise->unit;
    return open_claim(within, (Lead)fmax(lead, step), step);
}

/* Leaves the vote closed if the point is done for this pass. */
static void ask_next(const Pivoting *all, const Pivoter *seeker, Vote *vote) {
    Lead step = lead_for(all->oracle, STEP_ERROR);
    Id corners[4];
    memcpy(corners, seeker->corners, sizeof corners);
    if (all->discarded[seeker->point] || seeker->effort >= all->effort) {
        *vote = (Vote){0};
    } else if (seeker->step == ORIENTING) {
        *vote = open_vote(ask_orientation(all->orientation, corners), step);
    } else if (seeker->step == TESTING) {
        *vote = vote_on_side(all, seeker, step);
    } else if (seeker->step == DRAWING) {
        sure_question within =
            ask_within(all->orientation, corners, seeker->side, seeker->entering);
        *vote =
            open_claim((Claim){reversed(within), true}, lead_for(all->oracle, ENTRY_ERROR), step);
    } else {
        corners[seeker->leaving] = seeker->entering;
        *vote =
            open_vote(ask_within(all->orientation, corners, seeker->rival, seeker->point), step);
    }
}

static void advance(void *context, size_t task, Vote *vote) {
    const Pivoting *all = context;
    Pivoter *seeker = &all->seekers[task];
    seeker->effort += vote->question.repeats;
    if (seeker->step == ORIENTING) {
        if (!said_yes(vote))
            swap_ids(&seeker->corners[0], &seeker->corners[1]);
        reset_sides(all, seeker, -1);
        judge_simplex(all, seeker);
    } else if (seeker->step == TESTING) {
        seeker->sides[seeker->side].yeses += vote->yeses;
        seeker->sides[seeker->side].noes += noes_of(vote);
        judge_simplex(all, seeker);
    } else if (seeker->step == DRAWING) {
        (said_yes(vote) ? enter : draw_entering)(all, seeker);
    } else {
        seeker->leaving = said_yes(vote) ? seeker->leaving : seeker->rival;
        next_rival(all, seeker);
    }
    ask_next(all, seeker, vote);
}

/* Strikes off the points that have been discarded. Returns whether all others seem to be corners.
 */
static bool review(Pivoting *all) {
    size_t kept = 0;
    bool only_corners = true;
    for (size_t i = 0; i < all->survivors.count; i++) {
        if (all->discarded[all->survivors.items[i]])
            continue;
        only_corners &= all->seekers[i].rests >= RESTS_OF_A_CORNER;
        all->survivors.items[kept] = all->survivors.items[i];
        all->seekers[kept++] = all->seekers[i];
    }
    all->survivors.count = kept;
    return only_corners;
}

static sure_status run_passes(Oracle *oracle, Pivoting *all, Vote *votes) {
    Job *job = oracle->job;
    size_t size = (size_t)oracle->ambient + 1;
    double fruitful = 0;
    for (all->effort = FIRST_EFFORT;
         all->survivors.count > size &&
         all->effort < fmin(fmax(4 * fruitful, LEAST_EFFORT), MOST_EFFORT);
         all->effort *= 1.25) {
        size_t count = all->survivors.count;
        if (may_stop_early(job))
            oracle->reserve =
                min_count(sure__calls_to_guess(oracle, count), job->options.max_calls / 5);
        TRY(sure__job_progress(job, "pivot", oracle->count - count, oracle->count));
        for (size_t i = 0; i < count; i++)
            ask_next(all, &all->seekers[i], &votes[i]);
        TRY(sure__run_tasks(oracle, votes, count, advance, all));
        if (review(all))
            break;
        fruitful = all->survivors.count < count ? all->effort : fruitful;
    }
    return SURE_OK;
}

static sure_status seek_witnesses(Oracle *oracle, double delta, Findings *findings) {
    Job *job = oracle->job;
    Pivoting all = {oracle, oracle->ambient == 3 ? SURE_ABOVE : SURE_LEFT,
                    .discarded = findings->discarded};
    Vote *votes;
    TRY(sure__list_survivors(oracle, findings, &all.survivors));
    size_t count = all.survivors.count;
    if (count < (size_t)oracle->ambient + 2)
        return SURE_OK;
    all.error = delta / (double)count;
    TRY(sure__start_guessing(oracle));
    TRY(ALLOCATE(&job->pool, &all.seekers, count));
    TRY(ALLOCATE(&job->pool, &votes, count));
    for (size_t i = 0; i < count; i++) {
        all.seekers[i] =
            (Pivoter){all.survivors.items[i], .cursor = i, .random = {random_bits(&job->random)}};
        draw_simplex(&all, &all.seekers[i]);
    }
    TRY(run_passes(oracle, &all, votes));
    FREE(&job->pool, all.seekers, all.survivors.items, votes);
    return SURE_OK;
}

sure_status sure__pivot_to_witnesses(Oracle *oracle, double delta, Findings *findings) {
    TRY(sure__job_progress(oracle->job, "pivot", 0, oracle->count));
    sure_status status = seek_witnesses(oracle, delta, findings);
    stop_guessing(oracle);
    return status;
}

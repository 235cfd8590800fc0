/* A point crosses any side that it seems to be beyond, on a few answers. A placing triangulation is
 * regular, so that has no cycles. Where no side is left, the simplex is to be its witness: the
 * point must be beyond no side, and either strictly inside two, or strictly inside the one opposite
 * a lower index. For a corner that no lower index equals, one of those claims is false.
 *
 * A point's j-th false claim is put only after j - 1 rejections. So with leads that grow with the
 * rejections along a convergent series, any is accepted with no more than the point's error. */
#include "noisy/high/seekers.h"

#include "base/parallel.h"
#include "oracle/ballot.h"

#define STAYING_ERROR 0.15
#define CROSSING_ERROR 0.02
#define REJECTING_ERROR 0.002

/* At a side that so many have crossed, to stay takes as good a lead as to cross. */
enum { BUSY_EXIT = 3, LEADS = 8 };

typedef struct {
    Seeking *seeking;
    Seeker *seekers;
    const Id *exits; /* as they were at the start */
    Lead staying, crossing, rejecting, accepting[LEADS];
} Walking;

static Lead accepting_lead(const Seeking *seeking, uint32_t rejections) {
    return lead_for(seeking->placing->oracle,
                    seeking->error * share_of_likely_try((int)rejections));
}

/* The one that most have crossed. */
static uint8_t likeliest_exit(const Walking *walking, const Seeker *seeker) {
    size_t width = walking->seeking->placing->width;
    const Id *exits = walking->exits + seeker->simplex * width;
    size_t best = (size_t)__builtin_ctz(seeker->untested);
    for (size_t place = best + 1; place < width; place++)
        best = seeker->untested >> place & 1 && exits[place] > exits[best] ? place : best;
    return (uint8_t)best;
}

static uint16_t all_sides(const Placing *placing) {
    return (uint16_t)((1U << placing->width) - 1);
}

static void cross(const Walking *walking, Seeker *seeker) {
    const Placing *placing = walking->seeking->placing;
    size_t side = seeker->simplex * placing->width + seeker->place,
           entry = placing->across.items[side];
    (void)__atomic_fetch_add(&walking->seeking->exits.items[side], 1, __ATOMIC_RELAXED);
    seeker->simplex = (Id)(entry / placing->width);
    seeker->untested = (uint16_t)(all_sides(placing) ^ 1U << entry % placing->width);
    seeker->state = ++seeker->moves > walking->seeking->most_moves ? GIVEN_UP
                    : is_ghost_simplex(placing, seeker->simplex)   ? AT_GHOST
                                                                   : WALKING;
}

static void conclude(const Placing *placing, Seeker *seeker) {
    Id vertex = placed_at(placing, seeker->simplex)[seeker->strict_place];
    seeker->state = seeker->strict > 1 || (seeker->strict == 1 && vertex < seeker->point)
                        ? IS_DISCARDED
                        : GIVEN_UP;
    seeker->twin = seeker->state == GIVEN_UP && seeker->strict == 1 ? vertex : NO_ID;
}

static void open_next(const Walking *walking, Seeker *seeker, Vote *vote) {
    const Seeking *seeking = walking->seeking;
    const Placing *placing = seeking->placing;
    bool is_firm = seeking->error == 0; /* then the walk has shown that it is beyond no side */
    if (seeker->state == WALKING && seeker->untested == 0)
        seeker->state = PROVING, seeker->untested = all_sides(placing), seeker->strict = 0;
    if (seeker->state == PROVING && (seeker->untested == 0 || (is_firm && seeker->strict > 1)))
        conclude(placing, seeker);
    if (seeker->state >= AT_GHOST)
        return;
    if (seeker->state != PROVING_WEAKLY)
        seeker->untested ^= (uint16_t)(1U << (seeker->place = likeliest_exit(walking, seeker)));
    Claim claim = {sure__ask_in_place(placing, seeker->simplex, seeker->place, seeker->point,
                                      seeker->state != PROVING),
                   seeker->state == PROVING};
    uint32_t rejections = seeking->rejections[seeker->point];
    bool is_busy = walking->exits[seeker->simplex * placing->width + seeker->place] >= BUSY_EXIT;
    if (seeker->state == WALKING || is_firm)
        *vote =
            open_claim(claim, is_busy ? walking->crossing : walking->staying, walking->crossing);
    else
        *vote = open_claim(claim,
                           rejections < LEADS ? walking->accepting[rejections]
                                              : accepting_lead(seeking, rejections),
                           walking->rejecting);
    vote->is_proof = seeker->state != WALKING;
}

static void begin_walk(void *context, size_t task, Vote *vote) {
    const Walking *walking = context;
    Seeker *seeker = &walking->seekers[task];
    if (seeker->state != WALKING)
        return;
    seeker->untested = all_sides(walking->seeking->placing);
    seeker->state =
        is_ghost_simplex(walking->seeking->placing, seeker->simplex) ? AT_GHOST : WALKING;
    open_next(walking, seeker, vote);
}

static void go_on(void *context, size_t task, Vote *vote) {
    const Walking *walking = context;
    Seeker *seeker = &walking->seekers[task];
    bool holds = is_accepted(vote), is_firm = walking->seeking->error == 0;
    walking->seeking->rejections[seeker->point] += !holds && seeker->state != WALKING;
    if (was_settled(vote) && (is_firm || seeker->state != WALKING))
        seeker->state = GIVEN_UP;
    else if (seeker->state == PROVING && holds)
        seeker->strict++, seeker->strict_place = seeker->place;
    else if (seeker->state == PROVING)
        seeker->state = is_firm ? PROVING : PROVING_WEAKLY;
    else if (!holds)
        cross(walking, seeker);
    else if (seeker->state == PROVING_WEAKLY)
        seeker->state = PROVING;
    open_next(walking, seeker, vote);
}

sure_status sure__walk_seekers(Seeking *seeking, Seeker *seekers, size_t count) {
    Oracle *oracle = seeking->placing->oracle;
    Walking walking = {seeking,
                       seekers,
                       NULL,
                       lead_for(oracle, STAYING_ERROR),
                       lead_for(oracle, CROSSING_ERROR),
                       .rejecting = lead_for(oracle, REJECTING_ERROR)};
    Id *exits;
    for (uint32_t i = 0; i < LEADS && seeking->error > 0; i++)
        walking.accepting[i] = accepting_lead(seeking, i);
    TRY(COVER(oracle->job, &seeking->exits, seeking->placing->across.count));
    TRY(ALLOCATE(&oracle->job->pool, &exits, seeking->exits.count));
    walking.exits = memcpy(exits, seeking->exits.items, seeking->exits.count * sizeof(Id));
    TRY(sure__run_new_tasks(oracle, count, begin_walk, go_on, &walking));
    FREE(&oracle->job->pool, exits);
    return SURE_OK;
}

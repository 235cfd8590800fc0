/* A halfspace's face is convex. So one that is on a contour owns a vertex only in the cones on
 * whose contours it is, and any other in one cone at most. Those others are the suspects.
 *
 * The three ends of a cone's contours, with its walls, have a small hull. A suspect that is under
 * the three chords takes one vote, on the plane of the ends, and most are inside that hull.
 *
 * For the rest: seen from a wall W, the contour and the two other walls are a ring round the
 * interior point o. A binary search finds the ring's edge ab in the direction of a point. If the
 * point is on W's side of the plane oab, it is in the tetrahedron o, a, b, W, and is dropped. If it
 * passes all three walls, the ray from o through it leaves the hull by a facet of this cone.
 *
 * Keeping a point too many costs only time. So the search goes by weak votes, and just the three
 * claims that drop a point are sure. */
#include "paper/hull3d/suspects.h"

#include "paper/toolbox/binary_search.h"

#include <stdatomic.h>

#define SEARCH_ERROR 0.01
#define KEEP_ERROR 0.002
#define SPLIT_ERROR 0.001

enum { MOST_SEARCHES = 3 };

enum { UNDER_ENDS, CHOOSING_HALF, BISECTING, CLEAR_OF_WALL, PAST_START, SHORT_OF_END };

typedef struct {
    const Division *division;
    atomic_bool *is_on_contour; /* for each place in recursion->points */
    Suspects *suspects;
    /* For each side of each cone: the last place on the ring within a half turn of place 0. */
    Search *splits;
    Lead search, keep, *sure; /* the last for each problem */
} Judging;

static void mark_contour(void *context, size_t w) {
    const Judging *judging = context;
    const Division *division = judging->division;
    const Contour *contour = &division->contours.items[w];
    const Cone *cone = &division->cones.items[contour->cone];
    for (Id end = 0; end < 2; end++) {
        Id facet =
            division->samples.items[cone->sample].first + cone->corners[(contour->side + end) % 3];
        Span conflicts = segment_at(division->conflicts.starts, facet);
        const Keyed *pairs = division->conflicts.pairs.items + conflicts.begin;
        for (size_t i = contour->traced.begin; i < end_of(contour->traced); i++) {
            uint64_t key = (uint64_t)facet << 32 | division->traced.items[i];
            size_t at = keys_under(pairs, conflicts.count, key);
            if (at < conflicts.count && pairs[at].key == key)
                atomic_store_explicit(&judging->is_on_contour[pairs[at].id], true,
                                      memory_order_relaxed);
        }
    }
}

static Triangle ends_of(const Division *division, const Cone *cone) {
    Triangle ends;
    for (int i = 0; i < 3; i++)
        ends.at[i] = contour_of(division, cone->sides[i])->ends[cone->sides[i].reversed];
    return ends;
}

/* The first side on which a point is above the chord, or 3. The points must ascend. */
static uint8_t side_above(const Division *division, Span left[3], Id point) {
    uint8_t above = 3;
    for (uint8_t side = 3; side-- > 0;) {
        while (left[side].count > 0 && division->survivors.items[left[side].begin] < point)
            left[side] = (Span){left[side].begin + 1, left[side].count - 1};
        if (left[side].count > 0 && division->survivors.items[left[side].begin] == point)
            above = side;
    }
    return above;
}

/* A suspect starts at a wall that it comes close to, as it is likely beyond that one. */
static sure_status list_suspects(void *context, Job *own, size_t c, void *suspects) {
    const Judging *judging = context;
    const Division *division = judging->division;
    const Cone *cone = &division->cones.items[c];
    if (cone->entries.count == 0)
        return SURE_OK;
    Triangle ends = ends_of(division, cone);
    bool has_plane =
        ends.at[0] != ends.at[1] && ends.at[1] != ends.at[2] && ends.at[2] != ends.at[0];
    Span survivors[3];
    for (int i = 0; i < 3; i++)
        survivors[i] = contour_of(division, cone->sides[i])->survivors;
    Stabbers stabbers =
        stabbers_of(&division->conflicts, &division->samples.items[cone->sample], cone->corners, 3);
    for (const Keyed *pair; (pair = next_stabber(&stabbers));) {
        if (atomic_load_explicit(&judging->is_on_contour[pair->id], memory_order_relaxed))
            continue;
        uint8_t side = side_above(division, survivors, (Id)pair->key);
        if (side < 3 || has_plane)
            TRY(PUSH(&own->pool, (Suspects *)suspects,
                     (Suspect){(Id)pair->key, (Id)c, .phase = side < 3 ? CHOOSING_HALF : UNDER_ENDS,
                               .side = side % 3, .sides_left = 3}));
    }
    return SURE_OK;
}

/* The ring runs clockwise: the wall before, the contour, the wall after, and round again. */
static Id ring_at(const Division *division, const Cone *cone, size_t side, size_t place) {
    size_t size = contour_size(division, cone->sides[side]);
    if (place == 0 || place > size)
        return cone->sides[(side + (place == size + 1 ? 1 : 2)) % 3].wall;
    return contour_at(division, cone->sides[side], place - 1);
}

/* That a point is within a half turn clockwise of a place on the ring. */
static Claim claim_past(const Division *division, const Cone *cone, size_t side, size_t place,
                        Id point) {
    return claim_left((View){.eye = cone->sides[side].wall}, ring_at(division, cone, side, place),
                      division->samples.items[cone->sample].centre, point);
}

static void open_split(void *context, size_t i) {
    const Judging *judging = context;
    const Cone *cone = &judging->division->cones.items[i / 3];
    size_t size = cone->entries.count > 0 ? contour_size(judging->division, cone->sides[i % 3]) : 0;
    judging->splits[i] = (Search){0, (Id)size, (Id)i, .error = SPLIT_ERROR};
}

static Claim reached_split(const void *context, const Search *search, Id place) {
    const Division *division = context;
    const Cone *cone = &division->cones.items[search->owner / 3];
    size_t side = search->owner % 3;
    return denied(claim_past(division, cone, side, 0, ring_at(division, cone, side, place + 1)));
}

static Id middle_of(const Suspect *suspect) {
    return suspect->low + (suspect->high - suspect->low) / 2;
}

static void ask(void *context, size_t task, Vote *vote) {
    const Judging *judging = context;
    const Division *division = judging->division;
    const Suspect *suspect = &judging->suspects->items[task];
    const Cone *cone = &division->cones.items[suspect->cone];
    Id point = suspect->point, side = suspect->side, low = suspect->low;
    Lead weak = judging->search * (1 + suspect->tries), sure = judging->sure[cone->sample];
    if (suspect->phase == UNDER_ENDS) {
        *vote = open_claim(claim_above(ends_of(division, cone), point), weak, sure);
    } else if (suspect->phase <= BISECTING) {
        Id place = suspect->phase == CHOOSING_HALF ? 0 : middle_of(suspect) + 1;
        *vote = vote_on(claim_past(division, cone, side, place, point), weak);
    } else if (suspect->phase == CLEAR_OF_WALL) {
        Triangle plane = {{division->samples.items[cone->sample].centre,
                           ring_at(division, cone, side, low),
                           ring_at(division, cone, side, low + 1)}};
        *vote = open_claim(claim_above(plane, point), judging->keep, sure);
    } else {
        bool is_end = suspect->phase == SHORT_OF_END;
        Claim past = claim_past(division, cone, side, low + is_end, point);
        *vote = open_claim(is_end ? denied(past) : past, sure, judging->keep);
    }
}

/* Directions compare only within a half turn, so each ring is searched in one of its two halves. */
static void narrow_down(const Judging *judging, Suspect *suspect, bool is_past) {
    const Search *split = &judging->splits[3 * (size_t)suspect->cone + suspect->side];
    if (suspect->phase == CHOOSING_HALF) {
        suspect->low = is_past ? 0 : split->found;
        suspect->high = is_past ? split->found : split->high + 1;
    } else if (is_past) {
        suspect->low = middle_of(suspect) + 1;
    } else {
        suspect->high = middle_of(suspect);
    }
    suspect->phase = suspect->low < suspect->high ? BISECTING : CLEAR_OF_WALL;
}

static void advance(void *context, size_t task, Vote *vote) {
    const Judging *judging = context;
    Suspect *suspect = &judging->suspects->items[task];
    bool held = is_accepted(vote);
    if (suspect->phase == UNDER_ENDS) {
        suspect->is_dropped = !held;
        suspect->phase = CHOOSING_HALF;
    } else if (suspect->phase <= BISECTING) {
        narrow_down(judging, suspect, held);
    } else if (held == (suspect->phase != CLEAR_OF_WALL)) {
        suspect->is_dropped = suspect->phase++ == SHORT_OF_END;
    } else {
        if (suspect->phase == CLEAR_OF_WALL || ++suspect->tries == MOST_SEARCHES) {
            suspect->side = (uint8_t)((suspect->side + 1) % 3);
            suspect->sides_left--;
            suspect->tries = 0;
        }
        suspect->phase = CHOOSING_HALF;
    }
    if (!suspect->is_dropped && suspect->sides_left > 0)
        ask(context, task, vote);
}

sure_status sure__judge_suspects(Division *division, Suspects *suspects, size_t *starts) {
    Oracle *oracle = division->recursion->solver.oracle;
    Job *job = oracle->job;
    size_t cones = division->cones.count;
    Judging judging = {division, .suspects = suspects, .search = lead_for(oracle, SEARCH_ERROR),
                       .keep = lead_for(oracle, KEEP_ERROR)};
    TRY(ALLOCATE_FILLED(&job->pool, &judging.is_on_contour, division->recursion->points.count, 0));
    TRY(ALLOCATE(&job->pool, &judging.splits, 3 * cones));
    TRY(ALLOCATE(&job->pool, &judging.sure, division->count));
    for (size_t p = 0; p < division->count; p++)
        judging.sure[p] = lead_for(oracle, vote_error(&division->problems[p]));
    for_each(job, division->contours.count, LIGHT_GRAIN / 4, mark_contour, &judging);
    TRY(COLLECT(job, cones, heavy_grain(cones, 16), list_suspects, &judging, suspects, starts));
    for_each(job, 3 * cones, LIGHT_GRAIN, open_split, &judging);
    TRY(sure__noisy_search(oracle, judging.splits, 3 * cones, reached_split, division));
    TRY(sure__run_new_tasks(oracle, suspects->count, ask, advance, &judging));
    FREE(&job->pool, (void *)judging.is_on_contour, judging.splits, judging.sure);
    return SURE_OK;
}

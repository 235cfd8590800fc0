/* The candidates for insertion, from one round to the next. */
#include "noisy/incremental/insertion.h"

#include "base/collect.h"
#include "oracle/round_cost.h"

/* At most one candidate for so many facets: more would mostly test facets about to be covered. */
enum { FACETS_PER_POINT_2D = 4, FACETS_PER_POINT_3D = 12 };

/* In a large cloud, some of that waste is cheap beside the rounds that it saves. */
enum { POINTS_PER_SPARE_CANDIDATE = 8192 };

/* Where rounds have a price, this share of it goes to more candidates that each ask about more
 * facets at once: up to so many, and from one facet. */
#define PRICE_SHARE 0.5
#define VISIBILITY_ERROR 1e-5
enum { BROADEST_2D = 5, BROADEST_3D = 13, MOST_PER_FACET = 4 };

enum { GRAIN = 512 };

typedef struct {
    Insertion *insertion;
    size_t first;                   /* of the candidates that are to ask */
    size_t first_entry, first_vote; /* of those that they add */
    Vote first_facet, near_facet;   /* the leads of those */
} Asking;

static sure_status list_entries(void *context, Job *own, size_t i, void *entries) {
    const Asking *asking = context;
    const Insertion *insertion = asking->insertion;
    Candidate *candidate = &insertion->candidates.items[asking->first + i];
    if (candidate->state != READY)
        return SURE_OK;
    Flood flood;
    flood_start(&flood, insertion->hull, &insertion->entries, &own->pool);
    return sure__list_unknown(&flood, candidate, insertion->breadth, entries);
}

/* A certain walk needs no vote on the facet that it came to. */
static void open_votes(void *context, size_t i) {
    const Asking *asking = context;
    const Insertion *insertion = asking->insertion;
    const Incremental *hull = insertion->hull;
    Candidate *candidate = &insertion->candidates.items[asking->first + i];
    for (size_t at = insertion->starts.items[i]; at < insertion->starts.items[i + 1]; at++) {
        VisibilityEntry *entry = &insertion->entries.items[at];
        entry->next = candidate->entries;
        candidate->entries = (Id)at;
        candidate->open++;
        Vote vote = !entry->is_first ? asking->near_facet
                    : hull->certain  ? (Vote){0}
                                     : asking->first_facet;
        Id corners[4];
        simplex_points(&hull->triangulation, entry->ghost, corners);
        vote.question = ask_within(hull->orientation, corners, 0, candidate->walk.point);
        insertion->votes.items[asking->first_vote + at - asking->first_entry] =
            (FacetVote){vote, (Id)at};
    }
}

/* Has the candidates from one on, if they are ready, ask about what they do not know. */
static sure_status ask_visibility(Insertion *insertion, size_t first) {
    const Incremental *hull = insertion->hull;
    Job *job = hull->oracle->job;
    size_t count = insertion->candidates.count - first;
    if (count == 0)
        return SURE_OK;
    Asking asking = {insertion,
                     first,
                     insertion->entries.count,
                     insertion->votes.count,
                     sure__incremental_vote(hull, hull->first_facets),
                     sure__incremental_vote(hull, hull->near_facets)};
    TRY(RESERVE(&job->pool, &insertion->starts, count + 1));
    TRY(COLLECT(job, count, flood_grain(count), list_entries, &asking, &insertion->entries,
                insertion->starts.items));
    if (insertion->entries.count >= NO_ID)
        return SURE_ERROR_TOO_LARGE;
    TRY(EXTEND(&job->pool, &insertion->votes, insertion->entries.count - asking.first_entry));
    for_each(job, count, GRAIN / 8, open_votes, &asking);
    return SURE_OK;
}

static bool has_strayed(const Insertion *insertion, const Candidate *candidate) {
    const VisibilityEntry *entry = &insertion->entries.items[candidate->entries];
    while (!entry->is_first)
        entry = &insertion->entries.items[entry->next];
    return entry->visibility == HIDDEN;
}

/* A candidate that has strayed lets all others start from its facet at once. If it is blind, it
 * steps back. */
static sure_status dismiss(void *context, Job *own, size_t i, void *walks) {
    const Insertion *insertion = context;
    Candidate *candidate = &insertion->candidates.items[i];
    insertion->marks.items[i] = candidate->state < PLACED;
    if (candidate->state < PLACED)
        return SURE_OK;
    const Triangulation *triangulation = &insertion->hull->triangulation;
    Walk walk = candidate->walk;
    if (is_ghost(&triangulation->simplices.items[walk.simplex]))
        __atomic_store_n(&insertion->facet_states.items[walk.simplex], DOUBTED, __ATOMIC_RELAXED);
    if (candidate->state == PLACED)
        return SURE_OK;
    if (has_strayed(insertion, candidate))
        sure__walk_cross(triangulation, &walk, 0);
    if (walk.state == WALK_LOST)
        raise_flag(&insertion->hull->broken);
    return PUSH(&own->pool, (Walks *)walks, walk);
}

static sure_status dismiss_candidates(Insertion *insertion) {
    Job *job = insertion->hull->oracle->job;
    size_t count = insertion->candidates.count;
    insertion->spare_walks.count = insertion->spare_candidates.count = 0;
    TRY(COLLECT(job, count, GRAIN, dismiss, insertion, &insertion->spare_walks, NULL));
    TRY(SELECT(job, insertion->candidates.items, insertion->marks.items, count, true,
               &insertion->spare_candidates));
    swap_arrays(&insertion->candidates, &insertion->spare_candidates);
    return sure__incremental_launch(insertion->hull, insertion->spare_walks.items,
                                    insertion->spare_walks.count);
}

/* What becomes of a waiting point. */
enum { STAYS, WALKS_ON, STARTS };

static void mark_waiting(void *context, size_t begin, size_t end) {
    const Insertion *insertion = context;
    const Walk *waiting = insertion->hull->waiting.items;
    for (size_t i = begin; i < end; i++) {
        uint8_t state = insertion->facet_states.items[waiting[i].simplex];
        insertion->marks.items[i] = state == COVERED ? WALKS_ON : state == DOUBTED ? STARTS : STAYS;
    }
}

static void make_candidate(void *context, size_t i) {
    const Insertion *insertion = context;
    const Walks *walks = &insertion->spare_walks;
    insertion->candidates.items[insertion->candidates.count - walks->count + i] =
        (Candidate){walks->items[i], NO_ID, 0, READY};
}

/* One point at a time starts from a facet, since it will cover it. But on a flat face that many
 * points lie in, many stray outside, so after the first stray the others are all tested at once. */
static sure_status take_on_waiting(Insertion *insertion, size_t room, size_t per_facet) {
    Incremental *hull = insertion->hull;
    Job *job = hull->oracle->job;
    Walks *waiting = &hull->waiting, *spare = &insertion->spare_walks;
    TRY(RESERVE(&job->pool, &insertion->marks, waiting->count));
    uint8_t *marks = insertion->marks.items, *states = insertion->facet_states.items;
    sure__parallel_for(job, waiting->count, 2 * (size_t)GRAIN, mark_waiting, insertion);
    for (size_t i = 0, active = insertion->candidates.count; i < waiting->count && active <= room;
         i++) {
        if (states[waiting->items[i].simplex] < per_facet) {
            states[waiting->items[i].simplex]++;
            marks[i] = STARTS;
            active++;
        }
    }
    spare->count = 0;
    TRY(SELECT(job, waiting->items, marks, waiting->count, WALKS_ON, spare));
    TRY(sure__incremental_launch(hull, spare->items, spare->count));
    spare->count = 0;
    TRY(SELECT(job, waiting->items, marks, waiting->count, STARTS, spare));
    TRY(EXTEND(&job->pool, &insertion->candidates, spare->count));
    for_each(job, spare->count, GRAIN, make_candidate, insertion);
    spare->count = 0;
    TRY(SELECT(job, waiting->items, marks, waiting->count, STAYS, spare));
    swap_arrays(waiting, spare);
    return SURE_OK;
}

sure_status sure__advance_insertions(Insertion *insertion) {
    const Incremental *hull = insertion->hull;
    bool is_solid = hull->triangulation.dimension == 3;
    TRY(sure__place_candidates(insertion));
    size_t facets = hull->triangulation.facet_count,
           room = facets / (is_solid ? FACETS_PER_POINT_3D : FACETS_PER_POINT_2D) +
                  min_size(facets / 2, hull->oracle->count / POINTS_PER_SPARE_CANDIDATE);
    size_t paid = (size_t)(PRICE_SHARE * sure__votes_per_round(hull->oracle, VISIBILITY_ERROR)),
           broadest = is_solid ? BROADEST_3D : BROADEST_2D;
    insertion->breadth =
        min_size(paid / (min_size(room, insertion->candidates.count) + 1), broadest);
    room = max_size(room, paid / broadest);
    TRY(ask_visibility(insertion, 0));
    TRY(dismiss_candidates(insertion));
    size_t first = insertion->candidates.count;
    TRY(take_on_waiting(insertion, room, min_size(1 + paid / broadest / facets, MOST_PER_FACET)));
    return ask_visibility(insertion, first);
}

typedef struct {
    const Insertion *insertion;
    Vote *lent;
    const Vote *returned;
    size_t counts[2][2]; /* for near and first facets: noes and yeses */
} Loan;

static void lend_piece(void *context, size_t begin, size_t end) {
    const Loan *loan = context;
    for (size_t i = begin; i < end; i++)
        loan->lent[i] = loan->insertion->votes.items[i].vote;
}

sure_status sure__lend_votes(const Insertion *insertion, Votes *votes) {
    size_t first = votes->count;
    TRY(EXTEND(insertion->pool, votes, insertion->votes.count));
    sure__parallel_for(insertion->hull->oracle->job, insertion->votes.count, GRAIN, lend_piece,
                       &(Loan){insertion, .lent = votes->items + first});
    return SURE_OK;
}

static void enter_answers(void *context, size_t begin, size_t end) {
    Loan *loan = context;
    const Insertion *insertion = loan->insertion;
    size_t counts[2][2] = {{0}};
    for (size_t i = begin; i < end; i++) {
        const Vote *vote = &loan->returned[i];
        VisibilityEntry *entry = &insertion->entries.items[insertion->votes.items[i].entry];
        insertion->marks.items[i] = is_open(vote);
        if (is_open(vote)) {
            insertion->votes.items[i].vote = *vote;
        } else {
            entry->visibility = said_yes(vote) ? SEEN : HIDDEN;
            counts[entry->is_first][said_yes(vote)]++;
        }
    }
    for (int i = 0; i < 4; i++)
        add_atomically(&loan->counts[i / 2][i % 2], counts[i / 2][i % 2]);
}

sure_status sure__collect_answers(Insertion *insertion, const Vote *votes) {
    Incremental *hull = insertion->hull;
    Job *job = hull->oracle->job;
    size_t count = insertion->votes.count;
    Loan loan = {insertion, .returned = votes};
    TRY(RESERVE(&job->pool, &insertion->marks, count));
    sure__parallel_for(job, count, GRAIN, enter_answers, &loan);
    for (int first = 0; first < 2; first++) {
        AnswerCounts *counts = first ? &hull->first_facets : &hull->near_facets;
        counts->noes += loan.counts[first][0];
        counts->yeses += loan.counts[first][1];
    }
    insertion->spare_votes.count = 0;
    TRY(SELECT(job, insertion->votes.items, insertion->marks.items, count, true,
               &insertion->spare_votes));
    swap_arrays(&insertion->votes, &insertion->spare_votes);
    return SURE_OK;
}

void sure__insertion_release(Insertion *insertion) {
    FREE(insertion->pool, insertion->candidates.items, insertion->entries.items,
         insertion->votes.items, insertion->facet_states.items, insertion->reservations.items,
         insertion->spare_candidates.items, insertion->spare_votes.items,
         insertion->spare_walks.items, insertion->marks.items, insertion->listed.items,
         insertion->cavities.items, insertion->starts.items);
}

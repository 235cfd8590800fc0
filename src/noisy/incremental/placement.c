/* Placing the candidates that know all the facets that they see, by deterministic reservations
 * (Blelloch, Fineman, Gibbons and Shun, "Internally Deterministic Parallel Algorithms Can Be Fast",
 * 2012). Each bids for the facets in and round its cavity, and the oldest bidder gets a facet.
 * Those that get all of theirs are placed at once, and the others look again at the hull as it is
 * then. So a candidate is only ever set back by another's success. */
#include "noisy/incremental/placement.h"

#include "base/collect.h"
#include "base/segments.h"

enum { GRAIN = 32, SMALL_HORIZON = 32 };

/* What becomes of a candidate's bid. */
enum { NO_BID, LOST_BID, WON_BID };

typedef struct {
    Insertion *insertion;
    Ids bidders;    /* candidates */
    size_t *places; /* for each winner: where its new ghosts begin */
    size_t covered; /* by all winners */
    size_t refused; /* candidates whose facets are not a disk */
    Id first_vertex, first_ghost;
} Bidding;

/* A cavity is listed as the count of its facets, those, and its horizon. */
static Cavity cavity_of(const Bidding *bidding, size_t bidder) {
    const Insertion *insertion = bidding->insertion;
    const size_t *starts = insertion->starts.items + bidder;
    if (starts[0] == starts[1])
        return (Cavity){0};
    const Id *ids = insertion->cavities.items + starts[0];
    return (Cavity){ids + 1, ids + 1 + ids[0], ids[0], starts[1] - starts[0] - 1 - ids[0]};
}

static uint64_t *reservation_at(const Insertion *insertion, Cavity cavity, size_t i) {
    const Simplex *simplices = insertion->hull->triangulation.simplices.items;
    if (i < cavity.seen_count)
        return &insertion->reservations.items[cavity.seen[i]];
    Id edge = cavity.horizon[i - cavity.seen_count];
    return &insertion->reservations.items[simplices[edge / 4].neighbor[edge % 4]];
}

/* Where many start from one facet, the one that sees the most goes first. It likely hides the
 * others, which keeps the history shallow. */
static uint64_t bid_of(const Insertion *insertion, Cavity cavity, size_t bidder) {
    uint64_t size = insertion->breadth > 0 ? min_size(cavity.seen_count, 63) : 0;
    return insertion->epoch << 36 | size << 30 | ((1U << 30) - 1 - bidder);
}

static void reserve(const Insertion *insertion, Cavity cavity, uint64_t bid) {
    for (size_t i = 0; i < cavity.seen_count + cavity.horizon_count; i++) {
        uint64_t *reservation = reservation_at(insertion, cavity, i),
                 best = __atomic_load_n(reservation, __ATOMIC_RELAXED);
        while (best < bid && !__atomic_compare_exchange_n(reservation, &best, bid, true,
                                                          __ATOMIC_RELAXED, __ATOMIC_RELAXED))
            ;
    }
}

static sure_status check_horizon(const Triangulation *triangulation, Pool *pool, Id *horizon,
                                 size_t count, bool *is_disk) {
    Keyed few[2 * SMALL_HORIZON], *scratch = few;
    if (count > SMALL_HORIZON)
        TRY(ALLOCATE(pool, &scratch, 2 * count));
    *is_disk = sure__order_horizon(triangulation, horizon, count, scratch);
    FREE(pool, count > SMALL_HORIZON ? scratch : NULL);
    return SURE_OK;
}

static sure_status make_bid(void *context, Job *own, size_t bidder, void *array) {
    Bidding *bidding = context;
    const Insertion *insertion = bidding->insertion;
    Candidate *candidate = &insertion->candidates.items[bidding->bidders.items[bidder]];
    Ids *cavities = array;
    size_t first = cavities->count, seen;
    Flood flood;
    flood_start(&flood, insertion->hull, &insertion->entries, &own->pool);
    TRY(PUSH(&own->pool, cavities, 0));
    TRY(sure__find_cavity(&flood, candidate, cavities, &seen));
    Id *ids = cavities->items + first + 1;
    Cavity cavity = {ids, ids + seen, seen, cavities->count - first - 1 - seen};
    bool is_disk = false;
    if (seen > 0)
        TRY(check_horizon(&insertion->hull->triangulation, &own->pool, ids + seen,
                          cavity.horizon_count, &is_disk));
    if (seen > 0 && !is_disk) {
        candidate->state = PLACED;
        add_atomically(&bidding->refused, 1);
    }
    ids[-1] = (Id)seen;
    cavities->count = is_disk ? cavities->count : first;
    if (is_disk)
        reserve(insertion, cavity, bid_of(insertion, cavity, bidder));
    return SURE_OK;
}

static void check_bids(void *context, size_t begin, size_t end) {
    Bidding *bidding = context;
    const Insertion *insertion = bidding->insertion;
    size_t covered = 0;
    for (size_t bidder = begin; bidder < end; bidder++) {
        Cavity cavity = cavity_of(bidding, bidder);
        bool has_won = cavity.seen_count > 0;
        for (size_t i = 0; i < cavity.seen_count + cavity.horizon_count && has_won; i++)
            has_won = *reservation_at(insertion, cavity, i) == bid_of(insertion, cavity, bidder);
        insertion->marks.items[bidder] = has_won                 ? WON_BID
                                         : cavity.seen_count > 0 ? LOST_BID
                                                                 : NO_BID;
        covered += has_won ? cavity.seen_count : 0;
    }
    add_atomically(&bidding->covered, covered);
}

static size_t ghosts_raised(const void *context, size_t winner) {
    const Bidding *bidding = context;
    return cavity_of(bidding, bidding->insertion->listed.items[winner]).horizon_count;
}

static void place_winner(void *context, size_t winner) {
    const Bidding *bidding = context;
    const Insertion *insertion = bidding->insertion;
    const Triangulation *triangulation = &insertion->hull->triangulation;
    Id bidder = insertion->listed.items[winner], vertex = bidding->first_vertex + (Id)winner;
    Candidate *candidate = &insertion->candidates.items[bidding->bidders.items[bidder]];
    Cavity cavity = cavity_of(bidding, bidder);
    triangulation->points.items[vertex] = candidate->walk.point;
    sure__fill_cavity(triangulation, cavity, vertex,
                      bidding->first_ghost + (Id)bidding->places[winner]);
    for (size_t i = 0; i < cavity.seen_count; i++)
        insertion->facet_states.items[cavity.seen[i]] = COVERED;
    candidate->state = PLACED;
}

static sure_status place_winners(Bidding *bidding) {
    Insertion *insertion = bidding->insertion;
    Incremental *hull = insertion->hull;
    Triangulation *triangulation = &hull->triangulation;
    Job *job = hull->oracle->job;
    Ids *winners = &insertion->listed;
    winners->count = 0;
    TRY(SELECT(job, NULL, insertion->marks.items, bidding->bidders.count, WON_BID, winners));
    if (winners->count == 0)
        return SURE_OK;
    TRY(sure__lay_out_segments(job, winners->count, ghosts_raised, bidding, &bidding->places));
    bidding->first_vertex = (Id)triangulation->points.count;
    bidding->first_ghost = (Id)triangulation->simplices.count;
    TRY(sure__triangulation_extend(job, triangulation, winners->count,
                                   bidding->places[winners->count], bidding->covered));
    for_each(job, winners->count, GRAIN, place_winner, bidding);
    hull->settled += winners->count;
    FREE(&job->pool, bidding->places);
    return SURE_OK;
}

static void mark_if_ready(void *context, size_t i) {
    const Insertion *insertion = context;
    Candidate *candidate = &insertion->candidates.items[i];
    while (candidate->open > 0 &&
           insertion->entries.items[candidate->entries + 1 - candidate->open].visibility != UNKNOWN)
        candidate->open--;
    candidate->state = candidate->open == 0 ? READY : VOTING;
    insertion->marks.items[i] = (uint8_t)candidate->state;
}

static sure_status cover_simplices(Insertion *insertion) {
    Job *job = insertion->hull->oracle->job;
    size_t count = insertion->hull->triangulation.simplices.count;
    TRY(COVER(job, &insertion->facet_states, count));
    return COVER(job, &insertion->reservations, count);
}

sure_status sure__place_candidates(Insertion *insertion) {
    Incremental *hull = insertion->hull;
    Job *job = hull->oracle->job;
    size_t count = insertion->candidates.count;
    Bidding bidding = {.insertion = insertion};
    TRY(cover_simplices(insertion));
    TRY(RESERVE(&job->pool, &insertion->marks, count));
    TRY(RESERVE(&job->pool, &insertion->starts, count + 1));
    for_each(job, count, 8 * (size_t)GRAIN, mark_if_ready, insertion);
    TRY(SELECT(job, NULL, insertion->marks.items, count, READY, &bidding.bidders));
    while ((count = bidding.bidders.count) > 0) {
        insertion->epoch++;
        insertion->cavities.count = bidding.covered = 0;
        TRY(COLLECT(job, count, flood_grain(count), make_bid, &bidding, &insertion->cavities,
                    insertion->starts.items));
        sure__parallel_for(job, count, 4 * (size_t)GRAIN, check_bids, &bidding);
        TRY(place_winners(&bidding));
        TRY(cover_simplices(insertion));
        Ids losers = insertion->listed;
        losers.count = 0;
        TRY(SELECT(job, bidding.bidders.items, insertion->marks.items, count, LOST_BID, &losers));
        insertion->listed = bidding.bidders;
        bidding.bidders = losers;
    }
    hull->settled += bidding.refused;
    hull->broken |= bidding.refused > 0 && !hull->tolerant;
    FREE(&job->pool, bidding.bidders.items);
    return SURE_OK;
}

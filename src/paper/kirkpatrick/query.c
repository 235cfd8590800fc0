/* Point location. A query is two noisy binary searches on the top level, a pushdown walk down the
 * hierarchy, and for a point that ends up outside, one vote on whether it is on the boundary. Each
 * takes a quarter of its error. Cells are closed, so a tie may go either way. */
#include "paper/kirkpatrick/hierarchy.h"

#include "paper/toolbox/binary_search.h"
#include "paper/toolbox/pushdown_walk.h"

typedef struct {
    const Hierarchy *hierarchy;
    Query *queries;
    Searches searches; /* of the queries that are still within their map's strip */
} QueryBatch;

static const Subdivision *map_of(const QueryBatch *batch, const Search *search) {
    return &batch->hierarchy->maps.items[batch->queries[search->owner].map];
}

/* That a query is strictly left of the line from one vertex to another. */
static Claim claim_left_of(const QueryBatch *batch, const Search *search, Id from, Id to) {
    return claim_turn(map_of(batch, search)->view, point_at(batch->hierarchy, from),
                      point_at(batch->hierarchy, to), batch->queries[search->owner].point);
}

static Claim claim_beyond(const QueryBatch *batch, const Search *search, Id side) {
    return claim_left_of(batch, search, side_vertex(batch->hierarchy, side, 1),
                         side_vertex(batch->hierarchy, side, 0));
}

/* The answer is the rank at which its slab ends; the first rank, or one past the last, for none. */
static Claim reached_slab(const void *context, const Search *search, Id rank) {
    const QueryBatch *batch = context;
    View view = map_of(batch, search)->view;
    Id point = batch->queries[search->owner].point, vertex = batch->hierarchy->ranked.items[rank];
    return rank == search->low ? claim_before(view, point, vertex)
                               : denied(claim_before(view, vertex, point));
}

static Claim reached_cell(const void *context, const Search *search, Id place) {
    const QueryBatch *batch = context;
    return denied(claim_beyond(batch, search, batch->hierarchy->stacked.items[place]));
}

/* ---- The transition oracle ------------------------------------------------------------------ */

enum { PROBES = 2 * (MOST_DEGREE - 1), INVARIANTS = 3 };

typedef struct {
    Id cell;
    uint8_t passed; /* wedges of its hole that the point is not in */
    bool second; /* it is not past the next wedge, and whether it is short of it is to be asked */
} HierarchyNode;

static double start(void *context, size_t walk, void *node) {
    const QueryBatch *batch = context;
    const Search *search = &batch->searches.items[walk];
    *(HierarchyNode *)node =
        (HierarchyNode){.cell = batch->hierarchy->stacked.items[search->found] / 3};
    return search->error;
}

/* The claim is that the point is outside the next wedge. */
static bool probe(void *context, size_t walk, const void *top, Claim *claim) {
    const QueryBatch *batch = context;
    const HierarchyNode *node = top;
    const Cell *cell = &batch->hierarchy->cells.items[node->cell];
    if (cell->hole == NO_ID)
        return false;
    const Hole *hole = &batch->hierarchy->holes.items[cell->hole];
    const Search *search = &batch->searches.items[walk];
    Id wedge = (Id)cell->first + node->passed;
    *claim =
        node->second
            ? claim_left_of(batch, search, hole->link[wedge % hole->degree], hole->centre)
            : claim_left_of(batch, search, hole->centre, hole->link[(wedge + 1) % hole->degree]);
    return true;
}

/* Wedges that span less than a half turn need only the first test. The last needs none. */
static bool follow(void *context, size_t walk, void *top, bool outside) {
    (void)walk;
    const Hierarchy *hierarchy = ((const QueryBatch *)context)->hierarchy;
    HierarchyNode *node = top;
    const Cell *cell = &hierarchy->cells.items[node->cell];
    const Hole *hole = &hierarchy->holes.items[cell->hole];
    node->second = !outside && !node->second && cell->wedges == hole->degree;
    node->passed = (uint8_t)(node->passed + outside);
    if (node->second || (outside && node->passed + 1 < cell->wedges))
        return false;
    *node =
        (HierarchyNode){.cell = hole->wedges[((Id)cell->first + node->passed) % hole->degree] / 3};
    return true;
}

static bool invariant(void *context, size_t walk, const void *node, int i, Claim *claim) {
    const QueryBatch *batch = context;
    *claim = denied(claim_beyond(batch, &batch->searches.items[walk],
                                 3 * ((const HierarchyNode *)node)->cell + (Id)i));
    return true;
}

static void finish(void *context, size_t walk, const void *node) {
    const QueryBatch *batch = context;
    Id cell = ((const HierarchyNode *)node)->cell;
    batch->searches.items[walk].found =
        batch->hierarchy->cells.items[cell].hole == NO_ID ? cell : NO_ID;
}

static const SearchGraph GRAPH = {
    sizeof(HierarchyNode), PROBES, INVARIANTS, start, probe, follow, invariant, finish};

/* ---- The stages of a query ------------------------------------------------------------------ */

/* Answers a query that is off the strip, with the boundary's first or last vertex. */
static void answer_off_strip(const QueryBatch *batch, const Search *search, const Id *corners) {
    const Hierarchy *hierarchy = batch->hierarchy;
    Query *query = &batch->queries[search->owner];
    bool before = search->found == search->low;
    query->near = hierarchy->ranked.items[before ? search->low : search->high - 1];
    query->triangle = corners[2 * (size_t)query->map + !before];
}

/* For each map, a triangle at its first vertex and one at its last. */
static sure_status find_end_triangles(const Hierarchy *hierarchy, Ids *corners) {
    for (const Subdivision *map = hierarchy->maps.items;
         map < hierarchy->maps.items + hierarchy->maps.count; map++) {
        Id ends[2] = {NO_ID, NO_ID};
        for (Id corner = 0; corner < 3 * map->triangles && !map->broken; corner++) {
            Id point = point_at(hierarchy, side_vertex(hierarchy, 3 * map->first_cell + corner, 0));
            if (point == hierarchy->ranked.items[map->top.begin])
                ends[0] = corner / 3;
            if (point == hierarchy->ranked.items[end_of(map->top) - 1])
                ends[1] = corner / 3;
        }
        TRY(PUSH(&hierarchy->oracle->job->pool, corners, ends[0]));
        TRY(PUSH(&hierarchy->oracle->job->pool, corners, ends[1]));
    }
    return SURE_OK;
}

static sure_status search_top(QueryBatch *batch) {
    const Hierarchy *hierarchy = batch->hierarchy;
    Searches *searches = &batch->searches;
    Ids corners = {0};
    TRY(find_end_triangles(hierarchy, &corners));
    TRY(sure__noisy_search(hierarchy->oracle, searches->items, searches->count, reached_slab,
                           batch));
    size_t kept = 0;
    for (size_t i = 0; i < searches->count && corners.count > 0; i++) {
        Search search = searches->items[i];
        if (search.found == search.low || search.found == search.high) {
            answer_off_strip(batch, &search, corners.items);
            continue;
        }
        Span stack = hierarchy->slabs.items[search.found - 1];
        searches->items[kept++] =
            (Search){(Id)stack.begin, (Id)end_of(stack) - 1, search.owner, .error = search.error};
    }
    searches->count = kept;
    RELEASE(&hierarchy->oracle->job->pool, &corners);
    return sure__noisy_search(hierarchy->oracle, searches->items, searches->count, reached_cell,
                              batch);
}

/* Each search has found a cell of the lowest level. */
static sure_status answer(const QueryBatch *batch) {
    const Hierarchy *hierarchy = batch->hierarchy;
    const Searches *searches = &batch->searches;
    Pool *pool = &hierarchy->oracle->job->pool;
    Vote *outside;
    TRY(ALLOCATE(pool, &outside, searches->count));
    for (size_t i = 0; i < searches->count; i++) {
        const Search *search = &searches->items[i];
        const Subdivision *map = map_of(batch, search);
        Id cell = search->found;
        outside[i] = known_outcome(false);
        if (cell != NO_ID && cell - map->first_cell >= map->triangles) {
            Id side = hierarchy->cells.items[cell].boundary;
            Lead lead = lead_for(hierarchy->oracle, search->error);
            outside[i] = vote_on(claim_beyond(batch, search, side), lead);
            cell = side / 3;
        }
        batch->queries[search->owner].triangle = cell == NO_ID ? NO_ID : cell - map->first_cell;
    }
    TRY(run_votes(hierarchy->oracle, outside, searches->count));
    for (size_t i = 0; i < searches->count; i++)
        if (is_accepted(&outside[i]))
            batch->queries[searches->items[i].owner].near =
                point_at(hierarchy, side_vertex(hierarchy, 3 * searches->items[i].found, 0));
    FREE(pool, outside);
    return SURE_OK;
}

sure_status sure__hierarchy_locate(const Hierarchy *hierarchy, Query *queries, size_t count) {
    Job *job = hierarchy->oracle->job;
    QueryBatch batch = {hierarchy, .queries = queries};
    for (Id i = 0; i < count; i++) {
        const Subdivision *map = &hierarchy->maps.items[queries[i].map];
        queries[i].triangle = queries[i].near = NO_ID;
        if (!map->broken)
            TRY(PUSH(&job->pool, &batch.searches,
                     (Search){(Id)map->top.begin, (Id)end_of(map->top), i,
                              .error = queries[i].error / 4}));
    }
    TRY(search_top(&batch));

    TRY(sure__pushdown_walk(hierarchy->oracle, &GRAPH, &batch, hierarchy->levels,
                            batch.searches.count));
    TRY(answer(&batch));
    sure__job_count(job, "points located", count);
    RELEASE(&job->pool, &batch.searches);
    return SURE_OK;
}

/* Pruning, after Amato, Goodrich and Ramos (the paper's Appendix E.1.2).
 *
 * On a contour. Each vertex of a contour is an edge of the intersection that passes the wall, and
 * is labelled by its two halfspaces. A label seen twice round a cone is an edge that goes right
 * through; the others are entries, and end at a vertex inside. A halfspace owns a vertex inside if
 * and only if it is in an entry, so just those stay. The paper drops each halfspace that is on two
 * contours, which loses vertices.
 *
 * Off the contours. Seen from a wall W, the contour and the two other walls are a ring round the
 * interior point o. A noisy binary search finds the ring's edge ab in the direction of a point. If
 * the point is on W's side of the plane oab, it is in the tetrahedron o, a, b, W, and is dropped.
 * If it passes all three walls, the ray from o through it leaves the hull by a facet of this cone.
 * That holds for one cone at most.
 *
 * So the children have each halfspace once, and three more for each vertex. */
#include "paper/hull3d/division.h"
#include "paper/toolbox/binary_search.h"

/* Appends the labels that occur once round a cone. */
static sure_status find_entries(Division *division, Cone *cone) {
    Job *job = job_of(division->recursion);
    ARRAY(Keyed) labels = {0};
    for (const ConeSide *side = cone->sides; side < cone->sides + 3; side++)
        for (size_t i = 1; i < contour_size(division, *side); i++)
            TRY(PUSH(&job->pool, &labels,
                     (Keyed){.key = edge_key(contour_at(division, *side, i - 1),
                                             contour_at(division, *side, i))}));
    TRY(sure__sort_keyed(job, labels.items, labels.count));
    size_t first = division->entries.count, through = 0;
    for (size_t i = 0; i < labels.count; i++) {
        bool twice = i + 1 < labels.count && labels.items[i].key == labels.items[i + 1].key;
        if (!twice)
            TRY(PUSH(&job->pool, &division->entries, labels.items[i].key));
        i += twice;
        through += twice;
    }
    cone->entries = (Span){first, division->entries.count - first};
    sure__job_count(job, "edges added back", through);
    RELEASE(&job->pool, &labels);
    return SURE_OK;
}

typedef struct {
    Division *division;
    int side;
    Ids points;        /* off the contours, and not dropped so far */
    Searches searches; /* for each of those; its owner is its cone */
    Searches splits;   /* for each cone: the last place on the ring within a half turn of place 0 */
} Pruning;

static sure_status list_candidates(Pruning *pruning, Id c, Ids *stabbers) {
    const Division *division = pruning->division;
    Recursion *recursion = division->recursion;
    const Cone *cone = &division->cones.items[c];
    recursion->epoch++;
    for (const ConeSide *side = cone->sides; side < cone->sides + 3; side++)
        for (size_t i = 0; i < contour_size(division, *side); i++)
            (void)mark_point(recursion, contour_at(division, *side, i));
    stabbers->count = 0;
    TRY(sure__list_stabbers(recursion, &division->conflicts, &division->samples.items[cone->sample],
                            cone->corners, 3, stabbers));
    for (size_t i = 0; i < stabbers->count; i++) {
        TRY(PUSH(pool_of(recursion), &pruning->points, stabbers->items[i]));
        TRY(PUSH(pool_of(recursion), &pruning->searches,
                 (Search){.owner = c, .error = vote_error(problem_of(division, cone))}));
    }
    return SURE_OK;
}

/* The ring runs clockwise: the wall before, the contour, the wall after, and round again. */
static Id ring_at(const Pruning *pruning, Id c, size_t place) {
    const ConeSide *sides = pruning->division->cones.items[c].sides;
    size_t size = contour_size(pruning->division, sides[pruning->side]);
    if (place == 0 || place > size)
        return sides[(pruning->side + (place == size + 1 ? 1 : 2)) % 3].wall;
    return contour_at(pruning->division, sides[pruning->side], place - 1);
}

static Id centre_of(const Division *division, Id c) {
    return division->centres
        .items[division->samples.items[division->cones.items[c].sample].problem];
}

/* That a point is within a half turn clockwise of a place on the ring. */
static Claim claim_past(const Pruning *pruning, Id c, size_t place, Id point) {
    View view = {.eye = pruning->division->cones.items[c].sides[pruning->side].wall};
    return claim_left(view, ring_at(pruning, c, place), centre_of(pruning->division, c), point);
}

static Claim reached_split(const void *pruning, const Search *search, Id place) {
    return denied(
        claim_past(pruning, search->owner, 0, ring_at(pruning, search->owner, place + 1)));
}

static Claim reached_edge(const void *context, const Search *search, Id place) {
    const Pruning *pruning = context;
    return denied(claim_past(pruning, search->owner, place + 1,
                             pruning->points.items[search - pruning->searches.items]));
}

static Claim is_in_first_half(const Pruning *pruning, size_t i) {
    return claim_past(pruning, pruning->searches.items[i].owner, 0, pruning->points.items[i]);
}

static Claim is_clear_of_wall(const Pruning *pruning, size_t i) {
    const Search *search = &pruning->searches.items[i];
    Triangle plane = {{centre_of(pruning->division, search->owner),
                       ring_at(pruning, search->owner, search->found),
                       ring_at(pruning, search->owner, search->found + 1)}};
    return claim_above(plane, pruning->points.items[i]);
}

/* One vote for each candidate. */
static sure_status ask_each(const Pruning *pruning, Claim (*claim_of)(const Pruning *, size_t),
                            Vote *votes) {
    Oracle *oracle = pruning->division->recursion->solver.oracle;
    const Search *searches = pruning->searches.items;
    Lead lead = 0;
    for (size_t i = 0; i < pruning->searches.count; i++) {
        if (i == 0 || searches[i].owner != searches[i - 1].owner)
            lead = lead_for(oracle, searches[i].error);
        votes[i] = vote_on(claim_of(pruning, i), lead);
    }
    return run_votes(oracle, votes, pruning->searches.count);
}

/* Directions compare only within a half turn, so each ring is searched in one of its two halves. */
static sure_status find_edges(Pruning *pruning, Vote *votes) {
    const Division *division = pruning->division;
    Oracle *oracle = division->recursion->solver.oracle;
    Searches *searches = &pruning->searches, *splits = &pruning->splits;
    splits->count = 0;
    for (size_t i = 0; i < searches->count; i++) {
        Search split = searches->items[i];
        split.low = 0;
        split.high =
            (Id)contour_size(division, division->cones.items[split.owner].sides[pruning->side]);
        if (i == 0 || split.owner != searches->items[i - 1].owner)
            TRY(PUSH(&oracle->job->pool, splits, split));
    }
    TRY(sure__noisy_search(oracle, splits->items, splits->count, reached_split, pruning));
    TRY(ask_each(pruning, is_in_first_half, votes));
    for (size_t i = 0, s = 0; i < searches->count; i++) {
        Search *search = &searches->items[i];
        s += splits->items[s].owner != search->owner;
        search->low = is_accepted(&votes[i]) ? 0 : splits->items[s].found;
        search->high = is_accepted(&votes[i]) ? splits->items[s].found : splits->items[s].high + 1;
    }
    return sure__noisy_search(oracle, searches->items, searches->count, reached_edge, pruning);
}

static sure_status drop_at_walls(Pruning *pruning) {
    Pool *pool = pool_of(pruning->division->recursion);
    Vote *votes;
    TRY(ALLOCATE(pool, &votes, pruning->searches.count));
    for (pruning->side = 0; pruning->side < 3; pruning->side++) {
        TRY(find_edges(pruning, votes));
        TRY(ask_each(pruning, is_clear_of_wall, votes));
        size_t kept = 0;
        for (size_t i = 0; i < pruning->searches.count; i++) {
            pruning->points.items[kept] = pruning->points.items[i];
            pruning->searches.items[kept] = pruning->searches.items[i];
            kept += is_accepted(&votes[i]);
        }
        pruning->points.count = pruning->searches.count = kept;
    }
    FREE(pool, votes);
    return SURE_OK;
}

static sure_status add_child(Division *division, Cone *cone, const Ids *points, Span inner) {
    Recursion *recursion = division->recursion;
    size_t first = recursion->points.count;
    for (int side = 0; side < 3; side++)
        TRY(PUSH(pool_of(recursion), &recursion->points, cone->sides[side].wall));
    recursion->epoch++;
    for (size_t i = 2 * cone->entries.begin; i < 2 * end_of(cone->entries); i++) {
        Id owner = (Id)(division->entries.items[i / 2] >> i % 2 * 32);
        if (mark_point(recursion, owner))
            TRY(PUSH(pool_of(recursion), &recursion->points, owner));
    }
    for (size_t i = inner.begin; i < end_of(inner); i++)
        TRY(PUSH(pool_of(recursion), &recursion->points, points->items[i]));
    cone->child = (Id)division->children.count;
    return PUSH(pool_of(recursion), &division->children,
                (Problem){{first, recursion->points.count - first},
                          .parent = division->samples.items[cone->sample].problem});
}

sure_status sure__prune_cones(Division *division) {
    Job *job = job_of(division->recursion);
    Pruning pruning = {.division = division};
    Ids stabbers = {0};
    for (Id c = 0; c < division->cones.count; c++) {
        Cone *cone = &division->cones.items[c];
        if (!problem_of(division, cone)->failed)
            TRY(find_entries(division, cone));
        if (cone->entries.count > 0)
            TRY(list_candidates(&pruning, c, &stabbers));
    }
    size_t candidates = pruning.points.count;
    TRY(drop_at_walls(&pruning));
    sure__job_count(job, "pruned at walls", candidates - pruning.points.count);
    for (size_t c = 0, begin = 0, end = 0; c < division->cones.count; c++, begin = end) {
        while (end < pruning.searches.count && pruning.searches.items[end].owner == c)
            end++;
        if (division->cones.items[c].entries.count > 0)
            TRY(add_child(division, &division->cones.items[c], &pruning.points,
                          (Span){begin, end - begin}));
    }
    FREE(&job->pool, stabbers.items, pruning.points.items, pruning.searches.items,
         pruning.splits.items);
    return SURE_OK;
}

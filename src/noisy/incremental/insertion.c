/* Each candidate floods the facets that it sees, one ring of facets at a time, and lists the
 * answers. Other candidates change the hull meanwhile, but a facet keeps its number for good, so an
 * answer stays true. Whenever a candidate has no vote open, it floods the present hull from its
 * list. If that needs no new answer, it is placed at once. So nothing is locked, and a candidate is
 * only ever set back by another's success. */
#include "noisy/incremental/insertion.h"

/* At most one candidate for so many facets: more would mostly test facets about to be covered. */
enum { FACETS_PER_POINT_2D = 4, FACETS_PER_POINT_3D = 12 };

/* In a large cloud, some of that waste is cheap beside the rounds that it saves. */
enum { POINTS_PER_SPARE_CANDIDATE = 8192 };

enum { LONG_FLOOD = 16 };

static sure_status cover_simplices(Insertion *insertion) {
    while (insertion->marks.count == 0 ||
           insertion->marks.count < insertion->hull->triangulation.simplices.count)
        TRY(PUSH(insertion->pool, &insertion->marks, (FacetMark){0}));
    return SURE_OK;
}

static sure_status add_entry(Insertion *insertion, Id id, Id ghost, Visibility visibility) {
    Candidate *candidate = &insertion->candidates.items[id];
    if (insertion->entries.count == NO_ID)
        return SURE_ERROR_TOO_LARGE;
    TRY(PUSH(insertion->pool, &insertion->entries,
             (VisibilityEntry){ghost, candidate->entries, visibility}));
    candidate->entries = (Id)insertion->entries.count - 1;
    return SURE_OK;
}

/* Opens a vote on whether a candidate sees a facet. */
static sure_status ask_visibility(Insertion *insertion, Id id, Id ghost) {
    Candidate *candidate = &insertion->candidates.items[id];
    Vote vote = ghost == candidate->walk.simplex ? insertion->first_facet : insertion->near_facet;
    Id corners[4];
    sure__simplex_points(&insertion->hull->triangulation, ghost, corners);
    vote.question = ask_within(insertion->hull->orientation, corners, 0, candidate->walk.point);
    TRY(add_entry(insertion, id, ghost, UNKNOWN));
    TRY(PUSH(insertion->pool, &insertion->votes, vote));
    candidate->votes++;
    return PUSH(insertion->pool, &insertion->owners, (VoteOwner){id, candidate->entries});
}

static sure_status activate(Insertion *insertion, Walk walk) {
    insertion->marks.items[walk.simplex].taken = true;
    Id id = (Id)insertion->candidates.count;
    TRY(PUSH(insertion->pool, &insertion->candidates, (Candidate){walk, NO_ID, 0}));
    insertion->active++;
    if (!insertion->hull->certain)
        return ask_visibility(insertion, id, walk.simplex);
    TRY(add_entry(insertion, id, walk.simplex, SEEN));
    return PUSH(insertion->pool, &insertion->ready, id);
}

/* Copies a candidate's list to the facets' marks. Returns a present facet that it sees, or
 * NO_ID. */
static Id load_entries(Insertion *insertion, const Candidate *candidate) {
    const Simplex *simplices = insertion->hull->triangulation.simplices.items;
    Id start = NO_ID;
    insertion->floods++;
    for (Id at = candidate->entries; at != NO_ID; at = insertion->entries.items[at].next) {
        const VisibilityEntry *entry = &insertion->entries.items[at];
        insertion->marks.items[entry->ghost].flood = insertion->floods;
        insertion->marks.items[entry->ghost].visibility = entry->visibility;
        if (entry->visibility == SEEN && is_ghost(&simplices[entry->ghost]))
            start = entry->ghost;
    }
    return start;
}

/* Asks about the facets next to this one that are not known, and lists those known to be seen. */
static sure_status spread(Insertion *insertion, Id id, Id ghost, Ids *seen) {
    const Triangulation *triangulation = &insertion->hull->triangulation;
    for (int side = 1; side <= triangulation->dimension; side++) {
        Id next = triangulation->simplices.items[ghost].neighbor[side];
        FacetMark *mark = &insertion->marks.items[next];
        if (mark->flood != insertion->floods) {
            mark->flood = insertion->floods;
            mark->visibility = UNKNOWN;
            TRY(ask_visibility(insertion, id, next));
        } else if (seen && mark->visibility == SEEN) {
            mark->visibility = FLOODED;
            TRY(PUSH(insertion->pool, seen, next));
        }
    }
    return SURE_OK;
}

/* Collects the facets known to be seen, and asks about the ring round them. A long flood asks about
 * further rings too, so that an outlier that sees k facets waits for O(log k) votes. */
static sure_status flood(Insertion *insertion, Id id, Id start) {
    Ids *seen = &insertion->seen;
    size_t first = insertion->entries.count;
    seen->count = 0;
    insertion->marks.items[start].visibility = FLOODED;
    TRY(PUSH(insertion->pool, seen, start));
    for (size_t i = 0; i < seen->count; i++)
        TRY(spread(insertion, id, seen->items[i], seen));
    size_t wanted = seen->count < LONG_FLOOD ? first : first + seen->count / 2;
    for (size_t i = first; i < insertion->entries.count && insertion->entries.count < wanted; i++)
        TRY(spread(insertion, id, insertion->entries.items[i].ghost, NULL));
    return SURE_OK;
}

/* Takes a candidate as far as its answers go. */
static sure_status advance(Insertion *insertion, Id id) {
    Incremental *hull = insertion->hull;
    const Candidate *candidate = &insertion->candidates.items[id];
    Walk walk = candidate->walk;
    Id start = load_entries(insertion, candidate);
    if (start != NO_ID)
        TRY(flood(insertion, id, start));
    if (candidate->votes > 0)
        return SURE_OK;
    insertion->active--;
    if (start == NO_ID) {
        FacetMark *mark = &insertion->marks.items[walk.simplex];
        mark->doubted |= mark->visibility == HIDDEN;
        if (mark->visibility == HIDDEN)
            sure__walk_cross(&hull->triangulation, &walk, 0);
        hull->broken |= walk.state == WALK_LOST;
        return sure__incremental_launch(hull, walk);
    }
    bool placed;
    TRY(sure__triangulation_place(hull->oracle->job, &hull->triangulation, walk.point,
                                  &insertion->seen, &placed));
    hull->broken |= !placed && !hull->tolerant;
    insertion->marks.items[walk.simplex].taken = false; /* in case it is still a facet */
    hull->settled++;
    return cover_simplices(insertion);
}

static sure_status advance_ready(Insertion *insertion) {
    for (size_t i = 0; i < insertion->ready.count && !insertion->hull->broken; i++)
        TRY(advance(insertion, insertion->ready.items[i]));
    insertion->ready.count = 0;
    return SURE_OK;
}

/* One point at a time starts from a facet, since it will cover it. But on a flat face that many
 * points lie in, many stray outside, so after the first stray the others are all tested at once. */
static sure_status take_on_waiting(Insertion *insertion) {
    Incremental *hull = insertion->hull;
    const Triangulation *triangulation = &hull->triangulation;
    size_t room = triangulation->facet_count /
                  (triangulation->dimension == 2 ? FACETS_PER_POINT_2D : FACETS_PER_POINT_3D);
    size_t kept = 0;
    room +=
        min_size(triangulation->facet_count / 2, hull->oracle->count / POINTS_PER_SPARE_CANDIDATE);
    for (size_t i = 0; i < hull->waiting.count; i++) {
        Walk walk = hull->waiting.items[i];
        const FacetMark *mark = &insertion->marks.items[walk.simplex];
        if (!is_ghost(&triangulation->simplices.items[walk.simplex]))
            TRY(sure__incremental_launch(hull, walk));
        else if (mark->doubted || (!mark->taken && insertion->active <= room))
            TRY(activate(insertion, walk));
        else
            hull->waiting.items[kept++] = walk;
    }
    hull->waiting.count = kept;
    return SURE_OK;
}

sure_status sure__advance_insertions(Insertion *insertion) {
    const Incremental *hull = insertion->hull;
    insertion->first_facet = sure__incremental_vote(hull, hull->first_facets);
    insertion->near_facet = sure__incremental_vote(hull, hull->near_facets);
    TRY(cover_simplices(insertion));
    TRY(advance_ready(insertion));
    TRY(take_on_waiting(insertion));
    return advance_ready(insertion);
}

sure_status sure__collect_answers(Insertion *insertion) {
    Incremental *hull = insertion->hull;
    Vote *votes = insertion->votes.items;
    VoteOwner *owners = insertion->owners.items;
    size_t kept = 0;
    for (size_t i = 0; i < insertion->votes.count; i++) {
        if (is_open(&votes[i])) {
            votes[kept] = votes[i];
            owners[kept++] = owners[i];
            continue;
        }
        Candidate *candidate = &insertion->candidates.items[owners[i].candidate];
        VisibilityEntry *entry = &insertion->entries.items[owners[i].entry];
        AnswerCounts *counts =
            entry->ghost == candidate->walk.simplex ? &hull->first_facets : &hull->near_facets;
        entry->visibility = said_yes(&votes[i]) ? SEEN : HIDDEN;
        ++*(entry->visibility == SEEN ? &counts->yeses : &counts->noes);
        if (--candidate->votes == 0)
            TRY(PUSH(insertion->pool, &insertion->ready, owners[i].candidate));
    }
    insertion->votes.count = insertion->owners.count = kept;
    return SURE_OK;
}

void sure__insertion_release(Insertion *insertion) {
    FREE(insertion->pool, insertion->candidates.items, insertion->ready.items,
         insertion->entries.items, insertion->marks.items, insertion->seen.items,
         insertion->votes.items, insertion->owners.items);
}

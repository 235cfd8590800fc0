/* Verifying that the points which are no vertices of a convex polytope are within it.
 *
 * Each is located in the two projections, which only suggests a facet over it and one under it. The
 * claims for each are that the facet faces that way, that the point is in its closed shadow, and
 * that the point is not above it. If they are true, the point lies between a point of one facet and
 * a point of the other, whatever the locator did. Where the points are few, it costs less to claim
 * that each is above no facet at all.
 *
 * Such a point is a corner only if it equals a vertex of one of its facets. So in the whole, where
 * points may be equal, it must be strictly beneath each facet or differ from its later vertices. */
#include "paper/hull3d/projection.h"

enum { FEW_POINTS = 8 };

/* A point, and a facet that it is claimed not to be above. */
typedef struct {
    Id point, facet;
} Cover;

typedef struct {
    const Recursion *recursion;
    Problem *problems;
    const Mesh *meshes;
    size_t *items;  /* the problems' points, as segments */
    Id *marks;      /* for each of those: itself if it is no vertex, or else NO_ID */
    Id *inner;      /* those that are not NO_ID, */
    size_t *starts; /* problem by problem */
    Projections projections;
    Id *polytopes; /* for each problem: its number among those projected, or NO_ID */
    Sprt apart;    /* the test of a claim that tells points apart */
} InnerPoints;

static size_t item_count(const void *context, size_t p) {
    const InnerPoints *all = context;
    const Problem *problem = &all->problems[p];
    size_t vertices = all->meshes[p].vertices.count;
    return problem->failed || vertices == 0 || vertices == problem->items.count
               ? 0
               : problem->items.count;
}

static size_t inner_count(const void *context, size_t p) {
    const InnerPoints *all = context;
    return item_count(all, p) > 0 ? item_count(all, p) - all->meshes[p].vertices.count : 0;
}

static void mark_inner(void *context, size_t p, size_t begin, size_t end) {
    const InnerPoints *all = context;
    const Id *points = points_of(all->recursion, all->problems[p].items);
    for (size_t i = begin; i < end; i++)
        all->marks[all->items[p] + i] =
            slot_of(&all->meshes[p], points[i]) == NO_ID ? points[i] : NO_ID;
}

static sure_status locate_inner(InnerPoints *all, size_t count) {
    Job *job = job_of(all->recursion);
    TRY(sure__lay_out_segments(job, count, item_count, all, &all->items));
    TRY(sure__lay_out_segments(job, count, inner_count, all, &all->starts));
    TRY(ALLOCATE(&job->pool, &all->marks, all->items[count]));
    TRY(ALLOCATE(&job->pool, &all->inner, all->items[count]));
    TRY(ALLOCATE_FILLED(&job->pool, &all->polytopes, count, 0xff));
    sure__for_segments(job, all->items, count, mark_inner, all);
    (void)sure__compact(job, all->marks, all->items[count], all->inner);
    for (size_t p = 0; p < count; p++) {
        Span inner = segment_at(all->starts, p);
        if (inner.count <= FEW_POINTS)
            continue;
        all->polytopes[p] = (Id)all->projections.polytopes.count;
        TRY(sure__project_polytope(&all->projections, &all->problems[p], &all->meshes[p],
                                   all->inner + inner.begin, inner.count));
    }
    return sure__locate_projected(&all->projections);
}

static size_t cover_count(const InnerPoints *all, size_t p) {
    return segment_at(all->starts, p).count *
           (all->polytopes[p] == NO_ID ? mesh_facet_count(&all->meshes[p]) : 2);
}

/* A point that was not located gets any facet, and so fails. */
static Cover cover_at(const InnerPoints *all, size_t p, size_t i) {
    size_t facets = max_size(mesh_facet_count(&all->meshes[p]), 1);
    if (all->polytopes[p] == NO_ID)
        return (Cover){all->inner[all->starts[p] + i / facets], (Id)(i % facets)};
    const Query *query = &all->projections.queries[all->projections.starts[all->polytopes[p]] + i];
    return (Cover){query->point, query->triangle == NO_ID ? 0 : query->triangle};
}

static size_t claims_per_cover(const InnerPoints *all, size_t p) {
    return all->polytopes[p] == NO_ID ? 1 : 5;
}

static size_t claim_count(const void *all, size_t p) {
    return cover_count(all, p) * claims_per_cover(all, p);
}

static Claim claim_at(const void *context, size_t p, size_t k) {
    const InnerPoints *all = context;
    size_t i = k / claims_per_cover(all, p), kind = k % claims_per_cover(all, p);
    Cover cover = cover_at(all, p, i);
    Triangle facet = mesh_triangle(&all->meshes[p], cover.facet);
    if (kind == 0)
        return denied(claim_above(facet, cover.point));
    View view = all->projections.polytopes.items[all->polytopes[p]].view;
    if (i % 2)
        swap_ids(&facet.at[0], &facet.at[1]);
    return kind == 1 ? claim_left(view, facet.at[0], facet.at[1], facet.at[2])
                     : denied(claim_left(view, facet.at[(kind + 1) % 3], facet.at[kind % 3],
                                         cover.point));
}

static Vote vote_apart(const InnerPoints *all, sure_question question) {
    return (Vote){question, all->apart, .claimed = true};
}

static void ask_if_beneath(void *context, size_t i, Vote *vote) {
    const InnerPoints *all = context;
    Cover cover = cover_at(all, 0, i);
    Claim above = claim_above(mesh_triangle(all->meshes, cover.facet), cover.point);
    *vote = vote_apart(all, reversed(above.question));
}

/* A point on a facet is held against each later vertex of it, one way round and then the other. */
static void tell_apart(void *context, size_t i, Vote *vote) {
    const InnerPoints *all = context;
    Cover cover = cover_at(all, 0, i);
    Triangle facet = mesh_triangle(all->meshes, cover.facet);
    const uint32_t *index = vote->question.index;
    bool is_first = vote->question.kind == SURE_ABOVE, is_forwards = index[0] == cover.point;
    if (is_first == said_yes(vote)) {
        if (!is_first && is_forwards)
            *vote = vote_apart(all, ask_before(index[1], cover.point));
        else if (!is_first)
            raise_flag(&all->problems->failed);
        return;
    }
    for (int next = is_first ? 0 : corner_at(facet, index[is_forwards]) + 1; next < 3; next++) {
        if (facet.at[next] > cover.point) {
            *vote = vote_apart(all, ask_before(cover.point, facet.at[next]));
            return;
        }
    }
}

sure_status sure__verify_inner_points(Recursion *recursion, Problem *problems, size_t count,
                                      const Mesh *meshes) {
    Oracle *oracle = recursion->solver.oracle;
    Id constructed = oracle->next;
    InnerPoints all = {recursion, problems, meshes, .projections = {.recursion = recursion}};
    TRY(locate_inner(&all, count));
    TRY(sure__verify_claims(oracle, problems, count, (Proofs){claim_count, claim_at, &all}));
    if (count == 1 && wall_count(recursion, problems) == 0 && !problems->failed) {
        all.apart =
            (Sprt){lead_for(oracle, problems->error), lead_for(oracle, vote_error(problems))};
        TRY(sure__run_new_tasks(oracle, cover_count(&all, 0), ask_if_beneath, tell_apart, &all));
    }
    sure__projections_release(&all.projections);
    FREE(&oracle->job->pool, all.items, all.marks, all.inner, all.starts, all.polytopes);
    forget_from(oracle, constructed);
    return SURE_OK;
}

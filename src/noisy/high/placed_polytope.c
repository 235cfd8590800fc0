/* The boundary is convex already. Votes tell which of its ridges are flat, and the faces then tell
 * the corners. */
#include "noisy/high/placed_polytope.h"

#include "complex/faces.h"
#include "noisy/hull_check.h"

static sure_status copy_boundary(const Placing *placing, Ids *ghosts, BlindPolytope *polytope) {
    Pool *pool = &placing->oracle->job->pool;
    size_t dim = placing->width - 1;
    Id *numbers, *slots;
    TRY(ALLOCATE(pool, &numbers, placed_count(placing)));
    TRY(ALLOCATE_FILLED(pool, &slots, placing->oracle->count, 0));
    for (Id simplex = 0; simplex < placed_count(placing); simplex++) {
        numbers[simplex] = (Id)ghosts->count;
        TRY(is_ghost_simplex(placing, simplex) ? PUSH(pool, ghosts, simplex) : SURE_OK);
    }
    for (size_t i = 0; i < ghosts->count * dim; i++)
        slots[placed_at(placing, ghosts->items[i / dim])[i % dim]] = 1;
    for (Id point = 0; point < placing->oracle->count; point++) {
        TRY(slots[point] ? PUSH(pool, &polytope->vertices, point) : SURE_OK);
        slots[point] = (Id)polytope->vertices.count - 1;
    }
    TRY(sure__complex_reserve(pool, (int)dim, ghosts->count, &polytope->boundary));
    for (size_t i = 0; i < ghosts->count * dim; i++) {
        polytope->boundary.vertices[i] = slots[placed_at(placing, ghosts->items[i / dim])[i % dim]];
        polytope->boundary.neighbors[i] =
            numbers[placed_neighbor(placing, ghosts->items[i / dim], i % dim)];
    }
    FREE(pool, numbers, slots);
    return SURE_OK;
}

/* Each ridge is voted on from its lower side. *is_flat stays NULL if none is. */
static sure_status find_flat_ridges(const Placing *placing, const Ids *ghosts,
                                    const Complex *boundary, uint8_t **is_flat) {
    Oracle *oracle = placing->oracle;
    Pool *pool = &oracle->job->pool;
    size_t dim = placing->width - 1, sides = ghosts->count * dim;
    Vote *votes;
    TRY(ALLOCATE_FILLED(pool, &votes, sides, 0));
    for (size_t i = 0; i < sides; i++) {
        Id ghost = ghosts->items[i / dim],
           apex = placing->vertices.items[placing->across.items[ghost * placing->width + i % dim]];
        if (boundary->neighbors[i] > i / dim)
            votes[i] = open_vote(sure__ask_in_place(placing, ghost, dim, apex, true),
                                 sure__next_lead(oracle, placing->firmness));
        votes[i].is_proof = true;
    }
    TRY(run_votes(oracle, votes, sides));
    for (size_t i = 0; i < sides; i++) {
        if (said_yes(&votes[i]))
            continue;
        TRY(*is_flat ? SURE_OK : ALLOCATE_FILLED(pool, is_flat, sides, 0));
        (*is_flat)[i] =
            (*is_flat)[boundary->neighbors[i] * dim +
                       placing->across.items[ghosts->items[i / dim] * placing->width + i % dim] %
                           placing->width] = 1;
    }
    FREE(pool, votes);
    return SURE_OK;
}

static sure_question ask_above(const BlindPolytope *polytope, size_t facet, Id point) {
    Id points[MOST_ASKED];
    for (int i = 0; i < polytope->boundary.width; i++)
        points[i] = polytope->vertices.items[simplex_at(&polytope->boundary, facet)[i]];
    points[polytope->boundary.width] = point;
    return sure__ask_simplex(polytope->boundary.width, points);
}

/* Any vertex that the first face lacks is strictly under it. */
static sure_status turn_outwards(const Placing *placing, const BlindPolytope *polytope,
                                 bool *is_closed) {
    const Complex *boundary = &polytope->boundary;
    size_t width = (size_t)boundary->width;
    Id slot = 0;
    *is_closed =
        boundary->count > 0 && !is_among_ids(boundary->neighbors, boundary->count * width, NO_ID);
    while (*is_closed &&
           is_among_ids(boundary->vertices, simplices_of(boundary, 0).count * width, slot))
        slot++;
    *is_closed &= slot < polytope->vertices.count;
    if (!*is_closed)
        return SURE_OK;
    Vote vote = open_vote(ask_above(polytope, 0, polytope->vertices.items[slot]),
                          sure__next_lead(placing->oracle, placing->firmness));
    TRY(run_votes(placing->oracle, &vote, 1));
    if (said_yes(&vote))
        sure__turn_over(boundary);
    return SURE_OK;
}

sure_status sure__placed_polytope(const Placing *placing, bool votes, BlindPolytope *polytope) {
    Job *job = placing->oracle->job;
    Ids ghosts = {0}, *vertices = &polytope->vertices;
    uint8_t *is_flat = NULL, *is_corner;
    bool is_closed = true;
    *polytope = (BlindPolytope){0};
    TRY(copy_boundary(placing, &ghosts, polytope));
    TRY(votes ? find_flat_ridges(placing, &ghosts, &polytope->boundary, &is_flat) : SURE_OK);
    size_t count = vertices->count;
    TRY(ALLOCATE(&job->pool, &is_corner, count));
    sure_status status = sure__make_canonical(job, count, is_flat, sure__facet_limit(job),
                                              &polytope->boundary, is_corner);
    TRY(status == SURE_ERROR_FACETS ? sure__refuse_facets(job) : status);
    vertices->count = 0;
    for (size_t i = 0; i < count; i++)
        if (is_corner[i])
            vertices->items[vertices->count++] = vertices->items[i];
    TRY(is_flat ? turn_outwards(placing, polytope, &is_closed) : SURE_OK);
    FREE(&job->pool, ghosts.items, is_flat, is_corner);
    if (!is_closed) {
        RELEASE(&job->pool, vertices);
        sure__complex_release(&job->pool, &polytope->boundary);
    }
    return SURE_OK;
}

typedef struct {
    const BlindPolytope *polytope;
    size_t point_count;
} CheckedPolytope;

static Claim draw_claim(void *context, Random *random) {
    const CheckedPolytope *checked = context;
    const BlindPolytope *polytope = checked->polytope;
    size_t facet = random_below(random, polytope->boundary.count);
    for (;;) {
        Id point = (Id)random_below(random, checked->point_count);
        bool is_own = false;
        for (int i = 0; i < polytope->boundary.width; i++)
            is_own |= polytope->vertices.items[simplex_at(&polytope->boundary, facet)[i]] == point;
        if (!is_own)
            return (Claim){ask_above(polytope, facet, point), false};
    }
}

sure_status sure__cross_check_polytope(Oracle *oracle, const BlindPolytope *polytope) {
    return sure__cross_check_facets(oracle, HULL_CHECK_SHARE, draw_claim,
                                    &(CheckedPolytope){polytope, oracle->count});
}

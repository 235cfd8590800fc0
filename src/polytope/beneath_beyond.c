/* A new site takes the place of the facets that it is strictly above. Each ridge of their horizon
 * gets a new facet: the old one, with the site for the vertex that goes, and so with the same
 * orientation. No facet is ever flat, but neighbours may lie in one plane, and a vertex may come to
 * lie inside a face.
 *
 * The new plane is in the pencil of the two at its ridge, which takes time linear in the dimension.
 * Its error grows with each such step, so every few steps it is found by elimination. */
#include "polytope/beneath_beyond.h"

#include "base/parallel.h"

#define IS_NEW 0x80000000U
#define UNKNOWN (NO_ID - 1)

#define MOST_PENCIL_ERROR 1e-6

/* A piece has about so many operations on doubles. */
enum { WORK_PER_PIECE = 1 << 13 };

bool sure__file_under(const Boundary *boundary, Filing *filings, Orphan orphan) {
    Id *first = &fields_of(boundary->dim, boundary, orphan.facet)[OUTSIDE_FIELD];
    bool was_empty = *first == NO_ID;
    if (!was_empty && filings[*first].height >= (float)orphan.height)
        first = &filings[*first].next;
    filings[orphan.site] = (Filing){*first, (float)orphan.height};
    *first = orphan.site;
    return was_empty;
}

/* Returns the mark that it had, and so 0 if the claim stands. */
ALWAYS_INLINE Id claim_facet(int dim, const Extender *extender, Id facet) {
    Id *mark = &fields_of(dim, extender->boundary, facet)[MARK_FIELD],
       was = __atomic_load_n(mark, __ATOMIC_RELAXED);
    if (was == 0 && !extender->is_alone)
        (void)__atomic_compare_exchange_n(mark, &was, extender->mark, false, __ATOMIC_ACQUIRE,
                                          __ATOMIC_RELAXED);
    return was;
}

ALWAYS_INLINE void mark_facet(int dim, const Extender *extender, Id facet, Id mark) {
    __atomic_store_n(&fields_of(dim, extender->boundary, facet)[MARK_FIELD], mark,
                     __ATOMIC_RELEASE);
}

/* Visible facets get the extender's mark, and hidden ones the next. */
ALWAYS_INLINE sure_status find_horizon(int dim, Extender *extender, InsertOutcome *outcome) {
    const Boundary *boundary = extender->boundary;
    Pool *pool = &extender->job->pool;
    TestPoint apex = probe_of(boundary, extender->apex);
    Id seen = extender->mark;
    for (size_t i = 0; i < extender->visible.count; i++) {
        TRY(RESERVE(pool, &extender->visible, extender->visible.count + (size_t)dim));
        TRY(RESERVE(pool, &extender->horizon, extender->horizon.count + (size_t)dim));
        Id inner = extender->visible.items[i];
        const Id *neighbors = neighbors_of_facet(dim, boundary, inner);
        for (int side = 0; side < dim; side++) {
            __builtin_prefetch(fields_of(dim, boundary, neighbors[side]));
            __builtin_prefetch(plane_of(dim, boundary, neighbors[side]));
        }
        for (int side = 0; side < dim; side++) {
            Id outer = neighbors[side], mark = claim_facet(dim, extender, outer);
            if (mark == 0) {
                int sign = side_of_facet(dim, boundary, outer, &apex, &extender->arena);
                bool is_visible = sign > 0;
                extender->has_tie |= sign == 0;
                mark_facet(dim, extender, outer, mark = seen + !is_visible);
                extender->visible.items[extender->visible.count] = outer;
                extender->visible.count += is_visible;
            } else if (mark - seen > 1) {
                *outcome = HAS_MET_ANOTHER;
                return SURE_OK;
            }
            extender->horizon.items[extender->horizon.count] =
                (HorizonRidge){inner, outer, 0, side};
            extender->horizon.count += mark != seen;
        }
    }
    return extender->arena.status;
}

/* Let the planes P and Q be off by e and f, and at most M and N in size. The true plane is
 * b P + a Q, where a is the apex's height over P and b its depth under Q. */
ALWAYS_INLINE bool mix_planes(int dim, const double *inner, const double *outer, const double *apex,
                              double *plane) {
    double a = height_over(dim, inner, apex), b = -height_over(dim, outer, apex),
           e = inner[dim + ERROR_ENTRY], f = outer[dim + ERROR_ENTRY];
    for (int i = 0; i <= dim; i++)
        plane[i] = b * inner[i] + a * outer[i];
    double size = sum_of_sizes(dim, plane), scale = 1 / size,
           error = (fabs(b) + 1 + fabs(outer[dim]) + f) * e +
                   (fabs(a) + 1 + fabs(inner[dim]) + e) * f + 8 * ROUNDOFF * (fabs(a) + fabs(b));
    for (int i = 0; i <= dim; i++)
        plane[i] *= scale;
    plane[dim + ERROR_ENTRY] = 1.01 * error * scale + (8 * dim + 32) * ROUNDOFF;
    return plane[dim + ERROR_ENTRY] < MOST_PENCIL_ERROR;
}

typedef Id IdLanes __attribute__((vector_size(16)));

/* As place_among. It reads on into the facet's neighbours, so no thread may be writing those. */
ALWAYS_INLINE Id place_in_facet(int dim, const Id *vertices, Id vertex) {
    IdLanes places = {0, 1, 2, 3}, found = {0}, some;
    for (int i = 0; i < dim; i += 4, places += 4) {
        memcpy(&some, vertices + i, sizeof some);
        found |= (IdLanes)(some == vertex) & (IdLanes)(places < (Id)dim) & places;
    }
    return found[0] | found[1] | found[2] | found[3];
}

/* The next new facet round what is left of a visible one without two vertices. */
ALWAYS_INLINE Id partner_of(int dim, const Boundary *boundary, Id facet, int side, int gone) {
    const Id *vertices = vertices_of_facet(dim, boundary, facet);
    Id ahead = vertices[gone], rest = vertices[2 * dim + XOR_FIELD] ^ ahead ^ vertices[side];
    for (facet = vertices[dim + side]; !(facet & IS_NEW);) {
        vertices = vertices_of_facet(dim, boundary, facet);
        facet = (vertices + dim)[place_in_facet(dim, vertices, ahead)];
        ahead ^= vertices[2 * dim + XOR_FIELD] ^ rest;
    }
    return facet ^ IS_NEW;
}

ALWAYS_INLINE void make_facets(int dim, const Extender *extender, size_t begin, size_t end) {
    const Boundary *boundary = extender->boundary;
    for (const HorizonRidge *ridge = extender->horizon.items + begin;
         ridge < extender->horizon.items + end; ridge++) {
        const Id *old = vertices_of_facet(dim, boundary, ridge->inner);
        Id *made = vertices_of_facet(dim, boundary, ridge->made),
           *outer = vertices_of_facet(dim, boundary, ridge->outer),
           shared = old[2 * dim + XOR_FIELD] ^ old[ridge->side];
        for (int i = 0; i < dim; i++) {
            made[i] = old[i];
            made[dim + i] = partner_of(dim, boundary, ridge->inner, i, ridge->side);
        }
        made[ridge->side] = extender->apex;
        made[dim + ridge->side] = ridge->outer;
        made[2 * dim + XOR_FIELD] = shared ^ extender->apex;
        made[2 * dim + OUTSIDE_FIELD] = NO_ID;
        (outer + dim)[place_among(dim, outer, outer[2 * dim + XOR_FIELD] ^ shared)] = ridge->made;
        double *plane = plane_of(dim, boundary, ridge->made);
        if (boundary->unit > 0 || !mix_planes(dim, plane_of(dim, boundary, ridge->inner),
                                              plane_of(dim, boundary, ridge->outer),
                                              site_at(dim, boundary, extender->apex), plane))
            sure__fit_plane(boundary, made, plane);
    }
}

static void make_piece(void *context, size_t begin, size_t end) {
    const Extender *extender = context;
    IN_DIMENSION(extender->boundary->dim, make_facets, extender, begin, end);
}

static void run_loop(Extender *extender, size_t count, size_t work_each, LoopBody *body) {
    if (extender->is_alone && count * work_each > WORK_PER_PIECE)
        sure__parallel_for(extender->job, count, WORK_PER_PIECE / work_each + 1, body, extender);
    else
        body(extender, 0, count);
}

/* The new facets stay marked as free, which keeps others off them. */
static void make_cone(Extender *extender) {
    int dim = extender->boundary->dim;
    for (HorizonRidge *ridge = extender->horizon.items;
         ridge < extender->horizon.items + extender->horizon.count; ridge++) {
        ridge->made = extender->free.items[--extender->free.count];
        neighbors_of_facet(dim, extender->boundary, ridge->inner)[ridge->side] =
            ridge->made | IS_NEW;
    }
    run_loop(extender, extender->horizon.count, 4 * (size_t)dim * (size_t)dim, make_piece);
    extender->added++;
    extender->made += extender->horizon.count;
}

/* A site that was above a visible facet is above a new one, or else in the hull. */
ALWAYS_INLINE void find_home(int dim, const Extender *extender, Orphan *orphan, Arena *arena) {
    const Boundary *boundary = extender->boundary;
    TestPoint probe = probe_of(boundary, orphan->site);
    orphan->facet = NO_ID;
    for (const HorizonRidge *ridge = extender->horizon.items;
         ridge < extender->horizon.items + extender->horizon.count; ridge++) {
        const double *plane = plane_of(dim, boundary, ridge->made);
        double height = height_over(dim, plane, probe.rough);
        int side = height < -plane[dim + ERROR_ENTRY]
                       ? -1
                       : side_at_height(dim, boundary, ridge->made, height, &probe, arena);
        if (side == UNSURE) {
            orphan->facet = UNKNOWN;
        } else if (side > 0) {
            *orphan = (Orphan){orphan->site, ridge->made, height};
            return;
        }
    }
}

static void find_homes(void *context, size_t begin, size_t end) {
    const Extender *extender = context;
    for (size_t i = begin; i < end; i++)
        IN_DIMENSION(extender->boundary->dim, find_home, extender, &extender->orphans.items[i],
                     NULL);
}

static sure_status refile_sites(Extender *extender) {
    const Boundary *boundary = extender->boundary;
    Pool *pool = &extender->job->pool;
    int dim = boundary->dim;
    extender->orphans.count = 0;
    TRY(RESERVE(pool, &extender->free, extender->free.count + extender->visible.count));
    for (size_t i = 0; i < extender->visible.count; i++) {
        Id facet = extender->free.items[extender->free.count++] = extender->visible.items[i];
        for (Id site = fields_of(dim, boundary, facet)[OUTSIDE_FIELD]; site != NO_ID;
             site = extender->filings[site].next, extender->settled++)
            if (site != extender->apex)
                TRY(PUSH(pool, &extender->orphans, (Orphan){.site = site}));
    }
    run_loop(extender, extender->orphans.count, extender->horizon.count * (size_t)dim / 2 + 1,
             find_homes);
    for (Orphan *orphan = extender->orphans.items;
         orphan < extender->orphans.items + extender->orphans.count; orphan++) {
        if (orphan->facet == UNKNOWN)
            find_home(dim, extender, orphan, &extender->arena);
        extender->settled -= orphan->facet != NO_ID;
        if (orphan->facet != NO_ID && sure__file_under(boundary, extender->filings, *orphan))
            TRY(PUSH(pool, &extender->pending, orphan->facet));
    }
    return extender->arena.status;
}

/* A hidden facet may be at several ridges, and once it is given up, another may have claimed it. */
static void drop_claims(const Extender *extender, bool is_replaced) {
    int dim = extender->boundary->dim;
    const HorizonRidge *ridges = extender->horizon.items;
    for (size_t i = 0; i < extender->visible.count; i++)
        mark_facet(dim, extender, extender->visible.items[i], is_replaced ? NO_ID : 0);
    for (size_t i = 0; i < extender->horizon.count; i++) {
        const Id *mark = &fields_of(dim, extender->boundary, ridges[i].outer)[MARK_FIELD];
        if (is_replaced)
            mark_facet(dim, extender, ridges[i].made, 0);
        if (__atomic_load_n(mark, __ATOMIC_RELAXED) == extender->mark + 1)
            mark_facet(dim, extender, ridges[i].outer, 0);
    }
}

sure_status sure__extend_at(Extender *extender, Id facet, InsertOutcome *outcome) {
    int dim = extender->boundary->dim;
    Id mark = claim_facet(dim, extender, facet);
    *outcome = mark == 0 || mark == NO_ID ? IS_EXTENDED : HAS_MET_ANOTHER;
    if (mark != 0)
        return SURE_OK;
    extender->apex = fields_of(dim, extender->boundary, facet)[OUTSIDE_FIELD];
    mark_facet(dim, extender, facet, extender->apex == NO_ID ? 0 : extender->mark);
    if (extender->apex == NO_ID)
        return SURE_OK;
    extender->visible.count = extender->horizon.count = 0;
    TRY(PUSH(&extender->job->pool, &extender->visible, facet));
    TRY(IN_DIMENSION(dim, find_horizon, extender, outcome));
    if (*outcome == IS_EXTENDED && extender->free.count < extender->horizon.count)
        *outcome = LACKS_FACETS;
    if (*outcome == IS_EXTENDED) {
        make_cone(extender);
        TRY(refile_sites(extender));
    }
    drop_claims(extender, *outcome == IS_EXTENDED);
    return SURE_OK;
}

void sure__extender_release(Extender *extender) {
    FREE(&extender->job->pool, extender->free.items, extender->pending.items,
         extender->visible.items, extender->horizon.items, extender->orphans.items);
    sure__arena_release(&extender->arena);
}

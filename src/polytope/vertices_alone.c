/* A point is a vertex unless it is in the hull of the others, which is a linear program. The points
 * are taken from the outside inwards, in batches, and kept unless they are clearly inside those
 * that have been kept. Each of those is then held against all the others.
 *
 * Floating point finds a plane that separates it, or a simplex that holds it, and checks that with
 * a bound on its errors. If neither stands, the program is solved exactly. */
#include "polytope/vertices_alone.h"

#include "base/collect.h"
#include "base/radix_sort.h"
#include "polytope/boundary.h"
#include "polytope/farkas.h"
#include "polytope/find_polytope.h"
#include "polytope/nearest_point.h"

enum { GRAIN = 4, LEAST_BATCH = 64, MOST_BATCH = 1 << 10 };

#define MARGIN 1e-9

typedef struct {
    Boundary sites; /* it has no facets */
    Ids kept;
    Id batch[MOST_BATCH];
    uint8_t *stays; /* for each site */
} VertexSearch;

static ListedPoints all_kept_but(const VertexSearch *search, Id site) {
    return (ListedPoints){search->sites.points.items, search->sites.dim, search->kept.items,
                          search->kept.count, site};
}

static bool is_clearly_within(const Boundary *sites, Corral corral, const double *point) {
    int dim = sites->dim;
    for (int side = 0; side <= dim && corral.count > dim; side++) {
        double plane[MOST_AXES + PLANE_ENTRIES];
        swap_ids(&corral.ids[side], &corral.ids[dim]);
        sure__fit_plane(sites, corral.ids, plane);
        double own = height_over(dim, plane, point),
               apex = height_over(dim, plane, site_at(dim, sites, corral.ids[dim]));
        if (!(fmin(fabs(own), fabs(apex)) > plane[dim + ERROR_ENTRY]) || (own > 0) != (apex > 0))
            return false;
        swap_ids(&corral.ids[side], &corral.ids[dim]);
    }
    return corral.count > dim;
}

static void screen_site(void *context, size_t i) {
    const VertexSearch *search = context;
    ListedPoints others = all_kept_but(search, NO_ID);
    const double *point = site_at(others.dim, &search->sites, search->batch[i]);
    Corral corral;
    sure__find_nearest(&others, point, 0, MARGIN, &corral);
    search->stays[search->batch[i]] = !is_clearly_within(&search->sites, corral, point);
}

static sure_status screen_sites(VertexSearch *search) {
    Job *job = search->sites.job;
    size_t count = search->sites.indices.count;
    int dim = search->sites.dim;
    Keyed *order;
    Id *batch = search->batch;
    TRY(ALLOCATE(&job->pool, &order, count));
    for (Id site = 0; site < count; site++)
        order[site] = (Keyed){~bits_of(dot_product(dim, site_at(dim, &search->sites, site),
                                                   site_at(dim, &search->sites, site))) >>
                                  40,
                              site};
    TRY(sure__sort_keyed(job, order, count));
    for (size_t first = 0, size; first < count; first += size) {
        size = min_size(count - first, min_size(max_size(first / 4, LEAST_BATCH), MOST_BATCH));
        for (size_t i = 0; i < size; i++)
            search->stays[batch[i] = order[first + i].id] = 1;
        TRY(sure__job_progress(job, "cull", first, count));
        for_each(job, first > 0 ? size : 0, GRAIN, screen_site, search);
        for (size_t i = 0; i < size; i++)
            if (search->stays[batch[i]])
                TRY(PUSH(&job->pool, &search->kept, batch[i]));
    }
    FREE(&job->pool, order);
    return SURE_OK;
}

typedef struct {
    const VertexSearch *search;
    Id site;
} Rivals;

/* Of equal points, the lowest index is not held against the others. */
static bool make_rival(const void *context, Arena *arena, size_t site, Dyadic *entries) {
    const Rivals *rivals = context;
    const Boundary *sites = &rivals->search->sites;
    size_t own = sites->indices.items[rivals->site], other = sites->indices.items[site];
    if (!rivals->search->stays[site] ||
        (other >= own && sure__are_equal_points(arena, sites->space, own, other)))
        return false;
    sure__exact_point(arena, sites->space, other, entries);
    return true;
}

typedef struct {
    VertexSearch *search;
    size_t first;
    uint8_t *is_vertex; /* for each that is kept */
} VertexTesting;

static sure_status judge_piece(void *context, Job *own, size_t begin, size_t end) {
    const VertexTesting *judging = context;
    const Boundary *sites = &judging->search->sites;
    int dim = sites->dim;
    Arena arena = {.pool = &own->pool};
    for (size_t i = judging->first + begin; i < judging->first + end; i++) {
        Rivals rivals = {judging->search, judging->search->kept.items[i]};
        ListedPoints others = all_kept_but(judging->search, rivals.site);
        const double *point = site_at(dim, sites, rivals.site);
        Corral corral;
        sure__find_nearest(&others, point, 0, MARGIN, &corral);
        judging->is_vertex[i] = corral.least > (2 * sites->space->blur + (8 * dim + 8) * ROUNDOFF) *
                                                       sum_of_sizes(dim, corral.step) +
                                                   UNDERFLOW_ERROR;
        if (judging->is_vertex[i] || is_clearly_within(sites, corral, point))
            continue;
        Dyadic target[MOST_ENTRIES];
        FarkasResult result;
        sure__exact_point(arena_reset(&arena), sites->space, sites->indices.items[rivals.site],
                          target);
        TRY(sure__solve_farkas(own, &arena,
                               &(FarkasSystem){make_rival, &rivals, sites->indices.count, dim + 1,
                                               corral.ids, (size_t)corral.count},
                               target, &result));
        judging->is_vertex[i] = !result.is_sum;
    }
    sure__arena_release(&arena);
    return arena.status;
}

sure_status sure__find_vertices(Job *job, Embedding *space, Polytope *polytope) {
    TRY(sure__start_polytope(job, space, (size_t[MOST_ENTRIES]){0}, polytope));
    if (space->dim < 2)
        return SURE_OK;
    VertexSearch search = {.sites = sure__boundary_start(job, space)};
    VertexTesting judging = {&search, 0, NULL};
    for (size_t index = 0; index < space->count; index++)
        TRY(sure__add_site(&search.sites, index));
    TRY(ALLOCATE(&job->pool, &search.stays, search.sites.indices.count));
    TRY(screen_sites(&search));
    TRY(ALLOCATE(&job->pool, &judging.is_vertex, search.kept.count));
    for (; judging.first < search.kept.count; judging.first += LEAST_BATCH) {
        TRY(sure__job_progress(job, "vertices", judging.first, search.kept.count));
        TRY(sure__run_pieces(job, min_size(LEAST_BATCH, search.kept.count - judging.first), GRAIN,
                             judge_piece, &judging));
    }
    TRY(ALLOCATE(&job->pool, &polytope->indices, search.kept.count));
    for (size_t i = 0; i < search.kept.count; i++)
        if (judging.is_vertex[i])
            polytope->indices[polytope->vertex_count++] =
                search.sites.indices.items[search.kept.items[i]];
    qsort(polytope->indices, polytope->vertex_count, sizeof(size_t), compare_sizes);
    sure__job_count(job, "survivors", search.kept.count);
    FREE(&job->pool, search.kept.items, search.stays, judging.is_vertex);
    sure__boundary_release(&search.sites);
    return SURE_OK;
}

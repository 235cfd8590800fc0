/* The hull grows through nested samples. Each is located in the hull of the one before, on all
 * threads, and only its points outside that become work. The first is filed under the facets of a
 * simplex. */
#include "polytope/find_polytope.h"

#include "base/collect.h"
#include "base/radix_sort.h"
#include "polytope/finish.h"
#include "polytope/gauge.h"
#include "polytope/growth.h"

enum { SAMPLE_RATIO = 8, MOST_SAMPLES = 16, BLOCK = 128, BLOCKS_PER_REPORT = 1 << 12 };

typedef struct {
    size_t index;
    Whereabouts where;
} Survivor;

typedef ARRAY(Survivor) Survivors;

typedef struct {
    Boundary boundary;
    Growth growth;
    size_t simplex[MOST_ENTRIES];
    Sample samples[MOST_SAMPLES];
    const Sample *sample, *done; /* the second is the one before, or NULL */
    size_t first_block;
    Gauge gauge;
} HullBuild;

static sure_status start_from_simplex(HullBuild *build) {
    Boundary *boundary = &build->boundary;
    int dim = boundary->dim;
    Complex complex;
    TRY(sure__complex_reserve(&boundary->job->pool, dim, (size_t)dim + 1, &complex));
    for (int facet = 0; facet <= dim; facet++) {
        TRY(sure__add_site(boundary, build->simplex[facet]));
        for (int i = 0; i < dim; i++)
            simplex_at(&complex, (size_t)facet)[i] = (Id)(i + (i >= dim - facet));
    }
    TRY(sure__link_simplices(boundary->job, &complex));
    if (sure__orientation(&boundary->arena, boundary->space, build->simplex) > 0)
        sure__turn_over(&complex);
    TRY(boundary->arena.status);
    TRY(sure__adopt_complex(boundary, &complex));
    sure__complex_release(&boundary->job->pool, &complex);
    build->gauge = (Gauge){.boundary = boundary};
    return SURE_OK;
}

/* Whether the sample's point i has had its turn. */
static bool is_done(const HullBuild *build, size_t i, size_t index) {
    const Sample *done = build->done;
    for (int k = 0; k <= build->boundary.dim; k++)
        if (build->simplex[k] == index)
            return true;
    return done && i / SAMPLE_RATIO < done->count && sample_index(done, i / SAMPLE_RATIO) == index;
}

static sure_status find_survivors(void *context, Job *own, size_t block, void *survivors) {
    const HullBuild *build = context;
    const Embedding *space = build->boundary.space;
    size_t first = (build->first_block + block) * BLOCK,
           count = min_size(BLOCK, build->sample->count - first), indices[BLOCK];
    double points[BLOCK * MOST_AXES];
    Id left[BLOCK], cells[BLOCK];
    for (size_t i = 0; i < count; i++)
        indices[i] = sample_index(build->sample, first + i);
    sure__rough_points(space, indices, count, points);
    count = sure__screen_points(&build->gauge, points, count, left, cells);
    for (size_t i = 0; i < count; i++) {
        TestPoint probe = {points + left[i] * (size_t)space->dim, indices[left[i]], space};
        if (is_done(build, first + left[i], probe.index))
            continue;
        Whereabouts where = sure__locate_point(&build->gauge, cells[i], &probe, NULL);
        if (where.side != SURE_INSIDE)
            TRY(PUSH(&own->pool, (Survivors *)survivors, (Survivor){probe.index, where}));
    }
    return SURE_OK;
}

/* A point on the boundary becomes a site too, as it may equal a vertex. */
static sure_status file_survivor(HullBuild *build, Survivor survivor) {
    Boundary *boundary = &build->boundary;
    Id site = (Id)boundary->indices.count;
    TRY(sure__add_site(boundary, survivor.index));
    TestPoint probe = probe_of(boundary, site);
    if (survivor.where.side == UNSURE)
        survivor.where =
            sure__locate_point(&build->gauge, survivor.where.cell, &probe, &boundary->arena);
    if (survivor.where.side != SURE_OUTSIDE)
        return boundary->arena.status;
    return sure__file_site(&build->growth, site, survivor.where.facet,
                           height_over(boundary->dim,
                                       plane_of(boundary->dim, boundary, survivor.where.facet),
                                       probe.rough));
}

/* Survivors are taken by their cells, so that those in turn are near each other. */
static sure_status add_sample(HullBuild *build) {
    Job *job = build->boundary.job;
    size_t blocks = piece_count(build->sample->count, BLOCK);
    Survivors survivors = {0};
    Keyed *order;
    for (size_t *first = &build->first_block; *first < blocks; *first += BLOCKS_PER_REPORT) {
        TRY(sure__job_progress(job, "cull", *first * BLOCK, build->sample->count));
        TRY(COLLECT(job, min_size(blocks - *first, BLOCKS_PER_REPORT), 1 + blocks / 64,
                    find_survivors, build, &survivors, NULL));
    }
    build->first_block = 0;
    if (survivors.count > MAX_POINTS)
        return SURE_ERROR_TOO_LARGE;
    TRY(ALLOCATE(&job->pool, &order, survivors.count));
    for (Id i = 0; i < survivors.count; i++)
        order[i] = (Keyed){survivors.items[i].where.cell, i};
    TRY(sure__sort_keyed(job, order, survivors.count));
    for (size_t i = 0; i < survivors.count; i++) {
        if ((i + 1) % (128 * (size_t)BLOCK) == 0)
            TRY(sure__job_progress(job, "cull", i, survivors.count));
        TRY(file_survivor(build, survivors.items[order[i].id]));
    }
    FREE(&job->pool, order, survivors.items);
    sure__gauge_release(&build->gauge);
    return sure__add_filed_sites(&build->growth);
}

/* An estimate, from points spread over the sample. */
static size_t count_beyond_ball(const HullBuild *build) {
    size_t step = build->sample->count / BLOCK, indices[BLOCK];
    double points[BLOCK * MOST_AXES];
    Id left[BLOCK], cells[BLOCK];
    for (size_t i = 0; i < BLOCK; i++)
        indices[i] = sample_index(build->sample, i * step);
    sure__rough_points(build->boundary.space, indices, BLOCK, points);
    return step * sure__screen_points(&build->gauge, points, BLOCK, left, cells);
}

/* Facets grow so fast with the dimension that only a large sample is worth its own hull. One that
 * is too thin for a gauge is dropped. */
static sure_status grow(HullBuild *build) {
    Boundary *boundary = &build->boundary;
    Sample *samples = build->samples;
    samples[0] = whole_array(&boundary->space->array);
    size_t last = 0, first_sites = 0;
    for (; last + 1 < MOST_SAMPLES &&
           (uint64_t)samples[last].count / SAMPLE_RATIO >> 2 * boundary->dim > 0;
         last++)
        samples[last + 1] =
            sample_of(&samples[last], SAMPLE_RATIO, random_branch(boundary->job->random, last));
    TRY(start_from_simplex(build));
    for (build->sample = samples + last;;) {
        TRY(add_sample(build));
        if (build->sample == samples)
            return SURE_OK;
        first_sites = first_sites > 0 ? first_sites : boundary->indices.count;
        build->done = build->sample--;
        TRY(sure__gauge_start(boundary, first_sites, &build->gauge));
        TRY(sure__chart_directions(&build->gauge, count_beyond_ball(build)));
        if (!build->gauge.has_origin) {
            sure__gauge_release(&build->gauge);
            boundary->indices.count = boundary->points.count = 0;
            build->sample = samples, build->done = NULL;
            TRY(start_from_simplex(build));
        }
    }
}

/* Of a point or a segment. */
static sure_status find_ends(Job *job, const Embedding *space, Polytope *polytope) {
    Arena arena = {.pool = &job->pool};
    size_t ends[2] = {SURE_NONE, SURE_NONE};
    for (size_t i = 0; i < space->count; i++)
        for (int end = 0; end <= space->dim && rough_point(space, i, &(double){0}); end++)
            if (ends[end] == SURE_NONE ||
                (space->dim == 1 &&
                 sure__orientation(&arena, space, (size_t[]){ends[end], i}) == 2 * end - 1))
                ends[end] = i;
    sure__arena_release(&arena);
    TRY(arena.status);
    TRY(ALLOCATE(&job->pool, &polytope->indices, 2));
    polytope->vertex_count = (size_t)(space->dim + 1L);
    bool is_reversed = ends[0] > ends[1];
    polytope->indices[is_reversed] = ends[0];
    polytope->indices[!is_reversed] = ends[1];
    TRY(sure__complex_reserve(&job->pool, 1, space->dim == 1 ? 2 : 0, &polytope->boundary));
    for (Id end = 0; end < polytope->boundary.count; end++)
        polytope->boundary.vertices[end] = end ^ is_reversed,
        polytope->boundary.neighbors[end] = !end;
    return SURE_OK;
}

sure_status sure__start_polytope(Job *job, Embedding *space, size_t simplex[MOST_ENTRIES],
                                 Polytope *polytope) {
    TRY(sure__find_span(job, space, simplex));
    *polytope = (Polytope){space->ambient, .dimension = space->dim};
    memcpy(polytope->axes, space->axes, sizeof space->axes);
    return space->dim < 2 ? find_ends(job, space, polytope) : SURE_OK;
}

sure_status sure__find_polytope(Job *job, Embedding *space, Polytope *polytope) {
    HullBuild build = {0};
    TRY(sure__start_polytope(job, space, build.simplex, polytope));
    if (space->dim < 2)
        return SURE_OK;
    build.boundary = sure__boundary_start(job, space);
    build.growth.boundary = &build.boundary;
    TRY(grow(&build));
    sure__job_count(job, "survivors", build.boundary.indices.count);
    sure__job_count(job, "facets made", build.growth.made);
    sure__growth_release(&build.growth);
    return sure__extract_polytope(&build.boundary, polytope);
}

/* Drawing samples, and finding their hulls. A large one also gets the hulls of ever fewer of its
 * points, as in Devillers's "Delaunay Hierarchy" (2002), for locating others in it. */
#include "paper/hull3d/samples.h"

#include <math.h>

enum { LAYER_RATIO = 6, SMALLEST_LAYER = 6 };

/* A sample is perturbed by so many bits less than the input, so that it hides as much as it would
 * without. */
enum { FINER_BITS = 16 };

size_t sure__sample_size(const Recursion *recursion, const Problem *problem) {
    const Constants *constants = &recursion->constants;
    size_t size = halfspaces_of(recursion, problem).count;
    double wanted = pow((double)size, problem->scale ? constants->reduction_exponent
                                                     : constants->sample_exponent);
    return min_size(size, max_size((size_t)wanted, constants->least_sample));
}

/* A point between four of a sample is inside its hull. All go step by step together, so that their
 * constructions can. */
static sure_status find_interior_points(Recursion *recursion, const Problem *problems,
                                        SampleHull *samples, size_t count) {
    Oracle *oracle = recursion->solver.oracle;
    for (size_t i = 1; i < 4; i++) {
        for (SampleHull *sample = samples; sample < samples + count; sample++) {
            const Id *drawn = points_of(recursion, sample->points) +
                              wall_count(recursion, &problems[sample->problem]);
            TRY(construct(oracle, mix(drawn[i], i == 1 ? drawn[0] : sample->centre, (double)i),
                          &sample->centre));
        }
    }
    return SURE_OK;
}

/* At least four points are listed, also for a smaller sample. */
static sure_status draw_sample(Recursion *recursion, const Problem *problem, SampleHull *sample) {
    size_t size = sure__sample_size(recursion, problem), walls = wall_count(recursion, problem);
    sample->points = (Span){recursion->points.count, walls + size};
    TRY(sure__copy_points(recursion, (Span){problem->items.begin, walls}));
    return sure__copy_points(recursion, draw_halfspaces(recursion, problem, max_size(size, 4)));
}

static sure_status perturb_sample(Recursion *recursion, const Problem *problem,
                                  const SampleHull *sample) {
    Oracle *oracle = recursion->solver.oracle;
    Id *points = points_of(recursion, sample->points);
    for (size_t i = wall_count(recursion, problem); i < sample->points.count; i++) {
        double weight = 1 + ldexp((double)(random_bits(&oracle->job->random) >> 40), -24);
        Construction moved = mix(points[i], sample->centre, weight);
        moved.exponent = -recursion->finest_bits - FINER_BITS;
        TRY(construct(oracle, moved, &points[i]));
    }
    return SURE_OK;
}

/* Each hull's parent is MOST_LAYERS times its sample, plus its layer. */
typedef struct {
    Recursion *recursion;
    SampleHull *samples;
    Problems hulls[2]; /* the large, and those small enough for brute force */
} Sampling;

static sure_status pose_layers(Sampling *sampling, const Problem *problem, size_t s) {
    Recursion *recursion = sampling->recursion;
    SampleHull *sample = &sampling->samples[s];
    size_t walls = wall_count(recursion, problem), size = sample->points.count - walls;
    bool is_small = size <= recursion->constants.brute_size;
    do {
        Problem hull = {{recursion->points.count, walls + size},
                        .parent = (Id)(MOST_LAYERS * s + sample->layer_count++),
                        .error = problem->error / 64};
        TRY(sure__copy_points(recursion, (Span){sample->points.begin, walls + size}));
        TRY(PUSH(pool_of(recursion), &sampling->hulls[is_small], hull));
        size /= LAYER_RATIO;
    } while (size >= SMALLEST_LAYER && sample->layer_count < MOST_LAYERS);
    return SURE_OK;
}

static sure_status build_layers(void *context, Job *own, size_t begin, size_t end) {
    const Sampling *sampling = context;
    const Problems *hulls = sampling->hulls;
    for (size_t i = begin; i < end; i++) {
        const Problem *hull =
            i < hulls[0].count ? &hulls[0].items[i] : &hulls[1].items[i - hulls[0].count];
        Mesh *mesh =
            &sampling->samples[hull->parent / MOST_LAYERS].layers[hull->parent % MOST_LAYERS].mesh;
        bool closed;
        TRY(mesh_of_result(sampling->recursion, own, hull, mesh, &closed));
        if (!closed)
            sure__mesh_release(own, mesh);
    }
    return SURE_OK;
}

/* A facet goes on at one of its vertices that the finer layer still has: the one of least degree.
 * If it has none, it goes on where the facet before it does. */
static sure_status link_layer(Job *own, SampleLayer *layer, const Mesh *finer) {
    struct Star {
        Id facet, degree;
    } * stars;
    TRY(ALLOCATE_FILLED(&own->pool, &stars, finer->vertices.count, 0));
    TRY(ALLOCATE(&own->pool, &layer->finer, mesh_facet_count(&layer->mesh)));
    for (size_t corner = 0; corner < finer->triangles.count; corner++) {
        struct Star *star = &stars[finer->triangles.items[corner]];
        *star = (struct Star){(Id)(corner / 3), star->degree + 1};
    }
    struct Star best = {0};
    for (size_t facet = 0; facet < mesh_facet_count(&layer->mesh); facet++) {
        best.degree = NO_ID;
        for (int i = 0; i < 3; i++) {
            Id slot = slot_of(finer, mesh_triangle(&layer->mesh, facet).at[i]);
            best = slot != NO_ID && stars[slot].degree < best.degree ? stars[slot] : best;
        }
        layer->finer[facet] = best.facet;
    }
    FREE(&own->pool, stars);
    return SURE_OK;
}

static sure_status link_layers(void *context, Job *own, size_t begin, size_t end) {
    const Sampling *sampling = context;
    for (SampleHull *sample = sampling->samples + begin; sample < sampling->samples + end;
         sample++) {
        for (size_t k = 0; k < sample->layer_count; k++)
            sample->is_broken |= sample->layers[k].mesh.vertices.count == 0;
        for (size_t k = 1; k < sample->layer_count && !sample->is_broken; k++)
            TRY(link_layer(own, &sample->layers[k], &sample->layers[k - 1].mesh));
    }
    return SURE_OK;
}

sure_status sure__add_samples(Recursion *recursion, const Problem *problems, const Ids *wanted,
                              SampleHulls *samples) {
    Job *job = job_of(recursion);
    size_t count = wanted->count;
    TRY(RESERVE(&job->pool, samples, samples->count + count));
    Sampling sampling = {recursion, .samples = samples->items + samples->count};
    samples->count += count;
    for (size_t s = 0; s < count; s++) {
        sampling.samples[s] = (SampleHull){
            wanted->items[s],
            .problem_size = halfspaces_of(recursion, &problems[wanted->items[s]]).count};
        TRY(draw_sample(recursion, &problems[wanted->items[s]], &sampling.samples[s]));
    }
    TRY(find_interior_points(recursion, problems, sampling.samples, count));
    for (size_t s = 0; s < count; s++) {
        TRY(perturb_sample(recursion, &problems[wanted->items[s]], &sampling.samples[s]));
        TRY(pose_layers(&sampling, &problems[wanted->items[s]], s));
    }
    const Problems *hulls = sampling.hulls;
    if (hulls[0].count > 0)
        TRY(sure__hulls_by_repetition(recursion, hulls[0].items, hulls[0].count));
    if (hulls[1].count > 0)
        TRY(sure__hulls_by_brute_force(recursion, hulls[1].items, hulls[1].count));
    size_t layers = hulls[0].count + hulls[1].count;
    TRY(sure__run_pieces(job, layers, heavy_grain(layers, 1), build_layers, &sampling));
    TRY(sure__run_pieces(job, count, heavy_grain(count, 1), link_layers, &sampling));
    FREE(&job->pool, hulls[0].items, hulls[1].items);
    return SURE_OK;
}

void sure__samples_release(Job *job, SampleHulls *samples) {
    for (SampleHull *sample = samples->items; sample < samples->items + samples->count; sample++) {
        for (size_t k = 0; k < sample->layer_count; k++) {
            sure__mesh_release(job, &sample->layers[k].mesh);
            FREE(&job->pool, sample->layers[k].finer);
        }
    }
    RELEASE(&job->pool, samples);
}

/* Finding one conflict of each point, in a sample that is too large for Dobkin and Lipton's
 * structure. If a point is above any facet, it is above the one through which the ray to it from
 * the interior point leaves. A visibility walk finds that facet, on each layer from where it ended
 * on the coarser one, in O(log r) expected steps.
 *
 * The walk goes by weak votes. Sure ones then show that the point is above its facet; or that it is
 * not, and that the facet is the right one. If it is not the right one, the walk goes on. */
#include "paper/hull3d/samples.h"

#define STEP_ERROR 0.12

/* A walk that takes so many steps, and as many for each facet, has met contradictions. */
enum { SPARE_STEPS = 256, STEPS_PER_FACET = 4 };

typedef struct {
    Lead weak, sure;
} RadialLeads;

typedef struct {
    uint32_t steps_left;
    uint8_t layer, side;
    uint8_t passed;  /* sides that the point has seemed to be within */
    uint8_t caution; /* how often the facet was the wrong one */
    enum { WALKING, TESTING_FACET, PROVING_SIDES } phase;
} RadialWalk;

typedef struct {
    const Recursion *recursion;
    SampleHull *samples;
    const Ids *which;
    size_t *starts;     /* of the points of each of those */
    RadialLeads *leads; /* for each sample */
    FirstConflict *found;
    RadialWalk *walks;
} RadialWalks;

static size_t tested_count(const void *context, size_t i) {
    const RadialWalks *all = context;
    return all->samples[all->which->items[i]].tested.count;
}

static void list_walks(void *context, size_t i, size_t begin, size_t end) {
    const RadialWalks *all = context;
    Id s = all->which->items[i];
    const SampleHull *sample = &all->samples[s];
    size_t steps = SPARE_STEPS + STEPS_PER_FACET * mesh_facet_count(mesh_of(sample));
    for (size_t k = begin; k < end; k++) {
        all->found[all->starts[i] + k] = (FirstConflict){s, (Id)(sample->tested.begin + k), 0};
        all->walks[all->starts[i] + k] =
            (RadialWalk){(uint32_t)steps, .layer = (uint8_t)(sample->layer_count - 1)};
    }
}

/* Side i of a facet is opposite its corner i. A tie is within it: the ray to a sampled point passes
 * through its perturbed twin. */
static void ask(void *context, size_t task, Vote *vote) {
    const RadialWalks *all = context;
    const FirstConflict *at = &all->found[task];
    const RadialWalk *walk = &all->walks[task];
    const SampleHull *sample = &all->samples[at->sample];
    RadialLeads leads = all->leads[at->sample];
    Triangle facet = mesh_triangle(&sample->layers[walk->layer].mesh, at->facet);
    Id point = all->recursion->points.items[at->place];
    Lead weak = leads.weak * (1 + walk->caution);
    Claim within = denied(claim_above((Triangle){{sample->centre, facet.at[(walk->side + 2) % 3],
                                                  facet.at[(walk->side + 1) % 3]}},
                                      point));
    *vote = walk->phase == WALKING         ? vote_on(within, weak)
            : walk->phase == TESTING_FACET ? vote_on(claim_above(facet, point), leads.sure)
                                           : open_claim(within, leads.sure, weak + leads.weak);
}

static void cross_side(const Mesh *mesh, FirstConflict *at, RadialWalk *walk) {
    Id from = at->facet;
    at->facet = mesh->neighbors.items[3 * (size_t)from + walk->side];
    const Id *around = mesh->neighbors.items + 3 * (size_t)at->facet;
    int entrance = around[0] == from ? 0 : around[1] == from ? 1 : 2;
    walk->side = (uint8_t)((entrance + 1 + (int)(walk->steps_left-- % 2)) % 3);
    walk->passed = (uint8_t)(1 << entrance);
    walk->caution = (uint8_t)min_size(walk->caution + (size_t)(walk->phase == PROVING_SIDES), 8);
    walk->phase = WALKING;
}

/* False once all three sides are passed. */
static bool take_next_side(RadialWalk *walk) {
    walk->passed |= (uint8_t)(1 << walk->side);
    walk->side = (uint8_t)(__builtin_ctz(~(unsigned)walk->passed) % 3);
    walk->passed %= 7;
    return walk->passed != 0;
}

static void advance(void *context, size_t task, Vote *vote) {
    const RadialWalks *all = context;
    FirstConflict *at = &all->found[task];
    RadialWalk *walk = &all->walks[task];
    SampleHull *sample = &all->samples[at->sample];
    const SampleLayer *layer = &sample->layers[walk->layer];
    if (walk->phase == TESTING_FACET) {
        if (is_accepted(vote))
            return;
        walk->phase = PROVING_SIDES;
    } else if (!is_accepted(vote)) {
        cross_side(&layer->mesh, at, walk);
    } else if (take_next_side(walk)) {
        /* It stays at its facet. */
    } else if (walk->layer > 0) {
        at->facet = layer->finer[at->facet];
        walk->layer--;
    } else if (walk->phase == WALKING) {
        walk->phase = TESTING_FACET;
    } else {
        at->facet = NO_ID;
        return;
    }
    if (walk->steps_left > 0) {
        ask(context, task, vote);
    } else {
        at->facet = NO_ID;
        raise_flag(&sample->is_broken);
    }
}

sure_status sure__find_first_conflicts(Recursion *recursion, SampleHulls *samples, const Ids *which,
                                       FirstConflicts *found) {
    Oracle *oracle = recursion->solver.oracle;
    Job *job = oracle->job;
    RadialWalks all = {recursion, samples->items, .which = which};
    TRY(sure__lay_out_segments(job, which->count, tested_count, &all, &all.starts));
    size_t count = all.starts[which->count];
    TRY(RESERVE(&job->pool, found, count));
    TRY(ALLOCATE(&job->pool, &all.walks, count));
    TRY(ALLOCATE(&job->pool, &all.leads, samples->count));
    for (size_t s = 0; s < samples->count; s++)
        all.leads[s] =
            (RadialLeads){lead_for(oracle, STEP_ERROR), lead_for(oracle, samples->items[s].error)};
    all.found = found->items;
    found->count = count;
    sure__for_segments(job, all.starts, which->count, list_walks, &all);
    TRY(sure__run_new_tasks(oracle, count, ask, advance, &all));
    FREE(&job->pool, all.starts, all.walks, all.leads);
    return SURE_OK;
}

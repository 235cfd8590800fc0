/* Random samples of a problem's halfspaces, and their conflicts with the others. */
#pragma once

#include "base/radix_sort.h"
#include "paper/hull3d/recursion.h"

enum { MOST_LAYERS = 8 };

/* The hull of the first few points of a sample. */
typedef struct {
    Mesh mesh;
    Id *finer; /* for each facet, one near it on the layer before */
} SampleLayer;

/* The hull of a few halfspaces and the problem's walls.
 *
 * Each halfspace is perturbed outwards by a tiny amount of its own, which moves its point towards
 * the interior point. A true sample would put vertices of the answer on the walls of its cones. */
typedef struct {
    Id problem;
    size_t problem_size;
    Id centre;                       /* the interior point, which is inside every layer */
    Span points;                     /* the walls, and the perturbed points */
    SampleLayer layers[MOST_LAYERS]; /* the whole sample, and ever fewer of its points */
    size_t layer_count;
    bool is_broken; /* a mesh is not closed, or its conflicts could not be found */
    Span tested;    /* the points whose conflicts are wanted, */
    double error;   /* and the allowed chance that one of those is missed */
    Id first;       /* the number of its first facet among those of all samples */
} SampleHull;

typedef ARRAY(SampleHull) SampleHulls;

static inline const Mesh *mesh_of(const SampleHull *sample) {
    return &sample->layers[0].mesh;
}

/* Appends a new sample for each problem that is listed. */
sure_status sure__add_samples(Recursion *recursion, const Problem *problems, const Ids *wanted,
                              SampleHulls *samples);
void sure__samples_release(Job *job, SampleHulls *samples);

size_t sure__sample_size(const Recursion *recursion, const Problem *problem);

/* The points that are above each facet of some samples. A pair's key is the facet and then the
 * point, and its id is the point's place in recursion->points. The pairs are sorted. */
typedef struct {
    KeyedArray pairs;
    size_t *starts; /* for each facet, as segments */
} Conflicts;

static inline Keyed conflict_of(const Recursion *recursion, const SampleHull *sample, Id facet,
                                size_t place) {
    return (Keyed){(uint64_t)(sample->first + facet) << 32 | recursion->points.items[place],
                   (Id)place};
}

/* conflicts.c: numbers the samples' facets, and finds their conflicts. */
sure_status sure__find_conflicts(Recursion *recursion, SampleHulls *samples, Conflicts *conflicts);

static inline void conflicts_release(Job *job, Conflicts *conflicts) {
    FREE(&job->pool, conflicts->pairs.items, conflicts->starts);
    *conflicts = (Conflicts){0};
}

/* Calls for the points above any of up to three facets: once each, and ascending. */
typedef struct {
    const Keyed *next[3], *end[3];
} Stabbers;

static inline Stabbers stabbers_of(const Conflicts *conflicts, const SampleHull *sample,
                                   const Id *facets, int count) {
    Stabbers stabbers = {0};
    for (int i = 0; i < count; i++) {
        stabbers.next[i] = conflicts->pairs.items + conflicts->starts[sample->first + facets[i]];
        stabbers.end[i] = conflicts->pairs.items + conflicts->starts[sample->first + facets[i] + 1];
    }
    return stabbers;
}

/* One of the next point's pairs, or NULL at the end. */
static inline const Keyed *next_stabber(Stabbers *stabbers) {
    const Keyed *least = NULL;
    for (int i = 0; i < 3; i++)
        if (stabbers->next[i] != stabbers->end[i] &&
            (!least || (Id)stabbers->next[i]->key < (Id)least->key))
            least = stabbers->next[i];
    for (int i = 0; i < 3 && least; i++)
        if (stabbers->next[i] != stabbers->end[i] && (Id)stabbers->next[i]->key == (Id)least->key)
            stabbers->next[i]++;
    return least;
}

/* A tested point, and a facet of its sample that it is above, or NO_ID if there is none. */
typedef struct {
    Id sample, place, facet;
} FirstConflict;

typedef ARRAY(FirstConflict) FirstConflicts;

/* radial_walk.c: for each tested point of some samples, in order. */
sure_status sure__find_first_conflicts(Recursion *recursion, SampleHulls *samples, const Ids *which,
                                       FirstConflicts *found);

/* dobkin_lipton.c: appends the pairs of some samples, unsorted. */
sure_status sure__conflicts_by_arrangement(Recursion *recursion, const SampleHulls *samples,
                                           const Ids *which, Conflicts *conflicts);

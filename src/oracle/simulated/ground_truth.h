/* The ground truth of a simulated oracle: a cloud, and exact points and planes made after it.
 *
 * Homogeneous coordinates have their origin at the cloud's first point, so that a distant cloud
 * keeps its precision when it is rounded to doubles. */
#pragma once

#include "oracle/construction.h"
#include "oracle/simulated/vector_table.h"
#include "points/cloud.h"
#include "polytope/embedding.h"

typedef struct {
    Job *job;
    Cloud cloud;
    double error;     /* no estimate of an orientation in the cloud's own space has more */
    VectorTable made; /* their ids follow the cloud's, */
    ARRAY(Construction) pending; /* and then come these, of which none needs another */
    VectorTable perturbed;       /* stand in for the first ids; see perturbation.h */
    const Embedding *space;      /* above 3D it has the points, and the cloud just their count */
} GroundTruth;

/* The cloud must be finite. */
GroundTruth sure__truth_start(Job *job, Cloud cloud);

/* Adds input points that no doubles can hold. */
static inline sure_status truth_add(GroundTruth *truth, size_t count, VectorFormula *formula,
                                    const void *context) {
    if (truth->cloud.count + truth->made.exact.count + count >= FIRST_AXIS)
        return SURE_ERROR_TOO_LARGE;
    return sure__vectors_append(truth->job, &truth->made, count, formula, context);
}

/* Constructions are put off, so that threads can share them. */
sure_status sure__truth_construct(GroundTruth *truth, Construction construction, Id *id);
sure_status sure__truth_catch_up(GroundTruth *truth);
void sure__truth_forget(GroundTruth *truth, Id first);

/* For any id that is not pending. On any thread. */
Vector sure__truth_vector(const GroundTruth *truth, Arena *arena, Id id);

extern const RoundedVector sure__unit_vectors[4];

/* The same, rounded; or NULL for a point of the cloud as it is. */
static inline const RoundedVector *stored_rounding(const GroundTruth *truth, Id id) {
    return id < truth->perturbed.rounded.count ? &truth->perturbed.rounded.items[id]
           : id < truth->cloud.count           ? NULL
           : id < FIRST_AXIS                   ? &truth->made.rounded.items[id - truth->cloud.count]
                                               : &sure__unit_vectors[id - FIRST_AXIS];
}

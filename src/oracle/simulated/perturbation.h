/* Putting a 3D input in general position without changing the corners of its hull. */
#pragma once

#include "oracle/simulated/ground_truth.h"

/* Perturbing changes no determinant of the cloud by more than this share of truth->error. A point
 * moves by under 2^-76 of the box's side along each axis, which changes a determinant by under
 * 2^-70 of the box's volume; and the error is over 2^-48 of that. */
#define PERTURBED_SHARE 0x1p-20

static inline bool is_perturbed(const GroundTruth *truth) {
    return truth->perturbed.exact.count > 0;
}

/* As Constructor.perturb. */
sure_status sure__perturb(GroundTruth *truth, const Id *simplex, int *bits);

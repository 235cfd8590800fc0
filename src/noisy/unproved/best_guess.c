/* The best guess at a hull: randomised incremental construction over the points that are left, with
 * short votes. A point whose answers do not fit the hull so far is left out. */
#include "noisy/unproved/unproved.h"

#include "noisy/incremental/incremental.h"
#include "oracle/guessing.h"

#include <math.h>

enum { VOTES_PER_POINT_2D = 20, VOTES_PER_POINT_3D = 50 };

/* Of each vote: as the calls allow, from the first to the last. */
#define ROUGH_ERROR 0.1
#define USUAL_ERROR 0.01
#define FINE_ERROR 1e-4

/* The oracle's common lead replaces the one for this. */
#define ANY_ERROR 0.5

static double calls_at(const Oracle *oracle, size_t survivors, double error) {
    const NoiseModel *noise = &oracle->guess_noise;
    double per_vote = ceil(-log(error) / fmin(noise->per_yes, noise->per_no)) /
                      (1 - noise->false_yes - noise->false_no);
    return (double)survivors * (oracle->ambient == 3 ? VOTES_PER_POINT_3D : VOTES_PER_POINT_2D) *
           per_vote;
}

uint64_t sure__calls_to_guess(const Oracle *oracle, size_t survivors) {
    return (uint64_t)calls_at(oracle, survivors, USUAL_ERROR);
}

static Lead affordable_lead(const Oracle *oracle, size_t survivors) {
    double error = FINE_ERROR, left = (double)sure__calls_left(oracle);
    left = oracle->job->options.max_calls > 0 ? left : (double)oracle->job->stats.calls / 4;
    while (error < ROUGH_ERROR && calls_at(oracle, survivors, error) > left)
        error *= 2;
    return lead_for(oracle, error);
}

/* Moves the corners of the last guess to the front, and counts them. */
static sure_status lead_with_guess(Oracle *oracle, const FaceList *guess, Ids *points,
                                   size_t *leading) {
    bool *is_corner;
    TRY(ALLOCATE_FILLED(&oracle->job->pool, &is_corner, oracle->count, 0));
    for (size_t i = 0; i < guess->corners.count; i++)
        is_corner[guess->corners.items[i]] = true;
    *leading = 0;
    for (size_t i = 0; i < points->count; i++)
        if (is_corner[points->items[i]])
            swap_ids(&points->items[i], &points->items[(*leading)++]);
    FREE(&oracle->job->pool, is_corner);
    return SURE_OK;
}

/* Drops the vertices that seem to be no corners. *closed is false if that leaves no hull. */
static sure_status trim(Incremental *hull, Mesh *mesh, bool *closed) {
    Oracle *oracle = hull->oracle;
    FaceList faces;
    TRY(sure__find_corners(hull, &faces));
    if (faces.dimension == 2)
        TRY(sure__start_at_least(oracle, &faces.corners, ANY_ERROR, ANY_ERROR, &(bool){0}));
    return sure__mesh_build(oracle->job, &faces, oracle->ambient, oracle->count, mesh, closed);
}

/* *done tells that it has made the mesh. Otherwise it has at most improved the findings' guess. */
static sure_status grow(Oracle *oracle, Findings *findings, Ids *points, Mesh *mesh, bool *done) {
    size_t leading;
    InitialSimplex initial;
    TRY(lead_with_guess(oracle, &findings->guess, points, &leading));
    TRY(sure__start_guessing(oracle));
    oracle->common_lead = lead_for(oracle, FINE_ERROR);
    TRY(sure__find_initial_simplex(oracle, points->items, points->count, oracle->ambient, ANY_ERROR,
                                   &initial));
    oracle->common_lead = affordable_lead(oracle, points->count);
    if (initial.dimension < 2) {
        TRY(sure__hull_on_line(oracle, initial.dimension, ANY_ERROR, mesh));
        *done = true;
        return SURE_OK;
    }
    Incremental hull = {oracle,          initial.orientation, &sure__voting_walk,
                        .certain = true, .tolerant = true,    .risk = ANY_ERROR};
    TRY(sure__incremental_start(&hull, &initial));
    sure_status status = sure__incremental_add(&hull, &initial, points->items, points->count);
    if (status == SURE_OK || hull.settled > 2 * leading)
        TRY(sure__outline(&hull, &findings->guess));
    TRY(status);
    return trim(&hull, mesh, done);
}

sure_status sure__guess_hull(Oracle *oracle, Findings *findings, Mesh *mesh) {
    Job *job = oracle->job;
    Ids points;
    bool done = false;
    TRY(sure__job_progress(job, "guess", 0, 0));
    TRY(sure__list_survivors(oracle, findings, &points));
    sure_status status = grow(oracle, findings, &points, mesh, &done);
    stop_guessing(oracle);
    /* The two ends of a line may come out as one. */
    if (status != SURE_ERROR_LIMIT && status != SURE_ERROR_NOISE)
        TRY(status);
    job->error.message[0] = '\0';
    if (done)
        return SURE_OK;
    if (findings->guess.corners.count == 0) /* it knows nothing, and names one point */
        TRY(PUSH(&job->pool, &findings->guess.corners, points.count > 0 ? points.items[0] : 0));
    return sure__mesh_build(job, &findings->guess, oracle->ambient, oracle->count, mesh, &done);
}

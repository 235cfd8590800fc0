/* The best guess at a hull: randomised incremental construction over the points that are left, with
 * short votes for the walks and longer ones for the insertions. A point whose answers do not fit
 * the hull so far is left out. */
#include "noisy/unproved/unproved.h"

#include "noisy/incremental/incremental.h"
#include "oracle/guessing.h"

#include <math.h>

/* Of the walks. The insertions take about as many calls again, or more if most points are corners.
 */
enum { VOTES_PER_POINT_2D = 7, VOTES_PER_POINT_3D = 14, CORNERS_FACTOR = 4 };

/* Of each vote of a walk: as the calls allow, from the first to the last. */
#define ROUGH_ERROR 0.15
#define USUAL_ERROR 0.01
#define FINE_ERROR 1e-4

/* The chance of a wrong vote about the hull's structure, each time it doubles. */
#define RISK 0.2

static double calls_at(const Oracle *oracle, size_t survivors, double error) {
    const NoiseModel *noise = &oracle->guess_noise;
    double per_vote = ceil(-log(error) / fmin(noise->per_yes, noise->per_no)) /
                      (1 - noise->false_yes - noise->false_no);
    return (double)survivors * (oracle->ambient == 3 ? VOTES_PER_POINT_3D : VOTES_PER_POINT_2D) *
           per_vote;
}

uint64_t sure__calls_to_guess(const Oracle *oracle, size_t survivors) {
    return CORNERS_FACTOR * (uint64_t)calls_at(oracle, survivors, USUAL_ERROR);
}

static Lead affordable_lead(const Oracle *oracle, size_t survivors) {
    double error = FINE_ERROR, left = (double)sure__calls_left(oracle);
    left = oracle->job->options.max_calls > 0 ? left / 2 : (double)oracle->job->stats.calls / 16;
    while (error < ROUGH_ERROR && calls_at(oracle, survivors, error) > left)
        error = fmin(2 * error, ROUGH_ERROR);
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
    TRY(find_corners(hull, &faces));
    if (faces.dimension == 2)
        TRY(sure__start_at_least(oracle, &faces.corners, RISK, RISK, &(bool){0}));
    return sure__mesh_build(oracle->job, &faces, oracle->ambient, oracle->count, mesh, closed);
}

/* *done tells that it has made the mesh. Otherwise it has at most improved the findings' guess. */
static sure_status grow(Oracle *oracle, Findings *findings, Ids *points, Mesh *mesh, bool *done) {
    size_t leading;
    InitialSimplex initial;
    TRY(lead_with_guess(oracle, &findings->guess, points, &leading));
    TRY(sure__start_guessing(oracle));
    TRY(sure__find_initial_simplex(oracle, points->items, points->count, oracle->ambient, RISK,
                                   &initial));
    if (initial.dimension < 2) {
        TRY(sure__hull_on_line(oracle, initial.dimension, RISK, mesh));
        *done = true;
        return SURE_OK;
    }
    VotingWalk walk = {.lead = affordable_lead(oracle, points->count)};
    Incremental hull = {oracle,           initial.orientation, &sure__voting_walk, &walk,
                        .tolerant = true, .has_failed = true,  .risk = RISK};
    TRY(sure__incremental_start(&hull, &initial));
    sure_status status = sure__incremental_add(&hull, &initial, points->items, points->count);
    if ((status == SURE_OK && !hull.broken) || hull.settled > 2 * leading)
        TRY(sure__outline(oracle->job, &hull.triangulation, &findings->guess));
    TRY(status);
    return hull.broken ? SURE_OK : trim(&hull, mesh, done);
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

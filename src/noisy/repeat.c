/* The baseline, `repeat`: randomised incremental construction, with every test put to a vote at
 * delta over the number of tests. If no vote is wrong, this is an exact algorithm.
 *
 * It is meant to be a fair baseline. It makes O(n) expected tests when the hull stays small, where
 * sorting would take n log n; its votes stop at a lead, not at a fixed count; and its tests share
 * rounds.
 *
 * Questions: `before`, the three turns and `above`. Cost: O(n log n log(n / delta)) calls. Delta:
 * the oracle's common_delta divides all of it among the votes, so the errors passed to the steps
 * below do not matter. */
#include "noisy/hull.h"

#include "noisy/incremental/incremental.h"
#include "oracle/cross_check.h"

enum { MOST_TRIES = 6 };

#define ANY_ERROR 0.5

static sure_status grow(Incremental *hull, const InitialSimplex *initial, const Ids *points,
                        FaceList *faces, bool *sound) {
    TRY(sure__incremental_add(hull, initial, points->items, points->count));
    *sound = !hull->broken;
    if (*sound)
        TRY(find_corners(hull, faces));
    if (*sound && initial->dimension == 2)
        TRY(sure__start_at_least(hull->oracle, &faces->corners, ANY_ERROR, ANY_ERROR, sound));
    return SURE_OK;
}

/* *sound is false if the votes contradicted each other; then there is no mesh. */
static sure_status try_once(Oracle *oracle, const Ids *points, Findings *findings, Mesh *mesh,
                            bool *sound) {
    InitialSimplex initial;
    TRY(sure__job_progress(oracle->job, "dimension", 0, oracle->count));
    TRY(sure__find_initial_simplex(oracle, points->items, points->count, oracle->ambient, ANY_ERROR,
                                   &initial));
    *sound = true;
    if (initial.dimension < 2)
        return sure__hull_on_line(oracle, initial.dimension, ANY_ERROR, mesh);

    VotingWalk walk = {1, findings ? findings->discarded : NULL};
    Incremental hull = {oracle, initial.orientation, &sure__voting_walk,
                        &walk,  .certain = true,     .risk = ANY_ERROR};
    FaceList faces = {0};
    TRY(sure__incremental_start(&hull, &initial));
    sure_status status = grow(&hull, &initial, points, &faces, sound);
    if (findings && (status == SURE_ERROR_LIMIT || status == SURE_ERROR_NOISE))
        TRY(sure__outline(oracle->job, &hull.triangulation, &findings->guess));
    TRY(status);
    sure__incremental_release(&hull);
    *mesh = (Mesh){0};
    if (*sound)
        TRY(sure__mesh_build(oracle->job, &faces, oracle->ambient, oracle->count, mesh, sound));
    if (!*sound) {
        sure__face_list_release(oracle->job, &faces);
        sure__mesh_release(oracle->job, mesh);
    }
    return SURE_OK;
}

sure_status sure__repeat_hull(Oracle *oracle, double delta, Findings *findings, Mesh *mesh) {
    Job *job = oracle->job;
    Ids points;
    TRY(sure__shuffled_points(oracle, &points));
    oracle->common_delta = delta;
    /* A contradiction means that a vote was wrong, which delta has paid for. Trying again, with
     * more care, can only turn that failure into a right hull. */
    for (int tries = 0; tries < MOST_TRIES; tries++, oracle->common_delta /= 64) {
        bool sound;
        TRY(try_once(oracle, &points, findings, mesh, &sound));
        if (sound) {
            sure__job_count(job, "restarts", (uint64_t)tries);
            RELEASE(&job->pool, &points);
            return SURE_OK;
        }
    }
    return sure__out_of_tries(oracle, MOST_TRIES);
}

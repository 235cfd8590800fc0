/* From a grown triangulation to faces: voting on which edges are sharp. Questions: one orientation
 * for each edge of the hull (in 2D, each vertex), and `before`. */
#include "noisy/incremental/incremental.h"

#include <math.h>

#define QUICK_ERROR 0.12

/* Each side between two ghosts belongs to the one with the lower number. */
static bool owns_side(const Triangulation *triangulation, Id ghost, int side) {
    const Simplex *simplex = &triangulation->simplices.items[ghost];
    return is_ghost(simplex) && ghost < simplex->neighbor[side];
}

/* In most hulls every edge is sharp. So a small lead will do at first, and only if some edge turns
 * out flat are the others voted on to the full lead. If a lone flat edge is missed, the certificate
 * fails. */
static sure_status vote_on_edges(const Incremental *hull, Vote *votes, size_t count) {
    Vote full = sure__incremental_vote(hull, (AnswerCounts){0});
    bool quick = !hull->certain && !hull->has_failed, flat = false;
    for (size_t i = 0; i < count; i++)
        votes[i] = open_claim((Claim){votes[i].question, true},
                              quick ? lead_for(hull->oracle, QUICK_ERROR) : full.test.to_yes,
                              full.test.to_no);
    TRY(run_votes(hull->oracle, votes, count));
    for (size_t i = 0; i < count; i++)
        flat |= !said_yes(&votes[i]);
    for (size_t i = 0; i < count && flat && quick; i++)
        votes[i].test.to_yes = full.test.to_yes - votes[i].lead;
    return run_votes(hull->oracle, votes, count);
}

/* Gives each edge a vote's question, and returns how many there are. */
static size_t ask_about_edges(const Incremental *hull, Vote *votes) {
    const Triangulation *triangulation = &hull->triangulation;
    size_t edges = 0;
    for (Id ghost = 0; ghost < triangulation->simplices.count; ghost++) {
        for (int side = 1; side <= triangulation->dimension; side++) {
            if (!owns_side(triangulation, ghost, side))
                continue;
            Id corners[4], across = vertex_across(triangulation, ghost, side);
            sure__simplex_points(triangulation, ghost, corners);
            corners[0] = triangulation->points.items[across];
            votes[edges++].question = reversed(ask_orientation(hull->orientation, corners));
        }
    }
    return edges;
}

/* Takes the edges in the same order. */
static void mark_sharp_edges(const Triangulation *triangulation, const Vote *votes,
                             SharpEdges *sharp) {
    const Simplex *simplices = triangulation->simplices.items;
    size_t count = triangulation->simplices.count;
    memset(sharp, 0, count * sizeof *sharp);
    size_t edges = 0;
    for (Id ghost = 0; ghost < count; ghost++) {
        for (int side = 1; side <= triangulation->dimension; side++) {
            if (!owns_side(triangulation, ghost, side) || !said_yes(&votes[edges++]))
                continue;
            Id other = simplices[ghost].neighbor[side];
            sharp[ghost] |= (SharpEdges)(1 << side);
            sharp[other] |= (SharpEdges)(1 << side_towards(&simplices[other], ghost));
        }
    }
}

sure_status sure__find_corners(Incremental *hull, FaceList *faces) {
    Job *job = hull->oracle->job;
    const Triangulation *triangulation = &hull->triangulation;
    Vote *votes;
    SharpEdges *sharp;
    TRY(ALLOCATE(&job->pool, &votes,
                 triangulation->facet_count * (size_t)triangulation->dimension / 2));
    TRY(ALLOCATE(&job->pool, &sharp, triangulation->simplices.count));
    TRY(vote_on_edges(hull, votes, ask_about_edges(hull, votes)));
    mark_sharp_edges(triangulation, votes, sharp);
    TRY(sure__trace_faces(job, triangulation, sharp, faces));
    FREE(&job->pool, votes, sharp);
    return SURE_OK;
}

sure_status sure__outline(const Incremental *hull, FaceList *faces) {
    Job *job = hull->oracle->job;
    SharpEdges *sharp;
    sure__face_list_release(job, faces);
    TRY(ALLOCATE_FILLED(&job->pool, &sharp, hull->triangulation.simplices.count,
                        1 << 1 | 1 << 2 | 1 << 3));
    TRY(sure__trace_faces(job, &hull->triangulation, sharp, faces));
    FREE(&job->pool, sharp);
    return SURE_OK;
}

sure_status sure__start_at_least(Oracle *oracle, Ids *ring, double error, double doubt,
                                 bool *once) {
    size_t count = ring->count, least = 0, valleys = 0;
    *once = false;
    if (count < 3)
        return SURE_OK;
    Vote *rises;
    TRY(ALLOCATE(&oracle->job->pool, &rises, count));
    /* A wrong start, or a second turn, passes only if one of the four edges at two true valleys is
     * misjudged. Any other wrong vote makes one valley too many. */
    Lead lead = lead_for(oracle, fmin(error / 4, doubt / (double)count));
    for (size_t i = 0; i < count; i++)
        rises[i] = open_vote(ask_before(ring->items[i], ring->items[(i + 1) % count]), lead);
    TRY(run_votes(oracle, rises, count));
    for (size_t i = 0; i < count; i++) {
        if (said_yes(&rises[i]) && !said_yes(&rises[(i + count - 1) % count])) {
            least = i;
            valleys++;
        }
    }
    *once = valleys == 1;
    reverse_ids(ring->items, least);
    reverse_ids(ring->items + least, count - least);
    reverse_ids(ring->items, count);
    FREE(&oracle->job->pool, rises);
    return SURE_OK;
}

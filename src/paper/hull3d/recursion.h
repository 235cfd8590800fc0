/* What the files of the paper's 3D algorithm share.
 *
 * The paper intersects halfspaces. The code names each object by its dual, as the questions do:
 *
 *   a halfspace                    a point
 *   a vertex                       a facet: three points
 *   a halfspace cuts off a vertex  a point is above a facet: a conflict
 *   the apex of all cones          the plane at infinity
 *   a wall of a cone               a point at infinity
 *
 * So a subproblem, the halfspaces that stab a cone cut down to that cone, is just the hull of some
 * points and three walls. Its result is a closed polytope like the whole, to which the same brute
 * force and the same certificate apply, and its own cones stay within its walls.
 *
 * A problem's items are a stretch of `points`: its walls first, unless it is the whole. Its result
 * is a stretch of `facets`. */
#pragma once

#include "mesh/triangle_soup.h"
#include "paper/hull3d/constants.h"

typedef struct {
    Solver solver;
    Constants constants;
    Ids points;
    Triangles facets;
    size_t depth;
    bool recomputing; /* all subproblems keep the confidence of the one that failed */
    int finest_bits;  /* a relative move of 2 to minus this power is far below the input's detail */
} Recursion;

static inline Job *job_of(const Recursion *recursion) {
    return recursion->solver.oracle->job;
}

/* Names the stage to which the next calls are booked. A recomputation is booked as a whole. */
static inline sure_status begin_stage(const Recursion *recursion, const char *stage) {
    return sure__job_progress(job_of(recursion), recursion->recomputing ? "recomputation" : stage,
                              0, recursion->solver.oracle->count);
}

static inline Pool *pool_of(const Recursion *recursion) {
    return &job_of(recursion)->pool;
}

static inline Id *points_of(const Recursion *recursion, Span span) {
    return recursion->points.items + span.begin;
}

/* Of a problem over input points: 3, or 0 for the whole. Walls are constructed, so come later. */
static inline size_t wall_count(const Recursion *recursion, const Problem *problem) {
    size_t inputs = recursion->solver.oracle->count;
    return problem->items.count > 0 && *points_of(recursion, problem->items) >= inputs ? 3 : 0;
}

static inline Span halfspaces_of(const Recursion *recursion, const Problem *problem) {
    size_t walls = wall_count(recursion, problem);
    return (Span){problem->items.begin + walls, problem->items.count - walls};
}

static inline bool is_wall_of(const Recursion *recursion, const Problem *problem, Id point) {
    const Id *walls = points_of(recursion, problem->items);
    return wall_count(recursion, problem) > 0 &&
           (point == walls[0] || point == walls[1] || point == walls[2]);
}

/* As mesh_of_triangles, in the pool of `own`. A problem that has failed has none. */
static inline sure_status mesh_of_result(const Recursion *recursion, Job *own,
                                         const Problem *problem, Mesh *mesh, bool *sound) {
    size_t count = problem->failed ? 0 : problem->result.count;
    const Triangle *facets = count > 0 ? recursion->facets.items + problem->result.begin : NULL;
    return sure__mesh_of_triangles(own, facets, count, 3, mesh, sound);
}

/* What one vote or search may take of a problem's error. Each item has about this many that would
 * do harm if they went wrong. */
static inline double vote_error(const Problem *problem) {
    return item_error(problem) / 8;
}

static inline Claim claim_above(Triangle facet, Id point) {
    return (Claim){
        ask_orientation(SURE_ABOVE, (Id[]){facet.at[0], facet.at[1], facet.at[2], point}), true};
}

extern const Method sure__intersection_method;

/* Starts with no points. */
sure_status sure__recursion_start(Recursion *recursion, Oracle *oracle, Constants constants);
void sure__recursion_release(Recursion *recursion);

/* Moves so many random ones of a problem's halfspaces to their front, or all if it has fewer. */
static inline Span draw_halfspaces(const Recursion *recursion, const Problem *problem,
                                   size_t count) {
    Span all = halfspaces_of(recursion, problem), drawn = {all.begin, min_size(count, all.count)};
    random_draw(&job_of(recursion)->random, points_of(recursion, all), all.count, drawn.count);
    return drawn;
}

/* Appends a stretch of the points once more. */
sure_status sure__copy_points(Recursion *recursion, Span span);

/* Gives each problem the facets that it yields as its result. */
sure_status sure__collect_results(Recursion *recursion, Problem *problems, size_t count,
                                  Producer *facets, void *context);

/* Solves problems of four points or more at their errors, without a last verification. */
sure_status sure__intersect(Recursion *recursion, Problem *problems, size_t count);

/* The paper's Lemma 5: O(m^4) votes. */
sure_status sure__hulls_by_brute_force(Recursion *recursion, Problem *problems, size_t count);

/* The base case: O(m log m) expected votes, O(log m) of them in sequence. The points after the
 * first four must be in random order, and no two problems may share a stretch. */
sure_status sure__hulls_by_repetition(Recursion *recursion, Problem *problems, size_t count);

/* Fails each problem unless its facets bound the hull of its points, with no two in a plane. A
 * wrong result passes with probability at most its problem's error. */
sure_status sure__verify_polytopes(Recursion *recursion, Problem *problems, size_t count);

/* The second half of that, for convex meshes: each other point is within its problem's mesh, unless
 * that is empty. For a problem without walls, it also equals no vertex of higher index; that takes
 * three times the error. */
sure_status sure__verify_inner_points(Recursion *recursion, Problem *problems, size_t count,
                                      const Mesh *meshes);

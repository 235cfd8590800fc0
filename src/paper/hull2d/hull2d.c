/* The paper's 2D hull. Sort, drop equal points, and find the upper and the lower hull in shared
 * rounds. A lexicographic order and strict turns take care of all other degeneracy.
 *
 * Questions: `before` and `left`.
 *
 * Delta. The whole is swept like any child: the order and both chains are verified, and if one is
 * wrong all is done again. So the guarantee rests on those three certificates and on dropping the
 * equal points, each at a quarter of its try's share, and not on the constants of the recursion. */
#include "paper/paper.h"

#include "oracle/cross_check.h"
#include "paper/hull2d/chains.h"
#include "paper/toolbox/sample_sort.h"

enum { MOST_TRIES = 8, CAUTION = 16 };

/* The lower hull from the least point, then the upper: each backwards, less its first corner. */
static sure_status trace(const Chains *chains, const Problem halves[2], FaceList *faces) {
    Pool *pool = &chains->solver.oracle->job->pool;
    for (int half = 1; half >= 0; half--)
        for (size_t i = halves[half].result.count - 1; i > 0; i--)
            TRY(PUSH(pool, &faces->corners, chains->points[chain_of(chains, &halves[half])[i]]));
    if (faces->corners.count == 0)
        TRY(PUSH(pool, &faces->corners, chains->points[0]));
    faces->dimension = (int)min_size(faces->corners.count - 1, 2);
    return SURE_OK;
}

/* `points` has room for twice the oracle's. */
static sure_status try_once(Oracle *oracle, View view, SweepConstants sweeping, double error,
                            Id *points, FaceList *faces, bool *right) {
    Job *job = oracle->job;
    Problem all = {{0, oracle->count}, .view = view, .error = error / 4};
    for (Id point = 0; point < oracle->count; point++)
        points[point] = point;
    SampleSort sorter;
    sure__sorter_start(&sorter, oracle, sweeping, points);
    TRY(sure__job_progress(job, "sort", 0, oracle->count));
    TRY(sure__solve_and_verify(&sorter.solver, &all, 1, right));
    if (!*right)
        return SURE_OK;
    TRY(sure__drop_equals(&sorter, &all));

    size_t count = all.items.count;
    for (size_t i = 0; i < count; i++)
        points[2 * count - 1 - i] = points[i];
    Problem halves[2] = {all, all};
    halves[1].items.begin = count;
    Chains chains;
    TRY(sure__chains_start(&chains, oracle, sweeping, points, 2 * count));
    TRY(sure__job_progress(job, "hull", 0, oracle->count));
    TRY(sure__solve_and_verify(&chains.solver, halves, 2, right));
    if (*right)
        TRY(trace(&chains, halves, faces));
    FREE(&job->pool, chains.chains);
    return SURE_OK;
}

sure_status sure__paper_polygon(Oracle *oracle, sure_question_kind turn, SweepConstants sweeping,
                                double delta, Mesh *mesh) {
    Job *job = oracle->job;
    Id *points;
    TRY(ALLOCATE(&job->pool, &points, 2 * oracle->count));
    FaceList faces = {.dimension = -1};
    bool right = oracle->count == 0;
    double error = delta / 2;
    for (int tries = 0; !right; tries++, error /= CAUTION) {
        if (tries == MOST_TRIES)
            return sure__out_of_tries(oracle, tries);

        sure__job_count(job, "restarts", tries > 0);
        TRY(try_once(oracle, plain_view(turn), sweeping, error, points, &faces, &right));
    }
    FREE(&job->pool, points);
    return sure__mesh_build(job, &faces, oracle->ambient, oracle->count, mesh, &right);
}

/* Finding an initial simplex. Questions: `before`, the three turns and `above`.
 *
 * A point is off a simplex's affine hull if some question about the two is "yes" one way round or
 * the other. Each point takes at most 2 + 6 + 2 votes, and the error is split evenly over all of
 * those. A false "yes" would send the algorithm after a hull that is not there, and few votes end
 * in "yes", so where calls are cheap, with a known rate, it is asked for three times the lead. */
#include "noisy/incremental/initial_simplex.h"

#include "noisy/order/order.h"

enum { MOST_VOTES_PER_POINT = 10, MOST_TRIES = 16 };

/* The questions come in pairs: one kind, then the same reversed. */
static sure_question ask_off_span(const InitialSimplex *initial, Id point, size_t which) {
    Id points[4] = {initial->points[0], initial->points[1], initial->points[2]};
    points[initial->dimension + 1] = point;
    sure_question question =
        initial->dimension == 0 ? ask_before(points[0], point)
        : initial->dimension == 1
            ? ask_orientation((sure_question_kind)(SURE_LEFT + which / 2), points)
            : ask_orientation(SURE_ABOVE, points);
    return which % 2 ? reversed(question) : question;
}

/* Adds the first point that is off the simplex's affine hull, if any. Points are tried in blocks
 * that double in size. */
static sure_status extend(Oracle *oracle, const Id *points, size_t count, Lead lead,
                          InitialSimplex *initial) {
    Pool *pool = &oracle->job->pool;
    size_t each = initial->dimension == 1 && oracle->ambient == 3 ? 6 : 2, found = 0;
    Votes votes = {0};
    for (size_t next = 0, block = 1; next < count && found == votes.count; block *= 2) {
        for (votes.count = 0; next < count && votes.count < block * each; next++)
            for (size_t which = 0; which < each && !in_initial_simplex(initial, points[next]);
                 which++)
                TRY(PUSH(pool, &votes,
                         open_claim((Claim){ask_off_span(initial, points[next], which), true},
                                    oracle->noise.kind == NO_RATE ? lead : 3 * lead, lead)));
        TRY(run_votes(oracle, votes.items, votes.count));
        found = 0;
        while (found < votes.count && !said_yes(&votes.items[found]))
            found++;
    }
    if (found < votes.count) {
        const sure_question *question = &votes.items[found].question;
        *initial =
            (InitialSimplex){.dimension = initial->dimension + 1, .orientation = question->kind};
        for (int i = 0; i <= initial->dimension; i++)
            initial->points[i] = question->index[i];
    }
    RELEASE(pool, &votes);
    return SURE_OK;
}

sure_status sure__find_initial_simplex(Oracle *oracle, const Id *points, size_t count, int most,
                                       double error, InitialSimplex *initial) {
    *initial = (InitialSimplex){.dimension = -1};
    if (count == 0)
        return SURE_OK;
    *initial = (InitialSimplex){.dimension = 0, .points = {points[0]}};
    Lead lead = lead_for(oracle, error / (MOST_VOTES_PER_POINT * (double)count));
    for (int dimension = 0; dimension < most && initial->dimension == dimension; dimension++)
        TRY(extend(oracle, points, count, lead, initial));
    return SURE_OK;
}

static Claim is_further_out(const void *context, size_t tournament, Id later, Id earlier) {
    (void)context;
    return (Claim){tournament == 0 ? ask_before(later, earlier) : ask_before(earlier, later), true};
}

sure_status sure__hull_on_line(Oracle *oracle, int dimension, double error, Mesh *mesh) {
    Job *job = oracle->job;
    Id ends[2] = {0, 0};
    /* If the ends coincide, a vote was wrong, and `error` has paid for whatever follows. */
    for (int tries = 0; dimension == 1 && ends[0] == ends[1]; tries++) {
        if (tries == MOST_TRIES)
            return FAIL(job, SURE_ERROR_NOISE,
                        "the oracle keeps saying that one point is both the least and the greatest "
                        "of points that differ");
        Tournament all = {.count = (Id)oracle->count, .error = error / 2},
                   tournaments[] = {all, all};
        TRY(sure__noisy_max(oracle, tournaments, 2, is_further_out, NULL));
        ends[0] = tournaments[0].winner;
        ends[1] = tournaments[1].winner;
    }
    FaceList faces = {.dimension = dimension};
    for (int i = 0; i < 2 && i <= dimension; i++)
        TRY(PUSH(&job->pool, &faces.corners, ends[i]));
    return sure__mesh_build(job, &faces, oracle->ambient, oracle->count, mesh, &(bool){0});
}

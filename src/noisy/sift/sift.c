/* sift, the default noisy hull: guess cheaply, prove once, and try again on what failed.
 *
 * A hull is grown by randomised incremental construction, with votes too weak to trust. This guess
 * suggests, for each point inside it, a simplex that holds the point. Strong votes then make that
 * simplex the point's witness, and the point is discarded for good. The run ends when each point is
 * either discarded or a corner of the guess, and the guess passes its certificate. Until then the
 * hull is grown again from the last one's vertices and the points not yet discarded.
 *
 * The guarantee rests on the dimension, the witnesses and the certificate alone, so the guessing is
 * free to be as cheap as it can.
 *
 * Questions: `before`, the three turns and `above`. Cost: about (d + 1) n ln(h / delta) / D calls
 * for h corners in d dimensions, where D = (1 - 2p) ln((1 - p) / p), and O(log h) short votes per
 * point to find the simplices. */
#include "noisy/hull.h"

#include "base/parallel.h"
#include "noisy/certificate.h"
#include "noisy/sift/elimination.h"
#include "noisy/sift/point_queue.h"
#include "oracle/alarms.h"
#include "oracle/cross_check.h"
#include "oracle/guessing.h"
#include "oracle/round_cost.h"

#include <math.h>

/* The shares of delta. On a line, the elimination's goes to finding the two ends. */
#define DIMENSION_SHARE (1.0 / 64)
#define ELIMINATION_SHARE (55.0 / 64)
#define CERTIFICATE_SHARE (8.0 / 64)

/* The chance that a guess goes wrong as it doubles; each failure divides it by CAUTION. */
#define FIRST_RISK 0.0005
#define CAUTION 16

enum {
    MOST_RESTARTS = 12,
    IMPATIENT_RESTARTS = 2,
    PAUSE_RATIO = 32,
    POINTS_TO_PAY_FOR_A_VERTEX = 64
};

/* A batch is eliminated in bulk if it is this large, and the hull has had this many points for each
 * vertex. A smaller one is quick anyway, and takes fewer rounds in the incremental construction.
 * Some points walk first, to train the prior. */
enum { FEWEST_IN_BULK = 1 << 17, BULK_POINTS_PER_VERTEX = 8 };
enum { LEAST_TRAINING = 1 << 12, POINTS_PER_TRAINING_WALK = 256 };

enum { FEWEST_TO_FORECAST = 64 };

/* Roughly, for weighing them where rounds have a price. */
enum { ROUNDS_IN_BULK = 500, ROUNDS_OF_PAUSE = 100, CALLS_SAVED_BY_PAUSE = 8 };

/* The size of a guess at a pause. */
typedef struct {
    double points, vertices;
} HullSize;

typedef struct {
    Oracle *oracle;
    double delta;
    Findings *findings; /* or NULL */
    bool regrowing;     /* the hull lacks vertices of the last one, which the findings have */
    Elimination elimination;
    Incremental hull;
    InitialSimplex initial;
    PointQueue points;
    HullSize last_size;
    int guesses, restarts, certificates;
} Sift;

static sure_status queue_hull_first(Sift *sift) {
    sure__mark_hull(&sift->points, &sift->hull.triangulation);
    return sure__queue_marked_first(&sift->points);
}

/* Finds a witness for each vertex that later ones have buried. */
static sure_status eliminate_buried(Sift *sift) {
    Incremental *hull = &sift->hull;
    Walks walks = {0};
    sure__mark_hull(&sift->points, &hull->triangulation);
    TRY(sure__list_buried(&sift->points, &hull->triangulation, &walks));
    TRY(sure__incremental_launch(hull, walks.items, walks.count));
    RELEASE(&sift->oracle->job->pool, &walks);
    return sure__incremental_add(hull, &sift->initial, NULL, 0);
}

/* Whether so many more rounds are worth it, to save so many calls for each point. */
static bool is_worth_rounds(const Sift *sift, double rounds, double calls) {
    return rounds * sure__round_cost(sift->oracle) <= calls * (double)sift->oracle->count;
}

static sure_status keep_guess(Sift *sift) {
    bool is_better =
        sift->findings && !sift->regrowing && sift->hull.triangulation.points.count > 0;
    return is_better
               ? sure__outline(sift->oracle->job, &sift->hull.triangulation, &sift->findings->guess)
               : SURE_OK;
}

/* Grows the hull of the leading points. */
static sure_status grow_leading(Sift *sift) {
    Incremental *hull = &sift->hull;
    const Ids *queue = &sift->points.queue;
    sure__job_count(sift->oracle->job, "guesses", 1);
    TRY(keep_guess(sift));
    sift->regrowing = true;
    if (sift->guesses++ > 0) /* the first has the simplex that showed the dimension */
        TRY(sure__find_initial_simplex(sift->oracle, queue->items, queue->count,
                                       dimension_of(hull->orientation), hull->risk,
                                       &sift->initial));
    hull->broken = sift->initial.orientation != hull->orientation;
    if (hull->broken)
        return SURE_OK;
    sure__elimination_restart(&sift->elimination);
    TRY(sure__incremental_start(hull, &sift->initial));
    TRY(sure__incremental_add(hull, &sift->initial, queue->items, sift->points.leading));
    hull->settled += sift->elimination.table.discarded;
    sift->regrowing = hull->broken;
    return SURE_OK;
}

static size_t hull_vertices(const Incremental *hull) {
    return hull->triangulation.facet_count / (hull->orientation == SURE_ABOVE ? 2 : 1);
}

/* Eliminates points in the order of their indices, and grows the hull by those that are left. */
static sure_status add_in_bulk(Sift *sift, const Id *points, size_t count) {
    Ids ascending = {0};
    sure__mark_points(&sift->points, points, count);
    for (int i = 0; i <= sift->initial.dimension; i++)
        sift->points.marks[sift->initial.points[i]] = 0;
    TRY(sure__list_marked(&sift->points, &ascending));
    TRY(sure__eliminate_in_bulk(&sift->elimination, &sift->hull, ascending.items, ascending.count));
    RELEASE(&sift->oracle->job->pool, &ascending);
    return sure__incremental_add(&sift->hull, &sift->initial, NULL, 0);
}

/* Takes in a batch of the queue. A hull with few of its points for vertices will hold most of the
 * next ones too, so a large batch is eliminated in bulk, and only the rest make the hull grow. */
static sure_status add_batch(Sift *sift, const Id *points, size_t count) {
    Incremental *hull = &sift->hull;
    if (count < FEWEST_IN_BULK || sift->oracle->noise.kind != ONE_RATE ||
        hull_vertices(hull) * BULK_POINTS_PER_VERTEX > hull->settled ||
        !is_worth_rounds(sift, ROUNDS_IN_BULK, 1))
        return sure__incremental_add(hull, &sift->initial, points, count);
    size_t training = max_size(count / POINTS_PER_TRAINING_WALK, LEAST_TRAINING);
    TRY(sure__incremental_add(hull, &sift->initial, points, training));
    return hull->broken ? SURE_OK : add_in_bulk(sift, points + training, count - training);
}

/* Tells the witness table how many corners to expect, if they go on growing as the same power of
 * the number of points as since the last pause. */
static void forecast_corners(Sift *sift) {
    HullSize then = sift->last_size;
    HullSize now = {(double)sift->hull.settled, (double)hull_vertices(&sift->hull)};
    sift->last_size = now;
    if (then.points < FEWEST_TO_FORECAST || now.points < 2 * then.points)
        return;
    double power = log(now.vertices / then.vertices) / log(now.points / then.points);
    double all = (double)sift->oracle->count, corners = now.vertices * pow(all / now.points, power);
    sure__expect_corners(&sift->elimination.table, (size_t)fmin(corners, all));
}

/* Grows a hull until it is broken or has taken in every point.
 *
 * A hull grown from random points starts with small simplices deep inside, and every walk has to
 * leave them. One grown from a sample's corners starts with large ones. So it pauses on the way,
 * and starts again from its corners if enough points are still to come to pay for that. */
static sure_status guess(Sift *sift) {
    Incremental *hull = &sift->hull;
    TRY(grow_leading(sift));
    for (size_t next = sift->points.leading; next < sift->points.queue.count && !hull->broken;) {
        size_t left = sift->points.queue.count - next, pause = sift->oracle->count;
        while (pause / PAUSE_RATIO > 2 * hull->settled &&
               is_worth_rounds(sift, ROUNDS_OF_PAUSE, CALLS_SAVED_BY_PAUSE))
            pause /= PAUSE_RATIO;
        size_t batch = pause < sift->oracle->count ? min_size(left, pause - hull->settled) : left;
        size_t discarded = sift->elimination.table.discarded;
        TRY(add_batch(sift, sift->points.queue.items + next, batch));
        next += batch;
        forecast_corners(sift);
        size_t vertices = hull_vertices(hull);
        bool pays =
            vertices * POINTS_TO_PAY_FOR_A_VERTEX < left - batch && 2 * vertices < hull->settled;
        /* With nothing discarded, as when an oracle is worse than its bound, a new start would be
         * no further on. */
        if (pays && sift->elimination.table.discarded > discarded && !hull->broken) {
            TRY(queue_hull_first(sift));
            TRY(sure__choose_root(sift->oracle, hull->orientation, sift->points.queue.items,
                                  sift->points.leading,
                                  sift->points.queue.items + sift->points.leading,
                                  sift->points.queue.count - sift->points.leading));
            TRY(sure__spread_corners(sift->oracle->job, &hull->triangulation,
                                     sift->points.queue.items, sift->points.leading));
            TRY(grow_leading(sift));
            next = sift->points.leading;
        }
    }
    return hull->broken ? SURE_OK : eliminate_buried(sift);
}

typedef enum { PROVED, NOT_MINIMAL, FAILED } GuessOutcome;

/* Judges a guess that has taken in every point, and queues what the next would need. Its vertices
 * that are not corners have no witness yet: a hull of the corners alone will give them one. */
static sure_status check_guess(Sift *sift, Mesh *mesh, GuessOutcome *outcome) {
    Oracle *oracle = sift->oracle;
    FaceList faces;
    TRY(find_corners(&sift->hull, &faces));
    stop_guessing(oracle);
    sure__mark_points(&sift->points, faces.corners.items, faces.corners.count);
    TRY(sure__queue_marked_first(&sift->points));
    size_t corners = sift->points.leading;
    *outcome = corners + sift->elimination.table.discarded < oracle->count ? NOT_MINIMAL : FAILED;
    bool held = false;
    TRY(sure__job_progress(oracle->job, "prove", corners + sift->elimination.table.discarded,
                           oracle->count));
    if (*outcome != NOT_MINIMAL)
        TRY(sure__strengthen_witnesses(&sift->elimination.table, &held));
    if (held) {
        double error = sift->delta * CERTIFICATE_SHARE;
        TRY(sure__certify(oracle, sift->hull.orientation, &faces,
                          error * share_of_likely_try(sift->certificates++),
                          sift->hull.risk / CAUTION, mesh, &held));
        if (held)
            *outcome = PROVED;
        else
            sure__mesh_release(oracle->job, mesh);
    }
    sure__face_list_release(oracle->job, &faces);
    if (*outcome != FAILED)
        return SURE_OK;
    /* A witness that has failed has given its point back. */
    sure__mark_points(&sift->points, sift->points.queue.items, corners);
    return sure__queue_marked_first(&sift->points);
}

/* With no rate, an impatient oracle has the guesses go by an estimate. If they fail, the likely
 * cause is that close questions are harder than that. */
static sure_status prepare_guess(const Sift *sift) {
    Oracle *oracle = sift->oracle;
    if (oracle->noise.kind != NO_RATE || oracle->patience != IMPATIENT)
        return SURE_OK;
    if (sift->restarts > (may_stop_early(oracle->job) ? 0 : IMPATIENT_RESTARTS))
        return sure__give_up_as_too_close(oracle);
    sure__revise_guessed_rate(oracle);
    return sure__start_guessing(oracle);
}

static sure_status guess_until_proved(Sift *sift, Mesh *mesh) {
    bool minimising = false;
    while (sift->restarts <= MOST_RESTARTS) {
        GuessOutcome outcome = FAILED;
        TRY(prepare_guess(sift));
        TRY(guess(sift));
        TRY(sift->hull.broken ? queue_hull_first(sift) : check_guess(sift, mesh, &outcome));
        if (outcome == PROVED)
            return SURE_OK;
        /* Degenerate input needs one more guess from the corners; a second shows a wrong vote. */
        minimising = outcome == NOT_MINIMAL && !minimising;
        if (!minimising) {
            sift->restarts++;
            sift->hull.has_failed = true;
            sift->hull.risk /= CAUTION;
        }
    }
    return sure__out_of_tries(sift->oracle, sift->restarts);
}

static sure_status keep_findings(Sift *sift) {
    for (Id point = 0; point < sift->oracle->count; point++)
        sift->findings->discarded[point] = is_discarded(&sift->elimination.table, point);
    return keep_guess(sift);
}

sure_status sure__sift_hull(Oracle *oracle, double delta, Findings *findings, Mesh *mesh) {
    Job *job = oracle->job;
    Sift sift = {oracle, delta, .findings = findings};
    TRY(sure__job_progress(job, "dimension", 0, oracle->count));
    TRY(sure__list_survivors(oracle, findings, &sift.points.order));
    TRY(sure__find_initial_simplex(oracle, sift.points.order.items, sift.points.order.count,
                                   oracle->ambient, delta * DIMENSION_SHARE, &sift.initial));
    if (sift.initial.dimension < 2)
        return sure__hull_on_line(oracle, sift.initial.dimension, delta * ELIMINATION_SHARE, mesh);

    sift.hull = (Incremental){
        .oracle = oracle, .orientation = sift.initial.orientation, .risk = FIRST_RISK};
    TRY(sure__elimination_start(&sift.elimination, &sift.hull, delta * ELIMINATION_SHARE,
                                findings ? findings->discarded : NULL));
    sift.points.table = &sift.elimination.table;
    TRY(ALLOCATE_FILLED_BY(job, &sift.points.marks, oracle->count, 0));
    sure__mark_points(&sift.points, sift.initial.points, (size_t)sift.initial.dimension + 1);
    TRY(sure__queue_marked_first(&sift.points));
    sure_status status = guess_until_proved(&sift, mesh);
    stop_guessing(oracle);
    if (findings && (status == SURE_ERROR_LIMIT || status == SURE_ERROR_NOISE))
        TRY(keep_findings(&sift));
    TRY(status);
    sure__job_count(job, "discarded", sift.elimination.table.discarded);
    sure__job_count(job, "restarts", (uint64_t)sift.restarts);
    return SURE_OK;
}

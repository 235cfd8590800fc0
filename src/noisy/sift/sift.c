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

#include "noisy/certificate.h"
#include "noisy/sift/elimination.h"
#include "oracle/alarms.h"
#include "oracle/cross_check.h"
#include "oracle/guessing.h"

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
    Ids order; /* the points that it starts with, shuffled */
    Ids queue; /* for the next guess: its `leading` points, then the others not discarded */
    size_t leading;
    HullSize last_size;
    uint8_t *marks; /* scratch, all 0: one for each point */
    int restarts, certificates;
} Sift;

/* Makes the marked points the queue's leading ones, and clears the marks. */
static sure_status queue_marked_first(Sift *sift) {
    const Ids order = sift->order;
    uint8_t *marks = sift->marks;
    TRY(RESERVE(&sift->oracle->job->pool, &sift->queue, order.count));
    Id *queue = sift->queue.items;
    size_t leading = 0;
    for (size_t point = 0; point < sift->oracle->count; point++)
        leading += marks[point];
    size_t first = 0, last = leading;
    for (size_t i = 0; i < order.count; i++) {
        if (marks[order.items[i]])
            queue[first++] = order.items[i];
        else if (!is_discarded(&sift->elimination.table, order.items[i]))
            queue[last++] = order.items[i];
    }
    sift->leading = leading;
    sift->queue.count = last;
    memset(marks, 0, sift->oracle->count);
    return SURE_OK;
}

static void mark_hull(const Sift *sift) {
    const Triangulation *triangulation = &sift->hull.triangulation;
    for (size_t i = 0; i < triangulation->simplices.count; i++) {
        const Simplex *simplex = &triangulation->simplices.items[i];
        for (int j = 1; is_ghost(simplex) && j <= triangulation->dimension; j++)
            sift->marks[triangulation->points.items[simplex->vertex[j]]] = 1;
    }
}

static sure_status queue_hull_first(Sift *sift) {
    mark_hull(sift);
    return queue_marked_first(sift);
}

/* Finds a witness for each vertex that later ones have buried. */
static sure_status eliminate_buried(Sift *sift) {
    Incremental *hull = &sift->hull;
    const Triangulation *triangulation = &hull->triangulation;
    mark_hull(sift);
    for (Id simplex = 0; simplex < triangulation->simplices.count; simplex++) {
        Id points[4];
        sure__simplex_points(triangulation, simplex, points);
        for (int corner = 0; corner <= triangulation->dimension && points[0] != NO_ID; corner++) {
            if (!sift->marks[points[corner]] &&
                !is_discarded(&sift->elimination.table, points[corner]))
                TRY(sure__incremental_launch(
                    hull, sure__walk_round_vertex(triangulation, simplex, corner)));
            sift->marks[points[corner]] = 1;
        }
    }
    memset(sift->marks, 0, sift->oracle->count);
    return sure__incremental_add(hull, &sift->initial, NULL, 0);
}

static sure_status keep_guess(Sift *sift) {
    bool is_better =
        sift->findings && !sift->regrowing && sift->hull.triangulation.points.count > 0;
    return is_better ? sure__outline(&sift->hull, &sift->findings->guess) : SURE_OK;
}

/* Grows the hull of the leading points. */
static sure_status grow_leading(Sift *sift) {
    Incremental *hull = &sift->hull;
    const Ids *queue = &sift->queue;
    sure__job_count(sift->oracle->job, "guesses", 1);
    TRY(keep_guess(sift));
    sift->regrowing = true;
    TRY(sure__find_initial_simplex(sift->oracle, queue->items, queue->count,
                                   dimension_of(hull->orientation), hull->risk, &sift->initial));
    hull->broken = sift->initial.orientation != hull->orientation;
    if (hull->broken)
        return SURE_OK;
    sure__elimination_restart(&sift->elimination);
    TRY(sure__incremental_start(hull, &sift->initial));
    TRY(sure__incremental_add(hull, &sift->initial, queue->items, sift->leading));
    hull->settled += sift->elimination.table.discarded;
    sift->regrowing = hull->broken;
    return SURE_OK;
}

static size_t hull_vertices(const Incremental *hull) {
    return hull->triangulation.facet_count / (hull->orientation == SURE_ABOVE ? 2 : 1);
}

/* Eliminates points in the order of their indices, and grows the hull by those that are left. */
static sure_status add_in_bulk(Sift *sift, const Id *points, size_t count) {
    Pool *pool = &sift->oracle->job->pool;
    uint8_t *marks = sift->marks;
    Id *ascending;
    TRY(ALLOCATE(pool, &ascending, count + 1));
    for (size_t i = 0; i < count; i++)
        marks[points[i]] = 1;
    for (int i = 0; i <= sift->initial.dimension; i++)
        marks[sift->initial.points[i]] = 0;
    size_t listed = 0;
    for (Id point = 0; point < sift->oracle->count; point++) {
        ascending[listed] = point;
        listed += marks[point];
    }
    memset(marks, 0, sift->oracle->count);
    TRY(sure__eliminate_in_bulk(&sift->elimination, &sift->hull, ascending, listed));
    FREE(pool, ascending);
    return sure__incremental_add(&sift->hull, &sift->initial, NULL, 0);
}

/* Takes in a batch of the queue. A hull with few of its points for vertices will hold most of the
 * next ones too, so a large batch is eliminated in bulk, and only the rest make the hull grow. */
static sure_status add_batch(Sift *sift, const Id *points, size_t count) {
    Incremental *hull = &sift->hull;
    if (count < FEWEST_IN_BULK || sift->oracle->noise.kind != ONE_RATE ||
        hull_vertices(hull) * BULK_POINTS_PER_VERTEX > hull->settled)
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
    for (size_t next = sift->leading; next < sift->queue.count && !hull->broken;) {
        size_t left = sift->queue.count - next, pause = sift->oracle->count;
        while (pause / PAUSE_RATIO > 2 * hull->settled)
            pause /= PAUSE_RATIO;
        size_t batch = pause < sift->oracle->count ? min_size(left, pause - hull->settled) : left;
        size_t discarded = sift->elimination.table.discarded;
        TRY(add_batch(sift, sift->queue.items + next, batch));
        next += batch;
        forecast_corners(sift);
        size_t vertices = hull_vertices(hull);
        bool pays =
            vertices * POINTS_TO_PAY_FOR_A_VERTEX < left - batch && 2 * vertices < hull->settled;
        /* With nothing discarded, as when an oracle is worse than its bound, a new start would be
         * no further on. */
        if (pays && sift->elimination.table.discarded > discarded && !hull->broken) {
            TRY(queue_hull_first(sift));
            TRY(sure__choose_root(sift->oracle, hull->orientation, sift->queue.items, sift->leading,
                                  sift->queue.items + sift->leading,
                                  sift->queue.count - sift->leading));
            TRY(grow_leading(sift));
            next = sift->leading;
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
    TRY(sure__find_corners(&sift->hull, &faces));
    stop_guessing(oracle);
    size_t corners = 0;
    for (size_t i = 0; i < faces.corners.count; i++) {
        corners += !sift->marks[faces.corners.items[i]];
        sift->marks[faces.corners.items[i]] = 1;
    }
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
    return *outcome == PROVED ? SURE_OK : queue_marked_first(sift);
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
    TRY(sure__list_survivors(oracle, findings, &sift.order));
    TRY(sure__find_initial_simplex(oracle, sift.order.items, sift.order.count, oracle->ambient,
                                   delta * DIMENSION_SHARE, &sift.initial));
    if (sift.initial.dimension < 2)
        return sure__hull_on_line(oracle, sift.initial.dimension, delta * ELIMINATION_SHARE, mesh);

    sift.hull = (Incremental){
        .oracle = oracle, .orientation = sift.initial.orientation, .risk = FIRST_RISK};
    TRY(sure__elimination_start(&sift.elimination, &sift.hull, delta * ELIMINATION_SHARE,
                                findings ? findings->discarded : NULL));
    TRY(ALLOCATE_FILLED(&job->pool, &sift.marks, oracle->count, 0));
    for (int i = 0; i <= sift.initial.dimension; i++)
        sift.marks[sift.initial.points[i]] = 1;
    TRY(queue_marked_first(&sift));
    sure_status status = guess_until_proved(&sift, mesh);
    stop_guessing(oracle);
    if (findings && (status == SURE_ERROR_LIMIT || status == SURE_ERROR_NOISE))
        TRY(keep_findings(&sift));
    TRY(status);
    sure__job_count(job, "discarded", sift.elimination.table.discarded);
    sure__job_count(job, "restarts", (uint64_t)sift.restarts);
    return SURE_OK;
}

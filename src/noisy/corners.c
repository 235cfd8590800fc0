/* Questions: one orientation for each edge of the hull (in 2D, each vertex), and `before`. */
#include "noisy/corners.h"

#include "base/collect.h"
#include "oracle/ballot.h"

#include <math.h>

#define QUICK_ERROR 0.12

enum { GRAIN = 1 << 11 };

/* Each side between two ghosts belongs to the one with the lower number. */
typedef struct {
    Id ghost;
    int side;
} GhostSide;

typedef ARRAY(GhostSide) GhostSides;

typedef struct {
    const Triangulation *triangulation;
    sure_question_kind orientation;
    Sprt first, full;
    GhostSides edges;
    Vote *votes;
    bool has_flat_edge;
    SharpEdges *sharp;
} EdgeVoting;

static sure_status list_edges(void *context, Job *own, size_t ghost, void *edges) {
    const Triangulation *triangulation = ((const EdgeVoting *)context)->triangulation;
    const Simplex *simplex = &triangulation->simplices.items[ghost];
    for (int side = 1; side <= triangulation->dimension && is_ghost(simplex); side++)
        if (ghost < simplex->neighbor[side])
            TRY(PUSH(&own->pool, (GhostSides *)edges, (GhostSide){(Id)ghost, side}));
    return SURE_OK;
}

static void ask_if_sharp(void *context, size_t i) {
    const EdgeVoting *voting = context;
    const Triangulation *triangulation = voting->triangulation;
    GhostSide edge = voting->edges.items[i];
    Id corners[4];
    simplex_points(triangulation, edge.ghost, corners);
    corners[0] = triangulation->points.items[vertex_across(triangulation, edge.ghost, edge.side)];
    voting->votes[i] = (Vote){reversed(ask_orientation(voting->orientation, corners)),
                              voting->first, .claimed = true};
}

static void note_if_flat(void *context, size_t i, Vote *vote) {
    (void)i;
    if (!said_yes(vote))
        raise_flag(&((EdgeVoting *)context)->has_flat_edge);
}

static void raise_lead(void *context, size_t i) {
    const EdgeVoting *voting = context;
    voting->votes[i].test.to_yes = voting->full.to_yes - voting->votes[i].lead;
}

static void mark_if_flat(void *context, size_t i) {
    const EdgeVoting *voting = context;
    if (said_yes(&voting->votes[i]))
        return;
    const Simplex *simplices = voting->triangulation->simplices.items;
    GhostSide edge = voting->edges.items[i];
    Id other = simplices[edge.ghost].neighbor[edge.side];
    int back = side_towards(&simplices[other], edge.ghost);
    (void)__atomic_fetch_and(&voting->sharp[edge.ghost], (SharpEdges) ~(1 << edge.side),
                             __ATOMIC_RELAXED);
    (void)__atomic_fetch_and(&voting->sharp[other], (SharpEdges) ~(1 << back), __ATOMIC_RELAXED);
}

sure_status sure__vote_on_faces(Oracle *oracle, const Triangulation *triangulation,
                                sure_question_kind orientation, Sprt full, bool is_quick,
                                FaceList *faces) {
    Job *job = oracle->job;
    Sprt first = {is_quick ? lead_for(oracle, QUICK_ERROR) : full.to_yes, full.to_no};
    EdgeVoting voting = {triangulation, orientation, first, .full = full};
    TRY(sure__job_progress(job, "corners", 0, 0));
    TRY(COLLECT(job, triangulation->simplices.count, GRAIN, list_edges, &voting, &voting.edges,
                NULL));
    size_t count = voting.edges.count;
    TRY(ALLOCATE(&job->pool, &voting.votes, count));
    for_each(job, count, GRAIN, ask_if_sharp, &voting);
    TRY(sure__run_tasks(oracle, voting.votes, count, note_if_flat, &voting));
    if (voting.has_flat_edge && is_quick) {
        for_each(job, count, GRAIN, raise_lead, &voting);
        TRY(run_votes(oracle, voting.votes, count));
    }
    TRY(ALLOCATE_FILLED_BY(job, &voting.sharp, triangulation->simplices.count, 0xff));
    for_each(job, voting.has_flat_edge ? count : 0, GRAIN, mark_if_flat, &voting);
    FREE(&job->pool, voting.votes, voting.edges.items);
    TRY(sure__trace_faces(job, triangulation, voting.sharp, faces));
    FREE(&job->pool, voting.sharp);
    return SURE_OK;
}

sure_status sure__outline(Job *job, const Triangulation *triangulation, FaceList *faces) {
    SharpEdges *sharp;
    sure__face_list_release(job, faces);
    TRY(ALLOCATE_FILLED_BY(job, &sharp, triangulation->simplices.count, 0xff));
    TRY(sure__trace_faces(job, triangulation, sharp, faces));
    FREE(&job->pool, sharp);
    return SURE_OK;
}

typedef struct {
    Ids ring;
    Lead lead;
    bool *rises; /* for each edge */
    size_t least;
    Id *turned;
} RingOrder;

static void ask_if_rising(void *context, size_t i, Vote *vote) {
    const RingOrder *order = context;
    const Id *ring = order->ring.items;
    *vote =
        open_vote(ask_before(ring[i], ring[i + 1 < order->ring.count ? i + 1 : 0]), order->lead);
}

static void note_if_rising(void *order, size_t i, Vote *vote) {
    ((const RingOrder *)order)->rises[i] = said_yes(vote);
}

static sure_status list_if_valley(void *context, Job *own, size_t i, void *valleys) {
    const RingOrder *order = context;
    return order->rises[i] && !order->rises[(i > 0 ? i : order->ring.count) - 1]
               ? PUSH(&own->pool, (Ids *)valleys, (Id)i)
               : SURE_OK;
}

static void turn_ring(void *context, size_t begin, size_t end) {
    const RingOrder *order = context;
    for (size_t i = begin, from = begin + order->least; i < end; i++, from++)
        order->turned[i] =
            order->ring.items[from < order->ring.count ? from : from - order->ring.count];
}

sure_status sure__start_at_least(Oracle *oracle, Ids *ring, double error, double doubt,
                                 bool *once) {
    Job *job = oracle->job;
    size_t count = ring->count;
    *once = false;
    if (count < 3)
        return SURE_OK;
    /* A wrong start, or a second turn, passes only if one of the four edges at two true valleys is
     * misjudged. Any other wrong vote makes one valley too many. */
    RingOrder order = {*ring, .lead = lead_for(oracle, fmin(error / 4, doubt / (double)count))};
    Ids valleys = {0};
    TRY(ALLOCATE(&job->pool, &order.rises, count));
    TRY(sure__run_new_tasks(oracle, count, ask_if_rising, note_if_rising, &order));
    TRY(COLLECT(job, count, 8 * (size_t)GRAIN, list_if_valley, &order, &valleys, NULL));
    *once = valleys.count == 1;
    order.least = valleys.count > 0 ? valleys.items[valleys.count - 1] : 0;
    TRY(ALLOCATE(&job->pool, &order.turned, count));
    sure__parallel_for(job, count, 8 * (size_t)GRAIN, turn_ring, &order);
    FREE(&job->pool, order.rises, valleys.items, ring->items);
    *ring = (Ids){order.turned, count, count};
    return SURE_OK;
}

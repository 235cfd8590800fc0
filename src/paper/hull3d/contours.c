/* A contour is where the intersection meets one wall of a cone: a 2D problem, which the two cones
 * at that wall share. Only a halfspace that cuts off one of the wall's two corners can be on it.
 *
 * Seen from the wall, the cone's other two walls are the directions left and down. The contour is
 * the upper hull of the points and the direction left: it runs from the top point to the last. */
#include "paper/hull2d/chains.h"
#include "paper/hull3d/division.h"
#include "paper/toolbox/sample_sort.h"

typedef struct {
    Division *division;
    uint8_t *states; /* of the survivors */
    Ids points;
    size_t *starts; /* for each wall: in `points`, and later in the division's `traced` */
    Problem *walls;
    Chains chains;
} Tracing;

/* The direction left comes first. */
static sure_status list_points(void *context, Job *own, size_t w, void *array) {
    const Tracing *tracing = context;
    const Division *division = tracing->division;
    const Contour *contour = &division->contours.items[w];
    Ids *points = array;
    TRY(PUSH(&own->pool, points,
             division->cones.items[contour->cone].sides[(contour->side + 2) % 3].wall));
    if (contour->ends[0] != NO_ID)
        TRY(PUSH(&own->pool, points, contour->ends[0]));
    if (contour->ends[1] != contour->ends[0])
        TRY(PUSH(&own->pool, points, contour->ends[1]));
    for (size_t i = contour->survivors.begin; i < end_of(contour->survivors); i++)
        if (tracing->states[i] != OFF_CONTOUR)
            TRY(PUSH(&own->pool, points, division->survivors.items[i]));
    return SURE_OK;
}

/* The direction down serves as the view's `up`, so that order is from right to left. */
static void pose_sort(void *context, size_t w) {
    const Tracing *tracing = context;
    const Division *division = tracing->division;
    const Contour *contour = &division->contours.items[w];
    const Cone *cone = &division->cones.items[contour->cone];
    Span all = segment_at(tracing->starts, w);
    tracing->walls[w] = (Problem){
        {all.begin + 1, all.count - 1},
        .view = {cone->sides[contour->side].wall, .up = cone->sides[(contour->side + 1) % 3].wall},
        .parent = cone->sample,
        .error = vote_error(problem_of(division, cone)) * (double)all.count};
}

static void pose_hull(void *context, size_t w) {
    const Tracing *tracing = context;
    Span *items = &tracing->walls[w].items;
    reverse_ids(tracing->points.items + items->begin, items->count);
    *items = (Span){items->begin - 1, items->count + 1};
}

static sure_status list_contour(void *context, Job *own, size_t w, void *traced) {
    const Tracing *tracing = context;
    const Problem *wall = &tracing->walls[w];
    for (size_t i = 1; i < wall->result.count; i++)
        TRY(PUSH(&own->pool, (Ids *)traced,
                 tracing->points.items[chain_of(&tracing->chains, wall)[i]]));
    return SURE_OK;
}

sure_status sure__trace_contours(Division *division) {
    const Solver *solver = &division->recursion->solver;
    Job *job = solver->oracle->job;
    size_t count = division->contours.count, grain = heavy_grain(count, 64);
    Tracing tracing = {.division = division};
    TRY(sure__thin_walls(division, &tracing.states));
    TRY(ALLOCATE(&job->pool, &tracing.starts, count + 1));
    TRY(ALLOCATE(&job->pool, &tracing.walls, count));
    TRY(COLLECT(job, count, grain, list_points, &tracing, &tracing.points, tracing.starts));

    SweepConstants sweeping = division->recursion->constants.planar_sweeping;
    SampleSort sorter;
    sure__sorter_start(&sorter, solver->oracle, sweeping, tracing.points.items);
    for_each(job, count, LIGHT_GRAIN, pose_sort, &tracing);
    TRY(sure__noisy_sort(&sorter, tracing.walls, count));
    for_each(job, count, LIGHT_GRAIN, pose_hull, &tracing);
    TRY(sure__chains_start(&tracing.chains, solver->oracle, sweeping, tracing.points.items,
                           tracing.points.count));
    TRY(sure__upper_hulls(&tracing.chains, tracing.walls, count));

    TRY(COLLECT(job, count, grain, list_contour, &tracing, &division->traced, tracing.starts));
    for (size_t w = 0; w < count; w++) {
        division->contours.items[w].traced = segment_at(tracing.starts, w);
        division->problems[tracing.walls[w].parent].failed |=
            tracing.walls[w].failed || division->contours.items[w].traced.count == 0;
    }
    sure__job_count(job, "contours", count);
    FREE(&job->pool, tracing.states, tracing.points.items, tracing.starts, tracing.walls,
         tracing.chains.chains);
    return SURE_OK;
}

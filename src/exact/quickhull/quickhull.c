/* Quickhull (Barber, Dobkin and Huhdanpaa, "The Quickhull Algorithm for Convex Hulls", 1996), on
 * all threads. Its only predicate is the orientation of four points.
 *
 * Each task adds a run of consecutive sites. What it had to leave is taken up in a further pass,
 * and the last few by one task alone, which no other can stop. The order of the steps may depend on
 * the threads, but the hull does not. */
#include "exact/quickhull/quickhull.h"

#include "base/parallel.h"
#include "exact/quickhull/add_point.h"

enum { RUN = 512, RUNS_PER_BATCH = 256, STACK_SCRATCH = 256, FIRST_STRIDE = 16 };
enum { WORTH_THREADS = 4 * RUN, WORTH_A_PASS = 64 };

/* A task gives up once it has made so many tests for steps that it had to undo. */
enum { MOST_WASTE = 16 * RUN };

typedef struct {
    Job *job;
    HullMesh *hull;
    size_t most_facets; /* that all steps to come, and the tasks so far, can take */
} Quickhull;

static sure_status make_room(Quickhull *quickhull, size_t tasks) {
    Job *job = quickhull->job;
    size_t most = quickhull->most_facets += tasks * (FACETS_AT_A_TIME + 2);
    if (most >= NO_ID / 4)
        return FAIL(job, SURE_ERROR_TOO_LARGE, "the hull may outgrow 2^30 facets");
    if (most > quickhull->hull->normals.capacity)
        most += most / 8; /* for the tasks of later passes */
    else
        return SURE_OK;
    TRY(RESERVE(&job->pool, &quickhull->hull->facets, most));
    return RESERVE(&job->pool, &quickhull->hull->normals, most);
}

static bool goes_on(const Task *task, const Site *site) {
    return LOAD(site->facet) != NO_ID && task->waste < MOST_WASTE && !is_spent(task->group->hull);
}

/* Passes over a run with a falling stride, so that the hull is refined evenly. Returns how many
 * sites it has left, at most. */
static size_t process_run(Task *task, Span run) {
    const Site *sites = task->group->hull->sites.items;
    for (size_t stride = FIRST_STRIDE; stride > 1; stride /= 4)
        for (size_t i = run.begin; i < end_of(run); i += stride)
            if (goes_on(task, &sites[i]))
                (void)sure__add_farthest(task, &sites[i]);
    size_t left = 0;
    for (size_t i = run.begin; i < end_of(run); i++) {
        while (goes_on(task, &sites[i]) && sure__add_farthest(task, &sites[i]))
            continue;
        left += LOAD(sites[i].facet) != NO_ID;
    }
    return left;
}

/* One task, repeated with more scratch space until no site is left. If there is an apex, that is
 * added first, over facet 0. */
static sure_status work_alone(Quickhull *quickhull, Span sites, Id apex) {
    HullMesh *hull = quickhull->hull;
    Scratch on_stack[STACK_SCRATCH];
    for (size_t count = STACK_SCRATCH, left = 1; left > 0 && !is_spent(hull);
         count *= 8, apex = NO_ID) {
        Scratch *scratch = on_stack;
        if (count > STACK_SCRATCH)
            TRY(ALLOCATE(&quickhull->job->pool, &scratch, count));
        TRY(make_room(quickhull, 1));
        _Atomic bool ended = false;
        TaskGroup group = {hull, ++hull->tasks, &ended, hull->facets.count};
        Task task = sure__task_start(&group, group.first_task, scratch, count);
        if (apex != NO_ID)
            (void)sure__add_point_at(&task, 0, apex);
        left = process_run(&task, sites);
        sure__task_end(&task);
        hull->facets.count = group.taken;
        if (scratch != on_stack)
            FREE(&quickhull->job->pool, scratch);
    }
    return SURE_OK;
}

/* The runs between two reports of progress. */
typedef struct {
    TaskGroup group;
    Span sites;
    size_t runs, stripes, runs_per_stripe;
    size_t left[RUNS_PER_BATCH];
    _Atomic bool ended[RUNS_PER_BATCH];
} RunBatch;

static Span run_of(const RunBatch *batch, size_t run) {
    return (Span){batch->sites.begin + run * RUN, min_size(RUN, batch->sites.count - run * RUN)};
}

/* Consecutive runs are neighbours in space, so tasks that start together take runs from stripes
 * that lie far apart. */
static void run_workers(void *context, size_t begin, size_t end) {
    RunBatch *batch = context;
    Scratch scratch[STACK_SCRATCH];
    for (size_t i = begin; i < end; i++) {
        size_t run = i % batch->stripes * batch->runs_per_stripe + i / batch->stripes;
        if (run >= batch->runs || batch->left[run] == 0)
            continue;
        Task task = sure__task_start(&batch->group, batch->group.first_task + (Id)run, scratch,
                                     STACK_SCRATCH);
        batch->left[run] = process_run(&task, run_of(batch, run));
        sure__task_end(&task);
    }
}

/* Writes how many sites it has left. */
static sure_status run_pass(Quickhull *quickhull, RunBatch *batch, size_t *left) {
    HullMesh *hull = quickhull->hull;
    size_t tasks = 0;
    for (size_t run = 0; run < batch->runs; run++) {
        tasks += batch->left[run] > 0;
        STORE(batch->ended[run], false);
    }
    TRY(make_room(quickhull, tasks));
    batch->group.first_task = hull->tasks + 1;
    batch->group.taken = hull->facets.count;
    sure__parallel_for(quickhull->job, batch->stripes * batch->runs_per_stripe, 1, run_workers,
                       batch);
    hull->tasks += (Id)batch->runs;
    hull->facets.count = batch->group.taken;
    *left = 0;
    for (size_t run = 0; run < batch->runs; run++)
        *left += batch->left[run];
    return SURE_OK;
}

static sure_status run_batch(Quickhull *quickhull, Span sites) {
    RunBatch batch = {
        .group.hull = quickhull->hull, .sites = sites, .runs = piece_count(sites.count, RUN)};
    batch.group.ended = batch.ended;
    batch.stripes = min_size((size_t)quickhull->job->options.threads, batch.runs);
    batch.runs_per_stripe = piece_count(batch.runs, batch.stripes);
    for (size_t run = 0; run < batch.runs; run++)
        batch.left[run] = RUN;
    for (size_t before = SIZE_MAX, left = sites.count;
         left > WORTH_A_PASS && left < before / 4 * 3;) {
        before = left;
        TRY(run_pass(quickhull, &batch, &left));
    }
    for (size_t run = 0; run < batch.runs; run++)
        if (batch.left[run] > 0)
            TRY(work_alone(quickhull, run_of(&batch, run), NO_ID));
    return SURE_OK;
}

sure_status sure__quickhull_grow(Job *job, HullMesh *hull, size_t first, size_t pending) {
    Quickhull quickhull = {job, hull, hull->facets.count + 2 * pending};
    size_t count = hull->sites.count - first;
    if (count <= WORTH_THREADS)
        return work_alone(&quickhull, (Span){first, count}, NO_ID);
    for (size_t done = 0; done < count && !is_spent(hull); done += (size_t)RUN * RUNS_PER_BATCH) {
        TRY(sure__job_progress(job, "insert", done, count));
        TRY(run_batch(&quickhull,
                      (Span){first + done, min_size((size_t)RUN * RUNS_PER_BATCH, count - done)}));
    }
    return SURE_OK;
}

/* ---- The first tetrahedron */

/* About how far a site is from a flat, up to a factor. */
static inline double distance_from(const Flat *flat, int dimension, const Normal *normal,
                                   const double *point) {
    const double *a = flat->points[0];
    if (dimension < 0)
        return point[0];
    double step[3] = {point[0] - a[0], point[1] - a[1], point[2] - a[2]};
    if (dimension == 2)
        return fabs(height_along(normal->xyz, step));
    if (dimension == 1)
        memcpy(step, normal_of(a, flat->points[1], point).xyz, sizeof step);
    return fabs(step[0]) + fabs(step[1]) + fabs(step[2]);
}

ALWAYS_INLINE Id farthest_site(const HullMesh *hull, const Flat *flat, int dimension) {
    const Site *sites = hull->sites.items;
    Normal normal = normal_of(flat->points[0], flat->points[1], flat->points[2]);
    double farthest = -HUGE_VAL;
    Id best = 0;
    for (Id site = 0; site < hull->sites.count; site++) {
        double distance = distance_from(flat, dimension, &normal, sites[site].xyz);
        best = distance > farthest ? site : best;
        farthest = distance > farthest ? distance : farthest;
    }
    return best;
}

Id sure__farthest_site(const HullMesh *hull, const Flat *flat) {
    return flat->dimension < 0    ? farthest_site(hull, flat, -1)
           : flat->dimension == 0 ? farthest_site(hull, flat, 0)
           : flat->dimension == 1 ? farthest_site(hull, flat, 1)
                                  : farthest_site(hull, flat, 2);
}

/* Extends a flat by the site that seems farthest from it, or else by the first that is off it at
 * all. Either is the first of its duplicates. Returns NO_ID if there is none. */
static Id extend(const HullMesh *hull, Flat *flat) {
    const Site *sites = hull->sites.items;
    Id best = sure__farthest_site(hull, flat);
    if (flat_extend(flat, sites[best].xyz))
        return best;
    for (Id site = 0; site < hull->sites.count; site++)
        if (flat_extend(flat, sites[site].xyz))
            return site;
    return NO_ID;
}

/* The two sides of a triangle are a closed mesh. Sites in its plane go to side 0, which the first
 * step removes. */
static void start_from_triangle(HullMesh *hull, Id a, Id b, Id c) {
    Site *sites = hull->sites.items;
    Facet *facets = hull->facets.items;
    Id lists[2] = {NO_ID, NO_ID};
    facets[0] = (Facet){{a, b, c}, {4 + 0, 4 + 2, 4 + 1}, NO_ID, hull->tasks + 1};
    facets[1] = (Facet){{b, a, c}, {0, 2, 1}, NO_ID, hull->tasks + 1};
    hull->normals.items[0] = normal_on(hull, sites[a].xyz, sites[b].xyz, sites[c].xyz);
    hull->normals.items[1] = normal_on(hull, sites[b].xyz, sites[a].xyz, sites[c].xyz);
    hull->facets.count = 2;
    for (Id site = (Id)hull->sites.count; site-- > 0;) {
        if (site == a || site == b || site == c) {
            STORE(sites[site].facet, NO_ID);
            continue;
        }
        Id side = side_of(hull, 0, sites[site].xyz) < 0;
        STORE(sites[site].facet, side);
        sites[site].next = lists[side];
        lists[side] = site;
    }
    STORE(facets[0].outside, lists[0]);
    STORE(facets[1].outside, lists[1]);
}

sure_status sure__quickhull_start_at(Job *job, HullMesh *hull, Id corners[4]) {
    const Site *sites = hull->sites.items;
    if (orientation_on(hull, sites[corners[0]].xyz, sites[corners[1]].xyz, sites[corners[2]].xyz,
                       sites[corners[3]].xyz) < 0)
        swap_ids(&corners[0], &corners[1]);
    Quickhull quickhull = {job, hull, 2 * hull->sites.count + FACETS_AT_A_TIME};
    TRY(make_room(&quickhull, 1));
    quickhull.most_facets = 2 * hull->sites.count;
    start_from_triangle(hull, corners[0], corners[1], corners[2]);
    return work_alone(&quickhull, (Span){0, hull->sites.count}, corners[3]);
}

sure_status sure__quickhull_start(Job *job, HullMesh *hull, Flat *flat) {
    Id corners[4] = {0};
    *flat = (Flat){.dimension = -1};
    for (int i = 0; i < 4; i++)
        if (hull->sites.count == 0 || (corners[i] = extend(hull, flat)) == NO_ID)
            return SURE_OK;
    return sure__quickhull_start_at(job, hull, corners);
}

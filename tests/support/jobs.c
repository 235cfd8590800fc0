/* Each job makes its calls, hashes what they gave, and frees it. */
#include "tests/support/jobs.h"

#include "bench/judges.h"
#include "exact/exact.h"
#include "paper/paper.h"
#include "points/sample.h"
#include "tests/support/clouds.h"

#include <stdio.h>
#include <unistd.h>

typedef struct {
    Points points;
    Route route;
    sure_options options;
    double noise; /* of `judge` */
    Random hash, errors;
} Run;

static void note(Run *run, const size_t *items, size_t count) {
    for (size_t i = 0; i < count; i++)
        run->hash = random_branch(run->hash, items[i]);
}

static sure_status end_with_hull(Run *run, sure_status status, sure_hull *hull) {
    size_t facet[SURE_MOST_DIMENSIONS];
    REQUIRE((status == SURE_OK) == (hull != NULL));
    for (size_t i = 0; hull && sure_hull_facet(hull, i, facet); i++)
        note(run, facet, (size_t)run->points.dim);
    sure_hull_free(hull);
    return status;
}

static sure_status end_with_indices(Run *run, sure_status status, sure_indices *indices) {
    if (status == SURE_OK)
        note(run, sure_indices_items(indices), sure_indices_count(indices));
    sure_indices_free(indices);
    return status;
}

static sure_status hull(Run *run) {
    sure_hull *made;
    sure_status status = try_route(run->route, run->points, &run->options, &made);
    return end_with_hull(run, status, made);
}

/* Quickhull is given no work budget. */
static sure_status fallback(Run *run) {
    Job job = sure__job_start(&run->options);
    sure_array array = packed_array(run->points.xyz, run->points.count, 3, SURE_FLOAT64);
    Mesh mesh;
    sure_status status = sure__exact_hull_3d(&job, &array, 0, &mesh, &(size_t){0});
    if (status == SURE_OK)
        note(run, mesh.indices, mesh.vertices.count);
    sure__job_end(&job, status);
    return status;
}

/* Nearly all points are in specks at the corners. */
static sure_status clusters(Run *run) {
    for (size_t i = 0; i < run->points.count * (size_t)run->points.dim; i++)
        run->points.xyz[i] = run->points.xyz[i] * 1e-5 + (double)(i / 3 >> i % 3 & 1);
    return hull(run);
}

/* With constants that take a small input through all of the paper's stages, failing ones too. */
static sure_status rash_paper(Run *run) {
    Constants constants = TUNED_CONSTANTS;
    constants.sweeping = (SweepConstants){.risk = 20, .confidence = 1, .budget = 1e9};
    constants.base_size = 24;
    constants.least_sample = 4;
    constants.sample_exponent = constants.reduction_exponent = 0;
    constants.spare_cells = 1000;
    constants.polls = 1;
    Job job = sure__job_start(&run->options);
    Cloud cloud = {run->points.xyz, run->points.count, run->points.dim, NULL};
    Simulator simulator = sure__simulator_start(&job, &cloud, 0.1);
    Oracle oracle = sure__simulator_oracle(&simulator);
    Mesh mesh;
    sure_status status =
        cloud.ambient == 2
            ? sure__paper_polygon(&oracle, SURE_LEFT, (SweepConstants){20, 0, 1e9, 0.5, false},
                                  job.options.delta, &mesh)
            : sure__paper_polyhedron(&oracle, constants, &mesh);
    if (status == SURE_OK)
        note(run, &mesh.vertices.count, 1);
    sure__job_end(&job, status);
    return status;
}

/* About 2D points; as items they go by x, and are reached from the middle on. */
static bool judge(void *context, const sure_question *questions, size_t count, uint32_t *yeses) {
    Run *run = context;
    for (size_t q = 0; q < count; q++) {
        const uint32_t *index = questions[q].index;
        const double *a = point_at(run->points, index[0]), *b = point_at(run->points, index[1]);
        const double *c = point_at(run->points, index[2]);
        bool truth = questions[q].kind == SURE_REACHED ? index[0] >= run->points.count / 2
                     : questions[q].kind == SURE_BEFORE
                         ? a[0] < b[0]
                         : (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]);
        for (uint32_t i = 0; i < questions[q].repeats; i++)
            yeses[q] += truth != (random_unit(&run->errors) < run->noise);
    }
    return true;
}

static sure_status oracle_hull(Run *run) {
    sure_hull *made;
    sure_status status =
        sure_hull_from_oracle(judge, run, run->points.count, 2, &run->options, &made);
    return end_with_hull(run, status, made);
}

static sure_status lines(Run *run) {
    run->options.error_rate = SURE_ERROR_RATE_AUTO;
    sure_indices *made;
    sure_status status = sure_sort(judge, run, run->points.count, &run->options, &made);
    TRY(end_with_indices(run, status, made));
    run->options.error_rate = 0.1;
    status = sure_max(judge, run, run->points.count, &run->options, &made);
    TRY(end_with_indices(run, status, made));
    status = sure_search(judge, run, run->points.count, &run->options, &made);
    return end_with_indices(run, status, made);
}

/* Each job meets close calls, and ends with its best guess. */
static sure_status close_calls(Run *run) {
    Instrument instrument = {run->points.xyz, run->points.dim, .deviation = 0.1};
    size_t count = run->points.count;
    run->options.error_rate = SURE_ERROR_RATE_AUTO;
    run->options.best_effort = true;
    run->options.max_calls = 300 * count;
    sure_hull *guess;
    sure_status status = sure_hull_from_oracle(ask_instrument, &instrument, count, instrument.dim,
                                               &run->options, &guess);
    TRY(end_with_hull(run, status, guess));
    sure_indices *made;
    status = sure_sort(ask_instrument, &instrument, count, &run->options, &made);
    TRY(end_with_indices(run, status, made));
    status = sure_max(ask_instrument, &instrument, count, &run->options, &made);
    TRY(end_with_indices(run, status, made));
    FlakyTest test = {9, .after = 0.9, .skipped = {7, 4}};
    status = sure_search(ask_flaky_test, &test, count, &run->options, &made);
    TRY(end_with_indices(run, status, made));
    run->options.error_rate = 0.1;
    return sure_estimate_cost(SURE_TASK_MAX, 3000, 0, &run->options, &(sure_estimate){0});
}

/* The second run replays the first. */
static sure_status journalled(Run *run) {
    ShortText path = new_file();
    sure_status status = SURE_OK;
    pid_t maker = getpid();
    for (int pass = 0; pass < 2 && status == SURE_OK; pass++) {
        status = sure_journal_open(path.text, NULL, 0, &run->options, &run->options.journal);
        if (status == SURE_OK)
            status = oracle_hull(run);
        sure_journal_close(run->options.journal);
    }
    if (getpid() == maker)
        REQUIRE(unlink(path.text) == 0);
    return status;
}

/* An oracle that never errs is asked nothing twice. */
static sure_status remembered(Run *run) {
    run->options.error_rate = run->noise = 0;
    return oracle_hull(run);
}

static sure_status locate(Run *run) {
    enum { CORNERS = 40, QUERIES = 10 };
    sure_array corners = {run->points.xyz, CORNERS, .dim = 2};
    sure_delaunay *delaunay;
    TRY(sure_delaunay_from_array(&corners, &run->options, &delaunay));
    size_t triangles[6 * CORNERS], queries[QUERIES], count = 0;
    while (sure_delaunay_triangle(delaunay, count, triangles + 3 * count))
        count++;
    sure_delaunay_free(delaunay);
    for (size_t i = 0; i < QUERIES; i++)
        queries[i] = CORNERS + i;
    sure_indices *made;
    sure_status status = sure_locate(judge, run, run->points.count, triangles, count, queries,
                                     QUERIES, &run->options, &made);
    return end_with_indices(run, status, made);
}

static sure_status delaunay(Run *run) {
    sure_array array = array_of(run->points);
    sure_delaunay *made;
    TRY(run->route == EXACT ? sure_delaunay_from_array(&array, &run->options, &made)
                            : sure_delaunay_from_noisy_array(&array, 0.1, &run->options, &made));
    size_t found[20];
    for (size_t i = 0; sure_delaunay_triangle(made, i, found); i++)
        note(run, found, (size_t)array.dim + 1);
    array.count = COUNT_OF(found);
    sure_status status = sure_delaunay_locate(made, &array, &run->options, found);
    sure_delaunay_free(made);
    return status;
}

/* The points are normals. `offset` below 0 makes a solid, 0 a point and above 0 nothing. */
static sure_status region_at(Run *run, double offset) {
    enum { ROWS = 50 };
    size_t dim = (size_t)run->points.dim;
    double rows[5 * ROWS];
    for (size_t i = 0; i < (dim + 1) * ROWS; i++)
        rows[i] = i % (dim + 1) == dim ? offset : run->points.xyz[i];
    sure_region *made;
    TRY(run->route == EXACT
            ? sure_region_from_halfspaces(rows, ROWS, (int)dim, NULL, &run->options, &made)
            : sure_region_from_noisy_halfspaces(rows, ROWS, (int)dim, NULL, 0.1, &run->options,
                                                &made));
    note(run, sure_region_redundant(made), sure_region_redundant_count(made));
    sure_array corners = {sure_region_corners(made), sure_region_corner_count(made),
                          .dim = (int)dim};
    int8_t places[20 * ROWS];
    sure_status status = sure_region_classify(made, &corners, &run->options, places);
    sure_region_free(made);
    return status;
}

static sure_status regions(Run *run) {
    TRY(region_at(run, -1));
    TRY(region_at(run, 0));
    TRY(region_at(run, 1));
    for (size_t i = 0; i < run->points.count * (size_t)run->points.dim; i++)
        run->points.xyz[i] = fabs(run->points.xyz[i]); /* and now it is unbounded */
    return region_at(run, -1);
}

/* Of the hull of all points but the last so many. */
static sure_status verify_without(Run *run, size_t missing) {
    sure_array array = array_of(run->points);
    sure_hull *part;
    TRY(sure_hull_from_points(array.data, array.count - missing, array.dim, &run->options, &part));
    size_t corners[1024], sizes[256], count = sure_hull_face_count(part), used = 0;
    for (size_t face = 0; face < count; face++)
        used += sizes[face] = sure_hull_face(part, face, corners + used, COUNT_OF(corners) - used);
    int8_t places[256];
    sure_status status = sure_hull_classify(part, &array, &run->options, places);
    sure_hull_free(part);
    TRY(status);
    sure_surface surface = {run->points.xyz, array.count, corners, sizes, count};
    sure_verdict *made;
    TRY(run->route == EXACT ? sure_verify(&array, &surface, &run->options, &made)
                            : sure_verify_noisy(&array, &surface, 0.1, &run->options, &made));
    note(run, &(size_t){sure_verdict_witness(made)->fault}, 1);
    sure_verdict_free(made);
    return SURE_OK;
}

static sure_status verify(Run *run) {
    TRY(verify_without(run, 0));
    return verify_without(run, run->points.count / 2);
}

/* A square as an L and a smaller square, with a vertex inside an edge; and without a corner. */
static sure_status verify_tiles(Run *run) {
    static const double xy[] = {0, 0, 2, 0, 0, 2, 2, 2, 2, 1, 1, 1, 1, 2, 1.5, 1};
    static const size_t corners[] = {0, 1, 4, 5, 6, 2, 5, 7, 4, 3, 6}, sizes[] = {6, 5};
    for (size_t count = 3; count <= 4; count++) {
        sure_verdict *made;
        TRY(sure_verify(&(sure_array){xy, count, .dim = 2},
                        &(sure_surface){xy, 8, corners, sizes, 2}, &run->options, &made));
        note(run, &(size_t){sure_verdict_witness(made)->fault}, 1);
        sure_verdict_free(made);
    }
    return SURE_OK;
}

static sure_status batch(Run *run) {
    sure_array arrays[] = {array_of(run->points), array_of(run->points)};
    sure_hull *made[2];
    run->options.threads = 1; /* as it allocates on all its threads */
    sure_status status = sure_hulls_from_arrays(arrays, 2, &run->options, made);
    (void)end_with_hull(run, status, made[0]);
    return end_with_hull(run, status, made[1]);
}

static sure_status accumulate(Run *run) {
    sure_accumulator *made;
    TRY(sure_accumulator_new(run->points.dim, &run->options, &made));
    sure_status status = SURE_OK;
    for (size_t count = run->points.count; count > 10 && status == SURE_OK; count /= 5)
        status = sure_accumulator_add_array(
            made, &(sure_array){run->points.xyz, count, .dim = run->points.dim}, &run->options);
    for (int i = 0; i < 3 && status == SURE_OK; i++)
        status = sure_accumulator_merge(made, made, &run->options);
    if (status == SURE_OK)
        status = sure_accumulator_digest(made, &run->options, &(sure_digest){0});
    sure_hull *whole = NULL;
    if (status == SURE_OK)
        status = sure_hull_from_accumulator(made, &run->options, &whole);
    sure_accumulator_free(made);
    return end_with_hull(run, status, whole);
}

static sure_status priced(Run *run) {
    run->options.round_cost = 200;
    TRY(lines(run));
    return hull(run);
}

/* Ever flatter, down to a point. */
static sure_status within_tolerance(Run *run) {
    size_t dim = (size_t)run->points.dim;
    run->options.tolerance = 0.02;
    TRY(dim > 3 ? SURE_OK : verify(run));
    for (size_t axis = dim; axis-- > 0;) {
        TRY(hull(run));
        for (size_t i = 0; i < run->points.count; i++)
            run->points.xyz[i * dim + axis] *= 0.015;
    }
    return hull(run);
}

static sure_status slightly_thinned(Run *run) {
    run->options.tolerance = 1e-6;
    return hull(run);
}

static sure_status merged_region(Run *run) {
    run->options.tolerance = 0.02;
    return regions(run);
}

static sure_status within_budget(Run *run) {
    run->options.max_vertices = 5;
    return hull(run);
}

static sure_status on_the_globe(Run *run) {
    for (size_t i = 0; i < run->points.count; i++)
        run->points.xyz[2 * i] += 180;
    run->options.geographic = true;
    return hull(run);
}

static sure_status cells(Run *run) {
    const double box[] = {-1, -1, -1, 0.75, 0.75, 0.75};
    sure_array array = array_of(run->points);
    for (int is_clipped = 0; is_clipped < 2; is_clipped++) {
        sure_voronoi *made;
        sure_cell cell;
        run->options.tolerance = is_clipped ? 0 : 0.01;
        TRY(sure_voronoi_from_array(&array, is_clipped ? box + (array.dim == 2) : NULL,
                                    &run->options, &made));
        for (size_t i = 0; sure_voronoi_cell(made, i, &cell); i++)
            note(run, cell.neighbors, cell.neighbor_count);
        sure_voronoi_free(made);
    }
    return SURE_OK;
}

static sure_status furthest_sites(Run *run) {
    run->options.furthest_site = true;
    return delaunay(run);
}

static sure_status vertices_alone(Run *run) {
    run->options.vertices_only = true;
    return hull(run);
}

/* Walks in a cone of many sides are long. */
static sure_status among_slivers(Run *run) {
    sure_hull *made;
    int8_t places[600];
    for (size_t i = 0; i < 3 * run->points.count; i++) {
        size_t point = i / 3;
        double t = (double)point;
        run->points.xyz[i] = i % 3 == 0 ? t : i % 3 == 1 ? t * t : point == 9;
    }
    sure_array array = array_of(run->points);
    TRY(sure_hull_from_array(&array, &run->options, &made));
    sure_status status = sure_hull_classify(made, &array, &run->options, places);
    sure_hull_free(made);
    return status;
}

typedef struct {
    const char *name;
    sure_status (*run)(Run *run);
    Route route;
    int dim;           /* if not 0, the coordinates are cut into points of so many */
    const char *shape; /* or NULL for an awkward kind, in 3D */
    Id count;
    Kind kind;
} Plan;

static const Plan PLANS[] = {
    {"exact, square", hull, EXACT, .shape = "square", .count = 60000},
    {"exact, circle", hull, EXACT, .shape = "circle", .count = 20000},
    {"exact, ball", hull, EXACT, .shape = "ball", .count = 60000},
    {"exact, sphere", hull, EXACT, .shape = "sphere", .count = 20000},
    {"exact, grid", hull, EXACT, .shape = "grid", .count = 64000},
    {"exact, flat", hull, EXACT, .count = 3000, .kind = LOW_RANK},
    {"exact, mixed scales", hull, EXACT, .count = 100, .kind = MIXED_SCALES},
    {"exact, fallback", fallback, EXACT, .shape = "sphere", .count = 300},
    {"exact, clusters", clusters, EXACT, .shape = "ball", .count = 100000},
    {"sift, disk", hull, SIFT, .shape = "disk", .count = 100},
    {"sift, ball", hull, SIFT, .shape = "ball", .count = 100},
    {"sift, in bulk", hull, SIFT, .shape = "square", .count = 200000},
    {"sift, flat", hull, SIFT, .count = 50, .kind = LOW_RANK},
    {"sift, grid", hull, SIFT, .count = 100, .kind = SMALL_GRID},
    {"repeat, disk", hull, REPEAT, .shape = "disk", .count = 100},
    {"repeat, grid", hull, REPEAT, .count = 100, .kind = SMALL_GRID},
    {"paper, disk", hull, PAPER, .shape = "disk", .count = 100},
    {"paper, ball", hull, PAPER, .shape = "ball", .count = 30},
    {"paper, sphere", hull, PAPER, .shape = "sphere", .count = 140},
    {"paper, grid", hull, PAPER, .count = 30, .kind = SMALL_GRID},
    {"paper, mixed scales", hull, PAPER, .count = 20, .kind = MIXED_SCALES},
    {"paper, rash in 2D", rash_paper, PAPER, .shape = "circle", .count = 300},
    {"paper, rash in 3D", rash_paper, PAPER, .shape = "sphere", .count = 30},
    {"honest oracle", remembered, SIFT, .shape = "disk", .count = 50},
    {"journal", journalled, SIFT, .shape = "disk", .count = 20},
    {"sort, max and search", lines, SIFT, .shape = "disk", .count = 50},
    {"a price on rounds", priced, SIFT, .shape = "disk", .count = 50},
    {"close calls", close_calls, SIFT, .shape = "disk", .count = 16},
    {"locate", locate, SIFT, .shape = "disk", .count = 50},
    {"delaunay", delaunay, EXACT, .shape = "disk", .count = 10000},
    {"delaunay, noisy", delaunay, SIFT, .shape = "disk", .count = 40},
    {"regions, 2D", regions, EXACT, .shape = "gauss2", .count = 80},
    {"regions, noisy", regions, SIFT, .shape = "gauss3", .count = 80},
    {"regions, mixed scales", regions, EXACT, .count = 80, .kind = MIXED_SCALES},
    {"verify, 2D", verify, EXACT, .shape = "disk", .count = 50},
    {"verify, grid", verify, EXACT, .count = 50, .kind = SMALL_GRID},
    {"verify, noisy", verify, SIFT, .shape = "ball", .count = 20},
    {"verify, tiles", verify_tiles, EXACT, .shape = "disk", .count = 1},
    {"tolerance, 2D", within_tolerance, EXACT, .shape = "disk", .count = 60},
    {"tolerance, 3D", within_tolerance, EXACT, .shape = "ball", .count = 60},
    {"tolerance, a few corners", slightly_thinned, EXACT, .shape = "circle", .count = 300},
    {"tolerance, regions", merged_region, EXACT, .shape = "gauss3", .count = 80},
    {"budget", within_budget, EXACT, .shape = "circle", .count = 200},
    {"geographic", on_the_globe, EXACT, .shape = "disk", .count = 60},
    {"classify, slivers", among_slivers, EXACT, .shape = "ball", .count = 600},
    {"batch", batch, EXACT, .shape = "ball", .count = 50},
    {"accumulator", accumulate, EXACT, .shape = "sphere", .count = 2000},
    {"delaunay, 3D", delaunay, EXACT, .shape = "ball", .count = 4500},
    {"delaunay, furthest in 3D", furthest_sites, EXACT, .shape = "grid", .count = 64},
    {"voronoi, 2D", cells, EXACT, .shape = "disk", .count = 12},
    {"voronoi, 3D", cells, EXACT, .shape = "ball", .count = 7},
    {"4D", hull, EXACT, .shape = "gauss3", .count = 20000, .dim = 4},
    {"5D, grid", hull, EXACT, .count = 100, .kind = SMALL_GRID, .dim = 5},
    {"4D, mixed scales", hull, EXACT, .count = 20, .kind = MIXED_SCALES, .dim = 4},
    {"6D, vertices", vertices_alone, EXACT, .count = 100, .kind = SMALL_GRID, .dim = 6},
    {"4D, sift", hull, SIFT, .shape = "gauss3", .count = 220, .dim = 4},
    {"4D, repeat", hull, REPEAT, .count = 30, .kind = SMALL_GRID, .dim = 4},
    {"4D, tolerance", within_tolerance, EXACT, .shape = "ball", .count = 16, .dim = 4},
    {"4D, verify", verify, EXACT, .shape = "ball", .count = 16, .dim = 4},
    {"4D, regions", regions, EXACT, .shape = "gauss3", .count = 90, .dim = 4},
};

const size_t JOB_COUNT = COUNT_OF(PLANS);

const char *job_name(size_t job) {
    return PLANS[job].name;
}

sure_status run_job(size_t job, sure_options options, uint64_t *hash) {
    const Plan *plan = &PLANS[job];
    Run run = {plan->shape ? shape_points(plan->shape, plan->count, 1)
                           : awkward_points(plan->kind, 3, plan->count, 2),
               plan->route, .options = options};
    if (plan->dim > 0)
        run.points = (Points){run.points.xyz, run.points.count * 3 / (size_t)plan->dim, plan->dim};
    run.options.error_rate = run.noise = 0.1;
    sure_status status = plan->run(&run);
    free(run.points.xyz);
    *hash = run.hash.state;
    return status;
}

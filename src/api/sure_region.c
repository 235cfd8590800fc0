/* The intersection of halfspaces: find an interior point, hull the dual points, read off the
 * region. */
#include "derived/halfspace/halfspace.h"

#include "api/algorithms.h"
#include "api/arguments.h"
#include "api/call.h"
#include "derived/halfspace/cone.h"
#include "exact/exact.h"
#include "oracle/simulated/simulator.h"

struct sure_region {
    Outcome outcome;
    Region region;
    Doubles needed;       /* the rows that are not redundant, with at least four entries */
    sure_options options; /* for measuring it */
    size_t halfspaces;
    int ambient;
};

typedef struct {
    const double *rows, *interior;
    size_t count;
    int ambient;
    bool noisy;
    double noise;
} RegionInput;

static sure_status hull_duals_noisily(System *system, double noise, const Interior *interior,
                                      Ids *rows, Mesh *hull) {
    Simulator simulator =
        sure__simulator_start(system->job, &(Cloud){.ambient = system->ambient}, noise);
    TRY(list_ids(&system->job->pool, system->rows, rows));
    TRY(sure__add_dual_points(system, interior, &simulator.truth, rows));
    Oracle oracle = sure__simulator_oracle(&simulator);
    return sure__run_noisy(&oracle, hull, NULL);
}

static sure_status keep_needed_rows(const RegionInput *input, sure_region *result) {
    const Region *region = &result->region;
    for (size_t i = 0, passed = 0; i < input->count; i++) {
        const double *row = input->rows + i * (size_t)(input->ambient + 1);
        bool is_redundant =
            passed < region->redundant.count && region->redundant.items[passed] == i;
        passed += is_redundant;
        for (int k = 0; k <= input->ambient && !is_redundant; k++) {
            if (k == 2 && input->ambient == 2)
                TRY(PUSH(&result->outcome.pool, &result->needed, 0));
            TRY(PUSH(&result->outcome.pool, &result->needed, row[k]));
        }
    }
    return SURE_OK;
}

static sure_status list_cone_rows(Job *job, const RegionInput *input, RowCone *cone) {
    size_t width = (size_t)input->ambient + 1;
    if (input->count > MAX_POINTS)
        return FAIL(job, SURE_ERROR_TOO_LARGE, "there may be up to %zu halfspaces", MAX_POINTS);
    TRY(input->count > 0 ? check_given(job, input->rows, "halfspaces") : SURE_OK);
    TRY(sure__cone_start(job, input->ambient, cone));
    for (size_t i = 0; i < input->count * width; i++) {
        if (!isfinite(input->rows[i]))
            return FAIL(job, SURE_ERROR_NOT_FINITE,
                        "halfspace %zu has a coefficient that is not finite",
                        job->error.index = i / width);
        if ((i + 1) % width == 0)
            TRY(sure__add_cone_row(cone, input->rows + i + 1 - width));
    }
    for (int axis = 0; axis < input->ambient && input->interior; axis++)
        if (!isfinite(input->interior[axis]))
            return FAIL(job, SURE_ERROR_NOT_FINITE, "the interior point is not finite");
    return SURE_OK;
}

/* Without an interior point, the origin is tried first. */
static sure_status intersect_high_rows(Job *job, const RegionInput *input, Region *region) {
    RowCone cone;
    ConeInterior interior;
    Ids rows = {0};
    TRY(list_cone_rows(job, input, &cone));
    size_t broken = sure__try_cone_interior(
        &cone, input->interior ? input->interior : (double[MOST_AXES]){0}, &interior);
    TRY(cone.arena.status);
    if (broken != SURE_NONE && input->interior)
        return FAIL(job, SURE_ERROR_ARGUMENT,
                    "the interior point is not strictly inside halfspace %zu",
                    job->error.index = broken - 1);
    if (broken != SURE_NONE) {
        TRY(list_ids(&job->pool, input->count + 1, &rows));
        TRY(sure__job_progress(job, "interior", 0, input->count));
        TRY(sure__find_cone_interior(&cone, &rows, &interior));
    }
    TRY(sure__describe_cone(&cone, &interior, region));
    return job->options.tolerance != 0
               ? sure__merge_any_corners(job, input->rows, input->count, input->ambient, region)
               : SURE_OK;
}

static sure_status intersect_low_rows(Job *job, const RegionInput *input, Region *region) {
    System system;
    Interior interior;
    TRY(sure__system_start(&system, job, input->rows, input->count, input->ambient));
    TRY(sure__job_progress(job, "interior", 0, input->count));
    TRY(input->interior ? sure__check_interior(&system, input->interior, &interior)
                        : sure__find_interior(&system, &interior));
    Ids rows = {0};
    Mesh hull = {0};
    if (!interior.empty)
        TRY(input->noisy
                ? hull_duals_noisily(&system, input->noise, &interior, &rows, &hull)
                : sure__exact_dual_hull(&system, &interior, USUAL_WORK_FACTOR, &rows, &hull));
    TRY(sure__describe_region(&system, &interior, &hull, &rows, region));
    if (job->options.tolerance != 0 && job->stats.proof == SURE_PROVED)
        TRY(sure__merge_corners(job, input->rows, input->ambient, region));
    return SURE_OK;
}

static sure_status intersect_rows(Job *job, const void *given, void *made) {
    const RegionInput *input = given;
    sure_region *result = made;
    TRY(input->noisy ? sure__check_dimension(job, input->ambient)
                     : sure__check_any_dimension(job, input->ambient));
    if (input->noisy)
        TRY(sure__check_noise(job, input->noise));
    job->stats.algorithm = input->noisy ? sure__algorithm_name(job->options.algorithm) : "exact";
    TRY((input->ambient > 3 ? intersect_high_rows : intersect_low_rows)(job, input,
                                                                        &result->region));
    result->options = job->options;
    result->options.progress = NULL;
    result->options.error = NULL;
    sure__region_move(&result->region, &job->pool, &result->outcome.pool);
    result->halfspaces = input->count;
    result->ambient = input->ambient;
    return keep_needed_rows(input, result);
}

sure_status sure_region_from_halfspaces(const double *halfspaces, size_t count, int dim,
                                        const double *interior, const sure_options *options,
                                        sure_region **region) {
    RegionInput input = {halfspaces, interior, count, dim, false, 0};
    return MAKE_RESULT(intersect_rows, &input, options, region);
}

sure_status sure_region_from_noisy_halfspaces(const double *halfspaces, size_t count, int dim,
                                              const double *interior, double noise,
                                              const sure_options *options, sure_region **region) {
    RegionInput input = {halfspaces, interior, count, dim, true, noise};
    return MAKE_RESULT(intersect_rows, &input, options, region);
}

void sure_region_free(sure_region *region) {
    sure__free_result(region);
}

int sure_region_ambient_dimension(const sure_region *region) {
    return region->ambient;
}

int sure_region_dimension(const sure_region *region) {
    return region->region.dimension;
}

size_t sure_region_halfspace_count(const sure_region *region) {
    return region->halfspaces;
}

size_t sure_region_corner_count(const sure_region *region) {
    return region->region.ends.count;
}

const double *sure_region_corners(const sure_region *region) {
    return region->region.corners.items;
}

static size_t read_list(const Sizes *items, const Sizes *ends, size_t i, const size_t **list) {
    *list = NULL;
    if (i >= ends->count || items->count == 0)
        return 0;
    *list = items->items + stretch_at(ends, i).begin;
    return stretch_at(ends, i).count;
}

size_t sure_region_corner_halfspaces(const sure_region *region, size_t corner,
                                     const size_t **halfspaces) {
    return read_list(&region->region.meeting, &region->region.ends, corner, halfspaces);
}

size_t sure_region_face_count(const sure_region *region) {
    return region->region.face_ends.count;
}

size_t sure_region_face(const sure_region *region, size_t face, const size_t **corners) {
    return read_list(&region->region.face_corners, &region->region.face_ends, face, corners);
}

double sure_region_volume(const sure_region *region) {
    if (region->ambient <= 3)
        return sure__region_volume(&region->region, region->ambient);
    Job job = sure__job_start(&region->options);
    double volume;
    sure__job_end(&job, sure__measure_region(&job, &region->region, region->ambient, &volume));
    return volume;
}

size_t sure_region_ray_count(const sure_region *region) {
    return region->region.rays.count / (size_t)region->ambient;
}

const double *sure_region_rays(const sure_region *region) {
    return region->region.rays.items;
}

size_t sure_region_redundant_count(const sure_region *region) {
    return region->region.redundant.count;
}

const size_t *sure_region_redundant(const sure_region *region) {
    return region->region.redundant.items;
}

static sure_status classify(Job *job, const void *lookup, void *places) {
    const sure_region *region = ((const Lookup *)lookup)->subject;
    sure_array array;
    TRY(check_given(job, region, "region"));
    TRY(sure__check_lookup(job, lookup, region->ambient, places, &array));
    return (region->ambient > 3 ? sure__classify_by_any_rows
                                : sure__classify_by_rows)(job, &region->needed, &array, places);
}

sure_status sure_region_classify(const sure_region *region, const sure_array *points,
                                 const sure_options *options, int8_t *places) {
    return sure__run_call(classify, &(Lookup){region, points}, places, options);
}

const sure_stats *sure_region_stats(const sure_region *region) {
    return &region->outcome.stats;
}

/* The intersection of halfspaces: find an interior point, hull the dual points, read off the
 * region.
 *
 * The dual points are exact ratios, so they sit behind the simulated oracle even when there is no
 * noise. Without errors, `repeat` is an exact algorithm that asks each test once. It gets only the
 * duals that culling leaves. */
#include "derived/halfspace/halfspace.h"

#include "api/algorithms.h"
#include "api/arguments.h"
#include "api/call.h"
#include "noisy/hull.h"
#include "oracle/simulated/simulator.h"

struct sure_region {
    Outcome outcome;
    Region region;
    Doubles needed; /* the rows that are not redundant, as in 3D */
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

static sure_status hull_duals(System *system, const RegionInput *input, const Interior *interior,
                              Ids *rows, Mesh *hull) {
    Job *job = system->job;
    Simulator simulator =
        sure__simulator_start(job, &(Cloud){.ambient = input->ambient}, input->noise);
    TRY(list_ids(&job->pool, system->rows, rows));
    if (!input->noisy)
        TRY(sure__cull_rows(system, interior, rows));
    TRY(sure__add_dual_points(system, interior, &simulator.truth, rows));
    if (!input->noisy)
        sure__assume_no_errors(job);
    Oracle oracle = sure__simulator_oracle(&simulator);
    if (input->noisy)
        return sure__run_noisy(&oracle, hull, NULL);
    TRY(sure__repeat_hull(&oracle, job->options.delta, NULL, hull));
    sure__job_clear_cost(job);
    return SURE_OK;
}

static sure_status keep_needed_rows(const RegionInput *input, sure_region *result) {
    const Region *region = &result->region;
    for (size_t i = 0, passed = 0; i < input->count; i++) {
        const double *row = input->rows + i * (size_t)(input->ambient + 1);
        const double whole[] = {row[0], row[1], input->ambient == 3 ? row[2] : 0,
                                row[input->ambient]};
        bool is_redundant =
            passed < region->redundant.count && region->redundant.items[passed] == i;
        passed += is_redundant;
        for (int k = 0; k < 4 && !is_redundant; k++)
            TRY(PUSH(&result->outcome.pool, &result->needed, whole[k]));
    }
    return SURE_OK;
}

static sure_status intersect_rows(Job *job, const void *given, void *made) {
    const RegionInput *input = given;
    sure_region *result = made;
    TRY(sure__check_dimension(job, input->ambient));
    if (input->noisy)
        TRY(sure__check_noise(job, input->noise));
    job->stats.algorithm = input->noisy ? sure__algorithm_name(job->options.algorithm) : "exact";
    System system;
    Interior interior;
    TRY(sure__system_start(&system, job, input->rows, input->count, input->ambient));
    TRY(sure__job_progress(job, "interior", 0, input->count));
    TRY(input->interior ? sure__check_interior(&system, input->interior, &interior)
                        : sure__find_interior(&system, &interior));
    Ids rows = {0};
    Mesh hull = {0};
    if (!interior.empty)
        TRY(hull_duals(&system, input, &interior, &rows, &hull));
    TRY(sure__describe_region(&system, &interior, &hull, &rows, &result->region));
    if (job->options.tolerance != 0 && job->stats.proof == SURE_PROVED)
        TRY(sure__merge_corners(job, input->rows, input->ambient, &result->region));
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
    return sure__region_volume(&region->region, region->ambient);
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
    return sure__classify_by_rows(job, &region->needed, &array, places);
}

sure_status sure_region_classify(const sure_region *region, const sure_array *points,
                                 const sure_options *options, int8_t *places) {
    return sure__run_call(classify, &(Lookup){region, points}, places, options);
}

const sure_stats *sure_region_stats(const sure_region *region) {
    return &region->outcome.stats;
}

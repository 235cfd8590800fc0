/* The exact hull in 3D: the prefilter, and then Quickhull, on each nested sample in turn. One mesh
 * grows through all the levels. */
#include "exact/exact.h"

#include "base/parallel.h"
#include "exact/incremental_hull.h"
#include "exact/quickhull/quickhull.h"

enum { MOST_EXTRAS = 256, CULLS_PER_SURVIVOR = 128, MOST_TRIES = 3 };

typedef struct {
    Job *job;
    NestedSamples levels;
    HullMesh mesh;
    Flat flat; /* of the whole array, if the mesh has no facets */
    size_t survivors;
} Hull3d;

static void append_sites(void *context, const PointBatch *batch) {
    const HullMesh *mesh = context;
    for (size_t i = 0; i < batch->count; i++)
        site_set(&mesh->sites.items[mesh->sites.count + batch->rank + i], &batch->points[i]);
}

/* Adds the first of each `step` points of a set, and releases the set. */
static sure_status add_sites(Hull3d *hull, const PointSet *set, size_t step) {
    HullMesh *mesh = &hull->mesh;
    size_t count = mesh->sites.count + piece_count(set->count, step);
    TRY(sure__check_working_set(hull->job, count));
    TRY(RESERVE(&hull->job->pool, &mesh->sites, count));
    sure__point_set_visit(hull->job, set, step, append_sites, mesh);
    mesh->sites.count = count;
    sure__point_set_release(hull->job, set);
    return SURE_OK;
}

static uint64_t leave_flat(void *flat, const PointBatch *batch) {
    uint64_t off = 0;
    for (size_t i = 0; i < batch->count; i++)
        off |= (uint64_t)is_off_flat(flat, batch->points[i].xyz) << i;
    return off;
}

/* Hulls a set of points afresh. While they are coplanar, it adds some of the array's points that
 * are off their affine hull, if there are any. */
static sure_status start_over(Hull3d *hull, PointSet set) {
    Job *job = hull->job;
    HullMesh *mesh = &hull->mesh;
    bool whole = !set.sample->parent;
    sure__hull_mesh_clear(job, mesh);
    hull->survivors = set.count;
    TRY(sure__job_progress(job, "insert", 0, set.count));
    TRY(add_sites(hull, &set, 1));
    TRY(sure__quickhull_start(job, mesh, &hull->flat));
    while (hull->flat.dimension < 3 && !whole) {
        TRY(sure__point_set_start(job, hull->levels.samples, NULL, NULL, &set));
        sure__point_set_filter(job, &set, leave_flat, &hull->flat);
        whole = set.count == 0;
        TRY(add_sites(hull, &set, set.count / MOST_EXTRAS + 1));
        TRY(sure__quickhull_start(job, mesh, &hull->flat));
    }
    mesh->box = empty_box();
    for (size_t i = 0; !whole && i < mesh->sites.count; i++)
        box_include(&mesh->box, mesh->sites.items[i].xyz, 3);
    return SURE_OK;
}

/* A few outliers may bury most of the other survivors. Then it pays to take only them, and to cull
 * the sample again. */
static bool has_few_outliers(const MortonOrder *order, const Sample *sample) {
    return order->outliers > 0 && order->outliers < order->count / 8 &&
           order->count > sample->count / CULLS_PER_SURVIVOR + MOST_EXTRAS;
}

static sure_status take_level(Hull3d *hull, const Sample *sample) {
    Job *job = hull->job;
    HullMesh *mesh = &hull->mesh;
    bool again = true;
    for (int tries = 1; again && !is_spent(mesh); tries++) {
        ConvexBody body = sure__mesh_as_body(mesh);
        CubeMap map;
        PointSet set;
        MortonOrder order;
        bool is_built;
        TRY(sure__prefilter(job, &body, sample, &map, &is_built, &set));
        if (!is_built)
            return start_over(hull, set);
        TRY(sure__morton_order(job, &map, &set, &order));
        sure__point_set_release(job, &set);
        again = tries < MOST_TRIES && has_few_outliers(&order, sample);
        order.count = again ? order.outliers : order.count;
        size_t first = mesh->sites.count;
        TRY(sure__locate_points(job, mesh, &map, &order, &hull->survivors));
        FREE(&job->pool, order.items);
        sure__cube_map_release(job, &map);
        sure__drop_cones(job, mesh);
        TRY(sure__quickhull_grow(job, mesh, first, hull->survivors));
    }
    return SURE_OK;
}

static sure_status fall_back(Hull3d *hull, const sure_array *array, Mesh *mesh) {
    Job *job = hull->job;
    Cloud cloud;
    sure__hull_mesh_clear(job, &hull->mesh);
    TRY(sure__cloud_of_array(job, array, &cloud));
    hull->survivors = cloud.count;
    Id corners[4] = {0};
    Flat flat = {.dimension = -1};
    for (Id i = 0; flat.dimension < 3; i++)
        if (flat_extend(&flat, cloud_point(&cloud, i)))
            corners[flat.dimension] = i;
    return sure__incremental_hull(job, &cloud, &hull->mesh, corners, mesh);
}

sure_status sure__exact_hull_3d(Job *job, const sure_array *array, int work_factor, Mesh *mesh,
                                size_t *survivors) {
    Hull3d hull = {.job = job};
    PointSet set;
    set_work_budget(&hull.mesh, work_factor, array->count);
    sure__plan_samples(job, array, &hull.levels);
    size_t level = hull.levels.count - 1;
    TRY(sure__point_set_start(job, &hull.levels.samples[level], NULL, NULL, &set));
    TRY(start_over(&hull, set));
    while (level-- > 0 && hull.flat.dimension == 3 && !is_spent(&hull.mesh))
        TRY(take_level(&hull, &hull.levels.samples[level]));

    if (hull.flat.dimension < 3) {
        sure__hull_mesh_clear(job, &hull.mesh);
        return sure__coplanar_hull(job, array, injective_plane(&hull.flat), mesh, survivors);
    }
    TRY(is_spent(&hull.mesh) ? fall_back(&hull, array, mesh)
                             : sure__extract_mesh(job, &hull.mesh, mesh));
    *survivors = hull.survivors;
    return SURE_OK;
}

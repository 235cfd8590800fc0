/* Delaunay triangulations. Under noise, the hull of the lifted points takes 7/8 of delta, and
 * telling its lower hull the rest. */
#include "derived/delaunay/delaunay.h"

#include "api/algorithms.h"
#include "api/arguments.h"
#include "api/call.h"
#include "api/high_hull.h"
#include "derived/delaunay/triangulation.h"
#include "oracle/simulated/simulator.h"

/* With best effort, one of so many parts of the calls is held back for the lower hull. */
enum { LOWER_HULL_PARTS = 16 };

struct sure_delaunay {
    Outcome outcome;
    Mesh mesh;
    DelaunayMesh general; /* has an `ambient` unless it is of the nearest sites in 2D */
    size_t points, skipped;
};

typedef struct {
    const sure_array *points;
    bool noisy;
    double noise;
} DelaunayInput;

/* The finite points, in 3D with z = 0. */
static sure_status gather_points(Job *job, const sure_array *array, Cloud *cloud) {
    Cloud plane;
    TRY(sure__cloud_of_array(job, array, &plane));
    double *coordinates;
    TRY(ALLOCATE(&job->pool, &coordinates, 3 * plane.count));
    for (size_t i = 0; i < 3 * plane.count; i++)
        coordinates[i] = i % 3 < 2 ? plane.coordinates[i / 3 * 2 + i % 3] : 0;
    if (plane.indices)
        FREE(&job->pool, plane.coordinates);
    *cloud = (Cloud){coordinates, plane.count, 3, plane.indices};
    return SURE_OK;
}

static sure_status triangulate_noisily(Job *job, const sure_array *array, double noise,
                                       Mesh *mesh) {
    Cloud cloud;
    TRY(gather_points(job, array, &cloud));
    Simulator simulator = sure__simulator_start(job, &(Cloud){.ambient = 3}, noise);
    TRY(sure__add_lifted_points(&cloud, &simulator.truth));
    Oracle oracle = sure__simulator_oracle(&simulator);
    job->options.delta *= 7.0 / 8;
    oracle.reserve = may_stop_early(job) ? job->options.max_calls / LOWER_HULL_PARTS : 0;
    TRY(sure__run_noisy(&oracle, mesh, NULL));
    TRY(sure__vote_on_lower_hull(&oracle, job->options.delta / 7, mesh));
    return sure__mesh_attach(job, mesh, cloud.coordinates, cloud.indices);
}

/* As a mesh in 3D, with z = 0. */
static sure_status triangulate_plane(Job *job, const sure_array *array, Mesh *mesh) {
    DelaunayMesh found;
    TRY(sure__triangulate(job, array, &found));
    size_t size = found.complex.width == 3 ? 3 * found.complex.count : 0;
    *mesh = (Mesh){3,
                   size > 0 ? 2 : -1,
                   .vertices.count = size > 0 ? found.vertex_count : 0,
                   .triangles = {found.complex.vertices, size, size},
                   .neighbors = {found.complex.neighbors, size, size},
                   .indices = found.indices};
    TRY(ALLOCATE(&job->pool, &mesh->coordinates, 3 * found.vertex_count));
    for (size_t slot = 0; slot < found.vertex_count; slot++) {
        memcpy(mesh->coordinates + 3 * slot, vertex_of(&found, (Id)slot), 2 * sizeof(double));
        mesh->coordinates[3 * slot + 2] = 0;
    }
    ASSERT(!sure__mesh_topology_fault(mesh));
    return SURE_OK;
}

static sure_status triangulate_generally(Job *job, const sure_array *array, sure_delaunay *result) {
    DelaunayMesh *mesh = &result->general;
    TRY(sure__triangulate(job, array, mesh));
    if (mesh->complex.width <= array->dim)
        mesh->complex.count = mesh->vertex_count = 0;
    sure_array vertices =
        packed_array(mesh->coordinates, mesh->vertex_count, mesh->ambient, SURE_FLOAT64);
    TRY(sure__embed_array(job, &vertices, false, &mesh->space));
    sure__triangulation_move(&job->pool, &result->outcome.pool, mesh);
    result->mesh = (Mesh){.vertices.count = mesh->vertex_count, .indices = mesh->indices};
    result->skipped = job->skipped;
    return SURE_OK;
}

static sure_status triangulate(Job *job, const void *given, void *made) {
    const DelaunayInput *input = given;
    sure_delaunay *result = made;
    job->stats.algorithm = "exact";
    if (input->noisy)
        TRY(sure__check_noise(job, input->noise));
    sure_array array;
    TRY(sure__check_array(job, input->points, &array));
    result->points = array.count;
    bool is_general = array.dim > 2 || job->options.furthest_site;
    if (is_general && input->noisy)
        return FAIL(job, SURE_ERROR_ARGUMENT,
                    "under noise, a Delaunay triangulation is of the nearest sites in 2D");
    if (is_general)
        return triangulate_generally(job, &array, result);
    TRY(input->noisy ? triangulate_noisily(job, &array, input->noise, &result->mesh)
                     : triangulate_plane(job, &array, &result->mesh));
    result->skipped = job->skipped;
    sure__mesh_move(&result->mesh, &job->pool, &result->outcome.pool);
    return SURE_OK;
}

sure_status sure_delaunay_from_array(const sure_array *points, const sure_options *options,
                                     sure_delaunay **delaunay) {
    DelaunayInput input = {points, false, 0};
    return MAKE_RESULT(triangulate, &input, options, delaunay);
}

sure_status sure_delaunay_from_noisy_array(const sure_array *points, double noise,
                                           const sure_options *options, sure_delaunay **delaunay) {
    DelaunayInput input = {points, true, noise};
    return MAKE_RESULT(triangulate, &input, options, delaunay);
}

void sure_delaunay_free(sure_delaunay *delaunay) {
    sure__free_result(delaunay);
}

int sure_delaunay_ambient_dimension(const sure_delaunay *delaunay) {
    return delaunay->general.ambient > 0 ? delaunay->general.ambient : 2;
}

size_t sure_delaunay_point_count(const sure_delaunay *delaunay) {
    return delaunay->points;
}

size_t sure_delaunay_skipped_count(const sure_delaunay *delaunay) {
    return delaunay->skipped;
}

size_t sure_delaunay_vertex_count(const sure_delaunay *delaunay) {
    return delaunay->mesh.vertices.count;
}

const size_t *sure_delaunay_vertices(const sure_delaunay *delaunay) {
    return delaunay->mesh.indices;
}

size_t sure_delaunay_triangle_count(const sure_delaunay *delaunay) {
    return delaunay->general.ambient > 0 ? delaunay->general.complex.count
                                         : mesh_facet_count(&delaunay->mesh);
}

bool sure_delaunay_triangle(const sure_delaunay *delaunay, size_t triangle, size_t *vertices) {
    if (delaunay->general.ambient > 0)
        return sure__read_simplex(&delaunay->general.complex, delaunay->general.indices, triangle,
                                  vertices);
    return sure__mesh_read_facet(&delaunay->mesh, triangle, vertices);
}

bool sure_delaunay_triangle_neighbors(const sure_delaunay *delaunay, size_t triangle,
                                      size_t *neighbors) {
    if (delaunay->general.ambient > 0)
        return sure__read_simplex(&delaunay->general.complex, NULL, triangle, neighbors);
    return sure__mesh_read_neighbors(&delaunay->mesh, triangle, neighbors);
}

typedef struct {
    Lookup lookup;
    double slack;
} TriangleLookup;

static sure_status find(Job *job, const void *given, void *triangles) {
    const TriangleLookup *input = given;
    const sure_delaunay *delaunay = input->lookup.subject;
    sure_array array;
    TRY(check_given(job, delaunay, "delaunay"));
    if (!(input->slack >= 0) && input->slack != SURE_TOLERANCE_AUTO)
        return FAIL(job, SURE_ERROR_ARGUMENT, "the slack is %g; it must be at least 0",
                    input->slack);
    TRY(sure__check_lookup(job, &input->lookup, sure_delaunay_ambient_dimension(delaunay),
                           triangles, &array));
    if (delaunay->general.ambient > 0)
        return sure__find_simplices(job, &delaunay->general, &array, input->slack, triangles);
    return sure__find_triangles(job, &delaunay->mesh, &array, input->slack, triangles);
}

sure_status sure_delaunay_locate(const sure_delaunay *delaunay, const sure_array *points,
                                 const sure_options *options, size_t *triangles) {
    return sure_delaunay_locate_near(delaunay, points, 0, options, triangles);
}

sure_status sure_delaunay_locate_near(const sure_delaunay *delaunay, const sure_array *points,
                                      double slack, const sure_options *options,
                                      size_t *triangles) {
    return sure__run_call(find, &(TriangleLookup){{delaunay, points}, slack}, triangles, options);
}

const sure_stats *sure_delaunay_stats(const sure_delaunay *delaunay) {
    return &delaunay->outcome.stats;
}

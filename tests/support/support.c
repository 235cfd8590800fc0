#include "tests/support/support.h"

#include "api/results.h"

#include <unistd.h>

void stop_test(const char *condition, const char *file, int line) {
    _assert_true(0, condition, file, line);
    abort();
}

ShortText new_file(void) {
    ShortText path = {"test-file-XXXXXX"};
    REQUIRE(close(mkstemp(path.text)) == 0);
    return path;
}

sure_status try_route(Route route, Points points, const sure_options *options, sure_hull **hull) {
    if (route == EXACT)
        return sure_hull_from_points(points.xyz, points.count, points.dim, options, hull);
    sure_options noisy = options ? *options : sure_default_options();
    noisy.algorithm = (sure_algorithm)(route - SIFT);
    return sure_hull_from_noisy_points(points.xyz, points.count, points.dim, 0.1, &noisy, hull);
}

sure_hull *hull_by(Route route, Points points, const sure_options *options) {
    sure_hull *hull;
    REQUIRE_OK(try_route(route, points, options, &hull));
    REQUIRE(sure_hull_stats(hull)->fallbacks == 0);
    return hull;
}

bool same_hull(const sure_hull *a, const sure_hull *b) {
    size_t vertices = sure_hull_vertex_count(a);
    if (sure_hull_dimension(a) != sure_hull_dimension(b) || vertices != sure_hull_vertex_count(b) ||
        sure_hull_facet_count(a) != sure_hull_facet_count(b) ||
        sure_hull_face_count(a) != sure_hull_face_count(b) ||
        memcmp(sure_hull_vertices(a), sure_hull_vertices(b), vertices * sizeof(size_t)) != 0)
        return false;
    for (size_t facet = 0; facet < sure_hull_facet_count(a); facet++) {
        size_t ours[6] = {0}, theirs[6] = {0};
        REQUIRE(sure_hull_facet(a, facet, ours) && sure_hull_facet_neighbors(a, facet, ours + 3));
        REQUIRE(sure_hull_facet(b, facet, theirs) &&
                sure_hull_facet_neighbors(b, facet, theirs + 3));
        if (memcmp(ours, theirs, sizeof ours) != 0)
            return false;
    }
    for (size_t face = 0; face < sure_hull_face_count(a); face++)
        if (sure_hull_face(a, face, NULL, 0) != sure_hull_face(b, face, NULL, 0))
            return false;
    return true;
}

uint64_t stage_count(const sure_hull *hull, const char *name) {
    const sure_stats *stats = sure_hull_stats(hull);
    for (size_t i = 0; i < stats->stage_count; i++)
        if (strcmp(stats->stages[i].name, name) == 0)
            return stats->stages[i].count;
    return 0;
}

Job noisy_job(double error_rate, uint64_t seed) {
    sure_options options = sure_default_options();
    options.threads = 1;
    options.error_rate = error_rate;
    options.seed = seed;
    return sure__job_start(&options);
}

void rig_start(Rig *rig, Points points, double noise, uint64_t seed) {
    rig->job = noisy_job(noise, seed);
    rig->cloud = (Cloud){points.xyz, points.count, points.dim, NULL};
    rig->simulator = sure__simulator_start(&rig->job, &rig->cloud, noise);
    rig->oracle = sure__simulator_oracle(&rig->simulator);
}

uint64_t rig_count(const Rig *rig, const char *name) {
    for (size_t i = 0; i < rig->job.stats.stage_count; i++)
        if (strcmp(rig->job.stages[i].name, name) == 0)
            return rig->job.stages[i].count;
    return 0;
}

bool is_hull_of(const Mesh *mesh, Points points) {
    sure_hull *exact = hull_by(EXACT, points, NULL);
    const Mesh *right = &exact->mesh;
    bool same = mesh->dimension == right->dimension &&
                mesh->vertices.count == right->vertices.count &&
                mesh->triangles.count == right->triangles.count;
    for (size_t i = 0; same && i < mesh->vertices.count; i++)
        same = mesh->vertices.items[i] == right->indices[i];
    for (size_t i = 0; same && i < mesh->triangles.count; i++)
        same = mesh->triangles.items[i] == right->triangles.items[i];
    sure_hull_free(exact);
    return same;
}

void plain_release(void *context, void *block) {
    (void)context;
    free(block);
}

/* Reading a finished hull. */
#include "api/arguments.h"
#include "api/results.h"
#include "exact/exact.h"

int sure_hull_ambient_dimension(const sure_hull *hull) {
    return hull->mesh.ambient;
}

int sure_hull_dimension(const sure_hull *hull) {
    return hull->mesh.dimension;
}

size_t sure_hull_point_count(const sure_hull *hull) {
    return hull->points;
}

size_t sure_hull_skipped_count(const sure_hull *hull) {
    return hull->skipped;
}

size_t sure_hull_vertex_count(const sure_hull *hull) {
    return hull->mesh.vertices.count;
}

const size_t *sure_hull_vertices(const sure_hull *hull) {
    return hull->mesh.indices;
}

const double *sure_hull_coordinates(const sure_hull *hull) {
    return hull->mesh.coordinates;
}

size_t sure_hull_candidate_count(const sure_hull *hull) {
    return hull->candidates.count;
}

const size_t *sure_hull_candidates(const sure_hull *hull) {
    return hull->candidates.items;
}

size_t sure_hull_facet_count(const sure_hull *hull) {
    return mesh_facet_count(&hull->mesh);
}

bool sure_hull_facet(const sure_hull *hull, size_t facet, size_t *vertices) {
    return sure__mesh_read_facet(&hull->mesh, facet, vertices);
}

bool sure_hull_facet_neighbors(const sure_hull *hull, size_t facet, size_t *neighbors) {
    return sure__mesh_read_neighbors(&hull->mesh, facet, neighbors);
}

bool sure_hull_facet_plane(const sure_hull *hull, size_t facet, double *plane) {
    if (facet >= mesh_facet_count(&hull->mesh) || !hull->mesh.coordinates)
        return false;
    sure__mesh_plane(&hull->mesh, facet, plane);
    return true;
}

size_t sure_hull_face_count(const sure_hull *hull) {
    return mesh_face_count(&hull->mesh);
}

size_t sure_hull_face(const sure_hull *hull, size_t face, size_t *vertices, size_t capacity) {
    const Mesh *mesh = &hull->mesh;
    size_t size = face < mesh_face_count(mesh) ? mesh_face_size(mesh, face) : 0;
    for (size_t corner = 0; corner < min_size(size, capacity); corner++)
        vertices[corner] = mesh->indices[mesh_face_slot(mesh, face, corner)];
    return size;
}

double sure_hull_area(const sure_hull *hull) {
    return hull->mesh.coordinates ? sure__mesh_area(&hull->mesh) : (double)NAN;
}

double sure_hull_perimeter(const sure_hull *hull) {
    return hull->mesh.coordinates ? sure__mesh_perimeter(&hull->mesh) : (double)NAN;
}

double sure_hull_volume(const sure_hull *hull) {
    return hull->mesh.coordinates ? sure__mesh_volume(&hull->mesh) : (double)NAN;
}

static sure_status classify(Job *job, const void *lookup, void *places) {
    const sure_hull *hull = ((const Lookup *)lookup)->subject;
    sure_array array;
    TRY(check_given(job, hull, "hull"));
    if (!hull->mesh.coordinates)
        return FAIL(job, SURE_ERROR_ARGUMENT, "an oracle's hull has no coordinates");
    TRY(sure__check_lookup(job, lookup, hull->mesh.ambient, places, &array));
    return sure__classify_points(job, &hull->mesh, &array, SIZE_MAX, places);
}

sure_status sure_hull_classify(const sure_hull *hull, const sure_array *points,
                               const sure_options *options, int8_t *places) {
    return sure__run_call(classify, &(Lookup){hull, points}, places, options);
}

const sure_stats *sure_hull_stats(const sure_hull *hull) {
    return &hull->outcome.stats;
}

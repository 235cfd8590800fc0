/* Reading a finished hull. */
#include "api/arguments.h"
#include "api/results.h"
#include "derived/geographic/geographic.h"
#include "derived/simplify/subset.h"
#include "exact/exact.h"
#include "points/sample.h"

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
    return hull->high ? sure__high_facets(hull->high)->count : mesh_facet_count(&hull->mesh);
}

bool sure_hull_facet(const sure_hull *hull, size_t facet, size_t *vertices) {
    if (hull->high)
        return sure__read_simplex(sure__high_facets(hull->high), hull->mesh.indices, facet,
                                  vertices);
    return sure__mesh_read_facet(&hull->mesh, facet, vertices);
}

bool sure_hull_facet_neighbors(const sure_hull *hull, size_t facet, size_t *neighbors) {
    if (hull->high)
        return sure__read_simplex(sure__high_facets(hull->high), NULL, facet, neighbors);
    return sure__mesh_read_neighbors(&hull->mesh, facet, neighbors);
}

bool sure_hull_facet_plane(const sure_hull *hull, size_t facet, double *plane) {
    if (facet >= sure_hull_facet_count(hull) || !hull->mesh.coordinates || hull->is_geographic)
        return false;
    if (hull->high)
        sure__high_facet_plane(hull->high, facet, plane);
    else
        sure__mesh_plane(&hull->mesh, facet, plane);
    return true;
}

size_t sure_hull_bounding_planes(const sure_hull *hull, double *planes, size_t capacity) {
    if (!hull->mesh.coordinates || hull->is_geographic)
        return 0;
    return hull->high ? sure__high_bounding_planes(hull->high, planes, capacity)
                      : sure__bounding_planes(&hull->mesh, planes, capacity);
}

size_t sure_hull_face_count(const sure_hull *hull) {
    return hull->high ? sure__high_face_count(hull->high)
                      : polygon_count(&hull->mesh, &hull->approximation.faces);
}

size_t sure_hull_face(const sure_hull *hull, size_t face, size_t *vertices, size_t capacity) {
    if (hull->high)
        return sure__high_face(hull->high, face, vertices, capacity);
    const Mesh *mesh = &hull->mesh;
    const Polygons *faces = &hull->approximation.faces;
    size_t size = face < polygon_count(mesh, faces) ? polygon_size(mesh, faces, face) : 0;
    for (size_t corner = 0; corner < min_size(size, capacity); corner++)
        vertices[corner] = mesh->indices[polygon_slot(mesh, faces, face, corner)];
    return size;
}

double sure_hull_area(const sure_hull *hull) {
    if (hull->is_geographic)
        return sure__geographic_area(&hull->mesh);
    if (hull->high && hull->mesh.coordinates)
        return sure__high_measure(hull->high, false);
    return hull->mesh.coordinates ? sure__mesh_area(&hull->mesh) : (double)NAN;
}

double sure_hull_perimeter(const sure_hull *hull) {
    if (hull->is_geographic)
        return sure__geographic_perimeter(&hull->mesh);
    if (hull->high && hull->mesh.coordinates)
        return 0;
    return hull->mesh.coordinates ? sure__mesh_perimeter(&hull->mesh) : (double)NAN;
}

double sure_hull_volume(const sure_hull *hull) {
    if (hull->high && hull->mesh.coordinates)
        return sure__high_measure(hull->high, true);
    return hull->mesh.coordinates ? sure__mesh_volume(&hull->mesh) : (double)NAN;
}

double sure_hull_distance(const sure_hull *hull) {
    return hull->approximation.distance;
}

double sure_hull_tolerance(const sure_hull *hull) {
    return hull->approximation.tolerance;
}

bool sure_hull_is_geographic(const sure_hull *hull) {
    return hull->is_geographic;
}

unsigned sure_hull_hints(const sure_hull *hull, const sure_array *points, unsigned known) {
    const Mesh *mesh = &hull->mesh;
    if (!mesh->coordinates || hull->is_geographic)
        return 0;
    if (hull->high)
        return sure__high_hints(hull->high, known & SURE_WAS_FLOAT32 ? SURE_FLOAT32
                                            : points                 ? points->scalar
                                                                     : SURE_FLOAT64);
    sure_array array =
        packed_array(mesh->coordinates, mesh->vertices.count, mesh->ambient, SURE_FLOAT64);
    if (points && points->dim == mesh->ambient)
        array = points->point_stride == 0 && points->axis_stride == 0
                    ? packed_array(points->data, points->count, points->dim, points->scalar)
                    : *points;
    bool is_flat =
        hull->approximation.tolerance == 0 &&
        sure__is_flat_within_rounding(mesh, known & SURE_WAS_FLOAT32 ? SURE_FLOAT32 : array.scalar);
    return (is_flat ? SURE_HINT_FLAT : 0) | sure__straddles(mesh, &array, known & SURE_IS_LON_LAT);
}

/* A polygon that is not quite flat holds what the hull of its vertices does, and has no inside. */
static sure_status classify_by_warped(Job *job, const Mesh *polygon, const sure_array *array,
                                      int8_t *places) {
    Mesh solid;
    TRY(sure__hull_of_few(job, polygon->coordinates, NULL, polygon->vertices.count, 3, &solid));
    TRY(sure__classify_points(job, &solid, array, places));
    for (size_t i = 0; i < array->count; i++)
        places[i] = places[i] == SURE_OUTSIDE ? SURE_OUTSIDE : SURE_ON;
    return SURE_OK;
}

static sure_status classify(Job *job, const void *lookup, void *places) {
    const sure_hull *hull = ((const Lookup *)lookup)->subject;
    sure_array array;
    TRY(check_given(job, hull, "hull"));
    if (!hull->mesh.coordinates)
        return FAIL(job, SURE_ERROR_ARGUMENT, "an oracle's hull has no coordinates");
    TRY(sure__check_lookup(job, lookup, hull->mesh.ambient, places, &array));
    if (hull->high)
        return sure__high_classify(job, hull->high, &array, places);
    return hull->is_geographic ? sure__geographic_classify(job, &hull->mesh, &array, places)
           : hull->approximation.is_warped
               ? classify_by_warped(job, &hull->mesh, &array, places)
               : sure__classify_points(job, &hull->mesh, &array, places);
}

sure_status sure_hull_classify(const sure_hull *hull, const sure_array *points,
                               const sure_options *options, int8_t *places) {
    return sure__run_call(classify, &(Lookup){hull, points}, places, options);
}

const sure_stats *sure_hull_stats(const sure_hull *hull) {
    return &hull->outcome.stats;
}

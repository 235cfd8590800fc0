/* Planes that bound a hull of any dimension. A flat hull gets two for each direction across it, and
 * one for each of its own facets. */
#include "mesh/mesh.h"

#include "numeric/vec3.h"

typedef struct {
    const Mesh *mesh;
    double *planes;
    size_t count, capacity;
} PlaneList;

static Vec3 point_in(const Mesh *mesh, Id slot) {
    return vec3_of(mesh_point(mesh, slot), mesh->ambient);
}

static void add_plane(PlaneList *list, Vec3 normal, double offset) {
    size_t ambient = (size_t)list->mesh->ambient;
    if (list->count++ >= list->capacity)
        return;
    double *plane = list->planes + (list->count - 1) * (ambient + 1);
    memcpy(plane, (double[]){normal.x + 0.0, normal.y + 0.0, normal.z + 0.0},
           ambient * sizeof *plane);
    plane[ambient] = offset + 0.0; /* never -0 */
}

static void add_both_ways(PlaneList *list, Vec3 normal) {
    double low = HUGE_VAL, high = -HUGE_VAL;
    for (Id slot = 0; slot < list->mesh->vertices.count; slot++) {
        low = fmin(low, vec3_dot(normal, point_in(list->mesh, slot)));
        high = fmax(high, vec3_dot(normal, point_in(list->mesh, slot)));
    }
    add_plane(list, normal, -high);
    add_plane(list, vec3_scale(normal, -1), low);
}

static Vec3 direction_between(Vec3 from, Vec3 to) {
    Vec3 step = vec3_sub(to, from);
    return vec3_unit(
        isinf(vec3_largest(step)) ? vec3_sub(vec3_scale(to, 0.5), vec3_scale(from, 0.5)) : step);
}

/* A polygon may be flat only to within a tolerance, so its plane is that of a large triangle. */
static void bound_polygon(PlaneList *list) {
    const Mesh *mesh = list->mesh;
    size_t count = mesh->vertices.count, largest = 0;
    double most = 0, plane[4];
    for (size_t facet = 0; facet < count - 2; facet++) {
        Vec3 apex = point_in(mesh, mesh_facet_slot(mesh, facet, 0));
        double size = vec3_largest(
            vec3_cross(vec3_sub(point_in(mesh, mesh_facet_slot(mesh, facet, 1)), apex),
                       vec3_sub(point_in(mesh, mesh_facet_slot(mesh, facet, 2)), apex)));
        if (size > most)
            most = size, largest = facet;
    }
    sure__mesh_plane(mesh, largest, plane);
    add_both_ways(list, vec3_of(plane, 3));
    for (size_t i = 0; i < count; i++) {
        Vec3 from = point_in(mesh, mesh_face_slot(mesh, 0, i)),
             to = point_in(mesh, mesh_face_slot(mesh, 0, (i + 1) % count)),
             outward = vec3_unit(vec3_cross(direction_between(from, to), vec3_of(plane, 3)));
        add_plane(list, outward, -fmax(vec3_dot(outward, from), vec3_dot(outward, to)));
    }
}

size_t sure__bounding_planes(const Mesh *mesh, double *planes, size_t capacity) {
    PlaneList list = {mesh, planes, 0, capacity};
    if (mesh->dimension == mesh->ambient) {
        for (size_t facet = 0; facet < min_size(mesh_facet_count(mesh), capacity); facet++)
            sure__mesh_plane(mesh, facet, planes + facet * ((size_t)mesh->ambient + 1));
        return mesh_facet_count(mesh);
    }
    if (mesh->dimension < 0) {
        add_plane(&list, (Vec3){0}, 1);
    } else if (mesh->dimension == 2) {
        bound_polygon(&list);
    } else {
        Vec3 along = mesh->dimension == 1 ? direction_between(point_in(mesh, 0), point_in(mesh, 1))
                                          : (Vec3){1, 0, 0};
        add_both_ways(&list, along);
        add_both_ways(&list, vec3_across(along));
        if (mesh->ambient == 3)
            add_both_ways(&list, vec3_cross(along, vec3_across(along)));
    }
    return list.count;
}

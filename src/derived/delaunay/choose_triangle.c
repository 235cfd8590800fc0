/* Choosing among the triangles that hold a point, or nearly do. Points that are nearly on a line
 * leave slivers along the hull, in which barycentric coordinates have no digits. So from a sliver,
 * or from outside, a short search looks for a better triangle. */
#include "derived/delaunay/delaunay.h"

#include "mesh/point_location.h"
#include "numeric/barycentric.h"
#include "numeric/vec3.h"

enum { MOST_SEARCHED = 512 };

/* From the point, in a unit near the triangle's size. */
typedef struct {
    Vec3 at[3];
    double longest, area; /* twice that */
} LocalTriangle;

static LocalTriangle local_triangle(const Mesh *mesh, Id triangle, const double *point) {
    LocalTriangle local = {0};
    const double *corners[3];
    edge_starts(mesh, triangle, corners);
    Vec3 first = vec3_sub(vec3_of(corners[1], 2), vec3_of(corners[0], 2)),
         second = vec3_sub(vec3_of(corners[2], 2), vec3_of(corners[0], 2));
    double size = fmax(vec3_largest(first), vec3_largest(second));
    int exponent = size > 0x1p-200 && size < 0x1p200 ? 0 : -ilogb(fmin(size, DBL_MAX));
    for (int i = 0; i < 3; i++)
        local.at[i] = vec3_ldexp(vec3_sub(vec3_of(corners[i], 2), vec3_of(point, 2)), exponent);
    first = vec3_ldexp(first, exponent), second = vec3_ldexp(second, exponent);
    local.longest = sqrt(
        fmax(fmax(vec3_square(first), vec3_square(second)), vec3_square(vec3_sub(first, second))));
    local.area = vec3_cross(first, second).z;
    return local;
}

static double quality_of(const LocalTriangle *local) {
    return local->area / (local->longest * local->longest);
}

/* Twice the area of the point with the side that it is farthest beyond. */
static double least_part(const LocalTriangle *local) {
    double least = HUGE_VAL;
    for (int i = 0; i < 3; i++)
        least =
            fmin(least, vec3_cross(local->at[i], vec3_sub(local->at[(i + 1) % 3], local->at[i])).z);
    return least;
}

static bool is_near(const LocalTriangle *local, double slack) {
    double distance = HUGE_VAL;
    for (int i = 0; i < 3; i++)
        distance =
            fmin(distance, segment_distance(local->at[i], local->at[(i + 1) % 3], (Vec3){0}));
    return distance <= 2 * (slack + ROUNDING_SLACK) * local->longest;
}

/* The hull's edge that follows one, counter-clockwise if `turn` is 1 and clockwise if it is 2. An
 * edge is three times its triangle plus the corner opposite. */
static Id along_hull(const Mesh *mesh, Id edge, Id turn) {
    Id pivot = mesh->triangles.items[edge / 3 * 3 + (edge + 3 - turn) % 3];
    for (edge = edge / 3 * 3 + (edge + turn) % 3; mesh->neighbors.items[edge] != NO_ID;) {
        Id next = 3 * mesh->neighbors.items[edge];
        while (mesh->triangles.items[next] != pivot)
            next++;
        edge = next / 3 * 3 + (next + 3 - turn) % 3;
    }
    return edge;
}

static double edge_distance(const Mesh *mesh, Id edge, const double *point) {
    const double *starts[3];
    edge_starts(mesh, edge / 3, starts);
    return segment_distance(vec3_of(starts[edge % 3], 2), vec3_of(starts[(edge + 1) % 3], 2),
                            vec3_of(point, 2));
}

/* From a triangle at the hull that the point is beyond, to the one that is nearest. */
static Id nearest_on_hull(const Mesh *mesh, Id triangle, const double *point) {
    const double *starts[3];
    edge_starts(mesh, triangle, starts);
    Id edge = 3 * triangle;
    while (edge % 3 < 2 &&
           (mesh->neighbors.items[edge] != NO_ID ||
            orient2(starts[edge % 3], starts[(edge + 1) % 3], point, PLANE_XY) >= 0))
        edge++;
    for (Id turn = 1; turn <= 2; turn++)
        for (Id next; edge_distance(mesh, next = along_hull(mesh, edge, turn), point) <
                      edge_distance(mesh, edge, point);)
            edge = next;
    return edge / 3;
}

typedef struct {
    size_t triangle;
    double merit;
} TriangleChoice;

/* Well-shaped comes before holding the point exactly, and that before quality. */
static bool consider(const Mesh *mesh, const double *point, Id triangle, double slack,
                     TriangleChoice *best) {
    LocalTriangle local = local_triangle(mesh, triangle, point);
    const double *starts[3];
    edge_starts(mesh, triangle, starts);
    double quality = quality_of(&local);
    bool holds = first_exit(starts, point) == 0, is_sound = quality > DEGENERATE,
         nearly = slack > 0 && is_sound && least_part(&local) >= -slack * local.area;
    double merit =
        4 * (quality >= WELL_SHAPED) + 2 * (holds && is_sound) + (is_sound ? quality : 0);
    if ((holds || nearly) && merit > best->merit)
        *best = (TriangleChoice){triangle, merit};
    return holds || nearly || ((slack > 0 || !is_sound) && is_near(&local, slack));
}

size_t sure__choose_triangle(const Mesh *mesh, const double *point, Id found, bool is_inside,
                             double slack) {
    if (!is_inside && slack <= 0)
        return SURE_NONE;
    LocalTriangle local = local_triangle(mesh, found, point);
    if (is_inside && quality_of(&local) >= WELL_SHAPED)
        return found;
    if (slack < 0)
        slack = quality_of(&local) > DEGENERATE ? 0 : ROUNDING_SLACK;
    TriangleChoice best = {SURE_NONE, -1};
    Id queue[MOST_SEARCHED];
    queue[0] = is_inside ? found : nearest_on_hull(mesh, found, point);
    for (size_t i = 0, count = 1; i < count && best.merit < 6; i++) {
        if (!consider(mesh, point, queue[i], slack, &best) && i > 0)
            continue;
        for (size_t side = 0; side < 3 && count < MOST_SEARCHED; side++) {
            size_t seen = 0;
            queue[count] = mesh->neighbors.items[3 * (size_t)queue[i] + side];
            while (queue[seen] != queue[count])
                seen++;
            count += seen == count && queue[count] != NO_ID;
        }
    }
    return best.triangle;
}

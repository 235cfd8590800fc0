/* The search for a point or a segment. Each try is first held against the vertices that have ruled
 * out earlier ones, which settles most. */
#include "derived/simplify/collapse.h"

#include "base/sort_keys.h"
#include "derived/simplify/subset.h"
#include "numeric/predicates.h"

enum { MOST_REMEMBERED = 32, TRIES_PER_REPORT = 1 << 12 };

/* A segment's ends are sought among so many points each: those that are nearest to the axis. */
enum { MOST_ENDS = 2048 };

/* In tolerances: how far an end can be from the hull's own, and the hull from the line of those. */
#define END_REACH 4.0

typedef struct {
    Collapse *collapse;
    Id remembered[MOST_REMEMBERED];
    size_t remembered_count, tries;
} LineSearch;

static bool may_reach_all(LineSearch *search, Vec3 from, Vec3 to) {
    const Vertices *vertices = &search->collapse->vertices;
    double limit = search->collapse->limits.tolerance * (1 + 16 * ROUNDOFF) +
                   16 * ROUNDOFF * vec3_length(vec3_sub(to, from)),
           worst = limit;
    for (size_t i = 0; i < min_size(search->remembered_count, MOST_REMEMBERED); i++)
        if (segment_distance(from, to, vertex_at(vertices, search->remembered[i])) > limit)
            return false;
    Id *place = &search->remembered[search->remembered_count % MOST_REMEMBERED];
    for (Id vertex = 0; vertex < vertices->count; vertex++) {
        double distance = segment_distance(from, to, vertex_at(vertices, vertex));
        if (distance > worst)
            worst = distance, *place = vertex;
    }
    search->remembered_count += worst > limit;
    return worst == limit;
}

/* Makes it the result if it is proved to be near enough. The ends may be one point. */
static sure_status try_ends(LineSearch *search, Point first, Point second) {
    Collapse *collapse = search->collapse;
    Vertices ends = collapse->vertices;
    size_t ambient = (size_t)ends.ambient;
    if (search->tries++ % TRIES_PER_REPORT == 0)
        TRY(sure__job_progress(collapse->job, "simplify", 0, 0));
    if (!may_reach_all(search, in_unit(&ends, first.xyz), in_unit(&ends, second.xyz)))
        return SURE_OK;
    bool swapped = second.index < first.index;
    double coordinates[6], tolerance = collapse->limits.tolerance;
    size_t indices[2] = {swapped ? second.index : first.index,
                         swapped ? first.index : second.index};
    memcpy(coordinates + swapped * ambient, first.xyz, ambient * sizeof(double));
    memcpy(coordinates + !swapped * ambient, second.xyz, ambient * sizeof(double));
    ends.coordinates = coordinates;
    ConvexSet set = {&ends, NULL, (Id[]){0, 1}, 2};
    collapse->distance = 0;
    for (size_t i = 0; i < collapse->vertices.count && collapse->distance <= tolerance; i++)
        collapse->distance =
            fmax(collapse->distance,
                 sure__closest(&set, vertex_at(&collapse->vertices, i), (Closest){0}, tolerance)
                     .distance);
    collapse->is_found = collapse->distance <= tolerance;
    return collapse->is_found ? sure__hull_of_few(collapse->job, coordinates, indices, 2,
                                                  ends.ambient, &collapse->mesh)
                              : SURE_OK;
}

static Point point_at(const Collapse *collapse, size_t i) {
    Point point = array_point(&collapse->points, i);
    point.index = candidate_index(collapse, i);
    return point;
}

static Vec3 spread_at(const Collapse *collapse, int i) {
    return vertex_at(&collapse->vertices, collapse->spread[i]);
}

sure_status sure__collapse_to_point(Collapse *collapse) {
    LineSearch search = {collapse, {collapse->spread[0], collapse->spread[1]}, 2, 0};
    if (vec3_length(vec3_sub(spread_at(collapse, 0), spread_at(collapse, 1))) >
        2.01 * collapse->limits.tolerance)
        return SURE_OK;
    for (size_t i = 0; i < collapse->points.count && !collapse->is_found; i++)
        if (is_number(candidate_at(collapse, i)))
            TRY(try_ends(&search, point_at(collapse, i), point_at(collapse, i)));
    return SURE_OK;
}

typedef struct {
    Sizes points;
    Vec3 middle;
    KeyedArray order; /* places in `points`, by their distance from the axis */
} EndPoints;

static sure_status list_end(const Collapse *collapse, Vec3 extreme, EndPoints *end) {
    Vec3 sum = {0};
    for (size_t i = 0; i < collapse->points.count && end->points.count < MAX_POINTS; i++) {
        Vec3 offset = vec3_sub(candidate_at(collapse, i), extreme);
        if (vec3_length(offset) <= END_REACH * collapse->limits.tolerance) {
            TRY(PUSH(&collapse->job->pool, &end->points, i));
            sum = vec3_add(sum, offset);
        }
    }
    end->middle = vec3_add(extreme, vec3_scale(sum, 1 / (double)max_size(end->points.count, 1)));
    return SURE_OK;
}

static sure_status rank_end(const Collapse *collapse, Vec3 axis, EndPoints *end) {
    for (Id i = 0; i < end->points.count; i++) {
        Vec3 offset = vec3_sub(candidate_at(collapse, end->points.items[i]), end->middle);
        TRY(PUSH(&collapse->job->pool, &end->order,
                 (Keyed){ordered_bits(vec3_square(vec3_cross(axis, offset))), i}));
    }
    TRY(sure__sort_keyed(collapse->job, end->order.items, end->order.count));
    end->order.count = min_size(end->order.count, MOST_ENDS);
    return SURE_OK;
}

static Point end_at(const Collapse *collapse, const EndPoints *end, size_t rank) {
    return point_at(collapse, end->points.items[end->order.items[rank].id]);
}

static sure_status search_ends(LineSearch *search) {
    Collapse *collapse = search->collapse;
    EndPoints ends[2] = {0};
    for (int i = 0; i < 2; i++)
        TRY(list_end(collapse, spread_at(collapse, i), &ends[i]));
    for (int i = 0; i < 2; i++)
        TRY(rank_end(collapse, vec3_unit(vec3_sub(ends[1].middle, ends[0].middle)), &ends[i]));
    for (size_t i = 0; i < ends[0].order.count && !collapse->is_found; i++)
        for (size_t j = 0; j < ends[1].order.count && !collapse->is_found; j++)
            TRY(try_ends(search, end_at(collapse, &ends[0], i), end_at(collapse, &ends[1], j)));
    FREE(&collapse->job->pool, ends[0].points.items, ends[0].order.items, ends[1].points.items,
         ends[1].order.items);
    return SURE_OK;
}

static Point hull_point(const Mesh *hull, Id slot) {
    Point point = {.index = hull->indices[slot]};
    memcpy(point.xyz, mesh_point(hull, slot), (size_t)hull->ambient * sizeof(double));
    return point;
}

sure_status sure__collapse_to_segment(Collapse *collapse, const Mesh *hull) {
    LineSearch search = {collapse, {collapse->spread[2]}, 1, 0};
    Vec3 from = spread_at(collapse, 0), to = spread_at(collapse, 1);
    if (segment_distance(from, to, spread_at(collapse, 2)) >
        2 * END_REACH * collapse->limits.tolerance +
            16 * ROUNDOFF * vec3_length(vec3_sub(to, from)))
        return SURE_OK;
    TRY(try_ends(&search, hull_point(hull, collapse->spread[0]),
                 hull_point(hull, collapse->spread[1])));
    return collapse->is_found ? SURE_OK : search_ends(&search);
}

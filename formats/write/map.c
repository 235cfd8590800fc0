/* RFC 7946 joins positions by lines that are straight in longitude and latitude (section 3.1.1),
 * and has a shape cut where it crosses the 180th meridian (section 3.1.9). A convex shape meets
 * each meridian in one stretch, so it falls into two parts at most. */
#include "formats/write/map.h"

#include "numeric/sphere.h"

/* In degrees. An arc across the equator bends both ways, and its middle does not show that. */
#define MOST_DEVIATION 1e-4
#define LONGEST_STEP 5.0

enum { MOST_HALVINGS = 48 };

typedef struct {
    Pool *pool;
    MapPath *path;
    double pole; /* the latitude of the one that the path has just come to, or 0 */
} MapTracer;

static MapPoint last_of(const MapPath *path) {
    return path->items[path->count - 1];
}

static MapPoint near_to(MapPoint other, double lon, double lat) {
    lon = fabs(lon) <= 180 ? lon : remainder(lon, 360);
    return (MapPoint){lon, lat, other.turns + (other.lon - lon > 180) - (lon - other.lon > 180)};
}

static Vec3 flat_vector(MapPoint point) {
    return (Vec3){unwrapped(point), point.lat, 0};
}

/* Goes from the last point to another along their great circle. `ends` is a stack of those ahead.
 */
static sure_status follow_arc(MapTracer *tracer, MapPoint to) {
    MapPoint ends[MOST_HALVINGS] = {to};
    for (int depth = 0; depth >= 0;) {
        MapPoint from = last_of(tracer->path), end = ends[depth];
        Vec3 halfway = vec3_add(unit_vector((double[]){from.lon, from.lat}),
                                unit_vector((double[]){end.lon, end.lat}));
        MapPoint middle = near_to(from, longitude_of(halfway), latitude_of(halfway));
        bool is_straight =
            unwrapped(from) == unwrapped(end) || (from.lat == 0 && end.lat == 0) ||
            (vec3_length(vec3_sub(flat_vector(end), flat_vector(from))) <= LONGEST_STEP &&
             segment_distance(flat_vector(from), flat_vector(end), flat_vector(middle)) <=
                 MOST_DEVIATION);
        if (is_straight || depth + 1 == MOST_HALVINGS) {
            TRY(PUSH(tracer->pool, tracer->path, end));
            depth--;
        } else {
            ends[++depth] = middle;
        }
    }
    return SURE_OK;
}

/* A pole is a whole edge of the map. A ring runs west along the north pole, and east along the
 * south. */
static sure_status go_to(MapTracer *tracer, const double *lon_lat) {
    MapPoint from = last_of(tracer->path), to = near_to(from, lon_lat[0], lon_lat[1]);
    double step = unwrapped(to) - unwrapped(from);
    if (tracer->pole == 0 && (fabs(to.lat) == 90 || fabs(step) == 180)) {
        tracer->pole = copysign(90, fabs(to.lat) == 90 ? to.lat : from.lat + to.lat);
        TRY(PUSH(tracer->pool, tracer->path, (MapPoint){from.lon, tracer->pole, from.turns}));
    }
    if (fabs(to.lat) == 90)
        return SURE_OK;
    if (tracer->pole != 0) {
        to.turns -= fabs(step) == 180 && step * tracer->pole > 0 ? (int)(step / 180) : 0;
        TRY(PUSH(tracer->pool, tracer->path, (MapPoint){to.lon, tracer->pole, to.turns}));
        tracer->pole = 0;
    }
    return follow_arc(tracer, to);
}

/* What lies on one side of a meridian (Sutherland and Hodgman, 1974). `side` is 1 for the meridian
 * at 180 degrees and the points west of it, and -1 for its mirror image. */
static sure_status clip(Pool *pool, const MapPath *path, bool is_ring, int side, MapPath *kept) {
    kept->count = 0;
    for (size_t i = 0; i < path->count; i++) {
        MapPoint from = path->items[i], to = path->items[(i + 1) % path->count];
        double before = side * unwrapped(from) - 180, after = side * unwrapped(to) - 180;
        if (before <= 0)
            TRY(PUSH(pool, kept, from));
        if (before * after < 0 && (is_ring || i + 1 < path->count))
            TRY(PUSH(pool, kept,
                     (MapPoint){side * 180.0,
                                from.lat + (to.lat - from.lat) * before / (before - after), 0}));
    }
    return SURE_OK;
}

static sure_status clip_to_map(Pool *pool, const MapPath *path, bool is_ring, int turns,
                               MapPath *part) {
    MapPath west = {0};
    part->count = 0;
    for (size_t i = 0; i < path->count; i++)
        TRY(PUSH(pool, part,
                 (MapPoint){path->items[i].lon, path->items[i].lat, path->items[i].turns - turns}));
    TRY(clip(pool, part, is_ring, 1, &west));
    TRY(clip(pool, &west, is_ring, -1, part));
    for (size_t i = 0; i < part->count; i++)
        part->items[i] = (MapPoint){unwrapped(part->items[i]), part->items[i].lat, 0};
    RELEASE(pool, &west);
    return SURE_OK;
}

/* Three laps surely span the map. */
static sure_status close_over_pole(Pool *pool, int turns, MapPath *path) {
    MapPath laps = {0};
    TRY(RESERVE(pool, &laps, 3 * path->count + 3));
    for (int lap = -1; lap <= 1; lap++)
        for (size_t i = 0; i < path->count; i++)
            TRY(PUSH(pool, &laps,
                     (MapPoint){path->items[i].lon, path->items[i].lat,
                                path->items[i].turns + lap * turns}));
    MapPoint first = {path->items[0].lon, path->items[0].lat, path->items[0].turns - turns};
    TRY(PUSH(pool, &laps, (MapPoint){first.lon, first.lat, first.turns + 3 * turns}));
    TRY(PUSH(pool, &laps, (MapPoint){first.lon, 90.0 * turns, first.turns + 3 * turns}));
    TRY(PUSH(pool, &laps, (MapPoint){first.lon, 90.0 * turns, first.turns}));
    TRY(clip_to_map(pool, &laps, true, 0, path));
    RELEASE(pool, &laps);
    return SURE_OK;
}

sure_status trace_on_map(Model *model, MapPath *path) {
    size_t count = model->vertex_count, first = count > 1 && fabs(model_vertex(model, 0)[1]) == 90;
    MapTracer tracer = {&model->pool, path, 0};
    if (count == 0)
        return SURE_OK;
    const double *start = model_vertex(model, first);
    TRY(PUSH(&model->pool, path, (MapPoint){near_to((MapPoint){0}, start[0], 0).lon, start[1], 0}));
    for (size_t i = 1; i < count + (count > 2); i++)
        TRY(go_to(&tracer, model_vertex(model, (first + i) % count)));
    if (count < 3)
        return SURE_OK;
    int turns = path->items[--path->count].turns;
    return turns == 0 ? SURE_OK : close_over_pole(&model->pool, turns, path);
}

sure_status cut_at_antimeridian(Model *model, const MapPath *path, MapPath parts[2],
                                size_t *count) {
    double west = HUGE_VAL, east = -HUGE_VAL;
    for (size_t i = 0; i < path->count; i++) { /* GCC 12 for ARM crashes on fmin here */
        double longitude = unwrapped(path->items[i]);
        west = longitude < west ? longitude : west, east = longitude > east ? longitude : east;
    }
    int turns = west == east ? path->items[0].turns : (west >= 180) - (west < -180);
    *count = 1 + (east > 180 + 360.0 * turns);
    for (size_t i = 0; i < *count; i++)
        TRY(clip_to_map(&model->pool, path, model->dimension == 2, turns + (int)i, &parts[i]));
    return SURE_OK;
}

/* Telling points that the plane tears apart. They span over 180 degrees of longitude, and yet
 * either leave over 180 of them empty in between, or all lie far to one side of the equator. */
#include "derived/geographic/geographic.h"

#include "points/cloud.h"
#include "points/sample.h"

/* In degrees. Points that are not known to be on the globe must come near both ends of the
 * longitudes, and nearer to a pole. */
#define POLAR 30.0
#define SURELY_POLAR 60.0
#define NEAR_THE_END 150.0

enum { DEGREES = 541 }; /* from -180 to 360 */

static int widest_gap(const sure_array *points) {
    bool is_taken[DEGREES] = {0};
    int widest = 0;
    for (size_t i = 0; i < points->count; i++) {
        Point point = array_point(points, i);
        if (point.xyz[0] >= -180 && point.xyz[0] <= 360 && !isnan(point.xyz[1]))
            is_taken[(int)(point.xyz[0] + 180)] = true;
    }
    for (int degree = 0, last = -1; degree < DEGREES; degree++) {
        if (is_taken[degree] && last >= 0 && degree - last > widest)
            widest = degree - last;
        last = is_taken[degree] ? degree : last;
    }
    return widest;
}

unsigned sure__straddles(const Mesh *mesh, const sure_array *points, bool is_lon_lat) {
    /* A ring starts at its least x, which settles it for most. */
    if (mesh->ambient != 2 || mesh->dimension < 1 || mesh->coordinates[0] < -180 ||
        mesh->coordinates[0] > (is_lon_lat ? 180 : -NEAR_THE_END))
        return 0;
    Box box = sure__cloud_box(&(Cloud){mesh->coordinates, mesh->vertices.count, 2, NULL});
    double polar = is_lon_lat ? POLAR : SURELY_POLAR;
    if (box.low[1] < -90 || box.high[1] > 90 || box.high[0] > (is_lon_lat ? 360 : 180) ||
        box.high[0] <= (is_lon_lat ? box.low[0] + 180 : NEAR_THE_END))
        return 0;
    if (box.low[1] < -SURELY_POLAR && box.high[1] > SURELY_POLAR)
        return 0; /* such as the corners of a world map */
    if (widest_gap(points) > 181)
        return SURE_HINT_MERIDIAN;
    return box.low[1] >= polar || box.high[1] <= -polar ? SURE_HINT_POLE : 0;
}

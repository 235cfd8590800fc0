/* A geographic hull on a flat map, where a line is straight in longitude and latitude. */
#pragma once

#include "formats/write/model.h"

typedef struct {
    double lon, lat;
    int turns; /* round the globe, which keep a path from jumping */
} MapPoint;

typedef ARRAY(MapPoint) MapPath;

static inline double unwrapped(MapPoint point) {
    return point.lon + 360.0 * point.turns;
}

/* The outline in one piece, with enough points to follow its great circles to about 10 m. A ring
 * does not repeat its first. One that holds a pole spans the map, and is closed along that pole. */
sure_status trace_on_map(Model *model, MapPath *path);

/* Its parts on either side of the 180th meridian, with no turns. Returns their number in *count. */
sure_status cut_at_antimeridian(Model *model, const MapPath *path, MapPath parts[2], size_t *count);

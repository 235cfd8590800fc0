/* Longitude and latitude, in degrees, and the unit vectors that they stand for. */
#pragma once

#include "numeric/vec3.h"

#define RADIANS_PER_DEGREE 0.017453292519943295

typedef struct {
    double cosine, sine;
} Angle;

/* The angle is reduced exactly, so right angles give exact zeros, and 180 is -180. */
static inline Angle angle_of(double degrees) {
    int quarters;
    double rest = remquo(remainder(degrees, 360), 90, &quarters) * RADIANS_PER_DEGREE;
    Angle angle = {cos(rest),
                   fabs(rest) == 45 * RADIANS_PER_DEGREE ? copysign(cos(rest), rest) : sin(rest)};
    for (int i = 0; i < (quarters + 8) % 4; i++)
        angle = (Angle){-angle.sine, angle.cosine};
    return angle;
}

static inline Vec3 unit_vector(const double *lon_lat) {
    Angle lon = angle_of(lon_lat[0]), lat = angle_of(lon_lat[1]);
    return (Vec3){lat.cosine * lon.cosine, lat.cosine * lon.sine, lat.sine};
}

static inline double longitude_of(Vec3 direction) {
    return atan2(direction.y, direction.x) / RADIANS_PER_DEGREE;
}

static inline double latitude_of(Vec3 direction) {
    return atan2(direction.z, hypot(direction.x, direction.y)) / RADIANS_PER_DEGREE;
}

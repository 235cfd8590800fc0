#include "derived/simplify/vertices.h"

void sure__spread_out(const Vertices *vertices, size_t stride, Id spread[4], Vec3 at[4]) {
    Vec3 origin = vertex_at(vertices, 0), axis = {0};
    for (int k = 0; k < 4; k++) {
        double farthest = -1;
        for (size_t i = 0; i < vertices->count; i += stride) {
            Vec3 offset = vec3_sub(vertex_at(vertices, i), origin);
            double size = k < 2    ? vec3_square(offset)
                          : k == 2 ? vec3_square(vec3_cross(axis, offset))
                                   : fabs(vec3_dot(axis, offset));
            if (size > farthest)
                farthest = size, spread[k] = (Id)i;
        }
        at[k] = vertex_at(vertices, spread[k]);
        origin = at[0];
        axis = k < 2 ? vec3_sub(at[k], origin) : vec3_cross(axis, vec3_sub(at[k], origin));
    }
}

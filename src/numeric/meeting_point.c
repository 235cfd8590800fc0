/* Cramer's rule. The entries of a RoundedVector are in a range in which no product of three
 * underflows, and each determinant passes through at most four steps that err by 2^-100. */
#include "numeric/meeting_point.h"

#include "numeric/double_double.h"

bool sure__round_meeting_point(const RoundedVector planes[3], int count, double *point) {
    DoubleVec3 normals[3], sum = {0};
    DoubleDouble weight = {0};
    double sizes[3], permanent = 0;
    for (int i = 0; i < 3; i++) {
        normals[i] = (DoubleVec3){.high = vec3_of(planes[i].at, 3)};
        sizes[i] = fabs(planes[i].at[0]) + fabs(planes[i].at[1]) + fabs(planes[i].at[2]);
    }
    for (int i = 0; i < 3; i++) {
        DoubleVec3 edge = sure__dd_cross(&normals[(i + 1) % 3], &normals[(i + 2) % 3]);
        sum = sure__dd_step(&sum, (DoubleDouble){-planes[i].at[3], 0}, &edge);
        permanent += fabs(planes[i].at[3]) * sizes[(i + 1) % 3] * sizes[(i + 2) % 3];
        weight = i == 0 ? sure__dd_dot(&normals[0], &edge) : weight;
    }
    DoubleDouble parts[] = {
        {sum.high.x, sum.low.x}, {sum.high.y, sum.low.y}, {sum.high.z, sum.low.z}};
    double doubt = 0x1p-96 * sizes[0] * sizes[1] * sizes[2] / fabs(weight.high);
    bool is_sure = doubt < 0x1p-54;
    for (int axis = 0; axis < count && is_sure; axis++) {
        DoubleDouble value = sure__dd_quotient(parts[axis], weight);
        double size = fabs(value.high),
               error = 0x1p-96 * permanent / fabs(weight.high) + 2 * doubt * size;
        point[axis] = value.high;
        is_sure = size > 0x1p-250 && size < 0x1p250 &&
                  value.high + (value.low + error) == value.high &&
                  value.high + (value.low - error) == value.high;
    }
    return is_sure;
}

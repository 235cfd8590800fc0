#include "numeric/barycentric.h"

#include "numeric/gaussian_elimination.h"

/* Gauss-Jordan elimination in place. Each pivot is the largest of its row. */
ALWAYS_INLINE void invert(int dim, EdgeRows rows, int *columns) {
    unsigned used = 0;
    for (int i = 0; i < dim; i++) {
        int column = 0;
        while (used >> column & 1)
            column++;
        for (int k = column + 1; k < dim; k++)
            column = !(used >> k & 1) && fabs(rows[i][k]) > fabs(rows[i][column]) ? k : column;
        used |= 1U << (columns[i] = column);
        double inverse = 1 / rows[i][column];
        rows[i][column] = 1;
        for (int k = 0; k < dim; k++)
            rows[i][k] *= inverse;
        for (int other = 0; other < dim; other++) {
            double factor = other == i ? 0 : rows[other][column];
            rows[other][column] -= factor;
            for (int k = 0; k < dim && other != i; k++)
                rows[other][k] -= factor * rows[i][k];
        }
    }
}

ALWAYS_INLINE double longest_square(int dim, EdgeRows rows) {
    double longest = 0;
    for (int i = 0; i < dim; i++) {
        for (int k = -1; k < i; k++) {
            double square = 0;
            for (int axis = 0; axis < dim; axis++) {
                double step = rows[i][axis] - (k < 0 ? 0 : rows[k][axis]);
                square += step * step;
            }
            longest = square > longest ? square : longest;
        }
    }
    return longest;
}

/* A height is one over the length of its weight's gradient. */
ALWAYS_INLINE double map_in(int dim, const double *const *corners, double *map) {
    EdgeRows rows;
    int columns[MOST_AXES];
    double size = 0, steepest = 0, last[MOST_AXES], check = 0;
    for (int i = 0; i < dim; i++)
        for (int axis = 0; axis < dim; axis++)
            size += fabs(rows[i][axis] = corners[i][axis] - corners[dim][axis]);
    double scale = size > 0x1p-200 && size < 0x1p200
                       ? 1
                       : ldexp(1, -ilogb(fmin(fmax(size, DBL_MIN), DBL_MAX)));
    for (int i = 0; i < dim; i++)
        for (int axis = 0; axis < dim; axis++)
            rows[i][axis] *= scale, last[axis] = 0;
    double longest = longest_square(dim, rows);
    invert(dim, rows, columns);
    for (int weight = 0; weight <= dim; weight++) {
        double square = 0;
        for (int i = 0; i < dim; i++) {
            double slope = weight < dim ? rows[i][columns[weight]] : last[i];
            square += slope * slope, last[i] += slope;
            if (weight < dim)
                check += 0 * (map[weight * dim + columns[i]] = slope * scale);
        }
        steepest = square > steepest ? square : steepest;
    }
    return check == 0 && steepest * longest > 0 ? 1 / sqrt(steepest * longest) : 0;
}

double sure__barycentric_map(int dim, const double *const *corners, double *map) {
    return dim == 2   ? map_in(2, corners, map)
           : dim == 3 ? map_in(3, corners, map)
                      : map_in(dim, corners, map);
}

int sure__barycentric_weights(int dim, const double *map, const double *last, const double *point,
                              double *weights) {
    int least = 0;
    weights[dim] = 1;
    for (int i = 0; i < dim; i++) {
        weights[i] = 0;
        for (int axis = 0; axis < dim; axis++)
            weights[i] += map[i * dim + axis] * (point[axis] - last[axis]);
        weights[dim] -= weights[i];
        least = weights[i] < weights[least] ? i : least;
    }
    return weights[dim] < weights[least] ? dim : least;
}

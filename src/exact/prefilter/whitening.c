/* Whitening by a Cholesky factorisation of the covariance. That squares the condition number, so
 * one step undoes a stretch of at most 10^7, and a needle takes two or three steps. */
#include "exact/prefilter/whitening.h"

#include "platform/pair.h"

#define LEAST_VARIANCE 1e-14
#define ENOUGH_VARIANCE 1e-8

Whitening sure__whitening_for_box(const double *low, const double *high, int ambient) {
    Whitening whitening = {.ambient = ambient};
    for (int axis = 0; axis < ambient; axis++) {
        whitening.centre[axis] = low[axis] / 2 + high[axis] / 2;
        whitening.matrix[axis][axis] = 1 / (high[axis] / 2 - low[axis] / 2);
    }
    return whitening;
}

/* Up to a factor, and never 0: a body too thin to measure still shows which way it lies. */
static double simplex_size(double images[4][3], int ambient) {
    double e[3][3] = {[2][2] = 1};
    for (int i = 0; i < ambient; i++)
        for (int axis = 0; axis < ambient; axis++)
            e[i][axis] = images[i + 1][axis] - images[0][axis];
    return 1e-30 + fabs(e[0][0] * (e[1][1] * e[2][2] - e[1][2] * e[2][1]) +
                        e[0][1] * (e[1][2] * e[2][0] - e[1][0] * e[2][2]) +
                        e[0][2] * (e[1][0] * e[2][1] - e[1][1] * e[2][0]));
}

/* With k corners y_i whose sum is s, the mean of y y^T is (s s^T + sum y_i y_i^T) / (k (k + 1)). */
void sure__moments_add(Moments *moments, const Whitening *whitening, const double *const *corners) {
    int count = whitening->ambient + 1;
    double images[4][3] = {{0}}, sum[3] = {0};
    for (int i = 0; i < count; i++) {
        whiten(whitening, corners[i], images[i]);
        for (int axis = 0; axis < 3; axis++)
            sum[axis] += images[i][axis];
    }
    double share = simplex_size(images, whitening->ambient);
    moments->size += share * count * (count + 1);
    for (int row = 0; row < 3; row++) {
        moments->first[row] += share * (count + 1) * sum[row];
        for (int column = 0; column <= row; column++) {
            double products = sum[row] * sum[column];
            for (int i = 0; i < 4; i++)
                products += images[i][row] * images[i][column];
            moments->second[row][column] += share * products;
        }
    }
}

static void move_centre(Whitening *whitening, const double image[3]) {
    double step[3];
    for (int row = 0; row < whitening->ambient; row++) {
        step[row] = image[row];
        for (int column = 0; column < row; column++)
            step[row] -= whitening->matrix[row][column] * step[column];
        step[row] /= whitening->matrix[row][row];
        whitening->centre[row] += step[row];
    }
}

bool sure__whitening_refine(Whitening *whitening, const Moments *moments) {
    double mean[3], factor[3][3];
    bool is_done = true;
    for (int axis = 0; axis < 3; axis++)
        mean[axis] = moments->first[axis] / moments->size;
    move_centre(whitening, mean);
    for (int row = 0; row < whitening->ambient; row++) {
        for (int column = 0; column <= row; column++) {
            double rest = moments->second[row][column] / moments->size - mean[row] * mean[column];
            for (int k = 0; k < column; k++)
                rest -= factor[row][k] * factor[column][k];
            is_done &= column < row || rest > ENOUGH_VARIANCE;
            factor[row][column] =
                column < row ? rest / factor[column][column] : sqrt(fmax(rest, LEAST_VARIANCE));
        }
        for (int column = 0; column <= row; column++) {
            for (int k = column; k < row; k++)
                whitening->matrix[row][column] -= factor[row][k] * whitening->matrix[k][column];
            whitening->matrix[row][column] /= factor[row][row];
        }
    }
    return is_done;
}

/* ---- Cube coordinates, two at a time. A point's face is unpredictable, so nothing may branch. */

static inline Pair magnitude(Pair values) {
    return (Pair)((PairBits)values & INT64_MAX);
}

static inline Pair choose(PairBits where, Pair then, Pair otherwise) {
    return (Pair)(((PairBits)then & where) | ((PairBits)otherwise & ~where));
}

static inline void take_two(const Whitening *whitening, int ambient, const double *a,
                            const double *b, CubeCoordinates *first, CubeCoordinates *second) {
    const double(*m)[3] = whitening->matrix;
    Pair x = (Pair){a[0], b[0]} - whitening->centre[0],
         y = (Pair){a[1], b[1]} - whitening->centre[1];
    Pair image[3] = {m[0][0] * x, m[1][0] * x + m[1][1] * y};
    PairBits on_y = magnitude(image[1]) > magnitude(image[0]), face = on_y & 2;
    Pair depth = choose(on_y, image[1], image[0]), u, v = {0};
    if (ambient == 2) {
        u = choose(on_y, image[0], image[1]) / depth;
    } else {
        image[2] =
            m[2][0] * x + m[2][1] * y + m[2][2] * ((Pair){a[2], b[2]} - whitening->centre[2]);
        PairBits on_z = magnitude(image[2]) > magnitude(depth);
        depth = choose(on_z, image[2], depth);
        face = (on_z & 4) | (face & ~on_z);
        u = choose(on_z, image[0], choose(on_y, image[2], image[1])) / depth;
        v = choose(on_z, image[1], choose(on_y, image[0], image[2])) / depth;
    }
    face -= depth < 0;
    depth = magnitude(depth);
    *first = (CubeCoordinates){(int)face[0], u[0], v[0], depth[0]};
    *second = (CubeCoordinates){(int)face[1], u[1], v[1], depth[1]};
}

void sure__cube_coordinates(const Whitening *whitening, const Point *points, size_t count,
                            CubeCoordinates *rays) {
    const Whitening own = *whitening;
    for (size_t i = 0; i < count; i += 2) {
        size_t j = min_size(i + 1, count - 1);
        if (own.ambient == 2)
            take_two(&own, 2, points[i].xyz, points[j].xyz, &rays[i], &rays[j]);
        else
            take_two(&own, 3, points[i].xyz, points[j].xyz, &rays[i], &rays[j]);
    }
}

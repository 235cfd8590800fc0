/* Modified Gram-Schmidt on the columns of coordinates. Unlike factoring their covariance, it does
 * not square the condition number, so it copes with a needle of 1 to 10^12. */
#include "geometry/lens.h"

static double mean_product(const double *a, const double *b, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum / (double)count;
}

/* Centres one axis, and scales it so that no square overflows. */
static void take_column(Lens *lens, const double *const *points, size_t count, int axis,
                        double *column) {
    double first = points[0][axis], mean = 0, share = 1 / (double)count, largest = 0;
    for (size_t i = 0; i < count; i++)
        mean += (points[i][axis] - first) * share;
    lens->centre[axis] = first + mean;
    for (size_t i = 0; i < count; i++) {
        column[i] = points[i][axis] - lens->centre[axis];
        largest = fabs(column[i]) > largest ? fabs(column[i]) : largest;
    }
    lens->matrix[axis][axis] = 1 / largest;
    for (size_t i = 0; i < count; i++)
        column[i] *= lens->matrix[axis][axis];
}

Lens lens_for(const double *const *points, size_t count, int ambient) {
    Lens lens = {.ambient = ambient};
    double columns[3][MOST_FOCUS_POINTS];
    for (int axis = 0; axis < ambient; axis++) {
        double *column = columns[axis], *row = lens.matrix[axis];
        take_column(&lens, points, count, axis, column);
        for (int earlier = 0; earlier < axis; earlier++) {
            double shared = mean_product(column, columns[earlier], count);
            for (size_t i = 0; i < count; i++)
                column[i] -= shared * columns[earlier][i];
            for (int j = 0; j <= earlier; j++)
                row[j] -= shared * lens.matrix[earlier][j];
        }
        double scale = 1 / sqrt(mean_product(column, column, count));
        for (size_t i = 0; i < count; i++)
            column[i] *= scale;
        for (int j = 0; j <= axis; j++)
            row[j] *= scale;
    }
    return lens;
}

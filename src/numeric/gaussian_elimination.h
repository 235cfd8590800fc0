/* The normal of d - 1 edges in d dimensions, by Gaussian elimination, with a bound on its error.
 *
 * The bound. Elimination and back substitution give the exact null vector of edges that are off by
 * (2 d + 1) u |L| |U| in each entry (Higham, Accuracy and Stability of Numerical Algorithms,
 * theorem 9.4). Each pivot is the largest of its row, so a row of |L| |U| is at most the sum of
 * what was eliminated from that row and its pivot. If edges of the lengths a are each off by e,
 * their determinant with a unit vector is off by at most prod (a + e) - prod a, by Hadamard's
 * inequality. */
#pragma once

#include "numeric/null_space.h"
#include "numeric/predicates.h"

/* Covers what underflow can do where no entry is over a few units. */
#define UNDERFLOW_ERROR 0x1p-480

ALWAYS_INLINE double dot_product(int dim, const double *a, const double *b) {
    double sums[2] = {dim % 2 ? a[dim - 1] * b[dim - 1] : 0, 0};
    for (int i = 0; i + 1 < dim; i += 2)
        sums[0] += a[i] * b[i], sums[1] += a[i + 1] * b[i + 1];
    return sums[0] + sums[1];
}

ALWAYS_INLINE double sum_of_sizes(int dim, const double *a) {
    double sum = 0;
    for (int i = 0; i < dim; i++)
        sum += fabs(a[i]);
    return sum;
}

typedef double EdgeRows[MOST_AXES][MOST_AXES + 1];

ALWAYS_INLINE int largest_entry(int dim, const double *row) {
    int place = 0;
    double largest = fabs(row[0]);
    for (int i = 1; i < dim; i++) {
        place = fabs(row[i]) > largest ? i : place;
        largest = fabs(row[i]) > largest ? fabs(row[i]) : largest;
    }
    return place;
}

/* Sets n so that n.v is about the determinant of the edges and then v, and returns a bound on the
 * difference for a unit v. The edges' entries are at most 2, and each is off by at most `blur` and
 * its own rounding. They are used up. */
ALWAYS_INLINE double eliminate(int dim, EdgeRows edges, double blur, double *normal) {
    double taken[MOST_AXES], lengths[MOST_AXES], inverses[MOST_AXES], root = sqrt(dim), minor = 1,
                                                                      bound = 1, error = 0;
    int columns[MOST_AXES];
    unsigned used = 0;
    for (int i = 0; i + 1 < dim; i++)
        taken[i] = 0, lengths[i] = sqrt(dot_product(dim, edges[i], edges[i]));
    for (int i = 0; i < dim; i++)
        normal[i] = 0;
    for (int i = 0; i + 1 < dim; i++) {
        const double *row = edges[i];
        int column = columns[i] = largest_entry(dim, row);
        if (!(fabs(row[column]) > UNDERFLOW_ERROR))
            return HUGE_VAL;
        inverses[i] = 1 / row[column];
        minor *= __builtin_parity(used >> column) ? -row[column] : row[column];
        used |= 1U << column;
        double off = root * ((2 * dim + 6) * ROUNDOFF * (taken[i] + fabs(row[column])) + blur) +
                     ROUNDOFF * lengths[i] + UNDERFLOW_ERROR;
        error = error * (lengths[i] + 2 * off) + bound * off;
        bound *= lengths[i] + off;
        for (int k = i + 1; k + 1 < dim; k++) {
            double factor = edges[k][column] * inverses[i];
            taken[k] += fabs(edges[k][column]);
            for (int j = 0; j < dim; j++)
                edges[k][j] -= factor * row[j];
            edges[k][column] = 0;
        }
    }
    int free = __builtin_ctz(~used);
    normal[free] = __builtin_parity(used >> free) ? -minor : minor;
    for (int i = dim - 2; i >= 0; i--)
        normal[columns[i]] = -dot_product(dim, edges[i], normal) * inverses[i];
    return 1.01 * error + dim * (dim + 3) * ROUNDOFF * sum_of_sizes(dim, normal) + UNDERFLOW_ERROR;
}

#include "numeric/lifting.h"

/* k = 11: four in a lifted step, two differences, two products, a subtraction, two sums. */
int sure__orient_lifted(const double *a, const double *b, const double *c, const double *d) {
    double steps[3][3] = {
        {b[0] - a[0], b[1] - a[1]}, {c[0] - a[0], c[1] - a[1]}, {d[0] - a[0], d[1] - a[1]}};
    double value = 0, permanent = 0;
    for (int i = 0; i < 3; i++) {
        const double *u = steps[(i + 1) % 3], *v = steps[(i + 2) % 3];
        double left = u[0] * v[1], right = u[1] * v[0];
        steps[i][2] = steps[i][0] * steps[i][0] + steps[i][1] * steps[i][1];
        value += steps[i][2] * (left - right);
        permanent += (steps[i][2] + UNDERFLOW_PAD) * (fabs(left) + fabs(right) + UNDERFLOW_PAD);
    }
    if (fabs(value) > 12 * ROUNDOFF * (permanent + UNDERFLOW_PAD))
        return value > 0 ? 1 : -1;
    return sign_of(sure__exact_determinant3((const double *[]){a, b, c, d}, true).fraction);
}

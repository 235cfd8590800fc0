/* Wolfe's algorithm ("Finding the Nearest Point in a Polytope", 1976). The point that reaches
 * farthest towards the given one joins the corral. The weights then move towards those of the
 * nearest point of the corral's span, and any that falls to 0 leaves. */
#include "polytope/nearest_point.h"

enum { STEPS_PER_AXIS = 20 };

static const double *listed_point(const ListedPoints *list, Id id) {
    return list->coordinates + id * (size_t)list->dim;
}

/* Takes off a vector its parts along some unit vectors, twice over, and adds those up in `parts`.
 */
static void orthogonalize(int dim, EdgeRows units, int count, double *vector, double *parts) {
    memset(parts, 0, MOST_AXES * sizeof *parts);
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < count; i++) {
            double part = dot_product(dim, units[i], vector);
            parts[i] += part;
            for (int axis = 0; axis < dim; axis++)
                vector[axis] -= part * units[i][axis];
        }
    }
}

/* The nearest point of the corral's span, by Gram and Schmidt. False if the corral is too flat. */
static bool project_on_span(const ListedPoints *list, const double *point, const Corral *corral,
                            double *weights, double *step) {
    int dim = list->dim, edges = corral->count - 1;
    const double *base = listed_point(list, corral->ids[0]);
    EdgeRows units, upper;
    double parts[MOST_AXES];
    for (int i = 0; i < edges; i++) {
        memset(units[i], 0, sizeof units[i]);
        for (int axis = 0; axis < dim; axis++)
            units[i][axis] = listed_point(list, corral->ids[i + 1])[axis] - base[axis];
        orthogonalize(dim, units, i, units[i], upper[i]);
        double length = upper[i][i] = sqrt(dot_product(dim, units[i], units[i]));
        if (!(length > UNDERFLOW_ERROR))
            return false;
        for (int axis = 0; axis < dim; axis++)
            units[i][axis] /= length;
    }
    for (int axis = 0; axis < dim; axis++)
        step[axis] = base[axis] - point[axis];
    orthogonalize(dim, units, edges, step, parts);
    weights[0] = 1;
    for (int i = edges; i-- > 0;) {
        weights[0] -= weights[i + 1] = -parts[i] / upper[i][i];
        for (int k = 0; k < i; k++)
            parts[k] += weights[i + 1] * upper[i][k];
    }
    return isfinite(weights[0]);
}

static bool settle(const ListedPoints *list, const double *point, Corral *corral) {
    for (double wanted[MOST_ENTRIES] = {0};
         project_on_span(list, point, corral, wanted, corral->step);) {
        double share = 1;
        int leaving = -1, count = 0;
        for (int i = 0; i < corral->count; i++) {
            double reach =
                corral->weights[i] > 0 ? corral->weights[i] / (corral->weights[i] - wanted[i]) : 0;
            if (wanted[i] <= 0 && (leaving < 0 || reach < share))
                share = reach, leaving = i;
        }
        for (int i = 0; i < corral->count; i++) {
            corral->weights[count] =
                leaving < 0 ? wanted[i]
                            : corral->weights[i] + share * (wanted[i] - corral->weights[i]);
            corral->ids[count] = corral->ids[i];
            count += i != leaving;
        }
        corral->count = count;
        if (leaving < 0 || count == 0)
            return count > 0;
    }
    return false;
}

ALWAYS_INLINE Id lowest_along(int dim, const ListedPoints *list, const double *direction) {
    Id lowest = NO_ID;
    double least = HUGE_VAL;
    for (const Id *id = list->ids; id < list->ids + list->count; id++) {
        double height = dot_product(dim, list->coordinates + *id * (size_t)dim, direction);
        if (height < least && *id != list->left_out)
            least = height, lowest = *id;
    }
    return lowest;
}

void sure__find_nearest(const ListedPoints *list, const double *point, double near, double far,
                        Corral *corral) {
    int dim = list->dim;
    *corral = (Corral){{list->ids[list->ids[0] == list->left_out]}, {1}, .count = 1};
    (void)settle(list, point, corral);
    for (int steps = 0;; steps++) {
        double square = dot_product(dim, corral->step, corral->step);
        corral->least = 0;
        if (square <= near * near || corral->count > dim)
            return;
        Id lowest = IN_DIMENSION(dim, lowest_along, list, corral->step);
        for (int axis = 0; axis < dim && lowest != NO_ID; axis++)
            corral->least += corral->step[axis] * (listed_point(list, lowest)[axis] - point[axis]);
        if (lowest == NO_ID || corral->least > far * sqrt(square) || corral->least >= square ||
            steps == STEPS_PER_AXIS * dim)
            return;
        Corral next = *corral;
        next.ids[next.count] = lowest, next.weights[next.count++] = 0;
        if (!settle(list, point, &next) || !(dot_product(dim, next.step, next.step) < square))
            return;
        *corral = next;
    }
}

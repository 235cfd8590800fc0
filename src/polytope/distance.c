/* Whatever weights the search ends with, they give a point of the hull, which is measured exactly.
 */
#include "polytope/distance.h"

double sure__distance_from(Arena *arena, const ListedPoints *list, const double *point, double goal,
                           Corral *corral) {
    sure__find_nearest(list, point, goal / 4, HUGE_VAL, corral);
    Dyadic weights[MOST_ENTRIES], total = {0};
    double square = 0;
    arena_reset(arena);
    for (int i = 0; i < corral->count; i++)
        total = sure__dyadic_sum(arena, total,
                                 weights[i] = sure__dyadic_of(arena, fmax(corral->weights[i], 0)));
    for (int axis = 0; axis < list->dim; axis++) {
        Dyadic sum = sure__dyadic_product(arena, total, sure__dyadic_of(arena, -point[axis]));
        for (int i = 0; i < corral->count; i++)
            sum = sure__dyadic_sum(
                arena, sum,
                sure__dyadic_product(
                    arena, weights[i],
                    sure__dyadic_of(
                        arena,
                        list->coordinates[corral->ids[i] * (size_t)list->dim + (size_t)axis])));
        double step = sure__dyadic_quotient(arena, sum, total);
        square += sum.size == 0 ? 0 : fmax(step * step, UNDERFLOW_PAD);
    }
    return total.size == 0 ? HUGE_VAL : sqrt(square) * (1 + (list->dim + 4) * ROUNDOFF);
}

/* The posterior is a step function. When it has too many steps, the two lightest neighbours are
 * joined. */
#include "noisy/order/probabilistic_bisection.h"

#include <math.h>
#include <stdlib.h>

enum { VOTES_PER_BIT = 64, SPARE_BITS = 16 };

/* Small steps waste the least. Beyond the greatest factor, mass elsewhere would vanish for good. */
#define STEP_ERROR 0.3
#define MOST_FACTOR 1e12
#define LEAST_MASS 1e-200

Bisection sure__bisection_start(size_t size) {
    return (Bisection){
        {0, (Id)size}, {1}, 1, VOTES_PER_BIT * ((uint32_t)bit_length(size) + SPARE_BITS)};
}

Lead sure__bisection_lead(const Oracle *oracle) {
    return lead_for(oracle, STEP_ERROR);
}

static double width_of(const Bisection *bisection, int piece) {
    return bisection->starts[piece + 1] - bisection->starts[piece];
}

/* Moves the pieces from `from` on to begin at `to`. */
static void shift_pieces(Bisection *bisection, int from, int to) {
    size_t count = (size_t)(bisection->pieces - from);
    memmove(bisection->starts + to, bisection->starts + from,
            (count + 1) * sizeof *bisection->starts);
    memmove(bisection->masses + to, bisection->masses + from, count * sizeof *bisection->masses);
    bisection->pieces += to - from;
}

static void join_lightest(Bisection *bisection) {
    double *masses = bisection->masses;
    int best = 0;
    for (int i = 1; i + 1 < bisection->pieces; i++)
        best = masses[i] + masses[i + 1] < masses[best] + masses[best + 1] ? i : best;
    masses[best] += masses[best + 1];
    shift_pieces(bisection, best + 2, best + 1);
}

void sure__bisection_weigh(Bisection *bisection, Id position, double factor) {
    if (bisection->pieces == MOST_PIECES)
        join_lightest(bisection);
    int last = 0;
    while (bisection->starts[last + 1] <= position)
        last++;
    if (bisection->starts[last + 1] != position + 1) {
        double density = bisection->masses[last] / width_of(bisection, last);
        shift_pieces(bisection, last, last + 1);
        bisection->starts[last + 1] = position + 1;
        for (int i = last; i <= last + 1; i++)
            bisection->masses[i] = density * width_of(bisection, i);
    }
    double total = 0;
    for (int i = 0; i < bisection->pieces; i++)
        total += bisection->masses[i] *= i <= last ? factor : 1;
    double scale = 1 / total;
    for (int i = 0; i < bisection->pieces; i++)
        bisection->masses[i] = bisection->masses[i] * scale + LEAST_MASS;
}

void sure__bisection_update(Bisection *bisection, const Oracle *oracle, Id position, Lead lead) {
    double factor = exp(oracle->noise.unit * lead);
    sure__bisection_weigh(bisection, position, fmin(fmax(factor, 1 / MOST_FACTOR), MOST_FACTOR));
    bisection->votes_left -= bisection->votes_left > 0;
    if (abs(lead) * oracle->noise.unit <
        -log(STEP_ERROR)) /* the vote has taken long, and been given up */
        bisection->votes_left /= 2;
}

bool sure__bisection_next(const Bisection *bisection, double doubt, Id *position) {
    int middle = 0;
    double before = 0;
    for (; middle + 1 < bisection->pieces && before + bisection->masses[middle] < 0.5; middle++)
        before += bisection->masses[middle];
    double width = width_of(bisection, middle), density = bisection->masses[middle] / width;
    Id size = bisection->starts[bisection->pieces];
    if (density >= 1 - doubt || bisection->votes_left == 0 || size == 1) {
        *position = bisection->starts[middle];
        return false;
    }
    size_t cut = bisection->starts[middle] + (size_t)fmin(round((0.5 - before) / density), width);
    *position = (Id)min_size(max_size(cut, 1), size - 1) - 1;
    return true;
}

/* The posterior is a step function. When it has too many steps, the two lightest neighbours are
 * joined. */
#include "noisy/order/probabilistic_bisection.h"

#include <math.h>

enum { VOTES_PER_BIT = 64, SPARE_BITS = 16 };

/* Beyond the greatest factor, mass elsewhere would vanish for good. */
#define MOST_FACTOR 1e12
#define LEAST_MASS 1e-200

Bisection sure__bisection_start(size_t size) {
    return (Bisection){
        {0, (Id)size}, {1}, 1, VOTES_PER_BIT * ((uint32_t)bit_length(size) + SPARE_BITS)};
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

void sure__bisection_update(Bisection *bisection, const Oracle *oracle, Id position,
                            const Vote *vote) {
    double nats = oracle->noise.unit * (vote->claimed ? vote->lead : -vote->lead);
    sure__bisection_weigh(bisection, position, fmin(fmax(exp(nats), 1 / MOST_FACTOR), MOST_FACTOR));
    bisection->votes_left -= bisection->votes_left > 0;
    if (!is_open(vote) && fabs(nats) < -log(BISECTION_STEP_ERROR)) /* given up, after long */
        bisection->votes_left /= 2;
}

/* Leaves in *share what falls within the piece. */
static int piece_at(const Bisection *bisection, double *share) {
    int piece = 0;
    for (; piece + 1 < bisection->pieces && bisection->masses[piece] < *share; piece++)
        *share -= bisection->masses[piece];
    return piece;
}

Id sure__bisection_quantile(const Bisection *bisection, double share) {
    int piece = piece_at(bisection, &share);
    double within = round(fmin(share / bisection->masses[piece], 1) * width_of(bisection, piece));
    size_t cut = bisection->starts[piece] + (size_t)within;
    return (Id)min_size(max_size(cut, 1), bisection->starts[bisection->pieces] - 1) - 1;
}

bool sure__bisection_next(const Bisection *bisection, double doubt, Id *position) {
    int middle = piece_at(bisection, &(double){0.5});
    bool goes_on = bisection->masses[middle] / width_of(bisection, middle) < 1 - doubt &&
                   bisection->votes_left > 0 && bisection->starts[bisection->pieces] > 1;
    *position = goes_on ? sure__bisection_quantile(bisection, 0.5) : bisection->starts[middle];
    return goes_on;
}

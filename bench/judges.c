#include "bench/judges.h"

#include <math.h>

bool ask_flaky_test(void *context, const sure_question *questions, size_t count, uint32_t *yeses) {
    FlakyTest *test = context;
    for (size_t q = 0; q < count; q++) {
        size_t item = questions[q].index[0];
        for (uint32_t i = 0; i < questions[q].repeats; i++)
            yeses[q] +=
                random_unit(&test->random) < (item < test->first ? test->before : test->after);
        if (item >= test->skipped.begin && item < end_of(test->skipped))
            yeses[q] = SURE_SKIP;
        test->calls += questions[q].repeats;
    }
    return true;
}

double gaussian(Random *random) {
    double radius = sqrt(-2 * log(1 - random_unit(random)));
    return radius * cos(2 * acos(-1) * random_unit(random));
}

static int size_of(sure_question_kind kind) {
    return kind == SURE_BEFORE ? 2 : kind == SURE_ABOVE ? 4 : 3;
}

/* Positive where the answer is yes. */
static double measure(Instrument *instrument, const sure_question *question) {
    double p[4][3] = {{0}};
    for (int i = 0; i < size_of(question->kind); i++)
        for (int axis = 0; axis < instrument->dim; axis++)
            p[i][axis] =
                instrument->points[question->index[i] * (size_t)instrument->dim + (size_t)axis] +
                (instrument->deviation > 0 ? instrument->deviation * gaussian(&instrument->random)
                                           : 0);
    for (int i = 1; i < 4; i++)
        for (int axis = 0; axis < 3; axis++)
            p[i][axis] -= p[0][axis];
    double xy = p[1][0] * p[2][1] - p[1][1] * p[2][0], yz = p[1][1] * p[2][2] - p[1][2] * p[2][1],
           zx = p[1][2] * p[2][0] - p[1][0] * p[2][2];
    double leading = p[1][0] != 0 ? p[1][0] : p[1][1] != 0 ? p[1][1] : p[1][2];
    return (double[]){leading, xy, yz, zx,
                      yz * p[3][0] + zx * p[3][1] + xy * p[3][2]}[question->kind];
}

static bool is_biased(const Instrument *instrument, const sure_question *question) {
    Random set = {instrument->bias};
    for (int i = 0; i < size_of(question->kind); i++)
        set.state += random_bits(&(Random){question->index[i]});
    return random_unit(&set) < instrument->persistent;
}

bool ask_instrument(void *context, const sure_question *questions, size_t count, uint32_t *yeses) {
    Instrument *own = context;
    for (size_t q = 0; q < count; q++) {
        bool biased = is_biased(own, &questions[q]);
        double value = 0;
        for (uint32_t i = 0; i < questions[q].repeats; i++) {
            value = i == 0 || own->deviation > 0 ? measure(own, &questions[q]) : value;
            bool yes = (value > 0) != biased;
            double rate =
                (yes ? own->false_no : own->false_yes) +
                (own->near_rate > 0 ? own->near_rate * exp(-fabs(value) / own->near_gap) : 0);
            yeses[q] += yes != (random_unit(&own->random) < rate);
        }
        own->calls += questions[q].repeats;
    }
    return true;
}

#include "oracle/question.h"

/* Point i has the bits from i times their count on, which may reach into the next index. */
sure_question sure__ask_simplex(int dim, const Id *points) {
    if (dim <= 3)
        return dim == 1 ? ask_before(points[0], points[1])
                        : ask_orientation(dim == 2 ? SURE_LEFT : SURE_ABOVE, points);
    sure_question question = {.kind = (sure_question_kind)(ORIENT + dim)};
    for (int i = 0, at = 0; i <= dim; i++, at += bits_per_point(dim)) {
        uint64_t shifted = (uint64_t)points[i] << at % 32;
        question.index[at / 32] |= (uint32_t)shifted;
        question.index[(at / 32 + 1) % 4] |= (uint32_t)(shifted >> 32);
    }
    return question;
}

int sure__points_asked(const sure_question *question, Id points[MOST_ASKED]) {
    static const int COUNTS[] = {2, 3, 3, 3, 4, 1};
    int dim = (int)question->kind - ORIENT;
    memcpy(points, question->index, sizeof question->index);
    for (int i = 0, at = 0; i <= dim; i++, at += bits_per_point(dim)) {
        uint64_t both =
            (uint64_t)question->index[(at / 32 + 1) % 4] << 32 | question->index[at / 32];
        points[i] = (Id)(both >> at % 32) & ((1U << bits_per_point(dim)) - 1);
    }
    return (size_t)question->kind < sizeof COUNTS / sizeof *COUNTS ? COUNTS[question->kind]
                                                                   : dim + 1;
}

sure_question sure__reversed_simplex(sure_question question) {
    Id points[MOST_ASKED];
    int dim = sure__points_asked(&question, points) - 1;
    swap_ids(&points[0], &points[1]);
    return dim > 3 ? sure__ask_simplex(dim, points) : reversed(question);
}

QuestionText sure__spell_question(const sure_question *question) {
    static const char *const NAMES[] = {"before", "left",    "left-yz", "left-zx",
                                        "above",  "reached", "orient"};
    const char *name = NAMES[min_size(question->kind, SURE_REACHED + 1)];
    QuestionText spelt;
    Id points[MOST_ASKED];
    size_t size = strlen(name);
    memcpy(spelt.text, name, size);
    for (int i = 0, count = sure__points_asked(question, points); i < count; i++) {
        spelt.text[size++] = ' ';
        for (Id rest = points[i]; rest >= 10; rest /= 10)
            size++;
        size_t at = size++;
        for (Id rest = points[i]; at + 1 == size || rest > 0; rest /= 10)
            spelt.text[at--] = (char)('0' + rest % 10);
    }
    spelt.text[size] = '\0';
    return spelt;
}

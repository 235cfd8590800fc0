#include "oracle/question.h"

#include <inttypes.h>
#include <stdio.h>

QuestionText sure__spell_question(const sure_question *question) {
    static const struct {
        const char *name;
        int indices;
    } kinds[] = {{"before", 2},  {"left", 3},  {"left-yz", 3},
                 {"left-zx", 3}, {"above", 4}, {"reached", 1}};
    ASSERT(question->kind <= SURE_REACHED);
    QuestionText spelt;
    size_t size = (size_t)snprintf(spelt.text, sizeof spelt.text, "%s", kinds[question->kind].name);
    for (int i = 0; i < kinds[question->kind].indices; i++)
        size += (size_t)snprintf(spelt.text + size, sizeof spelt.text - size, " %" PRIu32,
                                 question->index[i]);
    return spelt;
}

/* All answers so far, added up for each question. */
#pragma once

#include "base/array.h"

/* All zero is an empty one. */
typedef struct {
    ARRAY(sure_question) questions; /* all that differ, in order; `repeats` counts their answers */
    ARRAY(uint32_t) yeses;
    Ids table; /* places in `questions`, by hash */
} Memo;

/* The place of a question. A new one is added at the end, with no answers. */
sure_status sure__memo_find(Pool *pool, Memo *memo, sure_question question, Id *place);

static inline uint32_t memo_noes(const Memo *memo, size_t place) {
    return memo->questions.items[place].repeats - memo->yeses.items[place];
}

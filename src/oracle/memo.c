/* A hash table with open addressing, at most half full. */
#include "oracle/memo.h"

#include "base/random.h"
#include "oracle/question.h"

static Id *slot_for(const Memo *memo, const sure_question *question) {
    const uint32_t *index = question->index;
    Random hash =
        random_branch(random_branch((Random){question->kind}, (uint64_t)index[0] << 32 | index[1]),
                      (uint64_t)index[2] << 32 | index[3]);
    for (size_t at = (size_t)hash.state;; at++) {
        Id *slot = &memo->table.items[at & (memo->table.count - 1)];
        if (*slot == NO_ID || compare_questions(&memo->questions.items[*slot], question) == 0)
            return slot;
    }
}

sure_status sure__memo_find(Pool *pool, Memo *memo, sure_question question, Id *place) {
    if (2 * memo->questions.count >= memo->table.count) {
        size_t size = max_size(2 * memo->table.count, 64);
        if (size > NO_ID)
            return SURE_ERROR_TOO_LARGE;
        TRY(RESERVE(pool, &memo->table, size));
        memo->table.count = size;
        memset(memo->table.items, 0xff, size * sizeof(Id));
        for (Id i = 0; i < memo->questions.count; i++)
            *slot_for(memo, &memo->questions.items[i]) = i;
    }
    Id *slot = slot_for(memo, &question);
    if (*slot == NO_ID) {
        question.repeats = 0;
        TRY(PUSH(pool, &memo->questions, question));
        TRY(PUSH(pool, &memo->yeses, 0));
        *slot = (Id)memo->questions.count - 1;
    }
    *place = *slot;
    return SURE_OK;
}

/* Processes that run the same job on the same points, and share the simulated oracle's work. Equal
 * seeds give equal runs, so all have the same questions, and only the answers need to travel. */
#pragma once

#include "base/array.h"

typedef struct Team Team;

struct Team {
    size_t rank, size;
    /* Fills in the other members' shares of a round. Returns false if any has failed. */
    bool (*exchange)(const Team *team, uint32_t *yeses, size_t count);
    void *context;
};

/* The simulated oracle keys its errors on blocks of so many questions, which are not cut. */
enum { QUESTIONS_PER_BLOCK = 1 << 8 };

/* One member's share of so many questions. */
static inline Span share_of_round(const Team *team, size_t rank, size_t count) {
    size_t stretches = (count + QUESTIONS_PER_BLOCK - 1) / QUESTIONS_PER_BLOCK;
    size_t begin = min_size(stretches * rank / team->size * QUESTIONS_PER_BLOCK, count);
    size_t end = min_size(stretches * (rank + 1) / team->size * QUESTIONS_PER_BLOCK, count);
    return (Span){begin, end - begin};
}

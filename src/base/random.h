/* Seeded random numbers: SplitMix64 (Steele, Lea and Flood, OOPSLA 2014).
 *
 * A generator costs one hash to start, so parallel work starts one for each item, keyed on the item
 * and not on the thread. That is why a run does not depend on the thread count. */
#pragma once

#include "base/array.h"

typedef struct {
    uint64_t state;
} Random;

static inline uint64_t random_bits(Random *random) {
    uint64_t z = random->state += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

/* The generator that belongs to `key` within `parent`, which is not advanced. */
static inline Random random_branch(Random parent, uint64_t key) {
    Random mixed = {random_bits(&parent) ^ key};
    return (Random){random_bits(&mixed)};
}

/* Uniform in [0, bound), with a bias of at most bound / 2^64. */
static inline size_t random_below(Random *random, size_t bound) {
    return (size_t)(random_bits(random) % bound);
}

/* Uniform in [0, 1). */
static inline double random_unit(Random *random) {
    return (double)(random_bits(random) >> 11) * 0x1p-53;
}

/* Moves `drawn` random ones of some ids to their front, in random order. */
static inline void random_draw(Random *random, Id *ids, size_t count, size_t drawn) {
    for (size_t i = 0; i < drawn; i++)
        swap_ids(&ids[i], &ids[i + random_below(random, count - i)]);
}

static inline void random_shuffle(Random *random, Id *ids, size_t count) {
    for (size_t i = count; i > 1; i--)
        swap_ids(&ids[i - 1], &ids[random_below(random, i)]);
}

/* Two doubles in one register, and a way to find the greatest of many values without a branch. */
#pragma once

#include "platform/compiler.h"

#include <stddef.h>
#include <stdint.h>

typedef double Pair __attribute__((vector_size(16)));
typedef int64_t PairBits __attribute__((vector_size(16))); /* a comparison gives -1 or 0 */

/* In each lane, b unless a is greater. */
ALWAYS_INLINE Pair greater_pair(Pair a, Pair b) {
#ifdef __SSE2__
    return __builtin_ia32_maxpd(a, b);
#else
    PairBits is_greater = (PairBits)(a > b);
    return (Pair)(((PairBits)a & is_greater) | ((PairBits)b & ~is_greater));
#endif
}

/* Compilers would branch on a plain comparison. */
ALWAYS_INLINE double greater_half(Pair a) {
    return greater_pair(a, (Pair){a[1], a[0]})[0];
}

/* A tag under a power of two goes into the low bits of the values, so that the greatest tells which
 * it is. */
ALWAYS_INLINE Pair tagged_pair(Pair values, size_t tag, int64_t limit) {
    return (Pair)(((PairBits)values & ~(limit - 1)) | (int64_t)tag);
}

ALWAYS_INLINE size_t tag_of(double value, int64_t limit) {
    return (size_t)(((PairBits)(Pair){value})[0] & (limit - 1));
}

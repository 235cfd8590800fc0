/* Keys to sort coordinates by. */
#pragma once

#include "base/array.h"

#define SIGN_BIT (UINT64_C(1) << 63)

/* Neighbouring doubles have neighbouring ranks, and both zeros have the same one. */
static inline uint64_t ordered_bits(double value) {
    uint64_t bits = bits_of(value);
    return bits & SIGN_BIT ? -bits : bits | SIGN_BIT;
}

/* For Morton curves: these move bit i of 32 to bit 2i, and bit i of 16 to bit 3i. */
static inline uint64_t spread_by_two(uint64_t bits) {
    bits = (bits | bits << 16) & 0x0000ffff0000ffffU;
    bits = (bits | bits << 8) & 0x00ff00ff00ff00ffU;
    bits = (bits | bits << 4) & 0x0f0f0f0f0f0f0f0fU;
    bits = (bits | bits << 2) & 0x3333333333333333U;
    return (bits | bits << 1) & 0x5555555555555555U;
}

static inline uint64_t spread_by_three(uint64_t bits) {
    bits = (bits | bits << 16) & 0x0000ff0000ffU;
    bits = (bits | bits << 8) & 0x00f00f00f00fU;
    bits = (bits | bits << 4) & 0x0c30c30c30c3U;
    return (bits | bits << 2) & 0x249249249249U;
}

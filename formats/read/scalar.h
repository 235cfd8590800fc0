/* Numbers in binary files. */
#pragma once

#include "base/array.h"

typedef struct {
    char kind;   /* 'f' for IEEE 754, 'i' for signed, 'u' for unsigned */
    size_t size; /* in bytes: 4 or 8 for 'f', else 1 to 8 */
} Scalar;

/* A count from a file, or SIZE_MAX if it is more, as it can be on a 32-bit system. */
static inline size_t as_size(uint64_t count) {
    return saturated_product(count, 1);
}

static inline uint64_t load_unsigned(const char *bytes, size_t size, bool big_endian) {
    uint64_t bits = 0;
    for (size_t i = 0; i < size; i++)
        bits |= (uint64_t)(unsigned char)bytes[i] << 8 * (big_endian ? size - 1 - i : i);
    return bits;
}

/* Whether an integer differs from the double that it was loaded as. */
static inline bool was_rounded(const char *bytes, Scalar type, bool big_endian, double value) {
    if (type.kind == 'f' || type.size < 8)
        return false;
    uint64_t bits = load_unsigned(bytes, type.size, big_endian);
    return value >= 0x1p64 || (value < 0 ? -(uint64_t)-value : (uint64_t)value) != bits;
}

static inline bool is_float32(Scalar type) {
    return type.kind == 'f' && type.size == 4;
}

static inline double load_scalar(const char *bytes, Scalar type, bool big_endian) {
    bool swapped = big_endian != (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);
    if (type.kind != 'f') {
        uint64_t bits = load_unsigned(bytes, type.size, big_endian);
        uint64_t span = type.size < 8 ? (uint64_t)1 << 8 * type.size : 0; /* modulo 2^64 */
        return type.kind == 'i' && bits > (span - 1) / 2 ? -(double)(span - bits) : (double)bits;
    }
    if (type.size == 4) {
        uint32_t bits;
        float narrow;
        memcpy(&bits, bytes, sizeof bits);
        bits = swapped ? __builtin_bswap32(bits) : bits;
        memcpy(&narrow, &bits, sizeof narrow);
        return (double)narrow;
    }
    uint64_t bits;
    double value;
    memcpy(&bits, bytes, sizeof bits);
    bits = swapped ? __builtin_bswap64(bits) : bits;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* The one parser of decimal numbers. It is inline because the loops over rows spend most of their
 * time in it. The rounding is in decimal.h. */
#pragma once

#include "formats/numbers/decimal.h"
#include "formats/numbers/lanes.h"

#include <math.h>
#ifdef HAS_X86_VECTORS
#include <emmintrin.h>
#endif

/* The number that eight bytes from 0 to 9 spell, the lowest first. Each product adds a multiple of
 * every lane to its neighbour, which makes pairs, then fours, then all eight. */
static inline uint64_t join_digits(uint64_t lanes) {
    lanes = (lanes * (10 << 8 | 1)) >> 8 & 0x00ff00ff00ff00ffU;
    lanes = (lanes * (100 << 16 | 1)) >> 16 & 0x0000ffff0000ffffU;
    return (lanes * ((uint64_t)10000 << 32 | 1)) >> 32;
}

/* Appends a run of digits to `whole`, modulo 2^64, and returns its end. */
static inline const char *take_digits(const char *at, uint64_t *whole) {
    for (; is_digit(*at); at++)
        *whole = *whole * 10 + (uint64_t)(*at - '0');
    return at;
}

/* Takes sixteen digits if there are as many, as in a double written in full: join_digits in a
 * vector register. It is only a shortcut, so other processors can do without. */
ALWAYS_INLINE const char *take_sixteen_digits(const char *at, uint64_t *whole) {
#ifdef HAS_X86_VECTORS
    __m128i lanes = _mm_xor_si128(_mm_loadu_si128((const __m128i *)at), _mm_set1_epi8('0'));
    if (_mm_movemask_epi8(_mm_adds_epu8(lanes, _mm_set1_epi8(0x7f - 9))))
        return at;
    lanes = _mm_srli_epi16(_mm_mullo_epi16(lanes, _mm_set1_epi16(10 << 8 | 1)), 8);
    lanes = _mm_madd_epi16(lanes, _mm_set1_epi32(1 << 16 | 100));
    lanes = _mm_madd_epi16(_mm_packs_epi32(lanes, lanes), _mm_set1_epi32(1 << 16 | 10000));
    uint64_t halves = (uint64_t)_mm_cvtsi128_si64(lanes);
    *whole = *whole * 10000000000000000 + (halves & UINT32_MAX) * 100000000 + (halves >> 32);
    return at + 16;
#else
    (void)whole;
    return at;
#endif
}

/* As take_digits, eight at a time, so that runs of about one length take the same branches. */
ALWAYS_INLINE const char *take_many_digits(const char *at, uint64_t *whole) {
    static const uint64_t tens[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000};
    for (at = take_sixteen_digits(at, whole);; at += LANES) {
        uint64_t lanes = load_bytes(at) ^ EACH_BYTE('0');
        /* A lane above 9 gets its top bit. Carries spoil only the lanes after the first such. */
        uint64_t others = (lanes | (lanes + EACH_BYTE(0x7f - 9))) & EACH_BYTE(0x80);
        if (others) {
            size_t count = first_marked(others);
            *whole = *whole * tens[count] + join_digits(lanes << 8 << (56 - 8 * count));
            return at + count;
        }
        *whole = *whole * 100000000 + join_digits(lanes);
    }
}

static inline bool is_sign(char c) {
    return ((c - '+') & ~('-' - '+')) == 0; /* without a branch, since signs come at random */
}

/* Takes what follows an "e", if that is an exponent. One that no text is long enough to make up for
 * is cut short. */
static inline const char *take_exponent(const char *mark, int64_t *exponent) {
    const char *at = mark + 1 + is_sign(mark[1]);
    if (!is_digit(*at))
        return mark;
    int64_t size = 0;
    for (; is_digit(*at); at++)
        if (size < INT64_MAX / 100)
            size = size * 10 + (*at - '0');
    *exponent += mark[1] == '-' ? -size : size;
    return at;
}

/* Without a branch, as is_sign. */
static inline double with_sign(double magnitude, bool negative) {
    uint64_t bits;
    memcpy(&bits, &magnitude, sizeof bits);
    bits |= (uint64_t)negative << 63;
    memcpy(&magnitude, &bits, sizeof bits);
    return magnitude;
}

typedef struct {
    const char *end; /* NULL if there is no number */
    double value;
    bool is_finite;           /* known sooner than the value, on all but the slowest path */
    bool may_be_long_integer; /* one that a double cannot hold; known as soon */
} Scanned;

/* Reads the number that a string starts with, correctly rounded. The decimal mark is a point or a
 * comma. `padded` promises that PADDING
 * bytes can be read from the string's NUL on. */
ALWAYS_INLINE Scanned scan_double(const char *start, char mark, bool padded) {
    const char *first = start + is_sign(*start);
    uint64_t whole = 0;
    const char *at = take_digits(first, &whole);
    int64_t count = at - first, exponent = 0;
    if (*at == mark) {
        const char *fraction = at + 1;
        at = padded ? take_many_digits(fraction, &whole) : take_digits(fraction, &whole);
        exponent = fraction - at;
        count -= exponent;
    }
    if (count == 0)
        return (Scanned){NULL, 0, false, false};
    Text digits = {first, (size_t)(at - first)};
    if (*at == 'e' || *at == 'E')
        at = take_exponent(at, &exponent);
    bool negative = *start == '-';
    if (count <= EXACT_DIGITS && exponent <= 0 && exponent >= -MOST_EXACT_POWER)
        return (Scanned){at, with_sign(divide_exactly(whole, -exponent), negative), true, false};
    double magnitude;
    if (count <= HEAD_DIGITS &&
        round_quickly((Decimal){.head = whole, .exponent = exponent}, &magnitude))
        return (Scanned){at, with_sign(magnitude, negative), true, exponent == 0};
    magnitude = round_digits(digits, exponent);
    return (Scanned){at, with_sign(magnitude, negative), isfinite(magnitude), exponent == 0};
}

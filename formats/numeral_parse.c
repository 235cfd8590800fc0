/* The syntax of numbers. The rounding is in decimal.h. */
#include "formats/decimal.h"
#include "formats/lanes.h"
#include "formats/numeral.h"

#include <math.h>

/* The number that eight bytes from 0 to 9 spell, the lowest first. Each product adds a multiple of
 * every lane to its neighbour, which makes pairs, then fours, then all eight. */
static inline uint64_t join_digits(uint64_t lanes) {
    lanes = (lanes * (10 << 8 | 1)) >> 8 & 0x00ff00ff00ff00ffU;
    lanes = (lanes * (100 << 16 | 1)) >> 16 & 0x0000ffff0000ffffU;
    return (lanes * ((uint64_t)10000 << 32 | 1)) >> 32;
}

/* Both append a run of digits to `whole`, modulo 2^64, and return its end. */
static inline const char *take_digits(const char *at, uint64_t *whole) {
    for (; is_digit(*at); at++)
        *whole = *whole * 10 + (uint64_t)(*at - '0');
    return at;
}

/* Eight at a time, so that runs of slightly different lengths take the same branches. */
static inline const char *take_many_digits(const char *at, const char *limit, uint64_t *whole) {
    static const uint64_t tens[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000};
    for (; limit - at >= 8; at += 8) {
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
    return take_digits(at, whole);
}

static inline bool is_sign(char c) {
    return ((c - '+') & ~('-' - '+')) == 0; /* without a branch, since signs come at random */
}

/* Takes what follows an "e", if that is an exponent. One that no text is long enough to make up for
 * is cut short. */
static const char *take_exponent(const char *mark, int64_t *exponent) {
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

/* Rounds digits of any length, which may hold a point, whose last stands for 10^exponent. */
__attribute__((noinline)) static double round_digits(Text digits, int64_t exponent) {
    const uint64_t full = 1000000000000000000; /* the least head of HEAD_DIGITS digits */
    uint64_t head = 0;
    size_t used = 0;
    for (; used < digits.size && head < full; used++)
        if (digits.start[used] != '.')
            head = head * 10 + (uint64_t)(digits.start[used] - '0');
    Text tail = text_after(digits, used);
    size_t dropped = tail.size - (memchr(tail.start, '.', tail.size) != NULL);
    return round_to_double((Decimal){head, exponent + (int64_t)dropped, tail});
}

/* Without a branch, as is_sign. */
static inline double with_sign(double magnitude, bool negative) {
    uint64_t bits;
    memcpy(&bits, &magnitude, sizeof bits);
    bits |= (uint64_t)negative << 63;
    memcpy(&magnitude, &bits, sizeof bits);
    return magnitude;
}

const char *scan_double(const char *start, const char *limit, double *value) {
    const char *first = start + is_sign(*start);
    uint64_t whole = 0;
    const char *at = take_digits(first, &whole);
    int64_t count = at - first, exponent = 0;
    if (*at == '.') {
        const char *fraction = at + 1;
        at = take_many_digits(fraction, limit, &whole);
        exponent = fraction - at;
        count -= exponent;
    }
    if (count == 0)
        return NULL;
    Text digits = {first, (size_t)(at - first)};
    if (*at == 'e' || *at == 'E')
        at = take_exponent(at, &exponent);
    double magnitude;
    if (count > HEAD_DIGITS ||
        !round_quickly((Decimal){.head = whole, .exponent = exponent}, &magnitude))
        magnitude = round_digits(digits, exponent);
    *value = with_sign(magnitude, *start == '-');
    return at;
}

/* Nothing, or a remark in brackets, as in "nan(ind)". Hexadecimal is refused here as elsewhere. */
static bool may_follow_nan(Text rest) {
    static const char allowed[] = "0123456789_abcdefghijklmnopqrstuvwyzABCDEFGHIJKLMNOPQRSTUVWYZ";
    return rest.size == 0 || (rest.start[0] == '(' && rest.start[rest.size - 1] == ')' &&
                              strspn(rest.start + 1, allowed) == rest.size - 2);
}

static bool parse_name(Text text, double *value) {
    Text name = text_after(text, is_sign(text.start[0]));
    bool infinite = is_word(name, "inf") || is_word(name, "infinity");
    *value = with_sign(infinite ? HUGE_VAL : (double)NAN, text.start[0] == '-');
    return infinite || (name.size >= 3 && is_word((Text){name.start, 3}, "nan") &&
                        may_follow_nan(text_after(name, 3)));
}

bool parse_double(Text text, double *value) {
    if (text.size == 0)
        return false;
    const char *end = scan_double(text.start, end_of_text(text), value);
    return end ? end == end_of_text(text) : parse_name(text, value);
}

bool parse_count(Text text, uint64_t *value) {
    *value = 0;
    for (size_t i = 0; i < text.size; i++) {
        unsigned digit = (unsigned)text.start[i] - '0';
        if (digit > 9 || *value > (UINT64_MAX - digit) / 10)
            return false;
        *value = *value * 10 + digit;
    }
    return text.size > 0;
}

/* The powers of ten, and the roundings that an estimate leaves open. */
#include "formats/numbers/decimal.h"

#include <gmp.h>
#include <math.h>

_Static_assert(GMP_NUMB_BITS == 64, "a limb holds a significand");

/* A midpoint of two doubles is an odd number below 2^54 times at least 2^-1075, so it has at most
 * 768 significant digits. Later digits can only break a tie. Both sides of a comparison then stay
 * below 2^2800. */
enum { DECISIVE_DIGITS = 768, LIMBS = 48 };

/* ---- Positive integers on the stack */

typedef struct {
    mp_size_t size; /* the top limb is not 0 */
    mp_limb_t limbs[LIMBS];
} Long;

static void set_long(Long *number, uint64_t value) {
    number->size = 1;
    number->limbs[0] = value;
}

static void multiply_add(Long *number, uint64_t factor, uint64_t term) {
    mp_limb_t carry = mpn_mul_1(number->limbs, number->limbs, number->size, factor);
    carry += mpn_add_1(number->limbs, number->limbs, number->size, term);
    if (carry)
        number->limbs[number->size++] = carry;
}

/* Multiplies by base^power, if the power is positive. */
static void scale(Long *number, uint64_t base, int64_t power) {
    while (power > 0) {
        uint64_t factor = 1;
        for (; power > 0 && factor <= UINT64_MAX / base; power--)
            factor *= base;
        multiply_add(number, factor, 0);
    }
}

/* The leading 64 bits of number * 2^exponent. */
static Binary leading_bits(const Long *number, int exponent) {
    mp_size_t top = number->size - 1;
    int zeros = __builtin_clzll(number->limbs[top]);
    uint64_t next = top > 0 && zeros > 0 ? number->limbs[top - 1] >> (64 - zeros) : 0;
    return (Binary){number->limbs[top] << zeros | next, exponent + 64 * (int)top - zeros};
}

/* ---- The powers */

Binary powers_of_ten[2 * MOST_POWER + 1];

/* 10^n is 5^n 2^n. Dividing 2^896 by 5 again and again rounds down just as one division by 5^n
 * does, and leaves more than 64 bits to the end. This runs before main, so no use has to check. */
__attribute__((constructor)) static void compute_powers(void) {
    enum { SCALE = 896 };
    Long power, inverse;
    set_long(&power, 1);
    set_long(&inverse, 1);
    scale(&inverse, 2, SCALE);
    for (int n = 0; n <= MOST_POWER; n++) {
        powers_of_ten[MOST_POWER + n] = leading_bits(&power, n);
        powers_of_ten[MOST_POWER - n] = leading_bits(&inverse, -n - SCALE);
        multiply_add(&power, 5, 0);
        (void)mpn_divrem_1(inverse.limbs, 0, inverse.limbs, inverse.size, 5);
        inverse.size -= inverse.limbs[inverse.size - 1] == 0;
    }
}

/* ---- Rounding */

/* The sign of decimal - binary, for positive numbers within a factor of 2^70 of each other. */
static int compare_exactly(Decimal decimal, Binary binary) {
    Long left, right;
    set_long(&left, decimal.head);
    set_long(&right, binary.significand);
    int64_t exponent = decimal.exponent;
    bool beyond = false;
    for (size_t i = 0, digits = HEAD_DIGITS; i < decimal.tail.size && !beyond; i++) {
        char c = decimal.tail.start[i];
        if (!is_digit(c))
            continue;
        if (digits++ < DECISIVE_DIGITS) {
            multiply_add(&left, 10, (uint64_t)(c - '0'));
            exponent--;
        } else {
            beyond = c != '0';
        }
    }
    scale(&left, 5, exponent);
    scale(&right, 5, -exponent);
    scale(&left, 2, exponent - binary.exponent);
    scale(&right, 2, binary.exponent - exponent);
    if (left.size != right.size)
        return left.size > right.size ? 1 : -1;
    int order = mpn_cmp(left.limbs, right.limbs, left.size);
    return order != 0 ? order : beyond;
}

/* `below` or the next, for a value that compares so with their midpoint. */
static uint64_t nearer(uint64_t below, int order) {
    return below + (order > 0 || (order == 0 && below % 2 == 1));
}

/* The estimate falls short by far less than half a unit of the double, so the answer is the double
 * at or below it, or the next one. */
double round_to_double(Decimal decimal) {
    double value;
    if (round_quickly(decimal, &value))
        return value;
    if (decimal.exponent < -MOST_POWER)
        return 0;
    if (decimal.exponent > MOST_POWER)
        return HUGE_VAL;
    Binary estimate = estimate_product(decimal.head, decimal.exponent);
    if (estimate.exponent + 63 > 1023)
        return HUGE_VAL;
    int unit = estimate.exponent + 11 > -1074 ? estimate.exponent + 11 : -1074;
    int place = unit - estimate.exponent;
    uint64_t below = place < 64 ? estimate.significand >> place : 0;
    int order = compare_exactly(decimal, (Binary){2 * below + 1, unit - 1});
    return compose_double(nearer(below, order), unit);
}

double round_digits(Text digits, int64_t exponent) {
    const uint64_t full = 1000000000000000000; /* the least head of HEAD_DIGITS digits */
    uint64_t head = 0;
    size_t used = 0;
    for (; used < digits.size && head < full; used++)
        if (is_digit(digits.start[used]))
            head = head * 10 + (uint64_t)(digits.start[used] - '0');
    Text tail = text_after(digits, used);
    size_t dropped = 0;
    for (size_t i = 0; i < tail.size; i++)
        dropped += is_digit(tail.start[i]);
    return round_to_double((Decimal){head, exponent + (int64_t)dropped, tail});
}

/* The whole number nearest to value / 10^exponent, which must be from 2 to 2^58. That leaves the
 * estimate six bits of fraction, so it falls short by far less than a half. */
static uint64_t round_to_unit(Binary value, int exponent) {
    Binary estimate = estimate_product(value.significand, -exponent);
    int place = -(estimate.exponent + value.exponent);
    uint64_t below = estimate.significand >> place;
    if (is_clear_of_midpoint(estimate.significand, place, SHORTFALL))
        return below + (estimate.significand >> (place - 1) & 1);
    Decimal midpoint = {.head = 10 * below + 5, .exponent = exponent - 1};
    return nearer(below, -compare_exactly(midpoint, value));
}

/* With the top bit set. */
static Binary binary_of(double value) {
    uint64_t bits, unit = (uint64_t)1 << 52;
    memcpy(&bits, &value, sizeof bits);
    int field = (int)(bits / unit);
    uint64_t significand = field ? unit + bits % unit : bits;
    int zeros = __builtin_clzll(significand);
    return (Binary){significand << zeros, (field ? field - 1075 : -1074) - zeros};
}

/* The power of ten of a value's first digit. That of the power of two below it is the same or one
 * less. A value that equals a truncated power is so close to the true one that it rounds to it. */
static int first_place(Binary value) {
    int place = (int)((value.exponent + 63) * (M_LN2 / M_LN10) + MOST_POWER) - MOST_POWER;
    Binary next = powers_of_ten[MOST_POWER + place + 1];
    return place + ((value.exponent == next.exponent) & (value.significand >= next.significand));
}

Decimal round_to_digits(double value, int digits) {
    Binary binary = binary_of(value), power = powers_of_ten[MOST_POWER + digits];
    int exponent = first_place(binary) - (digits - 1);
    uint64_t head = round_to_unit(binary, exponent);
    bool carried = head == power.significand >> -power.exponent;
    return (Decimal){.head = carried ? head / 10 : head, .exponent = exponent + carried};
}

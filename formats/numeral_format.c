/* Doubles as text, laid out as printf's %g does in the C locale. */
#include "formats/decimal.h"
#include "formats/numeral.h"

#include <math.h>
#include <stdlib.h>

enum { FEWEST_DIGITS = 15, MOST_DIGITS = 17 }; /* the most always read back */

/* Writes the last `count` digits of a number. Like the others here, it returns the end. */
static char *put_digits(char *out, uint64_t number, int count) {
    int left = count;
    for (; left >= 2; left -= 2, number /= 100) {
        unsigned pair = (unsigned)(number % 100);
        out[left - 2] = (char)('0' + pair / 10);
        out[left - 1] = (char)('0' + pair % 10);
    }
    if (left > 0)
        out[0] = (char)('0' + number % 10);
    return out + count;
}

/* Writes `count` digits with a point after the first `whole` of them, or that many zeros ahead if
 * `whole` is negative. The fraction loses its last zeros, and the point goes with the last. */
static char *put_fixed(char *out, uint64_t head, int count, int whole) {
    if (whole <= 0) {
        count += 1 - whole;
        whole = 1;
    }
    char *end = put_digits(out + 1, head, count);
    for (int i = 0; i < whole; i++)
        out[i] = out[i + 1];
    out[whole] = '.';
    while (end[-1] == '0')
        end--;
    return end - (end[-1] == '.');
}

static char *put_exponent(char *out, int exponent) {
    *out++ = 'e';
    *out++ = exponent < 0 ? '-' : '+';
    return put_digits(out, (uint64_t)abs(exponent), abs(exponent) < 100 ? 2 : 3);
}

static char *put_positive(char *out, double value) {
    int digits = FEWEST_DIGITS;
    Decimal decimal = round_to_digits(value, digits);
    while (digits < MOST_DIGITS && round_to_double(decimal) != value)
        decimal = round_to_digits(value, ++digits);
    int first = (int)decimal.exponent + digits - 1; /* the power of ten of the first digit */
    if (first >= -4 && first < digits)
        return put_fixed(out, decimal.head, digits, first + 1);
    return put_exponent(put_fixed(out, decimal.head, digits, 1), first);
}

ShortText format_double(double value) {
    ShortText result = {"-"};
    char *out = result.text + (signbit(value) != 0);
    if (isfinite(value) && value != 0)
        *put_positive(out, fabs(value)) = '\0';
    else
        (void)stpcpy(out, value == 0 ? "0" : isnan(value) ? "nan" : "inf");
    return result;
}

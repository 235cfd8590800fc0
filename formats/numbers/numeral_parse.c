/* Whole texts as numbers. */
#include "formats/numbers/numeral.h"
#include "formats/numbers/scan.h"

#include <math.h>
#include <stdio.h>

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

bool parse_marked(Text text, char mark, double *value) {
    if (text.size == 0)
        return false;
    Scanned number = scan_double(text.start, mark, false);
    *value = number.value;
    return number.end ? number.end == end_of_text(text) : parse_name(text, value);
}

bool parse_double(Text text, double *value) {
    return parse_marked(text, '.', value);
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

bool is_rounded_integer(Text text, double value) {
    uint64_t whole;
    if (!(fabs(value) >= 0x1p53))
        return false;
    text = text_after(text, is_sign(text.start[0]));
    for (size_t i = 0; i < text.size; i++)
        if (!is_digit(text.start[i]))
            return false;
    if (parse_count(text, &whole))
        return fabs(value) >= 0x1p64 || (uint64_t)fabs(value) != whole;
    char digits[320];
    (void)snprintf(digits, sizeof digits, "%.0f", fabs(value));
    return !is_word(text, digits);
}

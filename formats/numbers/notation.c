/* What the parser does not take as it stands is copied in C's spelling, and given to it again. */
#include "formats/numbers/notation.h"

#include "formats/numbers/numeral.h"

#include <math.h>

enum { LONGEST_COPY = 400 };

#define NO_BREAK_SPACE "\xc2\xa0"

/* Each in UTF-8, and as the byte that Windows-1252 has for it. */
static bool take_no_break_space(Text *text) {
    return take_prefix(text, NO_BREAK_SPACE) || take_prefix(text, "\xe2\x80\xaf") ||
           take_prefix(text, "\xa0");
}

static bool take_minus(Text *text) {
    return take_prefix(text, "-") || take_prefix(text, "\xe2\x88\x92") ||
           take_prefix(text, "\xe2\x80\x93") || take_prefix(text, "\x96");
}

static bool take_group_separator(Text *text, Notation notation) {
    return take_prefix(text, " ") || take_prefix(text, "'") || take_prefix(text, "\xe2\x80\x99") ||
           take_no_break_space(text) ||
           (notation.grouped && take_prefix(text, (char[]){other_mark(notation.mark), '\0'}));
}

static void skip_padding(Text *text) {
    while (take_prefix(text, " ") || take_no_break_space(text))
        continue;
}

typedef struct {
    char bytes[LONGEST_COPY + 1];
    size_t size;
} Copy;

static void put(Copy *copy, char c) {
    copy->bytes[copy->size++] = c;
}

static size_t count_digits(Text text) {
    size_t count = 0;
    while (count < text.size && is_digit(text.start[count]))
        count++;
    return count;
}

static size_t copy_digits(Text *text, Copy *copy) {
    size_t count = count_digits(*text);
    memcpy(copy->bytes + copy->size, text->start, count);
    copy->size += count;
    *text = text_after(*text, count);
    return count;
}

static void copy_sign(Text *text, Copy *copy) {
    if (take_minus(text))
        put(copy, '-');
    else
        (void)take_prefix(text, "+");
}

static void copy_whole_part(Text *text, Notation notation, Copy *copy) {
    bool leads_with_zero = starts_with(*text, "0");
    size_t first = copy_digits(text, copy);
    Text rest = *text;
    while (first >= 1 && first <= 3 && !leads_with_zero && take_group_separator(&rest, notation) &&
           count_digits(rest) == 3) {
        (void)copy_digits(&rest, copy);
        *text = rest;
    }
}

static bool parse_copy(Text text, Notation notation, double *value) {
    Copy copy;
    copy.size = 0;
    skip_padding(&text);
    copy_sign(&text, &copy);
    if (is_one_of(text, "1.#QNAN 1.#QNAN0 1.#IND 1.#IND00")) {
        *value = (double)NAN;
        return true;
    }
    copy_whole_part(&text, notation, &copy);
    if (take_prefix(&text, (char[]){notation.mark, '\0'})) {
        put(&copy, '.');
        (void)copy_digits(&text, &copy);
    }
    if (take_prefix(&text, "e") || take_prefix(&text, "d")) {
        put(&copy, 'e');
        copy_sign(&text, &copy);
        (void)copy_digits(&text, &copy);
    }
    skip_padding(&text);
    copy.bytes[copy.size] = '\0';
    return text.size == 0 && parse_double((Text){copy.bytes, copy.size}, value);
}

static bool has_bare_comma(Text text) {
    const char *comma = memchr(text.start, ',', text.size);
    return comma && (comma == text.start || !is_digit(comma[-1]) || !is_digit(comma[1]));
}

bool parse_written(Text text, Notation notation, double *value) {
    if (notation.mark == EITHER_MARK)
        notation = (Notation){memchr(text.start, ',', text.size) ? ',' : '.', false};
    if (parse_marked(text, notation.mark, value))
        return true;
    if (text.size <= LONGEST_COPY && parse_copy(text, notation, value))
        return true;
    *value = 0;
    return false;
}

bool is_number(Text text) {
    double value;
    return !has_bare_comma(text) && (parse_written(text, (Notation){'.', true}, &value) ||
                                     parse_written(text, (Notation){',', true}, &value));
}

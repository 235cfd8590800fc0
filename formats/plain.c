/* One pass along a line. Each step returns where it ended, or NULL if the line is not plain. None
 * passes a line end or a NUL, so none needs to watch for the end of the window. */
#include "formats/plain.h"

#include "formats/lanes.h"

#include <math.h>

enum { ABOVE_STOPS = ',' + 1 }; /* digits, points, minus signs and letters are no lower */

#define STOP(c) ((uint64_t)1 << (c))

PlainRow plain_row(const Source *source, size_t width, char separator, Filling filling) {
    PlainRow row = {.width = width,
                    .separator = separator,
                    .filling = filling,
                    .stops = STOP(0) | STOP('\n') | STOP('\r') | STOP('\t') | STOP('"'),
                    .axes = (size_t)source->reader->ambient};
    row.stops |= STOP(separator) | (filling == ANY_TEXT ? 0 : STOP('#') | STOP(','));
    for (size_t axis = 0; axis < row.axes; axis++) {
        size_t at = axis;
        for (; at > 0 && row.wanted[at - 1].column > source->column[axis]; at--)
            row.wanted[at] = row.wanted[at - 1];
        row.wanted[at].column = source->column[axis];
        row.wanted[at].axis = axis;
    }
    row.wanted[row.axes].column = SIZE_MAX;
    return row;
}

static inline const char *pass_blanks(const char *at) {
    while (is_blank(*at))
        at++;
    return at;
}

static inline const char *pass_padding(const char *at, char separator) {
    while (*at == ' ' || (*at == '\t' && separator == ' '))
        at++;
    return at;
}

/* With the padding on both sides. */
static inline const char *pass_separator(const char *at, char separator) {
    if (separator == ' ')
        return is_blank(*at) ? pass_blanks(at + 1) : NULL;
    at = pass_padding(at, separator);
    return *at == separator ? pass_padding(at + 1, separator) : NULL;
}

/* Up to the first of the bytes in `stops`. */
static inline const char *pass_text(const char *at, const char *limit, uint64_t stops) {
    for (;; at++) {
        for (; limit - at >= 8; at += 8) {
            uint64_t lanes = load_bytes(at);
            /* A low lane gets its top bit. Borrows spoil only the lanes after the first such. */
            uint64_t low = (lanes - EACH_BYTE(ABOVE_STOPS)) & ~lanes & EACH_BYTE(0x80);
            if (low) {
                at += first_marked(low);
                break;
            }
        }
        if ((unsigned char)*at < ABOVE_STOPS && stops & STOP(*at))
            return at;
    }
}

static const char *pass_quoted(const char *at, const char *limit) {
    while (*at == '"') { /* a doubled quote closes and opens again */
        at = pass_text(at + 1, limit, STOP(0) | STOP('\n') | STOP('\r') | STOP('"'));
        if (*at++ != '"')
            return NULL;
    }
    return at;
}

static inline const char *take_finite(const char *at, const char *limit, double *value) {
    at = scan_double(at, limit, value);
    return at && isfinite(*value) ? at : NULL;
}

static inline const char *take_coordinate(const PlainRow *row, const char *at, const char *limit,
                                          double *value) {
    if (*at != '"' || row->filling == ONLY_NUMBERS)
        return take_finite(at, limit, value);
    at = take_finite(at + 1, limit, value);
    return at && *at == '"' ? at + 1 : NULL;
}

/* Between blanks, an empty field may not count as a column. */
static inline const char *pass_field(const PlainRow *row, const char *at, const char *limit) {
    if (row->filling == ONLY_NUMBERS)
        return scan_double(at, limit, &(double){0});
    if (*at == '"')
        return row->separator == ' ' ? NULL : pass_quoted(at, limit);
    const char *end = pass_text(at, limit, row->stops);
    return end == at && row->separator == ' ' ? NULL : end;
}

/* Takes the line, with so many values, if it ends here. */
static inline bool end_line(Piece *piece, const char *at, size_t values) {
    if (!is_line_end(*at))
        return false;
    piece->lines.rest = text_from(piece->lines.rest, at + 1 + (at[0] == '\r' && at[1] == '\n'));
    piece->lines.number++;
    piece->count += values;
    return true;
}

/* If a column is wanted twice, the second is never reached, and no row is plain. */
bool take_plain_row(const PlainRow *row, Piece *piece) {
    const char *at = piece->lines.rest.start, *limit = end_of_text(piece->lines.rest);
    char opening = *pass_blanks(at), separator = row->separator;
    if (opening == '#' || opening == '/')
        return false;
    double *point = piece->values + piece->count;
    size_t taken = 0;
    at = pass_padding(at, separator);
    for (size_t column = 0; at && column < row->width; column++) {
        at = column == row->wanted[taken].column
                 ? take_coordinate(row, at, limit, &point[row->wanted[taken++].axis])
                 : pass_field(row, at, limit);
        if (at && column + 1 < row->width)
            at = pass_separator(at, separator);
    }
    if (!at || taken < row->axes)
        return false;
    while (*at == ' ' || *at == separator || (*at == '\t' && separator == ' '))
        at++; /* empty fields at the end do not count */
    return end_line(piece, at, taken);
}

bool take_plain_numbers(Piece *piece, size_t most) {
    const char *at = pass_blanks(piece->lines.rest.start), *limit = end_of_text(piece->lines.rest);
    double *values = piece->values + piece->count;
    size_t taken = 0;
    while (taken < most && !is_line_end(*at)) {
        at = take_finite(at, limit, &values[taken++]);
        if (!at)
            return false;
        if (!is_blank(*at))
            break;
        at = pass_blanks(at + 1);
    }
    return end_line(piece, at, taken);
}

/* One pass along a line. Each step returns where it ended, or NULL if the line is not plain. None
 * passes a line end or a NUL, and the window is padded, so none needs to watch for its end. */
#include "formats/read/plain.h"

#include "formats/numbers/scan.h"

enum { ABOVE_STOPS = ',' + 1 }; /* digits, points, minus signs and letters are no lower */

#define STOP(c) ((uint64_t)1 << (c))

PlainRow plain_row(const Source *source, size_t width, char separator, Filling filling) {
    PlainRow row = {.source = source,
                    .width = width,
                    .separator = separator,
                    .filling = filling,
                    .mark = (char)(source->notation.mark == ',' ? ',' : '.'),
                    .stops = STOP(0) | STOP('\n') | STOP('\r') | STOP('\t') | STOP('"'),
                    .axes = (size_t)source->reader->ambient};
    if (filling != ANY_TEXT)
        row.stops |= STOP('#') | (row.mark == ',' ? 0 : STOP(','));
    if (source->notation.mark == ',' && separator == ',')
        row.width = 0; /* each fraction is quoted, and a point is no decimal mark */
    for (size_t axis = 0; axis < row.axes; axis++) {
        size_t at = axis;
        for (; at > 0 && row.wanted[at - 1].column > source->column[axis]; at--)
            row.wanted[at] = row.wanted[at - 1];
        row.wanted[at] = (Wanted){source->column[axis], axis};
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

/* Lanes under `limit` get their top bit. Borrows spoil only the lanes after the first such. */
static inline uint64_t mark_below(uint64_t lanes, uint64_t limit) {
    return (lanes - EACH_BYTE(limit)) & ~lanes & EACH_BYTE(0x80);
}

/* Up to `end`, or the first of the bytes in `stops`. */
ALWAYS_INLINE const char *pass_text(const char *at, char end, uint64_t stops) {
    for (;;) {
        uint64_t lanes = load_bytes(at);
        uint64_t marks = mark_below(lanes, ABOVE_STOPS) | mark_below(lanes ^ EACH_BYTE(end), 1);
        at += marks ? first_marked(marks) : LANES;
        if (marks && (*at == end || stops & STOP(*at)))
            return at;
        at += marks != 0;
    }
}

static const char *pass_quoted(const char *at) {
    while (*at == '"') { /* a doubled quote closes and opens again */
        at = pass_text(at + 1, '"', STOP(0) | STOP('\n') | STOP('\r'));
        if (*at++ != '"')
            return NULL;
    }
    return at;
}

/* The source is NULL for a number that is no coordinate. */
ALWAYS_INLINE const char *take_finite(const Source *source, const char *at, char mark,
                                      double *value) {
    Scanned number = scan_double(at, mark, true);
    *value = number.value;
    if (number.may_be_long_integer && source)
        watch_rounding(source, (Text){at, (size_t)(number.end - at)}, number.value);
    return number.is_finite ? number.end : NULL;
}

/* Kept apart, so that the loops hold one copy of the parser. */
__attribute__((noinline)) static const char *take_rare_number(const Source *source, const char *at,
                                                              char mark, double *value) {
    return take_finite(source, at, mark, value);
}

ALWAYS_INLINE const char *take_coordinate(const PlainRow *row, const char *at, double *value) {
    if (*at != '"')
        return take_finite(row->source, at, row->mark, value);
    at = row->filling == ONLY_NUMBERS ? NULL
                                      : take_rare_number(row->source, at + 1, row->mark, value);
    return at && *at == '"' ? at + 1 : NULL;
}

/* Between blanks, an empty field may not count as a column. */
ALWAYS_INLINE const char *pass_field(const PlainRow *row, const char *at, char separator) {
    if (row->filling == ONLY_NUMBERS)
        return take_rare_number(NULL, at, row->mark, &(double){0});
    if (*at == '"')
        return separator == ' ' ? NULL : pass_quoted(at);
    const char *end = pass_text(at, separator, row->stops);
    return end == at && separator == ' ' ? NULL : end;
}

static inline const char *pass_line_end(const char *at) {
    if (*at == '\n')
        return at + 1;
    if (*at != '\r')
        return NULL;
    return at[1] == '\n' ? at + 2 : at + 1;
}

/* If a column is wanted twice, the second is never reached, and no row is plain. */
ALWAYS_INLINE const char *take_row(const PlainRow *row, const char *at, char separator,
                                   double *point) {
    const Wanted *wanted = row->wanted;
    char opening = *pass_blanks(at);
    if (opening == '#' || opening == '/')
        return NULL;
    at = pass_padding(at, separator);
    for (size_t column = 0; at; at = pass_separator(at, separator)) {
        at = column == wanted->column ? take_coordinate(row, at, &point[wanted++->axis])
                                      : pass_field(row, at, separator);
        if (!at || ++column == row->width)
            break;
    }
    if (!at || wanted->column != SIZE_MAX)
        return NULL;
    while (*at == ' ' || *at == separator || (*at == '\t' && separator == ' '))
        at++; /* empty fields at the end do not count */
    return pass_line_end(at);
}

/* Moves the piece on to `at`, past so many lines. */
static bool move_on(Piece *piece, const char *at, size_t lines, size_t count) {
    piece->lines = (Lines){text_from(piece->lines.rest, at), piece->lines.number + lines};
    piece->count = count;
    return lines > 0;
}

ALWAYS_INLINE bool take_rows(const PlainRow *row, Piece *piece, char separator) {
    const char *at = piece->lines.rest.start;
    size_t lines = 0, count = piece->count;
    for (; at < piece->stop && count < piece->limit; lines++, count += row->axes) {
        const char *next = take_row(row, at, separator, piece->values + count);
        if (!next)
            break;
        at = next;
    }
    return move_on(piece, at, lines, count);
}

/* Blanks get a loop of their own, since they take other branches throughout. */
bool take_plain_rows(const PlainRow *row, Piece *piece) {
    if (row->width == 0)
        return false;
    return row->separator == ' ' ? take_rows(row, piece, ' ')
                                 : take_rows(row, piece, row->separator);
}

ALWAYS_INLINE const char *take_numbers(const Source *source, const char *at, double **values) {
    for (at = pass_blanks(at); !is_line_end(*at); at = pass_blanks(at + 1)) {
        at = take_finite(source, at, '.', (*values)++);
        if (!at)
            return NULL;
        if (!is_blank(*at))
            break;
    }
    return pass_line_end(at);
}

bool take_plain_numbers(Piece *piece) {
    const char *at = piece->lines.rest.start;
    size_t lines = 0, count = piece->count;
    for (; at < piece->stop; lines++) {
        double *end = piece->values + count;
        const char *next = take_numbers(piece->source, at, &end);
        if (!next || (size_t)(end - piece->values) >= piece->limit)
            break;
        at = next;
        count = (size_t)(end - piece->values);
    }
    return move_on(piece, at, lines, count);
}

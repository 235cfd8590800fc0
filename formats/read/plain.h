/* The short way through a row, for the great majority that are plain: one line of finite numbers
 * and simple text, with nothing wrong. It is a pure shortcut. A format sends any other row through
 * its full reader, which would give the same values for a plain one. */
#pragma once

#include "formats/read/pieces.h"

/* What the columns that are not coordinates may hold. */
typedef enum {
    ONLY_NUMBERS,
    TEXT_WITHOUT_HASH, /* where a # might open a comment */
    ANY_TEXT
} Filling;

typedef struct {
    size_t column, axis;
} Wanted;

typedef struct {
    const Source *source;
    size_t width;   /* 0 if no row is plain */
    char separator; /* ' ' for any blanks */
    char mark;      /* the decimal mark */
    Filling filling;
    uint64_t stops; /* a bit for each byte that ends plain text, beside the separator */
    size_t axes;
    Wanted wanted[MOST_COLUMNS + 1]; /* by column, and then one that is never reached */
} PlainRow;

/* Once choose_columns has run. */
PlainRow plain_row(const Source *source, size_t width, char separator, Filling filling);

/* Both take lines and append their values for as long as they are plain, and tell whether any was.
 * The second is for any count of numbers between blanks, and stays below the piece's limit. */
bool take_plain_rows(const PlainRow *row, Piece *piece);
bool take_plain_numbers(Piece *piece);

/* Numbers as text, for all formats. Nothing here depends on the locale. */
#pragma once

#include "formats/text.h"

/* A decimal number, "nan" or "inf", as C writes them, correctly rounded. All of the text must be
 * used. */
bool parse_double(Text text, double *value);

/* The same with a point or a comma for the decimal mark. */
bool parse_marked(Text text, char mark, double *value);

/* Whether the text of a number is an integer that its value, the nearest double, is not. */
bool is_rounded_integer(Text text, double value);

/* Decimal digits alone, without overflow. */
bool parse_count(Text text, uint64_t *value);

/* As printf's %g, in the fewest digits, from 15 up, that read back to the same double. */
ShortText format_double(double value);

/* The same without a NUL. It may write over NUMERAL_ROOM bytes, and returns the number's end. */
enum { NUMERAL_ROOM = 48 };
char *put_double(char *out, double value);

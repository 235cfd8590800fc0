/* Tokens, for formats that do not go by lines and may have none. */
#pragma once

#include "formats/read/source.h"

enum { DEEPEST_NESTING = 200 };

typedef struct {
    Source *source;
    Text rest;
    bool is_whole;       /* the text is all there is; if not, it is the source's window */
    size_t line, column; /* of the next byte, from 1 */
    int depth;           /* of brackets */
    const char *names;   /* of the numbers of the last position, */
    size_t width;        /* and how many it had */
} Scanner;

static inline Scanner scanner_of(Source *source) {
    return (Scanner){source, source->bytes, .line = 1, .column = 1};
}

/* Words an error at the scanner's place, and yields the status for it. */
#define BAD_TOKEN(scanner, format, ...)                                                            \
    BAD_INPUT((scanner)->source, (scanner)->line, "byte %zu of the line: " format,                 \
              (scanner)->column, __VA_ARGS__)

/* The next byte, or NUL at the end. */
char next_byte(Scanner *scanner);
void pass_bytes(Scanner *scanner, size_t count);

/* The same after any white space. */
char peek(Scanner *scanner);

/* Takes that byte, if it is this one. */
bool take(Scanner *scanner, char wanted);

/* The word or number that comes next, if any, without taking it. Valid until the next call. */
Text peek_token(Scanner *scanner);

/* Fails, and says what was expected instead of what comes next. */
sure_status unexpected(Scanner *scanner, const char *wanted);

/* Take a bracket, or fail. `wanted` is for the message. */
sure_status open_bracket(Scanner *scanner, char bracket, const char *wanted);
sure_status close_bracket(Scanner *scanner, char bracket, const char *wanted);

/* Takes a number, which may be NaN but not infinite. */
sure_status take_coordinate(Scanner *scanner, double *value);

/* Adds a point from the numbers of a position, whose names are a list between spaces. */
sure_status add_position(Scanner *scanner, const double *values, size_t count, const char *names);

/* Takes one geometry of well-known text. */
sure_status take_geometry(Scanner *scanner);

/* Whether a text starts with one. */
bool starts_as_wkt(Text text);

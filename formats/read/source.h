/* One file being read: what the readers of all formats share. */
#ifndef SURE_FORMATS_READ_SOURCE_H
#define SURE_FORMATS_READ_SOURCE_H

#include "base/status.h"
#include "formats/numbers/numeral.h"
#include "formats/read/input.h"
#include "formats/read/read.h"

typedef struct {
    Reader *reader;
    const char *name;
    Input input;
    Text bytes;                  /* the window: whole lines, or for PLY and NPY the whole file */
    size_t piece_size, batch;    /* a window is a batch of so many pieces */
    size_t column[MOST_COLUMNS]; /* where each coordinate is, once choose_columns has run */
    bool starved;                /* a line was wanted that is beyond the window */
    bool mute; /* errors are not worded: a thread's copy, which reads on a guess */
} Source;

/* As next_line, for lines that end with the window. If the file goes on, that starves the source:
 * whatever comes of the step under way is void, and it must be taken again in a longer window. */
bool take_line(Source *source, Lines *lines, Text *line);

/* Drops the window's text before `keep`, and loads more. Returns the new window, and ends the
 * validity of all texts in the old one. */
Text move_window(Source *source, const char *keep);

/* For a step that starts where the window does: lengthens the window if the step starved, and tells
 * whether it did. */
bool must_retry(Source *source);

/* Words an error about a line, or about the file if that is 0, and yields the status for it. */
#define BAD_INPUT(source, line, ...)                                                               \
    (source_describe(source, line, __VA_ARGS__), SURE_ERROR_ARGUMENT)
__attribute__((format(printf, 3, 4))) void source_describe(const Source *source, size_t line,
                                                           const char *format, ...);

/* Parses a coordinate, which may be NaN but not infinite. `column` counts from 0. */
sure_status parse_coordinate(const Source *source, size_t line, size_t column, Text field,
                             double *value);

/* Appends a point, once choose_columns has run. */
sure_status add_point(const Source *source, const double point[MOST_COLUMNS]);

/* Refuses a point from binary data that is infinite. `number` counts from 0. */
sure_status check_binary_point(const Source *source, size_t number, const double *point);

/* Decides which of `count` columns are the coordinates. `names` may be NULL. */
sure_status choose_columns(Source *source, size_t line, const Text *names, size_t count);

/* Whether it chose one column for two coordinates. */
bool repeats_a_column(const Source *source);

/* Whether these names have x and y, or longitude and latitude, or those the user asked for. */
bool names_coordinates(const Reader *reader, const Text *names, size_t count);

/* The formats. */
sure_status read_table(Source *source);
sure_status read_qhull(Source *source);
sure_status read_ply(Source *source);
sure_status read_npy(Source *source);

/* Whether text opens as Qhull's does, and not as a table. */
bool looks_like_qhull(Source *source);

#endif

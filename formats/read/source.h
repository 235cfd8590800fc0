/* One file being read: what the readers of all formats share. */
#pragma once

#include "base/status.h"
#include "formats/numbers/notation.h"
#include "formats/numbers/numeral.h"
#include "formats/read/input.h"
#include "formats/read/reader.h"

/* For each axis, the sum of some points and of their magnitudes. */
typedef struct {
    double sum[MOST_COLUMNS], size[MOST_COLUMNS];
} Sums;

struct Source {
    Reader *reader;
    const char *name;
    Input input;
    Text bytes;                  /* the window: whole lines, or in binary data any bytes */
    size_t piece_size, batch;    /* a window is a batch of so many pieces */
    size_t column[MOST_COLUMNS]; /* where each coordinate is, once choose_columns has run */
    ColumnChoice choice;         /* the same, for the user */
    Notation notation;
    Share *share;           /* or NULL for the whole file */
    Sums *sums;             /* of the points that are handed on, if they are wanted */
    bool is_converted;      /* from the file that has this name */
    bool has_geometries;    /* a table's one chosen column has */
    bool forgives_infinity; /* it stands for a missing point, as NaN does */
    bool starved;           /* a line was wanted that is beyond the window */
    bool mute;              /* errors are not worded: a thread's copy, which reads on a guess */
};

/* As next_line, for lines that end with the window. If the file goes on, that starves the source:
 * whatever comes of the step under way is void, and it must be taken again in a longer window. */
bool take_line(Source *source, Lines *lines, Text *line);

/* Drops the window's text before `keep`, and loads more. Returns the new window, and ends the
 * validity of all texts in the old one. */
Text move_window(Source *source, const char *keep);

/* For a step that starts where the window does: lengthens the window if the step starved, and tells
 * whether it did. */
bool must_retry(Source *source);

/* For reading in turn: as next_line, but it moves the window when that is used up. */
bool pull_line(Source *source, Lines *lines, Text *line);

/* The same for the next line that is more than blanks and a comment, without those. */
bool pull_statement(Source *source, Lines *lines, Text *line);

/* For a header that is read in turn: fails once it has gone on for too long. */
sure_status check_header_size(const Source *source, const Lines *lines);

/* Takes the row that starts with `line`. It may take_line more, and must fail if there is none. */
typedef sure_status RowTaker(void *context, Lines *lines, Text line);

/* Takes all rows to the end of the file on this thread. */
sure_status take_rows_in_turn(Source *source, Lines *lines, RowTaker *take, void *context);

/* For binary data, where `rest` is what is left of the window: moves that on if need be, and
 * tells whether so many bytes are left. */
bool has_bytes(Source *source, Text *rest, size_t size);

/* Passes over up to so many bytes, and returns how many there were. */
uint64_t skip_bytes(Source *source, Text *rest, uint64_t size);

/* A copy that outlasts the window. The reader's pool owns it. */
sure_status keep_text(const Source *source, Text *text);

/* Adds a line to the reader's note. */
PRINTF_LIKE(2) void source_note(const Source *source, const char *format, ...);

/* Words an error about a line, or about the file if that is 0, and yields the status for it. */
#define BAD_INPUT(source, line, ...)                                                               \
    (source_describe(source, line, __VA_ARGS__), SURE_ERROR_ARGUMENT)
PRINTF_LIKE(3) void source_describe(const Source *source, size_t line, const char *format, ...);

/* Adds to an error that has no advice yet. */
void source_advise(const Source *source, const char *advice);

/* Parses a coordinate, which may be NaN but not infinite. `column` counts from 0. */
sure_status parse_coordinate(const Source *source, size_t line, size_t column, Text field,
                             double *value);

/* Notes in the reader's provenance if a coordinate is an integer that has been rounded. On any
 * thread. */
void watch_rounding(const Source *source, Text field, double value);

/* Takes the chosen ones of a row's values. */
static inline void pick_columns(const Source *source, const double *values, double *point) {
    for (int axis = 0; axis < source->reader->ambient; axis++)
        point[axis] = values[source->column[axis]];
}

/* A NaN counts as 0. */
void add_to_sums(Sums *sums, const double *points, size_t count, int ambient);

/* If the reader holds more than a block, gives its sink all but the last point, which a format may
 * yet take back. */
sure_status hand_on_block(const Source *source);

/* Of so many values that are to come, how many the reader will hold at once. */
size_t worth_reserving(const Reader *reader, size_t values);

/* Appends a point, once choose_columns has run. */
sure_status add_point(const Source *source, const double point[MOST_COLUMNS]);

/* Adds a corner to the face that is being read, if faces are wanted. It must be one of the first
 * `count` points. */
sure_status add_corner(const Source *source, size_t line, double point, uint64_t count);

/* Ends a face of so many corners, likewise. */
sure_status end_face(const Source *source, size_t size);

/* Adds a face of the last points. */
sure_status add_face_of_last(const Source *source, size_t size);

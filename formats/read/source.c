/* The window, errors and points of a file being read. */
#include "formats/read/source.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

bool take_line(Source *source, Lines *lines, Text *line) {
    if (next_line(lines, line))
        return true;
    source->starved = !source->input.ended;
    return false;
}

Text move_window(Source *source, const char *keep) {
    source->starved = false;
    source->reader->error[0] = '\0';
    source->bytes = input_advance(&source->input, keep, source->batch * source->piece_size);
    return source->bytes;
}

bool must_retry(Source *source) {
    if (!source->starved)
        return false;
    (void)move_window(source, source->bytes.start);
    return true;
}

void source_describe(const Source *source, size_t line, const char *format, ...) {
    if (source->mute)
        return;
    char *error = source->reader->error;
    int used = line ? snprintf(error, MESSAGE_SIZE / 2, "%s:%zu: ", source->name, line)
                    : snprintf(error, MESSAGE_SIZE / 2, "%s: ", source->name);
    size_t at = min_size((size_t)used, MESSAGE_SIZE / 2 - 1);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error + at, MESSAGE_SIZE - at, format, arguments);
    va_end(arguments);
}

sure_status parse_coordinate(const Source *source, size_t line, size_t column, Text field,
                             double *value) {
    if (field.size == 0)
        return BAD_INPUT(source, line, "column %zu is empty%s", column + 1,
                         source->reader->halfspaces ? "" : "; write nan for a point to be skipped");
    if (!parse_double(field, value) || (isnan(*value) && source->reader->halfspaces))
        return BAD_INPUT(source, line, "column %zu is \"%s\", which is not a number", column + 1,
                         excerpt(field).text);
    if (isinf(*value))
        return BAD_INPUT(source, line, "column %zu is \"%s\", which is beyond the finite doubles",
                         column + 1, excerpt(field).text);
    return SURE_OK;
}

sure_status add_point(const Source *source, const double point[MOST_COLUMNS]) {
    Reader *reader = source->reader;
    for (int axis = 0; axis < reader->ambient; axis++)
        TRY(PUSH(&reader->pool, &reader->coordinates, point[axis]));
    return SURE_OK;
}

sure_status check_binary_point(const Source *source, size_t number, const double *point) {
    for (int axis = 0; axis < source->reader->ambient; axis++)
        if (isinf(point[axis]))
            return BAD_INPUT(source, 0, "point %zu is infinite in column %zu", number,
                             source->column[axis] + 1);
    return SURE_OK;
}

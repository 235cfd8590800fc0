/* The window and the errors of a file being read. */
#include "formats/read/source.h"

#include "base/parallel.h"

#include "formats/read/scalar.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

bool take_line(Source *source, Lines *lines, Text *line) {
    if (next_line(lines, line))
        return true;
    source->starved = !source->input.ended;
    return false;
}

static Text set_window(Source *source, Text window) {
    const Reader *reader = source->reader;
    if (reader->progress)
        (void)reader->progress(NULL, &(sure_progress){"read", .done = reader_point_count(reader)});
    source->bytes = window;
    return window;
}

static size_t window_size(const Source *source) {
    return source->batch * source->piece_size;
}

Text move_window(Source *source, const char *keep) {
    source->starved = false;
    source->reader->error[0] = '\0';
    return set_window(source, input_lines(&source->input, keep, window_size(source)));
}

bool must_retry(Source *source) {
    if (!source->starved)
        return false;
    source->reader->note[0] = '\0';
    (void)move_window(source, source->bytes.start);
    return true;
}

bool pull_line(Source *source, Lines *lines, Text *line) {
    if (lines->rest.size == 0 && !source->input.ended)
        lines->rest = move_window(source, lines->rest.start);
    return next_line(lines, line);
}

bool pull_statement(Source *source, Lines *lines, Text *line) {
    while (pull_line(source, lines, line)) {
        *line = before_comment(*line);
        if (line->size > 0)
            return true;
    }
    return false;
}

sure_status check_header_size(const Source *source, const Lines *lines) {
    if (input_offset(&source->input, lines->rest.start) > LONGEST_ROW)
        return BAD_INPUT(source, lines->number, "the header is longer than 8 MiB");
    return SURE_OK;
}

sure_status take_rows_in_turn(Source *source, Lines *lines, RowTaker *take, void *context) {
    for (Text line; pull_line(source, lines, &line);) {
        size_t before = lines->number - 1;
        sure_status status = take(context, lines, line);
        if (source->starved)
            *lines = (Lines){move_window(source, line.start), before};
        else
            TRY(status);
    }
    return SURE_OK;
}

bool has_bytes(Source *source, Text *rest, size_t size) {
    if (rest->size < size)
        *rest = set_window(
            source, input_bytes(&source->input, rest->start, max_size(size, window_size(source))));
    return rest->size >= size;
}

uint64_t skip_bytes(Source *source, Text *rest, uint64_t size) {
    uint64_t skipped = 0;
    while (skipped < size && has_bytes(source, rest, 1)) {
        size_t step = min_size(as_size(size - skipped), rest->size);
        *rest = text_after(*rest, step);
        skipped += step;
    }
    return skipped;
}

sure_status keep_text(const Source *source, Text *text) {
    char *copy;
    TRY(ALLOCATE(&source->reader->pool, &copy, text->size + 1));
    text->start = memcpy(copy, text->start, text->size);
    copy[text->size] = '\0';
    return SURE_OK;
}

void source_note(const Source *source, const char *format, ...) {
    char words[MESSAGE_SIZE / 4], *note = source->reader->note;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(words, sizeof words, format, arguments);
    va_end(arguments);
    size_t used = strlen(note);
    (void)snprintf(note + used, MESSAGE_SIZE - used, "%s: %s\n", source->name, words);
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

void source_advise(const Source *source, const char *advice) {
    char *error = source->reader->error;
    size_t used = strlen(error);
    if (!strstr(error, "; "))
        (void)snprintf(error + used, MESSAGE_SIZE - used, "%s", advice);
}

/* What to add about a field that another notation would read. */
static const char *hint_for(Notation notation, Text field) {
    double value;
    if (parse_written(field, (Notation){notation.mark, true}, &value))
        return "; if it has thousands separators, say so by giving --decimal";
    if (!parse_written(field, (Notation){other_mark(notation.mark), true}, &value))
        return "";
    return notation.mark == ',' ? " where the decimal mark is a comma; see --decimal"
                                : " where the decimal mark is a point; see --decimal";
}

sure_status parse_coordinate(const Source *source, size_t line, size_t column, Text field,
                             double *value) {
    if (field.size == 0)
        return BAD_INPUT(source, line, "column %zu is empty", column + 1);
    if (!parse_written(field, source->notation, value) ||
        (isnan(*value) && source->reader->halfspaces))
        return BAD_INPUT(source, line, "column %zu is \"%s\", which is not a number%s", column + 1,
                         excerpt(field).text,
                         isnan(*value) ? "" : hint_for(source->notation, field));
    if (isinf(*value) && source->forgives_infinity)
        *value = (double)NAN;
    if (isinf(*value))
        return BAD_INPUT(source, line, "column %zu is \"%s\", which is beyond the finite doubles",
                         column + 1, excerpt(field).text);
    watch_rounding(source, field, *value);
    return SURE_OK;
}

void watch_rounding(const Source *source, Text field, double value) {
    bool *flag = &source->reader->provenance.has_rounded_integers;
    if (!__atomic_load_n(flag, __ATOMIC_RELAXED) && is_rounded_integer(field, value))
        raise_flag(flag);
}

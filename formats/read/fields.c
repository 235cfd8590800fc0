/* The syntax of a row: comments, separators, padding and quotes (RFC 4180). */
#include "formats/read/fields.h"

enum { MOST_FIELDS = 1 << 18 };

/* DOS left this at the end of text. */
#define END_OF_FILE "\x1a"

/* A spreadsheet writes a failed formula with a leading #. That is a damaged row, not a comment. */
bool is_comment(Text line) {
    static const char *const failures[] = {"#N/A",   "#DIV/0!", "#VALUE!", "#REF!",
                                           "#NAME?", "#NUM!",   "#NULL!"};
    line = trimmed(line);
    if (!starts_with(line, "#"))
        return starts_with(line, "//") || is_word(line, END_OF_FILE);
    for (size_t i = 0; i < sizeof failures / sizeof *failures; i++)
        if (starts_with(line, failures[i]))
            return false;
    return true;
}

bool is_remark(Text line, char separator) {
    line = trimmed(line);
    return line.size > 0 && line.start[0] != separator && strchr("%!;@", line.start[0]);
}

/* Tabs that only pad commas do not count. Among bare numbers they are blanks like any other. */
char separator_of(Text line) {
    line = trimmed(line);
    bool quoted = false, comma = false, tab = false;
    for (size_t i = 0; i < line.size; i++) {
        char c = line.start[i];
        quoted ^= c == '"';
        if (!quoted && c == '#' && i > 0 && is_blank(line.start[i - 1]))
            break;
        comma |= !quoted && c == ',';
        if (!quoted && c == '\t') {
            Text before = trimmed((Text){line.start, i}), after = trimmed(text_after(line, i));
            tab |= before.start[before.size - 1] != ',' && after.start[0] != ',' &&
                   after.start[0] != '#';
        }
    }
    return (char)(comma && !tab ? ',' : ' ');
}

static bool separates(char c, char separator) {
    return separator == ' ' ? is_blank(c) : c == separator;
}

static Text skip_padding(Text line, char separator) {
    while (line.size > 0 && is_blank(line.start[0]) &&
           !(separator == '\t' && line.start[0] == '\t'))
        line = text_after(line, 1);
    return line;
}

/* Takes a field that opens with a quote. It may run on into further lines. */
static sure_status take_quoted(Fields *fields, Text *line, char separator, Text *field) {
    size_t opened = fields->lines->number;
    const char *start = line->start + 1;
    for (*line = text_after(*line, 1); !starts_with(*line, "\"") || starts_with(*line, "\"\"");) {
        if (line->size > 0)
            *line = text_after(*line, line->start[0] == '"' ? 2 : 1);
        else if (!take_line(fields->source, fields->lines, line))
            return BAD_INPUT(fields->source, opened, "a quote is opened here and never closed");
    }
    *field = (Text){start, (size_t)(line->start - start)};
    *line = text_after(*line, 1);
    if (separator != ' ')
        *line = skip_padding(*line, separator);
    if (line->size > 0 && !separates(line->start[0], separator))
        return BAD_INPUT(fields->source, fields->lines->number, "\"%s\" follows a closing quote",
                         excerpt(*line).text);
    return SURE_OK;
}

static sure_status keep_field(Fields *fields, size_t column, Text field) {
    Reader *reader = fields->source->reader;
    if (fields->all && column == MOST_FIELDS)
        return BAD_INPUT(fields->source, fields->lines ? fields->lines->number : 0,
                         "there are more than %d columns", MOST_FIELDS);
    if (fields->all)
        return PUSH(&reader->pool, fields->all, field);
    for (size_t axis = 0; axis < fields->axes; axis++)
        if (fields->source->column[axis] == column)
            fields->chosen[axis] = field;
    return SURE_OK;
}

sure_status split_row(Fields *fields, Text line, char separator, bool quotes, size_t keep) {
    size_t count = 0, filled = 0;
    if (fields->all)
        fields->all->count = 0;
    for (;; line = text_after(line, 1)) {
        line = skip_padding(line, separator);
        if (separator == ' ' &&
            ((starts_with(line, "#") && is_comment(line)) ||
             (count >= max_size(keep, 2) &&
              (starts_with(line, "%") || starts_with(line, "!") || starts_with(line, "//")))))
            break;
        Text field = {line.start, 0};
        if (quotes && starts_with(line, "\"")) {
            TRY(take_quoted(fields, &line, separator, &field));
        } else {
            while (field.size < line.size && !separates(line.start[field.size], separator))
                field.size++;
            line = text_after(line, field.size);
        }
        field = trimmed(field);
        TRY(keep_field(fields, count++, field));
        filled = field.size > 0 ? count : filled;
        if (line.size == 0)
            break;
    }
    if (filled == 0 || separator == ' ')
        keep = 0;
    fields->count = max_size(filled, min_size(count, keep));
    if (fields->all)
        fields->all->count = fields->count;
    return SURE_OK;
}

/* Plain text and CSV (RFC 4180): one point a row, with or without a header. */
#include "formats/read/fields.h"
#include "formats/read/plain.h"

typedef struct {
    Source *source;
    Lines lines;
    Texts fields;   /* of the row last split, while the head is read */
    size_t width;   /* of the first row; 0 before it */
    char separator; /* the header's: ',', '\t' or ' ' for any blanks; 0 if each row has its own */
    PlainRow plain;
} Table;

/* Splits a row of the head into table->fields. */
static sure_status split(Table *table, Text line, char separator, bool quotes) {
    Fields fields = {.source = table->source, .lines = &table->lines, .all = &table->fields};
    return split_row(&fields, line, separator, quotes, 0);
}

static size_t count_numbers(const Texts *fields) {
    size_t numbers = 0;
    double value;
    for (size_t i = 0; i < fields->count; i++)
        numbers += parse_double(fields->items[i], &value);
    return numbers;
}

/* Whether a field starts as a number does: then it is a damaged number rather than a name. */
static bool any_starts_numeric(const Texts *fields) {
    for (size_t i = 0; i < fields->count; i++) {
        Text field = fields->items[i];
        size_t lead = strspn(field.start, "+-.");
        if (lead < field.size && is_digit(field.start[lead]))
            return true;
    }
    return false;
}

/* numpy.savetxt and CloudCompare put the header in a comment. */
static sure_status choose_without_header(Table *table, Text comment, size_t line) {
    Source *source = table->source;
    comment = trimmed(comment);
    comment = trimmed(text_after(comment, min_size(strspn(comment.start, "#/"), comment.size)));
    TRY(split(table, comment, separator_of(comment, true), false));
    bool named = table->fields.count == table->width &&
                 names_coordinates(source->reader, table->fields.items, table->width);
    return choose_columns(source, line, named ? table->fields.items : NULL, table->width);
}

/* Settles the columns, and leaves the lines at the first row of points. */
static sure_status read_head(Table *table) {
    Text line, comment = text_of("");
    Lines before;
    table->lines = (Lines){table->source->bytes, 0};
    table->fields.count = 0;
    do {
        before = table->lines;
        if (!take_line(table->source, &table->lines, &line))
            return SURE_OK;
        if (is_comment(line))
            comment = line;
        else
            TRY(split(table, line, separator_of(line, true), true));
    } while (table->fields.count == 0);

    const Texts *fields = &table->fields;
    if (names_coordinates(table->source->reader, fields->items, fields->count) ||
        (count_numbers(fields) == 0 && !any_starts_numeric(fields))) {
        table->separator = separator_of(line, true);
        table->width = fields->count;
        if (table->width == 1)
            return BAD_INPUT(table->source, before.number + 1,
                             "\"%s\" is neither a point nor a header; columns must be separated "
                             "by spaces, tabs or commas",
                             excerpt(line).text);
        return choose_columns(table->source, before.number + 1, fields->items, table->width);
    }
    table->lines = before;
    (void)next_line(&table->lines, &line);
    TRY(split(table, line, separator_of(line, false), true));
    table->width = fields->count;
    double value;
    if (table->width == 1 && !parse_double(fields->items[0], &value))
        return parse_coordinate(table->source, before.number + 1, 0, fields->items[0], &value);
    table->lines = before;
    return choose_without_header(table, comment, before.number + 1);
}

/* In a CSV file, a row whose first field starts with # may be a point. Dropping it would be as much
 * of a guess as taking it. */
static sure_status pass_comment(const Table *table, Piece *piece, Text line) {
    if (table->separator != ',' && table->separator != '\t')
        return SURE_OK;
    Fields fields = {.source = piece->source, .lines = &piece->lines};
    TRY(split_row(&fields, line, table->separator, false, table->width));
    double value;
    bool is_point = fields.count == table->width;
    for (int axis = 0; is_point && axis < piece->source->reader->ambient; axis++)
        is_point = parse_double(fields.chosen[axis], &value);
    if (is_point)
        return BAD_INPUT(piece->source, piece->lines.number,
                         "this could be a comment or a point; remove it, or quote its first field");
    return SURE_OK;
}

static sure_status take_point(const Table *table, Piece *piece, Text line) {
    Source *source = piece->source;
    size_t number = piece->lines.number;
    char separator = (char)(table->separator ? table->separator : separator_of(line, false));
    Fields fields = {.source = source, .lines = &piece->lines};
    TRY(split_row(&fields, line, separator, true, table->width));
    if (fields.count == 0)
        return SURE_OK;
    if (fields.count != table->width)
        return BAD_INPUT(source, number, "expected %zu columns, as in the %s, but found %zu",
                         table->width, table->separator ? "header" : "first row", fields.count);
    for (int axis = 0; axis < source->reader->ambient; axis++)
        TRY(parse_coordinate(source, number, source->column[axis], fields.chosen[axis],
                             &piece->values[piece->count++]));
    return SURE_OK;
}

static sure_status read_row(const void *format, Piece *piece) {
    const Table *table = format;
    if (take_plain_rows(&table->plain, piece))
        return SURE_OK;
    Text line;
    (void)next_line(&piece->lines, &line);
    return is_comment(line) ? pass_comment(table, piece, line) : take_point(table, piece, line);
}

/* Without a header, a plain row is one that is separated like the first. Its text holds no comma,
 * tab or #, so separator_of would find the same for it. */
static PlainRow plain_row_of(const Table *table) {
    char separator = table->separator;
    Text first;
    if (!separator)
        separator =
            (char)(next_line(&(Lines){table->lines.rest, 0}, &first) ? separator_of(first, false)
                                                                     : ' ');
    bool any_text = table->separator == ',' || table->separator == '\t';
    return plain_row(table->source, table->width, separator,
                     any_text ? ANY_TEXT : TEXT_WITHOUT_HASH);
}

sure_status read_table(Source *source) {
    Table table = {.source = source};
    sure_status status;
    do
        status = read_head(&table);
    while (must_retry(source));
    RELEASE(&source->reader->pool, &table.fields);
    if (status != SURE_OK || table.width == 0)
        return status;
    table.plain = plain_row_of(&table);
    Rows rows = {read_row, &table, SIZE_MAX, repeats_a_column(source)};
    return read_rows(source, &table.lines, rows, &source->reader->coordinates);
}

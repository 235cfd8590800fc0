/* The rows of a table (RFC 4180), once its head is known. */
#include "formats/read/table.h"

#include "formats/read/columns.h"
#include "formats/read/formats.h"
#include "formats/read/scanner.h"
#include "formats/read/share.h"

#include <inttypes.h>
#include <math.h>

/* In a CSV file, a row whose first field starts with # may be a point. Dropping it would be as much
 * of a guess as taking it. */
static sure_status pass_comment(const Table *table, Piece *piece, Text line) {
    if (table->separator == ' ' || table->header.size == 0)
        return SURE_OK;
    Fields fields = {piece->source, &piece->lines, .axes = table->plain.axes};
    TRY(split_row(&fields, line, table->separator, false, table->width));
    bool is_point = fields.count == table->width;
    for (size_t axis = 0; is_point && axis < fields.axes; axis++)
        is_point = is_number(fields.chosen[axis]);
    if (is_point)
        return BAD_INPUT(piece->source, piece->lines.number,
                         "this could be a comment or a point; remove it, or quote its first field");
    return SURE_OK;
}

/* Files that were joined repeat their header. */
static bool is_header(const Table *table, Text line) {
    (void)take_prefix(&line, "\xef\xbb\xbf");
    return table->header.size > 0 && is_word(line, table->header.start);
}

static sure_status split_to_width(const Table *table, Fields *fields, Text line) {
    size_t number = fields->lines->number;
    char separator = (char)(table->varies ? separator_of(line) : table->separator);
    TRY(split_row(fields, line, separator, true, table->width));
    if (fields->count == 0 || fields->count == table->width)
        return SURE_OK;
    bool has_more = separator == ',' && fields->count > table->width;
    return BAD_INPUT(fields->source, number, "expected %zu columns, as in the %s, but found %zu%s",
                     table->width, table->header.size > 0 ? "header" : "first row", fields->count,
                     has_more ? "; a field with a comma in it needs quotes" : "");
}

/* A missing value is a NaN, so its point is skipped. */
static sure_status take_point(const Table *table, Piece *piece, Text line) {
    Source *source = piece->source;
    size_t number = piece->lines.number;
    Fields fields = {source, &piece->lines, .axes = table->plain.axes};
    TRY(split_to_width(table, &fields, line));
    for (size_t axis = 0; axis < fields.axes && fields.count > 0; axis++) {
        double *value = &piece->values[piece->count++];
        *value = (double)NAN;
        if (!is_missing(fields.chosen[axis]) || source->reader->halfspaces)
            TRY(parse_coordinate(source, number, source->column[axis], fields.chosen[axis], value));
    }
    return SURE_OK;
}

static sure_status read_row(const void *format, Piece *piece) {
    const Table *table = format;
    if (take_plain_rows(&table->plain, piece))
        return SURE_OK;
    Text line;
    (void)next_line(&piece->lines, &line);
    if (is_header(table, line))
        return SURE_OK;
    if (is_comment(line))
        return pass_comment(table, piece, line);
    if (!is_remark(line, table->separator))
        return take_point(table, piece, line);
    Source muted = *piece->source;
    Piece trial = *piece;
    muted.mute = true;
    trial.source = &muted;
    trial.lines.rest.size = 0;
    piece->count = take_point(table, &trial, line) == SURE_OK ? trial.count : piece->count;
    return SURE_OK;
}

/* Where rows vary, a plain one is separated like the first. Its text holds no comma, tab or #, so
 * separator_of would find the same for it. */
Rows rows_of_table(Table *table, uint64_t most) {
    Source *source = table->source;
    bool any_text = table->separator != ' ' && !table->varies;
    table->plain =
        plain_row(source, table->width, table->separator, any_text ? ANY_TEXT : TEXT_WITHOUT_HASH);
    return (Rows){read_row, table, saturated_product(most, table->plain.axes),
                  .repeats = repeats_a_column(source)};
}

static sure_status take_geometry_row(void *context, Lines *lines, Text line) {
    const Table *table = context;
    Scanner scanner = {table->source, .is_whole = true, .line = lines->number};
    Fields fields = {table->source, lines, .axes = 1};
    size_t column = table->source->column[0];
    if (is_header(table, line) || (is_comment(line) && !memchr(line.start, '(', line.size)))
        return SURE_OK;
    TRY(split_to_width(table, &fields, line));
    if (fields.count == 0 || is_missing(fields.chosen[0]))
        return SURE_OK;
    scanner.rest = fields.chosen[0];
    scanner.column = (size_t)(scanner.rest.start - line.start) + 1;
    TRY(take_geometry(&scanner));
    table->source->column[0] = column;
    return peek(&scanner) == '\0' ? SURE_OK : unexpected(&scanner, "the end of the field");
}

static sure_status check_count(const Table *table, size_t rows) {
    CountLine count = table->count;
    if (count.is_row && count.rows + 1 == rows && rows > 4)
        source_note(table->source,
                    "line %zu is taken for a point; if it is the table's size, give --skip %zu",
                    count.line, count.line);
    if (count.line > 0 && !count.is_row && count.rows != rows)
        return BAD_INPUT(table->source, count.line,
                         "this seems to count %" PRIu64
                         " rows, but there are %zu; if it is no count, see --skip",
                         count.rows, rows);
    return SURE_OK;
}

static sure_status read_points(Table *table) {
    Source *source = table->source;
    size_t first = reader_point_count(source->reader);
    sure_status status = /* the first, which may be no row at all */
        read_rows(source, &table->lines, rows_of_table(table, 1), &source->reader->coordinates);
    if (status == SURE_ERROR_ARGUMENT)
        source_advise(source, "; see --columns, --separator and --skip");
    TRY(status);
    Sums sums = {{0}, {0}};
    source->sums = &sums;
    status = read_final_rows(source, &table->lines, rows_of_table(table, UINT64_MAX), false);
    source->sums = NULL;
    if (status == SHARE_ENDED && source->input.unread == 0 && may_end_in_total(table))
        source->share->is_irregular = true;
    TRY(status);
    TRY(check_count(table, reader_point_count(source->reader) - first));
    drop_total(table, first, &sums);
    return SURE_OK;
}

sure_status read_table(Source *source) {
    Table table = {.source = source};
    sure_status status;
    do
        status = read_head(&table);
    while (must_retry(source));
    FREE(&source->reader->pool, table.fields.items, table.names.items);
    if (status != SURE_OK || table.width == 0)
        return status;
    if (table.header.size > 0)
        TRY(keep_text(source, &table.header));
    TRY(claim_share(source, !source->has_geometries && table.count.line == 0));
    return source->has_geometries
               ? take_rows_in_turn(source, &table.lines, take_geometry_row, &table)
               : read_points(&table);
}

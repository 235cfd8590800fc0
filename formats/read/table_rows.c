/* The rows of a table (RFC 4180), once its head is known. */
#include "formats/read/table.h"

#include "formats/read/columns.h"
#include "formats/read/formats.h"
#include "formats/read/scanner.h"
#include "formats/read/share.h"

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

/* A record that has no place is skipped like a NaN. One that has half a place is damaged. */
static bool lacks_all(const Fields *fields) {
    for (size_t axis = 0; axis < fields->axes; axis++)
        if (fields->chosen[axis].size > 0 &&
            !is_one_of(fields->chosen[axis], "NA N/A #N/A NULL None"))
            return false;
    return !fields->source->reader->halfspaces;
}

static sure_status take_point(const Table *table, Piece *piece, Text line) {
    Source *source = piece->source;
    size_t number = piece->lines.number;
    Fields fields = {source, &piece->lines, .axes = table->plain.axes};
    TRY(split_to_width(table, &fields, line));
    bool is_missing = fields.count > 0 && lacks_all(&fields);
    for (size_t axis = 0; axis < fields.axes && fields.count > 0; axis++) {
        double *value = &piece->values[piece->count++];
        *value = (double)NAN;
        if (!is_missing)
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
    return is_comment(line) ? pass_comment(table, piece, line) : take_point(table, piece, line);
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
    if (fields.count == 0 || lacks_all(&fields))
        return SURE_OK;
    scanner.rest = fields.chosen[0];
    scanner.column = (size_t)(scanner.rest.start - line.start) + 1;
    TRY(take_geometry(&scanner));
    table->source->column[0] = column;
    return peek(&scanner) == '\0' ? SURE_OK : unexpected(&scanner, "the end of the field");
}

/* Whether the window's last row has a word that a spreadsheet labels a total with. */
static bool ends_in_label(Text window) {
    while (window.size > 0 && !is_digit(window.start[window.size - 1]) &&
           !is_letter(window.start[window.size - 1]))
        window.size--;
    for (size_t end = window.size, at = end; at > 0 && !is_line_end(window.start[at - 1]); at--) {
        end = is_letter(window.start[at - 1]) ? end : at - 1;
        if ((at == 1 || !is_letter(window.start[at - 2])) &&
            is_one_of((Text){window.start + at - 1, end - at + 1},
                      "total totals totale sum summe somme suma gesamt ergebnis"))
            return true;
    }
    return false;
}

/* A last row that is called a total, and is the sum of the others, is no point. */
static void drop_total(const Source *source, size_t first, Sums *sums) {
    Reader *reader = source->reader;
    size_t axes = (size_t)reader->ambient, count = reader_point_count(reader);
    if (count < first + 3 || !ends_in_label(source->bytes))
        return;
    size_t begin = max_size(first, reader->handed_on) - reader->handed_on;
    size_t last = count - 1 - reader->handed_on;
    const double *held = reader->coordinates.items;
    add_to_sums(sums, held + begin * axes, last - begin, reader->ambient);
    for (size_t axis = 0; axis < axes; axis++)
        if (!(fabs(held[last * axes + axis] - sums->sum[axis]) <= 1e-3 * sums->size[axis]))
            return;
    reader->coordinates.count -= axes;
    source_note(source, "the last row is the total of the others, so it is left out");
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
    if (status == SHARE_ENDED && source->input.unread == 0 && ends_in_label(source->bytes))
        source->share->is_irregular = true;
    TRY(status);
    drop_total(source, first, &sums);
    return SURE_OK;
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
    if (table.header.size > 0)
        TRY(keep_text(source, &table.header));
    TRY(claim_share(source, !table.holds_wkt));
    return table.holds_wkt ? take_rows_in_turn(source, &table.lines, take_geometry_row, &table)
                           : read_points(&table);
}

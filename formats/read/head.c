/* What stands above a table's rows. The header is the last line before them that names the
 * coordinates. Lines above it are a title, unless one could be a row: a point is never dropped. */
#include "formats/read/table.h"

#include "formats/read/axis_names.h"
#include "formats/read/columns.h"

enum { MOST_HEAD_LINES = 100, ROWS_TO_SETTLE = 4 };

/* A line as one separator splits it. */
typedef struct {
    Lines before, after;
    Lines comments; /* from the first of those directly above it */
    Text text;
    char separator;
    size_t width, numbers;
    bool names;   /* it names the coordinates, or a column of geometries */
    bool numeric; /* a field starts as a number does */
    bool opens_with_word;
    int score;
} HeadGuess;

static bool has_geometry_name(const Texts *fields) {
    for (size_t i = 0; i < fields->count; i++)
        if (names_a_geometry(fields->items[i]))
            return true;
    return false;
}

/* "1,5 2,5" is two numbers between blanks, and not three between commas. */
static bool is_compact_number(Text field) {
    return !memchr(field.start, ' ', field.size) && is_number(field);
}

/* The likeliest separator is one that finds the names; then one that finds numbers from the start;
 * then one that finds the most, and among text the most columns. */
static sure_status try_separator(Table *table, HeadGuess *reading) {
    const Texts *fields = &table->fields;
    const Reader *reader = table->source->reader;
    (void)next_line(&reading->after, &reading->text);
    TRY(split_fields(table, &reading->after, reading->text, reading->separator));
    size_t leading = 0, compact = 0, geometries = 0;
    reading->width = fields->count;
    for (size_t i = 0; i < fields->count; i++) {
        bool is = is_number(fields->items[i]);
        size_t inner = is_geometry(fields->items[i]) ? 2 : 0;
        reading->numbers += is + inner;
        geometries += inner;
        compact += is && (reading->separator != ',' || is_compact_number(fields->items[i]));
        leading += compact == i + 1;
        reading->numeric |= starts_numeric(fields->items[i]);
    }
    reading->opens_with_word = starts_with(trimmed(reading->text), "[,");
    reading->opens_with_word |= fields->count > 0 && fields->items[0].size > 1 &&
                                is_letter(fields->items[0].start[0]) &&
                                !is_missing(fields->items[0]) && !is_number(fields->items[0]);
    bool has_axes =
        compact < fields->count && names_coordinates(reader, fields->items, fields->count);
    reading->names =
        compact < fields->count &&
        (has_axes || (!reader->halfspaces && reading->numbers == 0 && has_geometry_name(fields) &&
                      (reading->separator != ' ' || fields->count == 1)));
    int columns = (int)min_size(fields->count, 100),
        found = (int)min_size(compact + geometries, 100);
    bool is_marked = reading->separator != ' ' && fields->count > 1;
    reading->score = reading->names ? 4000 + 1000 * has_axes + 200 * is_marked + columns
                     : found > 1
                         ? 1000 + 1000 * (leading > 1 || geometries > 0) + 3 * found - columns
                         : 200 * is_marked + columns;
    return SURE_OK;
}

/* Takes the next line that is not blank or a comment, by its likeliest separator. Its width is 0 if
 * there is none. */
static sure_status read_best(Table *table, Lines *lines, HeadGuess *best) {
    const char *separators = table->separator ? (char[]){table->separator, '\0'} : " ,\t;|";
    Lines comments = *lines;
    *best = (HeadGuess){.before = *lines};
    for (Text line; best->width == 0;) {
        Lines before = *lines;
        if (!take_line(table->source, lines, &line))
            break;
        if (is_comment(line))
            continue;
        sure_status status = SURE_ERROR_ARGUMENT;
        for (const char *separator = separators; *separator; separator++) {
            HeadGuess reading = {before, before, comments, .separator = *separator};
            sure_status own = try_separator(table, &reading);
            if (own == SURE_ERROR_MEMORY)
                return own;
            bool is_better = status != SURE_OK || reading.width == 0 ||
                             (best->width > 0 && reading.score > best->score);
            if (own == SURE_OK && is_better)
                *best = reading;
            status = own == SURE_OK ? own : status;
        }
        if (status != SURE_OK) /* a title may have any quotes */
            *best = (HeadGuess){before, *lines, comments, line, ' ', .width = 1};
        *lines = best->after;
        if (is_remark(line, best->separator) &&
            (best->numbers < 2 || is_blank(trimmed(line).start[1]) ||
             starts_numeric(text_after(trimmed(line), 1))))
            best->width = 0;
    }
    table->source->reader->error[0] = '\0';
    return SURE_OK;
}

/* Passes over the lines that the user said to, and Excel's line "sep=;". */
static void start_head(Table *table) {
    Source *source = table->source;
    Text line;
    table->lines = (Lines){source->bytes, 0};
    while (table->lines.number < source->reader->skip && take_line(source, &table->lines, &line))
        continue;
    table->separator = source->reader->separator;
    Lines after = table->lines;
    if (take_line(source, &after, &line) &&
        (take_prefix(&line, "sep=") || take_prefix(&line, "\"sep=")) && line.size > 0) {
        table->separator = (char)(table->separator ? table->separator : line.start[0]);
        table->lines = after;
    }
}

/* The lines down to the first that has two numbers and is under the header, if there is one. */
typedef struct {
    HeadGuess lines[MOST_HEAD_LINES];
    size_t count;
    const HeadGuess *header, *row;
} Head;

static sure_status scan_head(Table *table, Head *head) {
    Lines lines = table->lines;
    size_t alike = 0; /* so many rows are a table, and prose in a later one is no header */
    while (head->count < MOST_HEAD_LINES) {
        HeadGuess *line = &head->lines[head->count];
        TRY(read_best(table, &lines, line));
        if (line->width == 0)
            break;
        head->count++;
        if (line->names && line->numbers < line->width / 2 + 1) {
            head->header = line;
            head->row = NULL;
        } else if (line->numbers >= 2 || (head->header && line->numbers > 0)) {
            head->row = head->row ? head->row : line;
            bool is_alike = line->separator != ' ' && line->separator == head->row->separator &&
                            line->width == head->row->width;
            alike += is_alike;
            if (head->header || line->numbers >= line->width || alike == ROWS_TO_SETTLE)
                break;
        }
    }
    return SURE_OK;
}

static sure_status take_header(Table *table, const Head *head, const HeadGuess *header,
                               char separator) {
    Lines lines = header->before;
    Text text;
    (void)next_line(&lines, &text);
    TRY(split_names(table, lines, text, separator));
    table->separator = separator;
    table->width = table->names.count;
    table->lines = header->after;
    table->header = header->text;
    for (const HeadGuess *line = head->lines; line < header; line++)
        if (line->numbers >= 2 && line->width == table->width && line->separator == separator)
            return BAD_INPUT(table->source, line->before.number + 1,
                             "this could be a point, but the header is on line %zu; give --skip "
                             "%zu if it is a title",
                             header->before.number + 1, header->before.number);
    return take_rows_under_header(table, header->before.number + 1);
}

static void take_first_row(Table *table, const HeadGuess *row) {
    table->varies = !table->separator && (row->separator == ' ' || row->separator == ',');
    table->separator = row->separator;
    table->width = row->width;
    table->lines = row->before;
}

/* A line with a number that is as wide as the first row, or starts with one, is a damaged row. But
 * "NACA 2412" is a title. */
static bool may_be_row(const HeadGuess *line, const HeadGuess *row) {
    return line->numeric &&
           (line->numbers == line->width ||
            (line->width == row->width &&
             !(line->opens_with_word && (row->numbers == row->width || line->numbers == 0))));
}

/* Without known names, the line above the first row is its header if it is as wide, or if it lacks
 * just a name for the rows' labels. */
static sure_status fits_as_header(Table *table, const HeadGuess *above, const HeadGuess *row,
                                  char separator, bool *fits) {
    Lines lines = above->before;
    Text text;
    (void)next_line(&lines, &text);
    sure_status status = split_names(table, lines, text, separator);
    size_t count = table->names.count;
    *fits = status == SURE_OK && count > 1 && above->numbers == 0 &&
            (count == row->width || (separator != ' ' && 2 * count == row->width));
    if (status == SURE_OK && count > 1 && above->numbers == 0 && count + 1 == row->width)
        *fits = is_next_in_series(table->names.items[0], table->names.items[1]) ||
                strchr(trimmed(text).start[0] == '"' ? "\"" : "", trimmed(row->text).start[0]) ||
                separator != ' ';
    return status == SURE_ERROR_MEMORY ? status : SURE_OK;
}

static sure_status take_unnamed(Table *table, const Head *head) {
    const HeadGuess *row = head->row ? head->row : head->lines, *first = head->lines;
    while (first < row && !may_be_row(first, row))
        first++;
    bool is_count = first + 1 == row && first->width == 1;
    const HeadGuess *above =
        (first == row || is_count) && head->row && first > head->lines ? first - 1 : NULL;
    if (!head->row && !first->numeric && first->numbers == 0)
        above = first;
    char separator = row->separator;
    if (above && separator == ' ' && above->separator == '\t')
        separator = '\t';
    bool fits = false;
    if (above)
        TRY(fits_as_header(table, above, row, separator, &fits));
    if (fits)
        return take_header(table, head, above, separator);
    if (above == first && !head->row)
        return BAD_INPUT(
            table->source, first->before.number + 1,
            "\"%s\" is neither a point nor a header; give --separator or --input-format",
            excerpt(first->text).text);
    if (first > head->lines)
        source_note(table->source, "taking the text above line %zu for a title",
                    first->before.number + 1);
    take_first_row(table, is_count ? row : first);
    table->lines = first->before;
    return take_rows_alone(table, first->comments);
}

sure_status read_head(Table *table) {
    Head head;
    head.count = 0;
    head.header = head.row = NULL;
    *table = (Table){table->source, .fields = table->fields, .names = table->names};
    start_head(table);
    TRY(scan_head(table, &head));
    if (head.count == 0 || table->source->starved)
        return SURE_OK;
    return head.header ? take_header(table, &head, head.header, head.header->separator)
                       : take_unnamed(table, &head);
}

sure_status read_bare_head(Table *table, const char *names) {
    HeadGuess row;
    Lines lines = table->lines;
    table->separator = table->source->reader->separator;
    TRY(read_best(table, &lines, &row));
    if (row.width == 0)
        return SURE_OK;
    take_first_row(table, &row);
    TRY(choose_among(table->source, row.before.number + 1, names, row.width));
    return settle_decimal_mark(table);
}

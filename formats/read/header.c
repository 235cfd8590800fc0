/* The names of a table's columns, in the forms that programs give them: in a comment, as numbers,
 * or without one for the rows' labels. Between them and the rows may stand units, or a count. */
#include "formats/read/table.h"

#include "formats/read/axis_names.h"
#include "formats/read/columns.h"

enum { MOST_COMMENTS = 100, ROWS_TO_DOUBT = 4 };

sure_status split_names(Table *table, Lines lines, Text line, char separator) {
    Texts *names = &table->names;
    TRY(split_row(&(Fields){table->source, &lines, .all = names}, line, separator, true, 0));
    size_t count = 0;
    for (size_t i = 0; i < names->count; i++) {
        Text name = names->items[i];
        if (separator == ' ' && count > 0 &&
            (starts_with(name, "(") || (starts_with(name, "[") && !starts_with(name, "[,"))))
            names->items[count - 1].size =
                (size_t)(end_of_text(name) - names->items[count - 1].start);
        else
            names->items[count++] = name;
    }
    names->count = count;
    return SURE_OK;
}

static Header header_of(const Table *table) {
    bool is_sampled = table->sample.rows > 0 && table->sample.width == table->width;
    return (Header){table->names.count > 0 ? table->names.items : NULL, table->width,
                    table->sample.columns, is_sampled ? min_size(table->width, MOST_PROFILES) : 0};
}

static sure_status choose(Table *table, size_t line) {
    Header header = header_of(table);
    size_t geometries = find_geometries(table->source->reader, &header);
    if (geometries == NO_COLUMN)
        return choose_in(table->source, line, &header);
    choose_geometries(table->source, &header, geometries);
    table->separator = (char)(table->width == 1 ? '\t' : table->separator);
    table->varies = false;
    return SURE_OK;
}

/* Splits the next line that is a row, if there is one, into table->fields. */
static sure_status peek_row(Table *table, Lines *lines) {
    table->fields.count = 0;
    for (Text line; table->fields.count == 0 && take_line(table->source, lines, &line);) {
        sure_status status =
            is_comment(line)
                ? SURE_OK
                : split_fields(
                      table, lines, line,
                      (char)(table->varies && !memchr(line.start, table->separator, line.size)
                                 ? separator_of(line)
                                 : table->separator));
        if (status != SURE_OK) {
            table->fields.count = 0;
            return status == SURE_ERROR_MEMORY ? status : SURE_OK;
        }
    }
    return SURE_OK;
}

/* A lone count, or units for some of the columns and nothing that is a number. */
static sure_status pass_second_line(Table *table) {
    Lines after = table->lines;
    const Texts *fields = &table->fields;
    TRY(peek_row(table, &after));
    size_t units = 0, numbers = 0;
    for (size_t i = 0; i < fields->count; i++) {
        units += is_unit(text_of(key_of(fields->items[i]).text)) || is_word(fields->items[i], "-");
        numbers += starts_numeric(fields->items[i]) || is_geometry(fields->items[i]);
    }
    if (fields->count == 1 && table->width > 1 && parse_count(fields->items[0], &table->count.rows))
        table->count.line = after.number;
    if (table->count.line > 0 || (units >= 2 && numbers == 0))
        table->lines = after;
    return SURE_OK;
}

/* R and pandas may write no name for the labels of the rows. */
static sure_status name_the_labels(Table *table) {
    const RowSample *sample = &table->sample;
    const Profile *labels = sample->columns;
    bool is_sure = labels->quoted == sample->rows || !holds_numbers(labels);
    if (sample->rows == 0 || !sample->is_even || sample->width != table->names.count + 1 ||
        !(is_sure || (may_be_ids(labels) && sample->rows > 1 &&
                      (labels[1].pointed > 0 || (!labels->falls && sample->rows > 2)))))
        return SURE_OK;
    if (!is_sure && labels->skips)
        source_note(
            table->source,
            "the header is one name short, so the first column is taken for the rows' labels");
    Texts *names = &table->names;
    TRY(PUSH(&table->source->reader->pool, names, text_of("")));
    memmove(names->items + 1, names->items, (names->count - 1) * sizeof(Text));
    names->items[0] = text_of("");
    table->width = names->count;
    return SURE_OK;
}

sure_status take_rows_under_header(Table *table, size_t line) {
    TRY(pass_second_line(table));
    char separator = table->separator;
    table->separator = (char)(table->width == 1 ? '\t' : separator);
    TRY(sample_rows(table, table->lines, table->width));
    table->separator = separator;
    TRY(name_the_labels(table));
    TRY(choose(table, line));
    return table->source->has_geometries ? SURE_OK : settle_decimal_mark(table);
}

static bool names_anything(const Table *table) {
    const Texts *names = &table->names;
    if (names->count != table->width)
        return false;
    bool are_letters = table->source->reader->halfspaces;
    for (size_t i = 0; i < names->count; i++) {
        if (is_number(names->items[i]))
            return false;
        are_letters &= names->items[i].size <= 2 || is_word(names->items[i], "offset");
    }
    return are_letters || names_coordinates(table->source->reader, names->items, names->count) ||
           (names->items[0].size > 0 && !is_one_of(names->items[0], "point number no name") &&
            (names_an_id(names->items[0]) || names_a_time(names->items[0])));
}

/* As numpy.savetxt and CloudCompare write it, or after a word and a colon. */
static sure_status split_comment(Table *table, Text line, bool *is_header) {
    line = trimmed(line);
    line = trimmed(text_after(line, min_size(strspn(line.start, "#/%!;@"), line.size)));
    const char *colon = memchr(line.start, ':', line.size);
    *is_header = false;
    for (int i = 0; i < (colon ? 10 : 5) && !*is_header; i++) {
        Text rest = colon && i < 5 ? text_from(line, colon + 1) : line;
        sure_status status = split_names(table, (Lines){text_of(""), 0}, rest, " ,\t;|"[i % 5]);
        if (status == SURE_ERROR_MEMORY)
            return status;
        *is_header = status == SURE_OK && names_anything(table);
    }
    return SURE_OK;
}

/* The last that names the columns. */
static sure_status find_names_in_comments(Table *table, Lines comments, const char *end) {
    Text last = text_of(""), line;
    bool is_header, starved = table->source->starved;
    size_t skipped = 0;
    for (Lines lines = comments; lines.rest.start < end && next_line(&lines, &line);)
        skipped++;
    for (skipped -= min_size(skipped, MOST_COMMENTS);
         comments.rest.start < end && next_line(&comments, &line); skipped -= skipped > 0) {
        if (skipped > 0)
            continue;
        TRY(split_comment(table, line, &is_header));
        last = is_header ? line : last;
    }
    TRY(split_comment(table, last, &is_header));
    table->names.count = is_header ? table->names.count : 0;
    table->source->starved = starved; /* a quote in a comment opens nothing */
    table->source->reader->error[0] = '\0';
    return SURE_OK;
}

/* The first row, held against the sample of the rest. */
typedef struct {
    size_t ordinals;   /* fields that count 0, 1, 2, ... */
    size_t integers;   /* fields that are written so */
    bool has_label;    /* a field that is no number stands above numbers */
    bool has_others;   /* numbers that are not among the ordinals */
    bool all_pointed;  /* each number under an integer has a decimal mark */
    bool lies_outside; /* of the box of the rest */
    uint64_t values[2];
} FirstRow;

static FirstRow judge_first_row(const Table *table) {
    const RowSample *sample = &table->sample;
    const Texts *names = &table->names;
    FirstRow row = {.all_pointed = sample->rows > 1};
    size_t shift = sample->width - min_size(sample->width, names->count);
    for (size_t i = 0; i < names->count && i + shift < MOST_PROFILES; i++) {
        const Profile *below = &sample->columns[i + shift];
        uint64_t value;
        if (!parse_count(names->items[i], &value)) {
            row.has_others |= is_number(names->items[i]);
            row.has_label |=
                holds_numbers(below) && !is_number(names->items[i]) && names_an_id(names->items[i]);
            continue;
        }
        row.values[min_size(row.integers++, 1)] = value;
        row.has_others |= value != row.ordinals++;
        row.all_pointed &= below->numbers > 0 && below->pointed == below->numbers;
        row.lies_outside |= (double)value < below->low || (double)value > below->high;
    }
    return row;
}

/* pandas names the columns of an array 0, 1, 2. Those may as well be a point. */
static bool is_header_of_numbers(const Table *table, const FirstRow *row, size_t line) {
    const RowSample *sample = &table->sample;
    size_t count = table->names.count;
    if (row->has_others || row->ordinals < 2 || sample->rows == 0 || sample->width - count > 1)
        return false;
    if (row->has_label || (sample->width > count && sample->is_even &&
                           (may_be_ids(sample->columns) || !holds_numbers(sample->columns))))
        return true;
    if (sample->width > count || table->source->reader->has_skip)
        return false;
    if (row->all_pointed)
        source_note(table->source,
                    "line %zu is taken for a header, as all other rows have decimal marks; if it "
                    "is a point, give --skip %zu",
                    line, line - 1);
    else if (table->separator != ' ' && sample->rows >= ROWS_TO_DOUBT &&
             (row->ordinals > 2 || row->lies_outside))
        source_note(table->source,
                    "line %zu is taken for a point; if it is a header, give --skip %zu", line,
                    line);
    return row->all_pointed;
}

/* The number of rows and of columns, in either order. Two columns make that a point as well. */
static bool is_count_line(Table *table, const FirstRow *row, size_t line) {
    const RowSample *sample = &table->sample;
    if (table->names.count != 2 || row->integers != 2 || table->source->reader->has_skip ||
        (row->values[0] != sample->width && row->values[1] != sample->width))
        return false;
    uint64_t rows = row->values[row->values[0] == sample->width];
    if (rows < sample->rows || (sample->width == 2 && sample->has_all && rows != sample->rows))
        return false;
    table->count = (CountLine){line, rows, sample->width == 2 && !row->all_pointed};
    if (sample->width == 2 && row->all_pointed)
        source_note(table->source,
                    "line %zu is taken for the table's size; if it is a point, give --skip %zu",
                    line, line - 1);
    return !table->count.is_row;
}

sure_status take_rows_alone(Table *table, Lines comments) {
    const char *end = table->lines.rest.start;
    TRY(pass_second_line(table));
    Lines after = table->lines;
    TRY(peek_row(table, &after));
    Texts first = table->fields;
    table->fields = table->names, table->names = first;
    TRY(sample_rows(table, after, 0));
    FirstRow row = judge_first_row(table);
    size_t line = after.number;
    if (is_header_of_numbers(table, &row, line)) {
        table->lines = after;
        table->varies = false;
        return take_rows_under_header(table, line);
    }
    if (table->count.line == 0 && is_count_line(table, &row, line))
        table->lines = after, table->width = table->sample.width;
    TRY(find_names_in_comments(table, comments, end));
    TRY(sample_rows(table, table->lines, table->width));
    TRY(choose(table, line));
    return table->source->has_geometries ? SURE_OK : settle_decimal_mark(table);
}

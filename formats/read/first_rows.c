/* What a table's first rows show: the profiles of its columns, and its decimal mark. That is the
 * mark of its first coordinate that only one mark can explain. One like 1,234 or 1.234 proves
 * nothing, as either sign may stand between thousands. */
#include "formats/read/table.h"

#include <math.h>

enum { ROWS_SAMPLED = 1000, BYTES_PROFILED = 1 << 18 };

static bool is_in_quotes(Text field, Text line) {
    return field.start > line.start && field.start[-1] == '"';
}

sure_status sample_rows(Table *table, Lines lines, size_t width) {
    RowSample *sample = &table->sample;
    const Texts *fields = &table->fields;
    Lines start = lines;
    *sample = (RowSample){.is_even = true};
    for (Text line; lines.number - start.number < ROWS_SAMPLED &&
                    lines.rest.start - start.rest.start < BYTES_PROFILED &&
                    take_line(table->source, &lines, &line);) {
        if (is_comment(line) || is_remark(line, table->separator) ||
            (line.size > 0 && line.size == table->header.size &&
             memcmp(line.start, table->header.start, line.size) == 0))
            continue;
        sure_status status = split_row(
            &(Fields){table->source, &lines, .all = &table->fields}, line,
            (char)(table->varies && table->separator == ' ' && sample->rows > 0 ? separator_of(line)
                                                                                : table->separator),
            true, width);
        if (status == SURE_ERROR_MEMORY)
            return status;
        if (status != SURE_OK || fields->count == 0)
            continue;
        sample->width = sample->rows == 0 ? fields->count : sample->width;
        sample->is_even &= fields->count == sample->width;
        if (fields->count != sample->width)
            continue;
        sample->rows++;
        for (size_t i = 0; i < min_size(fields->count, MOST_PROFILES); i++)
            profile_field(&sample->columns[i], fields->items[i],
                          is_in_quotes(fields->items[i], line));
    }
    sample->has_all = lines.number - start.number < ROWS_SAMPLED &&
                      lines.rest.start - start.rest.start < BYTES_PROFILED;
    table->source->reader->error[0] = '\0';
    return SURE_OK;
}

typedef struct {
    char mark;         /* the one that is proved, or 0 */
    bool grouped;      /* some number is sure to have the other sign between thousands */
    Text comma, point; /* the first that prove nothing */
    size_t line;       /* of that comma */
} Evidence;

static bool has(Text field, char sign) {
    return memchr(field.start, sign, field.size) != NULL;
}

static void weigh(Evidence *evidence, Text field, size_t line) {
    double value;
    if (!(has(field, '.') || has(field, ',')) || !is_number(field))
        return;
    bool by_point = parse_written(field, (Notation){'.', true}, &value);
    bool by_comma = parse_written(field, (Notation){',', true}, &value);
    if (by_point != by_comma) {
        char mark = by_point ? '.' : ',';
        evidence->mark = (char)(evidence->mark ? evidence->mark : mark);
        evidence->grouped |= mark == evidence->mark && has(field, other_mark(mark));
    } else if (has(field, '.')) {
        evidence->point = field;
    } else if (evidence->line == 0) {
        evidence->comma = field;
        evidence->line = line;
    }
}

/* Semicolons are what spreadsheets write where the comma is taken. */
static sure_status settle_mark(Table *table, Evidence evidence) {
    Source *source = table->source;
    if (!evidence.mark && evidence.line > 0 && (table->separator != ';' || evidence.point.size > 0))
        return BAD_INPUT(
            source, evidence.line,
            "the comma in \"%s\" could be the decimal mark or stand between thousands; "
            "give --decimal comma or --decimal point",
            excerpt(evidence.comma).text);
    bool is_guessed =
        !evidence.mark && table->separator == ';' && evidence.line + evidence.point.size > 0;
    if (!evidence.mark)
        evidence.mark = table->separator == ';' && evidence.point.size == 0 ? ',' : '.';
    if (is_guessed || (evidence.mark == ',' && table->separator == ' '))
        source_note(source, "taking the %s for the decimal mark; --decimal says otherwise",
                    evidence.mark == ',' ? "comma" : "point");
    source->notation = (Notation){evidence.mark, evidence.grouped};
    return SURE_OK;
}

/* As "1,5, 2,5": integers, between commas of which just every other has a space. */
static bool pairs_up_commas(Text line, const Texts *fields) {
    for (size_t i = 0; i < fields->count; i++) {
        Text field = fields->items[i];
        bool is_spaced = field.start > line.start && field.start[-1] == ' ';
        if (has(field, '.') || !is_number(field) || (i > 0 && is_spaced != (i % 2 == 0)))
            return false;
    }
    return fields->count >= 4 && fields->count % 2 == 0;
}

sure_status settle_decimal_mark(Table *table) {
    Source *source = table->source;
    const Reader *reader = source->reader;
    const Texts *fields = &table->fields;
    Evidence evidence = {0};
    Lines lines = table->lines;
    size_t rows = 0;
    for (Text line;
         lines.number - table->lines.number < ROWS_SAMPLED && take_line(source, &lines, &line);) {
        size_t number = lines.number;
        sure_status status = is_comment(line) || is_remark(line, table->separator)
                                 ? SURE_ERROR_ARGUMENT
                                 : split_fields(table, &lines, line, table->separator);
        if (status == SURE_ERROR_MEMORY)
            return status;
        if (status != SURE_OK || fields->count == 0)
            continue;
        if (rows == 0 && table->varies && table->separator == ',' && pairs_up_commas(line, fields))
            return BAD_INPUT(source, number,
                             "these commas could be decimal marks as well as separators; "
                             "give --separator comma, or write semicolons between the numbers");
        for (int axis = 0; axis < reader->ambient; axis++)
            if (source->column[axis] < fields->count &&
                (fields->count == table->width || !table->varies))
                weigh(&evidence, fields->items[source->column[axis]], number);
        rows++;
    }
    source->reader->error[0] = '\0';
    if (reader->decimal_mark)
        source->notation = (Notation){reader->decimal_mark, true};
    else
        TRY(settle_mark(table, evidence));
    table->varies &= source->notation.mark == '.';
    return SURE_OK;
}

/* Tables: plain text, CSV, TSV, XYZ and PTS, with one point a row. */
#pragma once

#include "formats/read/fields.h"
#include "formats/read/names.h"
#include "formats/read/plain.h"

enum { MOST_PROFILES = 64 };

/* What the first rows show. */
typedef struct {
    Profile columns[MOST_PROFILES];
    size_t width; /* of the first. Rows of another width are not counted */
    size_t rows;
    bool has_all; /* of the table's rows */
    bool is_even; /* all have that width */
} RowSample;

/* A line above the rows that seems to give their number. */
typedef struct {
    size_t line; /* or 0 */
    uint64_t rows;
    bool is_row; /* it has been taken for one, as it may be */
} CountLine;

typedef struct {
    Source *source;
    Lines lines;
    Texts fields;   /* of the row last split, while the head is read */
    Texts names;    /* likewise of the header */
    Text header;    /* a copy of its line, or empty */
    size_t width;   /* 0 if there are no rows */
    char separator; /* ' ' for any blanks */
    bool varies;    /* each row may have commas or blanks instead */
    RowSample sample;
    CountLine count;
    PlainRow plain;
} Table;

/* Finds the title, the header and the separator, and chooses the columns. It starts where the
 * window does, leaves the lines at the first row, and may starve the window. */
sure_status read_head(Table *table);

/* The same for rows that are known to come next, whose columns have these names. */
sure_status read_bare_head(Table *table, const char *names);

/* For read_head, once the lines are at the first row, which may yet be a header of numbers or a
 * count. `comments` start at the first of those that stand directly above it. */
sure_status take_rows_alone(Table *table, Lines comments);

/* Likewise where table->names has the header, and the lines are after it. */
sure_status take_rows_under_header(Table *table, size_t line);

/* Splits a header into table->names. Between blanks, a unit in brackets stays with its name. */
sure_status split_names(Table *table, Lines lines, Text line, char separator);

/* Fills table->sample from these lines on. Empty fields at a row's end count up to `width`. */
sure_status sample_rows(Table *table, Lines lines, size_t width);

/* From the first rows, once the columns are chosen. */
sure_status settle_decimal_mark(Table *table);

/* For reading up to so many of its rows. */
Rows rows_of_table(Table *table, uint64_t most);

/* Once all rows are read, of which the reader's point `first` was the first. Whether the last may
 * have to go can be told without the sums of those that have been handed on. */
bool may_end_in_total(const Table *table);
void drop_total(const Table *table, size_t first, Sums *sums);

/* Splits a row into table->fields. It may take more of `lines`. */
static inline sure_status split_fields(Table *table, Lines *lines, Text line, char separator) {
    Fields fields = {table->source, lines, .all = &table->fields};
    return split_row(&fields, line, separator, true, 0);
}

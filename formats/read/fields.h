/* Splitting a row of a table into its fields. */
#pragma once

#include "formats/read/source.h"

typedef struct {
    Source *source;
    Lines *lines;              /* those after the row's first, into which a quoted field may run */
    Texts *all;                /* takes every field; if NULL, nothing is allocated */
    Text chosen[MOST_COLUMNS]; /* takes the coordinates' fields, if `all` is NULL */
    size_t count;
    size_t axes; /* how many of the source's columns are chosen */
} Fields;

bool is_comment(Text line);

/* Whether it starts as the comments of MATLAB, Fortran and others do. So may a label, so that
 * counts only for a line that is no row. */
bool is_remark(Text line, char separator);

/* For a row of bare numbers: ',' or ' ' for any blanks. */
char separator_of(Text line);

/* A separator of ' ' stands for any blanks. Splits the row that starts with `line`, without the
 * empty fields at its end beyond `keep`. */
sure_status split_row(Fields *fields, Text line, char separator, bool quotes, size_t keep);

/* What a result says of the files that its points came from. */
#pragma once

#include "formats/text.h"

enum { MOST_COLUMNS = SURE_MOST_DIMENSIONS + 1, LONGEST_CRS = 2048 };

typedef struct {
    int count;
    size_t positions[MOST_COLUMNS]; /* from 0 */
    ShortText names[MOST_COLUMNS];  /* each is safe to print in quotes, or empty */
} ColumnChoice;

/* Of the first file that has either. */
typedef struct {
    ColumnChoice columns;
    char crs[LONGEST_CRS]; /* the JSON of that member of GeoJSON */
} Origin;

typedef struct {
    char text[MOST_COLUMNS * (sizeof(ShortText) + 4)];
} ColumnList;

/* As --columns takes them: by name, or else by position from 1. */
ColumnList list_columns(const ColumnChoice *choice, const char *quote, const char *separator);

/* A table that comes a cell at a time, in any order, and is held in memory until all is there. */
#pragma once

#include "formats/read/profile.h"
#include "formats/read/source.h"

enum { MOST_CELL_COLUMNS = 1024 };

typedef struct {
    size_t row, column;
    double value;
} TableCell;

typedef struct {
    ShortText name;
    size_t bad_line; /* of the first cell that is no coordinate, or 0 */
    ShortText bad_text;
} CellColumn;

/* Set the source, and leave the rest zero. */
typedef struct {
    Source *source;
    ARRAY(TableCell) cells;
    ARRAY(CellColumn) columns;
    ARRAY(Profile) profiles;
    size_t last; /* the column that had a cell last */
} CellTable;

sure_status add_cell(CellTable *table, size_t line, size_t row, const char *name, Text text);

/* Chooses the columns, and adds the points. A cell that is not there is a NaN. Names that are all
 * numbers count as none. */
sure_status finish_cells(CellTable *table);

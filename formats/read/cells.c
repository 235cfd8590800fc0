#include "formats/read/cells.h"

#include "formats/read/columns.h"

#include <math.h>
#include <stdio.h>

enum { ROWS_PROFILED = 1000 };

/* Most cells are in the last one's column, or in the next. */
static sure_status find_column(CellTable *table, size_t line, const char *name) {
    Pool *pool = &table->source->reader->pool;
    for (size_t i = 0; i < table->columns.count;
         i++, table->last = (table->last + 1) % table->columns.count)
        if (strcmp(table->columns.items[table->last].name.text, name) == 0)
            return SURE_OK;
    if (table->columns.count == MOST_CELL_COLUMNS)
        return BAD_INPUT(table->source, line,
                         "there are more than %d columns; if each is a point, transpose the table",
                         MOST_CELL_COLUMNS);
    CellColumn column = {0};
    (void)snprintf(column.name.text, sizeof column.name.text, "%s", name);
    table->last = table->columns.count;
    TRY(PUSH(pool, &table->columns, column));
    return PUSH(pool, &table->profiles, (Profile){0});
}

sure_status add_cell(CellTable *table, size_t line, size_t row, const char *name, Text text) {
    TRY(find_column(table, line, name));
    CellColumn *column = &table->columns.items[table->last];
    double value;
    if (row < ROWS_PROFILED)
        profile_field(&table->profiles.items[table->last], text, false);
    if (!parse_double(text, &value) || isinf(value)) {
        if (column->bad_line == 0 && !is_missing(text))
            column->bad_line = line, column->bad_text = excerpt(text);
        value = (double)NAN;
    }
    watch_rounding(table->source, text, value);
    return PUSH(&table->source->reader->pool, &table->cells, (TableCell){row, table->last, value});
}

static sure_status choose(const CellTable *table) {
    Source *source = table->source;
    Text *names;
    bool has_words = false;
    TRY(ALLOCATE(&source->reader->pool, &names, table->columns.count));
    for (size_t i = 0; i < table->columns.count; i++) {
        names[i] = text_of(table->columns.items[i].name.text);
        has_words |= !parse_count(names[i], &(uint64_t){0});
    }
    TRY(choose_in(source, 0,
                  &(Header){has_words ? names : NULL, table->columns.count, table->profiles.items,
                            table->columns.count}));
    FREE(&source->reader->pool, names);
    for (int axis = 0; axis < source->reader->ambient; axis++) {
        const CellColumn *column = &table->columns.items[source->column[axis]];
        if (column->bad_line > 0)
            return BAD_INPUT(source, column->bad_line,
                             "column %zu has \"%s\", which is no finite number",
                             source->column[axis] + 1, column->bad_text.text);
    }
    return SURE_OK;
}

sure_status finish_cells(CellTable *table) {
    const Source *source = table->source;
    Reader *reader = source->reader;
    Doubles points = {0};
    if (table->cells.count == 0)
        return SURE_OK;
    TRY(choose(table));
    TRY(EXTEND(&reader->pool, &points, 0));
    size_t axes = (size_t)reader->ambient;
    for (const TableCell *cell = table->cells.items; cell < table->cells.items + table->cells.count;
         cell++) {
        for (size_t axis = 0; axis < axes; axis++) {
            if (cell->column != source->column[axis])
                continue;
            while (points.count < (cell->row + 1) * axes)
                TRY(PUSH(&reader->pool, &points, (double)NAN));
            points.items[cell->row * axes + axis] = cell->value;
        }
    }
    for (size_t i = 0; i < points.count; i++) {
        if (reader->halfspaces && isnan(points.items[i]))
            return BAD_INPUT(source, 0, "halfspace %zu has no number in column %zu", i / axes,
                             source->column[i % axes] + 1);
        if ((i + 1) % axes == 0)
            TRY(add_point(source, points.items + i + 1 - axes));
    }
    FREE(&reader->pool, points.items, table->cells.items, table->columns.items,
         table->profiles.items);
    return SURE_OK;
}

/* A last row that is the sum of the others. If its label says so or is missing, it is no point. If
 * it has none, it may be one, as (1, 1) is the sum of (1, 0) and (0, 1). */
#include "formats/read/table.h"

#include <math.h>

enum { ROWS_TO_DOUBT = 6 };

static Text last_line(Text window) {
    while (window.size > 0 && !is_digit(window.start[window.size - 1]) &&
           !is_letter(window.start[window.size - 1]))
        window.size--;
    size_t start = window.size;
    while (start > 0 && !is_line_end(window.start[start - 1]))
        start--;
    return text_after(window, start);
}

static bool is_called_total(Text line) {
    for (size_t at = 0, size; at < line.size; at += size + 1) {
        for (size = 0; at + size < line.size && is_letter(line.start[at + size]);)
            size++;
        if (is_one_of((Text){line.start + at, size},
                      "total totals totale sum summe somme suma gesamt ergebnis"))
            return true;
    }
    return false;
}

static bool lacks_label(const Table *table, Text line) {
    const Profile *labels = table->sample.columns;
    return table->separator != ' ' && line.size > 0 && line.start[0] == table->separator &&
           labels->texts + labels->numbers + 1 >= table->sample.rows;
}

static const double *last_point(const Reader *reader) {
    return reader->coordinates.items + reader->coordinates.count - reader->ambient;
}

/* A sum of many is far beyond the first few. */
static bool stands_far_out(const Table *table) {
    const Source *source = table->source;
    for (int axis = 0; axis < source->reader->ambient && table->sample.rows >= ROWS_TO_DOUBT;
         axis++) {
        const Profile *profile =
            &table->sample.columns[min_size(source->column[axis], MOST_PROFILES - 1)];
        double largest = 0;
        for (size_t i = 0; i + 1 < min_size(profile->numbers, VALUES_KEPT); i++)
            largest = fmax(largest, fabs(profile->first[i]));
        if (fabs(last_point(source->reader)[axis]) > 2 * largest)
            return true;
    }
    return false;
}

bool may_end_in_total(const Table *table) {
    const Reader *reader = table->source->reader;
    Text line = last_line(table->source->bytes);
    return reader->last_row == LAST_ROW_TOTAL ||
           (reader->last_row == LAST_ROW_BY_LOOKS &&
            (is_called_total(line) || lacks_label(table, line)));
}

static bool is_sum(const Reader *reader, size_t first, Sums *sums, double slack) {
    size_t axes = (size_t)reader->ambient,
           begin = max_size(first, reader->handed_on) - reader->handed_on;
    add_to_sums(sums, reader->coordinates.items + begin * axes,
                reader->coordinates.count / axes - 1 - begin, reader->ambient);
    for (size_t axis = 0; axis < axes; axis++) {
        double last = last_point(reader)[axis];
        if (!(fabs(last - sums->sum[axis]) <=
              slack * (slack < 1e-3 ? fabs(last) : sums->size[axis])))
            return false;
    }
    return true;
}

void drop_total(const Table *table, size_t first, Sums *sums) {
    Reader *reader = table->source->reader;
    size_t rows = reader_point_count(reader) - first;
    if (reader->last_row == LAST_ROW_TOTAL && rows > 0)
        reader->coordinates.count -= (size_t)reader->ambient;
    if (reader->last_row != LAST_ROW_BY_LOOKS || rows < 3)
        return;
    Text line = last_line(table->source->bytes);
    bool is_marked = is_called_total(line) || lacks_label(table, line);
    if (!(is_marked || stands_far_out(table)) ||
        !is_sum(reader, first, sums, is_marked ? 1e-3 : 1e-4))
        return;
    reader->coordinates.count -= is_marked ? (size_t)reader->ambient : 0;
    source_note(
        table->source,
        is_marked
            ? "the last row is the total of the others, so it is left out; --last-row point keeps "
              "it"
            : "the last row is the sum of the others; if it is no point, give --last-row total");
}

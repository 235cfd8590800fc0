/* Blocks of rows, each after a line with their count: Leica's PTS, and chemistry's XYZ, which has a
 * remark under the count and an element before each point. */
#include "formats/read/formats.h"
#include "formats/read/share.h"
#include "formats/read/table.h"

#include <inttypes.h>

typedef enum { NEITHER, SCAN, MOLECULE } BlockKind;

static bool is_point(Text line, size_t coordinates) {
    for (size_t i = 0; i < coordinates; i++) {
        line = trimmed(line);
        size_t size = min_size(strcspn(line.start, " \t,;\r\n"), line.size);
        if (!is_number((Text){line.start, size}))
            return false;
        line = text_after(line, min_size(size + 1, line.size));
    }
    return true;
}

static bool is_atom(Text line) {
    Text element = next_word(&line);
    return element.size > 0 && is_letter(element.start[0]) && is_point(line, 3);
}

/* Atomic numbers before decimal coordinates, on each of the first lines. */
static bool are_numbered_atoms(Source *source, Lines lines, Text line, uint64_t count) {
    enum { ELEMENTS = 118, LINES_SEEN = 20 };
    for (uint64_t i = 0, element; i < count && i < LINES_SEEN; i++) {
        if (i > 0 && !take_line(source, &lines, &line))
            return false;
        if (!parse_count(next_word(&line), &element) || element - 1 >= ELEMENTS ||
            !is_point(line, 3))
            return false;
        for (int axis = 0; axis < 3; axis++) {
            Text word = next_word(&line);
            if (!memchr(word.start, '.', word.size))
                return false;
        }
    }
    return count > 0;
}

/* Leaves the lines at the count. */
static BlockKind kind_of(Source *source, Lines *lines) {
    Lines after;
    Text count, second = text_of(""), third = second;
    do {
        after = *lines;
        if (!take_line(source, &after, &count))
            return NEITHER;
        if (before_comment(count).size == 0)
            *lines = after;
    } while (before_comment(count).size == 0);
    uint64_t size;
    if (!parse_count(before_comment(count), &size))
        return NEITHER;
    (void)take_line(source, &after, &second);
    (void)take_line(source, &after, &third);
    if (is_atom(third) || (!is_point(second, 4) && are_numbered_atoms(source, after, third, size)))
        return MOLECULE;
    return is_point(trimmed(second).size > 0 ? second : third, 2) ||
                   (after.rest.size == 0 && is_word(count, "0"))
               ? SCAN
               : NEITHER;
}

bool is_pts(Source *source) {
    return !source->reader->halfspaces && kind_of(source, &(Lines){source->bytes, 0}) != NEITHER;
}

static sure_status read_first_head(Table *table, BlockKind *kind, Lines *start) {
    *start = (Lines){table->source->bytes, 0};
    *kind = kind_of(table->source, start);
    table->lines = *start;
    for (int i = 0; i < (*kind == MOLECULE ? 2 : 1); i++)
        (void)take_line(table->source, &table->lines, &(Text){0});
    return read_bare_head(table,
                          *kind == MOLECULE ? "element x y z" : "x y z intensity red green blue");
}

sure_status read_pts(Source *source) {
    Table table = {.source = source};
    Lines start;
    BlockKind kind;
    sure_status status;
    do
        status = read_first_head(&table, &kind, &start);
    while (must_retry(source));
    TRY(status);
    TRY(claim_share(source, kind == SCAN && table.width > 0));
    table.lines = start;
    for (Text line; pull_statement(source, &table.lines, &line);) {
        uint64_t count;
        if (!parse_count(line, &count))
            return BAD_INPUT(
                source, table.lines.number,
                "expected the count of a block of points, or the end of the file, but found \"%s\"",
                excerpt(line).text);
        if (kind == MOLECULE)
            (void)pull_line(source, &table.lines, &line);
        size_t before = reader_point_count(source->reader);
        if (table.width > 0)
            TRY(read_final_rows(source, &table.lines, rows_of_table(&table, count), true));
        size_t found = reader_point_count(source->reader) - before;
        if (found < count)
            return BAD_INPUT(source, table.lines.number,
                             "the file ends after %zu of its %" PRIu64 " points", found, count);
    }
    return SURE_OK;
}

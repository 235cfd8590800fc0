/* Geomview's OFF, as text or binary, and what Qhull writes for its option "o", which has the
 * dimension in place of the keyword. Colours, normals and texture places are passed over. */
#include "formats/read/binary.h"
#include "formats/read/columns.h"
#include "formats/read/formats.h"
#include "formats/read/plain.h"

#include <inttypes.h>

typedef struct {
    Source *source;
    Lines lines;
    Text line; /* what is left of it */
    bool is_binary, is_homogeneous, declares_dimension;
    uint64_t dimension, extras; /* the numbers that a vertex has, and those after them */
    uint64_t vertices, faces;
    PlainRow plain;
} Off;

/* Takes [ST][C][N][4][n]OFF. Some exporters run the first count into it. */
static bool take_keyword(Text *line, Off *off) {
    Text rest = *line;
    off->extras = (take_prefix(&rest, "ST") ? 2U : 0) + (take_prefix(&rest, "C") ? 4U : 0);
    off->extras += take_prefix(&rest, "N") ? 3 : 0;
    bool is_last_n = rest.start > line->start && rest.start[-1] == 'n';
    off->is_homogeneous = take_prefix(&rest, "4");
    off->declares_dimension = take_prefix(&rest, "n") || is_last_n;
    off->extras -= is_last_n ? 3 : 0;
    if (!take_prefix(&rest, "OFF") ||
        (rest.size > 0 && !is_blank(rest.start[0]) && !is_digit(rest.start[0])))
        return false;
    *line = trimmed(rest);
    off->is_binary = take_prefix(line, "BINARY");
    return true;
}

static bool peek_statement(Source *source, Lines *lines, Text *line) {
    while (take_line(source, lines, line))
        if ((*line = before_comment(*line)).size > 0)
            return true;
    return false;
}

/* Qhull's own points may start alike, but not with counts of faces and ridges. */
bool is_off(Source *source) {
    Lines lines = {source->bytes, 0};
    Text line;
    uint64_t counts[3];
    if (!peek_statement(source, &lines, &line))
        return false;
    if (take_keyword(&line, &(Off){0}))
        return line.size == 0 || is_digit(line.start[0]);
    if (!is_one_of(line, "2 3") || source->reader->halfspaces ||
        !peek_statement(source, &lines, &line))
        return false;
    for (int i = 0; i < 3; i++)
        if (!parse_count(next_word(&line), &counts[i]))
            return false;
    return line.size == 0 && counts[1] >= 3 && counts[2] >= counts[1] && counts[2] / 3 <= counts[0];
}

/* False at the end of the file, and for anything but a count. */
static bool take_count(Off *off, uint64_t *count) {
    if (off->is_binary) {
        if (!has_bytes(off->source, &off->lines.rest, 4))
            return false;
        *count = load_unsigned(off->lines.rest.start, 4, true);
        off->lines.rest = text_after(off->lines.rest, 4);
        return true;
    }
    return (trimmed(off->line).size > 0 || pull_statement(off->source, &off->lines, &off->line)) &&
           parse_count(next_word(&off->line), count);
}

static size_t line_of(const Off *off) {
    return off->is_binary ? 0 : off->lines.number;
}

static sure_status read_header(Off *off) {
    Source *source = off->source;
    if (pull_statement(source, &off->lines, &off->line) && !take_keyword(&off->line, off))
        *off = (Off){source, off->lines, off->line,
                     .declares_dimension =
                         is_one_of(off->line, "2 3 4 5 6 7 8 9 10 11 12 13 14 15 16")};
    off->dimension = 3;
    if ((off->declares_dimension && !take_count(off, &off->dimension)) ||
        !take_count(off, &off->vertices) || !take_count(off, &off->faces) ||
        (off->is_binary && !take_count(off, &(uint64_t){0})))
        return BAD_INPUT(source, line_of(off), "expected OFF's counts of vertices and faces");
    if (off->is_homogeneous || off->dimension < 2 || off->dimension > SURE_MOST_DIMENSIONS)
        return BAD_INPUT(source, line_of(off),
                         "only OFF with plain coordinates in 2 to 16 dimensions is read");
    off->line.size = 0; /* the count of edges, which is often missing or wrong */
    return choose_among(source, 0, "x y z", as_size(off->dimension));
}

static sure_status read_vertex(const void *format, Piece *piece) {
    const Off *off = format;
    if (take_plain_rows(&off->plain, piece))
        return SURE_OK;
    Text line;
    (void)next_line(&piece->lines, &line);
    line = before_comment(line);
    if (line.size == 0)
        return SURE_OK;
    double values[3];
    for (size_t column = 0; column < off->dimension; column++) {
        Text word = next_word(&line);
        if (word.size == 0)
            return BAD_INPUT(piece->source, piece->lines.number,
                             "a vertex needs %" PRIu64 " coordinates, but has %zu", off->dimension,
                             column);
        TRY(parse_coordinate(piece->source, piece->lines.number, column, word, &values[column]));
    }
    pick_columns(piece->source, values, piece->values + piece->count);
    piece->count += off->plain.axes;
    return SURE_OK;
}

static sure_status read_vertices(Off *off) {
    Source *source = off->source;
    size_t before = reader_point_count(source->reader), axes = (size_t)source->reader->ambient;
    if (off->is_binary) {
        Records records = {off->vertices, as_size(4 * (off->dimension + off->extras)), 1,
                           .big_endian = true};
        for (size_t axis = 0; axis < axes; axis++)
            records.axes[axis] = (Field){4 * source->column[axis], {'f', 4}};
        TRY(read_records(source, &off->lines.rest, &records, &(uint64_t){0}));
    } else {
        off->plain = plain_row(source, as_size(off->dimension + off->extras), ' ', ONLY_NUMBERS);
        Rows rows = {read_vertex, off, saturated_product(off->vertices, axes),
                     .repeats = repeats_a_column(source)};
        TRY(read_rows(source, &off->lines, rows, &source->reader->coordinates));
    }
    size_t count = reader_point_count(source->reader) - before;
    if (count < off->vertices)
        return BAD_INPUT(source, line_of(off),
                         "the file ends after %zu of its %" PRIu64 " vertices", count,
                         off->vertices);
    return SURE_OK;
}

static sure_status read_face(Off *off, uint64_t face) {
    Source *source = off->source;
    uint64_t size = 0, corner, colours;
    bool whole = take_count(off, &size);
    for (uint64_t i = 0; whole && i < size; i++) {
        whole = take_count(off, &corner);
        if (whole)
            TRY(add_corner(source, line_of(off), (double)corner, off->vertices));
    }
    if (whole && off->is_binary)
        whole = take_count(off, &colours) &&
                skip_bytes(source, &off->lines.rest, 4 * colours) == 4 * colours;
    off->line.size = 0;
    if (!whole)
        return BAD_INPUT(source, line_of(off),
                         "face %" PRIu64 " of %" PRIu64
                         " is missing, or is not a count and so many vertices",
                         face, off->faces);
    return end_face(source, as_size(size));
}

sure_status read_off(Source *source) {
    Off off = {source, {source->bytes, 0}, .line = text_of("")};
    TRY(read_header(&off));
    TRY(read_vertices(&off));
    for (uint64_t face = 0; face < off.faces; face++)
        TRY(read_face(&off, face));
    if (off.is_binary)
        return check_no_surplus(source, &off.lines.rest);
    if (pull_statement(source, &off.lines, &off.line))
        return BAD_INPUT(source, off.lines.number, "there are more lines than the header declares");
    return SURE_OK;
}

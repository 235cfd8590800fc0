/* STL, as text or binary. The points are the triangles' corners, three for each. */
#include "formats/read/binary.h"
#include "formats/read/columns.h"
#include "formats/read/formats.h"

#include <inttypes.h>

/* A title, a count, and for each triangle a normal, three corners and two spare bytes. */
enum { TITLE_SIZE = 80, HEADER_SIZE = 84, VECTOR_SIZE = 12, TRIANGLE_SIZE = 50 };

/* The title may say anything, "solid" included, so only the size tells. */
bool is_binary_stl(Source *source) {
    Text head = source->bytes;
    const Input *input = &source->input;
    if (head.size < HEADER_SIZE || (input->unread == 0 && !input->ended))
        return false;
    uint64_t count = load_unsigned(head.start + TITLE_SIZE, 4, false);
    return input->first_nul < HEAD_BYTES &&
           input->loaded + input->unread == HEADER_SIZE + TRIANGLE_SIZE * count;
}

sure_status read_binary_stl(Source *source) {
    Text rest = source->bytes;
    if (!has_bytes(source, &rest, HEADER_SIZE))
        return BAD_INPUT(source, 0, "the file ends inside the STL header");
    Records records = {load_unsigned(rest.start + TITLE_SIZE, 4, false), TRIANGLE_SIZE, 3,
                       .step = VECTOR_SIZE};
    rest = text_after(rest, HEADER_SIZE);
    TRY(choose_among(source, 0, "x y z", 3));
    for (int axis = 0; axis < source->reader->ambient; axis++)
        records.axes[axis] = (Field){VECTOR_SIZE + 4 * source->column[axis], {'f', 4}};
    size_t first = reader_point_count(source->reader);
    uint64_t count;
    TRY(read_records(source, &rest, &records, &count));
    if (count < records.count)
        return BAD_INPUT(source, 0, "the file ends after %" PRIu64 " of its %" PRIu64 " triangles",
                         count, records.count);
    if (has_bytes(source, &rest, count > 0 ? TRIANGLE_SIZE : 1))
        return BAD_INPUT(source, 0,
                         "there is more than the %" PRIu64 " triangles that the header declares",
                         count);
    for (size_t i = 0; i < 3 * count && source->reader->wants_faces; i++) {
        TRY(add_corner(source, 0, (double)(first + i), UINT64_MAX));
        if (i % 3 == 2)
            TRY(end_face(source, 3));
    }
    return SURE_OK;
}

bool is_stl(Source *source) {
    Lines lines = {source->bytes, 0};
    bool opened = false;
    for (Text line; take_line(source, &lines, &line);) {
        Text word = next_word(&line);
        if (word.size == 0)
            continue;
        if (opened || !take_prefix(&word, "solid"))
            return opened && (is_word(word, "facet") || take_prefix(&word, "endsolid"));
        opened = true;
    }
    return false;
}

typedef struct {
    Source *source;
    Lines lines;
    bool in_solid, in_loop;
    size_t corners; /* of the loop */
} Stl;

static sure_status read_vertex(Stl *stl, Text *line) {
    Source *source = stl->source;
    double values[3], point[MOST_COLUMNS];
    if (!stl->in_loop)
        return BAD_INPUT(source, stl->lines.number, "a vertex stands outside a loop");
    for (size_t column = 0; column < 3; column++) {
        Text word = next_word(line);
        if (word.size == 0)
            return BAD_INPUT(source, stl->lines.number, "a vertex needs 3 coordinates, but has %zu",
                             column);
        TRY(parse_coordinate(source, stl->lines.number, column, word, &values[column]));
    }
    stl->corners++;
    pick_columns(source, values, point);
    return add_point(source, point);
}

static sure_status end_loop(Stl *stl) {
    if (stl->corners < 3)
        return BAD_INPUT(stl->source, stl->lines.number, "a loop ends after %zu vertices",
                         stl->corners);
    TRY(add_face_of_last(stl->source, stl->corners));
    stl->in_loop = false;
    stl->corners = 0;
    return SURE_OK;
}

/* Normals are passed over, whatever they are. A name runs to the end of its line. */
static sure_status read_statements(Stl *stl, Text line) {
    for (Text word; (word = next_word(&line)).size > 0;) {
        if (is_word(word, "vertex")) {
            TRY(read_vertex(stl, &line));
        } else if (is_word(word, "endloop")) {
            TRY(end_loop(stl));
        } else if (stl->corners > 0) {
            return BAD_INPUT(stl->source, stl->lines.number,
                             "expected vertex or endloop, but found \"%s\"", excerpt(word).text);
        } else if (is_word(word, "normal")) {
            for (int i = 0; i < 3; i++)
                (void)next_word(&line);
        } else if (is_one_of(word, "facet outer loop endfacet")) {
            stl->in_solid = true;
            stl->in_loop = is_word(word, "loop");
        } else if (take_prefix(&word, "solid") || is_word(word, "color")) {
            stl->in_solid = true;
            break;
        } else if (take_prefix(&word, "endsolid") || is_word(word, "end")) {
            stl->in_solid = false;
            break;
        } else {
            return BAD_INPUT(stl->source, stl->lines.number, "\"%s\" is not an STL keyword",
                             excerpt(word).text);
        }
    }
    return SURE_OK;
}

sure_status read_stl(Source *source) {
    Stl stl = {source, .lines = {source->bytes, 0}};
    TRY(choose_among(source, 0, "x y z", 3));
    for (Text line; pull_line(source, &stl.lines, &line);)
        TRY(read_statements(&stl, line));
    if (stl.in_solid || stl.lines.number == 0)
        return BAD_INPUT(source, stl.lines.number, "the file ends before endsolid");
    return SURE_OK;
}

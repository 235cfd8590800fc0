/* PLY: ASCII, or binary in either byte order, with any elements and properties. The points are the
 * element "vertex". The others are read through as well, so that a file cut short is noticed. */
#include "formats/read/binary.h"
#include "formats/read/columns.h"
#include "formats/read/formats.h"
#include "formats/read/plain.h"
#include "formats/read/share.h"

#include <inttypes.h>
#include <math.h>

typedef struct {
    Scalar type;
    Scalar length; /* of a list; its size is 0 for a single value */
} Property;

typedef struct {
    Text name;
    uint64_t count;
    size_t first, end; /* its properties */
} PlyElement;

typedef enum { UNDECLARED, ASCII, LITTLE, BIG } Encoding;

typedef struct {
    Source *source;
    Lines lines; /* also holds the rest of a binary body */
    Encoding encoding;
    ARRAY(PlyElement) elements;
    ARRAY(Property) properties;
    Texts names;              /* of the properties */
    const PlyElement *vertex; /* the one with the points */
} Ply;

static sure_status parse_type(const Ply *ply, Text word, Scalar *type) {
    static const struct {
        const char *names[2];
        Scalar type;
    } types[] = {{{"char", "int8"}, {'i', 1}},     {{"uchar", "uint8"}, {'u', 1}},
                 {{"short", "int16"}, {'i', 2}},   {{"ushort", "uint16"}, {'u', 2}},
                 {{"int", "int32"}, {'i', 4}},     {{"uint", "uint32"}, {'u', 4}},
                 {{"int64", "int64"}, {'i', 8}},   {{"uint64", "uint64"}, {'u', 8}},
                 {{"float", "float32"}, {'f', 4}}, {{"double", "float64"}, {'f', 8}}};
    for (size_t i = 0; i < sizeof types / sizeof *types; i++) {
        *type = types[i].type;
        if (is_word(word, types[i].names[0]) || is_word(word, types[i].names[1]))
            return SURE_OK;
    }
    return BAD_INPUT(ply->source, ply->lines.number, "\"%s\" is not a PLY type",
                     excerpt(word).text);
}

static sure_status declare_format(Ply *ply, Text line) {
    Text word = next_word(&line);
    ply->encoding = is_word(word, "ascii")                  ? ASCII
                    : is_word(word, "binary_little_endian") ? LITTLE
                    : is_word(word, "binary_big_endian")    ? BIG
                                                            : UNDECLARED;
    if (ply->encoding == UNDECLARED)
        return BAD_INPUT(ply->source, ply->lines.number, "\"%s\" is not a PLY format",
                         excerpt(word).text);
    return SURE_OK;
}

static sure_status declare_element(Ply *ply, Text line) {
    PlyElement element = {next_word(&line), 0, ply->properties.count, ply->properties.count};
    if (!parse_count(next_word(&line), &element.count))
        return BAD_INPUT(ply->source, ply->lines.number, "an element needs a name and a count");
    TRY(keep_text(ply->source, &element.name));
    return PUSH(&ply->source->reader->pool, &ply->elements, element);
}

static sure_status declare_property(Ply *ply, Text line) {
    if (ply->elements.count == 0)
        return BAD_INPUT(ply->source, ply->lines.number, "a property comes before any element");
    Property property = {{0, 0}, {0, 0}};
    Text word = next_word(&line);
    if (is_word(word, "list")) {
        TRY(parse_type(ply, next_word(&line), &property.length));
        word = next_word(&line);
    }
    TRY(parse_type(ply, word, &property.type));
    ply->elements.items[ply->elements.count - 1].end++;
    TRY(PUSH(&ply->source->reader->pool, &ply->properties, property));
    Text name = next_word(&line);
    TRY(keep_text(ply->source, &name));
    return PUSH(&ply->source->reader->pool, &ply->names, name);
}

static sure_status read_header(Ply *ply) {
    Text line;
    if (!is_ply(ply->source) || !next_line(&ply->lines, &line))
        return BAD_INPUT(ply->source, 0, "the file does not start as PLY does");
    bool bare_returns = line.start[line.size] == '\r' && ply->lines.rest.start[-1] == '\r';
    while (pull_line(ply->source, &ply->lines, &line)) {
        TRY(check_header_size(ply->source, &ply->lines));
        Text word = next_word(&line);
        if (is_word(word, "format"))
            TRY(declare_format(ply, line));
        else if (is_word(word, "element"))
            TRY(declare_element(ply, line));
        else if (is_word(word, "property"))
            TRY(declare_property(ply, line));
        else if (is_word(word, "end_header") && ply->encoding == UNDECLARED)
            return BAD_INPUT(ply->source, ply->lines.number, "the header has no format line");
        else if (is_word(word, "end_header")) {
            /* After such lines, a line feed is the body's first byte. */
            if (bare_returns && ply->encoding != ASCII && ply->lines.rest.start[-1] == '\n')
                ply->lines.rest = (Text){ply->lines.rest.start - 1, ply->lines.rest.size + 1};
            return SURE_OK;
        } else if (word.size > 0 && !is_one_of(word, "comment obj_info created"))
            return BAD_INPUT(ply->source, ply->lines.number, "\"%s\" is not a PLY keyword",
                             excerpt(word).text);
    }
    return BAD_INPUT(ply->source, ply->lines.number, "the file ends before end_header");
}

/* One instance of an element, being read. */
typedef struct {
    const PlyElement *element;
    uint64_t number;
    Text line; /* what is left of it, in ASCII */
} PlyRecord;

static sure_status cut_short(const Ply *ply, const PlyRecord *record) {
    return BAD_INPUT(ply->source, ply->encoding == ASCII ? ply->lines.number : 0,
                     "the file ends after %" PRIu64 " of its %" PRIu64 " \"%s\" elements",
                     record->number, record->element->count, excerpt(record->element->name).text);
}

/* Takes one value. Only a coordinate has to be finite. */
static sure_status take_value(Ply *ply, PlyRecord *record, size_t column, Scalar type,
                              bool coordinate, double *value) {
    if (ply->encoding != ASCII) {
        if (!has_bytes(ply->source, &ply->lines.rest, type.size))
            return cut_short(ply, record);
        *value = load_scalar(ply->lines.rest.start, type, ply->encoding == BIG);
        ply->lines.rest = text_after(ply->lines.rest, type.size);
        return SURE_OK;
    }
    Text word = next_word(&record->line);
    if (word.size == 0)
        return BAD_INPUT(ply->source, ply->lines.number,
                         "the line ends before property \"%s\" is whole",
                         excerpt(ply->names.items[record->element->first + column]).text);
    if (!coordinate && parse_written(word, ply->source->notation, value))
        return SURE_OK;
    return parse_coordinate(ply->source, ply->lines.number, column, word, value);
}

static bool lists_corners(const Ply *ply, const PlyElement *element, size_t column) {
    return ply->source->reader->wants_faces && is_word(element->name, "face") &&
           is_one_of(ply->names.items[element->first + column], "vertex_indices vertex_index");
}

static sure_status take_list(Ply *ply, PlyRecord *record, size_t column, Property property) {
    double length = 0, value = 0;
    size_t line = ply->encoding == ASCII ? ply->lines.number : 0;
    bool is_face = lists_corners(ply, record->element, column);
    TRY(take_value(ply, record, column, property.length, false, &length));
    if (!(length >= 0 && length <= UINT32_MAX && length == floor(length)))
        return BAD_INPUT(ply->source, line, "\"%s\" element %" PRIu64 " has a list of length %g",
                         excerpt(record->element->name).text, record->number, length);
    for (uint32_t left = (uint32_t)length; left > 0; left--) {
        TRY(take_value(ply, record, column, property.type, false, &value));
        if (is_face)
            TRY(add_corner(ply->source, line, value, ply->vertex->count));
    }
    return is_face ? end_face(ply->source, (size_t)length) : SURE_OK;
}

/* `point` is NULL unless this is a vertex. */
static sure_status read_record(Ply *ply, PlyRecord *record, double *point) {
    const Source *source = ply->source;
    const PlyElement *element = record->element;
    while (ply->encoding == ASCII && trimmed(record->line).size == 0)
        if (!pull_line(ply->source, &ply->lines, &record->line))
            return cut_short(ply, record);
    int axes = point ? source->reader->ambient : 0;
    for (size_t column = 0; column < element->end - element->first; column++) {
        Property property = ply->properties.items[element->first + column];
        bool wanted = false;
        for (int axis = 0; axis < axes; axis++)
            wanted |= source->column[axis] == column;
        double value = 0;
        if (property.length.size > 0 && wanted)
            return BAD_INPUT(source, 0, "vertex property %zu is a list, not a coordinate",
                             column + 1);
        TRY(property.length.size > 0
                ? take_list(ply, record, column, property)
                : take_value(ply, record, column, property.type, wanted, &value));
        for (int axis = 0; axis < axes; axis++)
            if (source->column[axis] == column)
                point[axis] = value;
    }
    if (trimmed(record->line).size > 0)
        return BAD_INPUT(source, ply->lines.number,
                         "there are more values than the header declares");
    return SURE_OK;
}

static bool has_list(const Ply *ply, const PlyElement *element) {
    for (size_t i = element->first; i < element->end; i++)
        if (ply->properties.items[i].length.size > 0)
            return true;
    return false;
}

typedef struct {
    const Ply *ply;
    const PlyElement *element;
    bool has_list; /* then no row is plain */
    PlainRow plain;
} VertexLayout;

static sure_status read_ascii_vertex(const void *format, Piece *piece) {
    const VertexLayout *vertices = format;
    if (!vertices->has_list && take_plain_rows(&vertices->plain, piece))
        return SURE_OK;
    Ply ply = *vertices->ply;
    ply.source = piece->source;
    size_t axes = vertices->plain.axes;
    PlyRecord record = {vertices->element, (piece->before + piece->count) / axes, text_of("")};
    (void)next_line(&piece->lines, &record.line);
    if (trimmed(record.line).size == 0)
        return SURE_OK;
    ply.lines = piece->lines;
    TRY(read_record(&ply, &record, piece->values + piece->count));
    piece->count += axes;
    return SURE_OK;
}

/* Reads as many as the file has lines for, and counts them. */
static sure_status read_ascii_vertices(Ply *ply, const PlyElement *element, uint64_t *count) {
    Source *source = ply->source;
    VertexLayout vertices = {ply, element, has_list(ply, element),
                             plain_row(source, element->end - element->first, ' ', ONLY_NUMBERS)};
    size_t before = reader_point_count(source->reader);
    size_t limit = saturated_product(element->count, vertices.plain.axes);
    Rows rows = {read_ascii_vertex, &vertices, limit, .repeats = repeats_a_column(source)};
    TRY(read_final_rows(source, &ply->lines, rows, true));
    *count = reader_point_count(source->reader) - before;
    return SURE_OK;
}

/* The bytes that an element's first properties take, if none is a list. */
static size_t size_of_first(const Ply *ply, const PlyElement *element, size_t properties) {
    size_t size = 0;
    for (size_t i = 0; i < properties; i++)
        size += ply->properties.items[element->first + i].type.size;
    return size;
}

/* Reads as many as the file has bytes for, and counts them. */
static sure_status read_binary_vertices(Ply *ply, const PlyElement *element, uint64_t *count) {
    Source *source = ply->source;
    Records records = {element->count, size_of_first(ply, element, element->end - element->first),
                       .points = 1, .big_endian = ply->encoding == BIG};
    for (int axis = 0; axis < source->reader->ambient; axis++)
        records.axes[axis] =
            (Field){size_of_first(ply, element, source->column[axis]),
                    ply->properties.items[element->first + source->column[axis]].type};
    return read_records(source, &ply->lines.rest, &records, count);
}

/* Threads read what they can of the vertices. Anything else is read a record at a time. */
static sure_status read_element(Ply *ply, const PlyElement *element, bool is_vertex) {
    uint64_t n = 0;
    if (is_vertex && ply->encoding == ASCII)
        TRY(read_ascii_vertices(ply, element, &n));
    else if (is_vertex && !has_list(ply, element))
        TRY(read_binary_vertices(ply, element, &n));
    for (; n < element->count && element->first < element->end; n++) {
        double point[MOST_COLUMNS] = {0};
        TRY(read_record(ply, &(PlyRecord){element, n, text_of("")}, is_vertex ? point : NULL));
        if (is_vertex) {
            TRY(check_binary_point(ply->source, (size_t)n, point));
            TRY(add_point(ply->source, point));
        }
    }
    return SURE_OK;
}

/* What follows the last element may be points that the header left out. */
static sure_status check_end(Ply *ply) {
    if (ply->encoding != ASCII)
        return check_no_surplus(ply->source, &ply->lines.rest);
    Text line;
    if (pull_statement(ply->source, &ply->lines, &line))
        return BAD_INPUT(ply->source, ply->lines.number,
                         "there are more lines than the header declares");
    return SURE_OK;
}

/* Without reading them all, there is no telling where lines of vertices end. */
static bool divides(const Ply *ply) {
    if (ply->encoding != ASCII)
        return !has_list(ply, ply->vertex);
    const PlyElement *last = &ply->elements.items[ply->elements.count - 1];
    while (last > ply->vertex && last->count == 0)
        last--;
    return last == ply->vertex;
}

bool is_ply(Source *source) {
    Text first;
    return next_line(&(Lines){source->bytes, 0}, &first) && is_word(trimmed(first), "ply");
}

sure_status read_ply(Source *source) {
    Ply ply = {.source = source, .lines = {source->bytes, 0}};
    TRY(read_header(&ply));
    const PlyElement *vertex = NULL;
    for (size_t i = ply.elements.count; i-- > 0;)
        if (is_word(ply.elements.items[i].name, "vertex"))
            vertex = &ply.elements.items[i];
    if (!vertex || vertex->first == vertex->end)
        return BAD_INPUT(source, 0, "the header declares no properties of an element \"vertex\"");
    ply.vertex = vertex;
    TRY(claim_share(source, divides(&ply)));
    TRY(choose_columns(source, 0, ply.names.items + vertex->first, vertex->end - vertex->first));
    for (int axis = 0; axis < source->reader->ambient; axis++)
        source->reader->provenance.was_float32 |=
            is_float32(ply.properties.items[vertex->first + source->column[axis]].type);
    for (size_t i = 0; i < ply.elements.count; i++)
        TRY(read_element(&ply, &ply.elements.items[i], &ply.elements.items[i] == vertex));
    TRY(check_end(&ply));
    FREE(&source->reader->pool, ply.elements.items, ply.properties.items, ply.names.items);
    return SURE_OK;
}

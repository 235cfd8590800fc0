/* The Point Cloud Library's PCD: ascii, binary, or binary_compressed, which packs one field after
 * another. As there, a point that is not finite is a missing one, and VIEWPOINT moves nothing. */
#include "formats/read/binary.h"
#include "formats/read/columns.h"
#include "formats/read/formats.h"
#include "formats/read/lzf.h"
#include "formats/read/plain.h"
#include "formats/read/share.h"

#include <inttypes.h>

enum { MOST_VALUES = 1 << 20 /* in one point */ };

typedef struct {
    Source *source;
    Lines lines;
    Texts names;
    Sizes sizes, kinds, counts; /* for each field */
    uint64_t width, height, points;
    bool has_width, has_points;
    Text encoding; /* valid until the window moves */
    size_t values; /* in one point */
    PlainRow plain;
} Pcd;

static sure_status read_list(Pcd *pcd, Text line, bool of_letters, Sizes *list) {
    list->count = 0;
    for (Text word; (word = next_word(&line)).size > 0;) {
        uint64_t value = (unsigned char)lower_case(word.start[0]);
        if (of_letters ? !is_one_of(word, "f i u")
                       : !parse_count(word, &value) || value > MOST_VALUES)
            return BAD_INPUT(pcd->source, pcd->lines.number, "\"%s\" is no %s of a field",
                             excerpt(word).text, of_letters ? "type" : "size or count");
        TRY(PUSH(&pcd->source->reader->pool, list, (size_t)value));
    }
    return SURE_OK;
}

static sure_status read_names(Pcd *pcd, Text line) {
    TRY(keep_text(pcd->source, &line));
    pcd->names.count = 0;
    for (Text word; (word = next_word(&line)).size > 0;)
        TRY(PUSH(&pcd->source->reader->pool, &pcd->names, word));
    return SURE_OK;
}

static sure_status read_count(const Pcd *pcd, Text line, uint64_t *count) {
    if (!parse_count(trimmed(line), count))
        return BAD_INPUT(pcd->source, pcd->lines.number, "\"%s\" is not a count",
                         excerpt(trimmed(line)).text);
    return SURE_OK;
}

static sure_status read_entry(Pcd *pcd, Text keyword, Text line) {
    pcd->has_width |= is_word(keyword, "WIDTH");
    pcd->has_points |= is_word(keyword, "POINTS");
    if (is_one_of(keyword, "FIELDS COLUMNS"))
        return read_names(pcd, line);
    if (is_word(keyword, "TYPE"))
        return read_list(pcd, line, true, &pcd->kinds);
    if (is_one_of(keyword, "SIZE COUNT"))
        return read_list(pcd, line, false, is_word(keyword, "SIZE") ? &pcd->sizes : &pcd->counts);
    if (is_one_of(keyword, "WIDTH HEIGHT"))
        return read_count(pcd, line, is_word(keyword, "WIDTH") ? &pcd->width : &pcd->height);
    if (is_word(keyword, "POINTS"))
        return read_count(pcd, line, &pcd->points);
    if (is_one_of(keyword, "VERSION VIEWPOINT"))
        return SURE_OK;
    return BAD_INPUT(pcd->source, pcd->lines.number, "\"%s\" is not a PCD keyword",
                     excerpt(keyword).text);
}

/* A list that is missing has one value for all fields. */
static sure_status complete(Pcd *pcd, const char *keyword, Sizes *list, size_t usual) {
    for (size_t i = list->count > 0 ? SIZE_MAX : 0; i < pcd->names.count; i++)
        TRY(PUSH(&pcd->source->reader->pool, list, usual));
    if (list->count != pcd->names.count)
        return BAD_INPUT(pcd->source, 0, "the header has %zu FIELDS, but %s lists %zu",
                         pcd->names.count, keyword, list->count);
    return SURE_OK;
}

static sure_status read_header(Pcd *pcd) {
    Text line, keyword;
    for (;;) {
        if (!pull_statement(pcd->source, &pcd->lines, &line))
            return BAD_INPUT(pcd->source, pcd->lines.number, "the file ends before DATA");
        if (is_word(keyword = next_word(&line), "DATA"))
            break;
        TRY(check_header_size(pcd->source, &pcd->lines));
        TRY(read_entry(pcd, keyword, line));
    }
    pcd->encoding = trimmed(line);
    TRY(complete(pcd, "SIZE", &pcd->sizes, 4));
    TRY(complete(pcd, "TYPE", &pcd->kinds, 'f'));
    TRY(complete(pcd, "COUNT", &pcd->counts, 1));
    if (!pcd->has_points && !pcd->has_width)
        return BAD_INPUT(pcd->source, 0, "the header has neither POINTS nor WIDTH");
    if (!pcd->has_points)
        pcd->points = saturated_product(pcd->width, pcd->height);
    TRY(choose_columns(pcd->source, 0, pcd->names.items, pcd->names.count));
    size_t first = pcd->source->column[0];
    pcd->source->reader->provenance.was_float32 |=
        pcd->sizes.items[first] == 4 && lower_case((char)pcd->kinds.items[first]) == 'f';
    return SURE_OK;
}

/* The values, or the bytes, that a point's first fields have. */
static size_t extent_of(const Pcd *pcd, size_t fields, bool in_bytes) {
    size_t extent = 0;
    for (size_t i = 0; i < fields; i++)
        extent += pcd->counts.items[i] * (in_bytes ? pcd->sizes.items[i] : 1);
    return extent;
}

static sure_status lay_out(const Pcd *pcd, Records *records) {
    const Source *source = pcd->source;
    *records = (Records){pcd->points, extent_of(pcd, pcd->names.count, true), .points = 1};
    for (int axis = 0; axis < source->reader->ambient; axis++) {
        size_t field = source->column[axis], size = pcd->sizes.items[field];
        char kind = (char)pcd->kinds.items[field];
        if (pcd->counts.items[field] != 1 ||
            !(size == 4 || size == 8 || (kind != 'f' && (size == 1 || size == 2))))
            return BAD_INPUT(source, 0, "field \"%s\" is not one number of a known type",
                             excerpt(pcd->names.items[field]).text);
        records->axes[axis] = (Field){extent_of(pcd, field, true), {kind, size}};
    }
    return SURE_OK;
}

static sure_status read_row(const void *format, Piece *piece) {
    const Pcd *pcd = format;
    if (take_plain_rows(&pcd->plain, piece))
        return SURE_OK;
    const Source *source = piece->source;
    Text line;
    (void)next_line(&piece->lines, &line);
    line = before_comment(line);
    size_t column = 0;
    for (Text word; (word = next_word(&line)).size > 0; column++)
        for (size_t axis = 0; axis < pcd->plain.axes; axis++)
            if (source->column[axis] == column)
                TRY(parse_coordinate(source, piece->lines.number, column, word,
                                     &piece->values[piece->count + axis]));
    if (column > 0 && column != pcd->values)
        return BAD_INPUT(source, piece->lines.number,
                         "expected %zu values, as in the header, but found %zu", pcd->values,
                         column);
    piece->count += column > 0 ? pcd->plain.axes : 0;
    return SURE_OK;
}

static sure_status read_ascii(Pcd *pcd) {
    Source *source = pcd->source;
    for (int axis = 0; axis < source->reader->ambient; axis++)
        source->column[axis] = extent_of(pcd, source->column[axis], false);
    pcd->values = extent_of(pcd, pcd->names.count, false);
    pcd->plain = plain_row(source, pcd->values, ' ', TEXT_WITHOUT_HASH);
    Rows rows = {read_row, pcd, saturated_product(pcd->points, pcd->plain.axes),
                 .repeats = repeats_a_column(source)};
    TRY(read_final_rows(source, &pcd->lines, rows, true));
    if (pull_statement(source, &pcd->lines, &(Text){0}))
        return BAD_INPUT(source, pcd->lines.number,
                         "there are more lines than the header declares");
    return SURE_OK;
}

/* Fields of one size lie at even steps, but those of two sizes do not; so they are interleaved. */
static sure_status add_fields(const Source *source, Records records, const char *fields) {
    Pool *pool = &source->reader->pool;
    size_t axes = (size_t)source->reader->ambient;
    records.size = axes * sizeof(double);
    size_t count = as_size(records.count);
    char *rows;
    TRY(ALLOCATE(pool, &rows, saturated_product(count, records.size)));
    for (size_t axis = 0; axis < axes; axis++) {
        Field *field = &records.axes[axis];
        const char *from = fields + field->offset * count;
        field->offset = axis * sizeof(double);
        for (size_t i = 0; i < count; i++)
            memcpy(rows + i * records.size + field->offset, from + i * field->type.size,
                   field->type.size);
    }
    TRY(add_records(source, &records, rows, count, 0));
    FREE(pool, rows);
    return SURE_OK;
}

static sure_status read_compressed(Source *source, Text *rest, const Records *records) {
    if (!has_bytes(source, rest, 8))
        return SURE_OK;
    size_t packed = as_size(load_unsigned(rest->start, 4, false));
    size_t size = as_size(load_unsigned(rest->start + 4, 4, false));
    *rest = text_after(*rest, 8);
    if (size != saturated_product(records->count, records->size) ||
        size > saturated_product(LZF_MOST_RATIO, packed))
        return BAD_INPUT(source, 0,
                         "%zu packed bytes claim to give %zu, for %" PRIu64 " points of %zu bytes",
                         packed, size, records->count, records->size);
    if (!has_bytes(source, rest, packed))
        return BAD_INPUT(source, 0, "the file ends after %zu of its %zu packed bytes", rest->size,
                         packed);
    char *fields;
    TRY(ALLOCATE(&source->reader->pool, &fields, size));
    if (!lzf_unpack((Text){rest->start, packed}, fields, size))
        return BAD_INPUT(source, 0, "the packed points are damaged");
    *rest = text_after(*rest, packed);
    TRY(add_fields(source, *records, fields));
    FREE(&source->reader->pool, fields);
    return SURE_OK;
}

bool is_pcd(Source *source) {
    Lines lines = {source->bytes, 0};
    for (Text line; take_line(source, &lines, &line);) {
        if (starts_with(line, "# .PCD"))
            return true;
        line = before_comment(line);
        Text keyword = next_word(&line);
        if (is_word(keyword, "DATA"))
            return lines.number > 2;
        if (keyword.size > 0 &&
            !is_one_of(keyword,
                       "VERSION FIELDS COLUMNS SIZE TYPE COUNT WIDTH HEIGHT VIEWPOINT POINTS"))
            break;
    }
    return false;
}

sure_status read_pcd(Source *source) {
    Pcd pcd = {source, {source->bytes, 0}, .height = 1};
    Records records;
    source->forgives_infinity = true;
    TRY(read_header(&pcd));
    TRY(lay_out(&pcd, &records));
    size_t before = reader_point_count(source->reader);
    bool is_ascii = is_word(pcd.encoding, "ascii"), is_binary = is_word(pcd.encoding, "binary");
    uint64_t count = 0;
    TRY(claim_share(source, is_ascii || is_binary));
    if (is_ascii)
        TRY(read_ascii(&pcd));
    else if (is_binary)
        TRY(read_records(source, &pcd.lines.rest, &records, &count));
    else if (is_word(pcd.encoding, "binary_compressed"))
        TRY(read_compressed(source, &pcd.lines.rest, &records));
    else
        return BAD_INPUT(source, pcd.lines.number, "\"%s\" is not a PCD encoding",
                         excerpt(pcd.encoding).text);
    count = is_binary ? count : reader_point_count(source->reader) - before;
    if (count < pcd.points)
        return BAD_INPUT(source, is_ascii ? pcd.lines.number : 0,
                         "the file ends after %" PRIu64 " of its %" PRIu64 " points", count,
                         pcd.points);
    return check_no_surplus(source, &pcd.lines.rest);
}

/* NumPy's NPY, versions 1 to 3: a table of floats or integers, in either byte order and layout,
 * or a list of records.
 * After the magic and the version comes the header's length, then a Python dict with the keys
 * descr, fortran_order and shape, then the data. */
#include "formats/read/binary.h"
#include "formats/read/columns.h"
#include "formats/read/formats.h"
#include "formats/read/npy_records.h"
#include "formats/read/share.h"

#include <inttypes.h>
#include <math.h>

enum { LONGEST_HEADER = 1 << 20 };

typedef struct {
    Scalar type;
    bool big_endian, by_columns;
    uint64_t rows, columns;
    Text fields; /* the descr of records, or empty */
} NpyLayout;

/* The text from a key's value on; empty if the key is missing. */
static Text value_of(Text header, const char *key) {
    for (; header.size > 0; header = text_after(header, 1)) {
        if (starts_with(header, key) && header.size > strlen(key) + 1) {
            Text rest = trimmed(text_after(header, strlen(key) + 1));
            return starts_with(rest, ":") ? trimmed(text_after(rest, 1)) : text_of("");
        }
    }
    return header;
}

/* Such as '<f8'. */
static bool parse_descr(Text value, NpyLayout *layout) {
    const char *c = value.start;
    if (value.size < 5 || (c[0] != '\'' && c[0] != '"') || c[4] != c[0])
        return false;
    layout->big_endian = c[1] == '>';
    layout->type = (Scalar){c[2], (size_t)(c[3] - '0')};
    bool wide = c[3] == '4' || c[3] == '8', whole = c[2] == 'i' || c[2] == 'u';
    bool ordered = c[1] == '<' || c[1] == '>' || (c[1] == '|' && c[3] == '1');
    return ordered && (wide ? whole || c[2] == 'f' : whole && (c[3] == '1' || c[3] == '2'));
}

/* Takes `before` and a number, which Python 2 ended with an L. */
static bool take_extent(Text *value, const char *before, uint64_t *extent) {
    if (!starts_with(*value, before))
        return false;
    Text rest = trimmed(text_after(*value, 1));
    Text digits = {rest.start, min_size(strspn(rest.start, "0123456789"), rest.size)};
    rest = text_after(rest, digits.size);
    *value = trimmed(text_after(rest, starts_with(rest, "L")));
    return parse_count(digits, extent);
}

static sure_status parse_header(const Source *source, Text header, NpyLayout *layout) {
    Text descr = value_of(header, "descr"), order = value_of(header, "fortran_order");
    Text shape = value_of(header, "shape"), rest = shape;
    layout->by_columns = starts_with(order, "True");
    if (descr.size == 0 || shape.size == 0 || !(layout->by_columns || starts_with(order, "False")))
        return BAD_INPUT(source, 0, "the NPY header lacks descr, fortran_order or shape");
    if (starts_with(descr, "[")) {
        layout->fields = descr;
        if (!take_extent(&rest, "(", &layout->rows) || !starts_with(rest, ",)"))
            return BAD_INPUT(source, 0, "the records' shape is %s), not (points,)",
                             excerpt((Text){shape.start, strcspn(shape.start, ")")}).text);
        return SURE_OK;
    }
    if (!parse_descr(descr, layout))
        return BAD_INPUT(source, 0,
                         "the array is not of float32, float64 or integers: its descr starts %s",
                         excerpt((Text){descr.start, strcspn(descr.start, ",")}).text);
    if (!take_extent(&rest, "(", &layout->rows) || !take_extent(&rest, ",", &layout->columns) ||
        !(starts_with(rest, ")") || starts_with(rest, ",)")))
        return BAD_INPUT(source, 0, "the array's shape is %s), not (points, coordinates)",
                         excerpt((Text){shape.start, strcspn(shape.start, ")")}).text);
    return SURE_OK;
}

static sure_status read_header(Source *source, Text *rest, NpyLayout *layout) {
    if (!is_npy(source))
        return BAD_INPUT(source, 0, "the file does not start as NPY does");
    if (!has_bytes(source, rest, 12))
        return BAD_INPUT(source, 0, "the file ends inside the NPY header");
    int version = (unsigned char)rest->start[6];
    if (version < 1 || version > 3)
        return BAD_INPUT(source, 0, "NPY version %d is not known", version);
    size_t width = version == 1 ? 2 : 4,
           length = as_size(load_unsigned(rest->start + 8, width, false));
    *rest = text_after(*rest, 8 + width);
    if (length > LONGEST_HEADER)
        return BAD_INPUT(source, 0, "the NPY header claims to have %zu bytes", length);
    if (!has_bytes(source, rest, length))
        return BAD_INPUT(source, 0, "the file ends inside the NPY header");
    Text header = {rest->start, length};
    *rest = text_after(*rest, length);
    return parse_header(source, header, layout);
}

bool is_npy(Source *source) {
    return starts_with(source->bytes, "\x93NUMPY");
}

/* An array stored by columns is one record that holds all the points. Its first rows are profiled
 * if the window has them. */
static sure_status lay_out_table(Source *source, Text *rest, const NpyLayout *layout,
                                 Records *records) {
    enum { COLUMNS_PROFILED = 4, ROWS_PROFILED = 100 };
    size_t size = layout->type.size, row = saturated_product(layout->columns, size),
           rows = as_size(layout->rows);
    Profile profiles[COLUMNS_PROFILED] = {0};
    Header header = {NULL, as_size(layout->columns), profiles, 0};
    size_t seen = layout->by_columns || row > LONGEST_HEADER / ROWS_PROFILED
                      ? 0
                      : min_size(rows, ROWS_PROFILED);
    if (seen > 0 && has_bytes(source, rest, seen * row))
        header.profiled = min_size(header.count, COLUMNS_PROFILED);
    for (size_t i = 0; i < seen * header.profiled; i++) {
        double value =
            load_scalar(rest->start + i / header.profiled * row + i % header.profiled * size,
                        layout->type, layout->big_endian);
        profile_number(&profiles[i % header.profiled], isnan(value) ? 0.5 : value,
                       value != floor(value));
    }
    TRY(choose_in(source, 0, &header));
    *records = (Records){layout->rows, row, .points = 1, .big_endian = layout->big_endian};
    if (layout->by_columns && rows > 0)
        *records = (Records){1, saturated_product(rows, row), rows, size,
                             .big_endian = layout->big_endian};
    for (int axis = 0; axis < source->reader->ambient; axis++)
        records->axes[axis] =
            (Field){source->column[axis] * (layout->by_columns ? rows : 1) * size, layout->type};
    return SURE_OK;
}

sure_status read_npy(Source *source) {
    Text rest = source->bytes;
    NpyLayout layout = {0};
    Records records;
    TRY(read_header(source, &rest, &layout));
    TRY(claim_share(source, !layout.by_columns));
    TRY(layout.fields.size > 0 ? lay_out_records(source, layout.fields, layout.rows, &records)
                               : lay_out_table(source, &rest, &layout, &records));
    size_t start = input_offset(&source->input, rest.start),
           all = saturated_product(records.count, records.size);
    TRY(read_records(source, &rest, &records, &(uint64_t){0}));
    (void)skip_bytes(source, &rest, UINT64_MAX);
    if (source->input.loaded - start != all)
        return BAD_INPUT(
            source, 0, "the header declares %" PRIu64 " rows in %zu bytes, but %zu bytes follow it",
            layout.rows, all, source->input.loaded - start);
    return SURE_OK;
}

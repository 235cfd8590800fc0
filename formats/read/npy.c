/* NumPy's NPY, versions 1 to 3: a table of floats or integers, in either byte order and layout.
 * After the magic and the version comes the header's length, then a Python dict with the keys
 * descr, fortran_order and shape, then the data. */
#include "formats/read/binary.h"

typedef struct {
    Scalar type;
    bool big_endian, by_columns;
    uint64_t rows, columns;
} Layout;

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
static bool parse_descr(Text value, Layout *layout) {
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

static sure_status parse_header(const Source *source, Text header, Layout *layout) {
    Text descr = value_of(header, "descr"), order = value_of(header, "fortran_order");
    Text shape = value_of(header, "shape"), rest = shape;
    layout->by_columns = starts_with(order, "True");
    if (descr.size == 0 || shape.size == 0 || !(layout->by_columns || starts_with(order, "False")))
        return BAD_INPUT(source, 0, "the NPY header lacks descr, fortran_order or shape");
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

sure_status read_npy(Source *source) {
    Text bytes = source->bytes;
    if (bytes.size < 12)
        return BAD_INPUT(source, 0, "the file ends inside the NPY header");
    int version = (unsigned char)bytes.start[6];
    if (version < 1 || version > 3)
        return BAD_INPUT(source, 0, "NPY version %d is not known", version);
    Scalar length_type = {'u', version == 1 ? 2 : 4};
    size_t length = (size_t)load_scalar(bytes.start + 8, length_type, false);
    bytes = text_after(bytes, 8 + length_type.size);
    if (length > bytes.size)
        return BAD_INPUT(source, 0, "the file ends inside the NPY header");
    Layout layout;
    TRY(parse_header(source, (Text){bytes.start, length}, &layout));
    TRY(choose_columns(source, 0, NULL, (size_t)layout.columns));

    Text data = text_after(bytes, length);
    size_t size = layout.type.size, rows = (size_t)layout.rows, columns = (size_t)layout.columns;
    if (data.size / size / columns < layout.rows || data.size != rows * columns * size)
        return BAD_INPUT(
            source, 0,
            "the header declares %zu by %zu values of %zu bytes, but %zu bytes follow it", rows,
            columns, size, data.size);
    BinaryPoints points = {.count = rows,
                           .step = layout.by_columns ? size : columns * size,
                           .big_endian = layout.big_endian};
    for (int axis = 0; rows > 0 && axis < source->reader->ambient; axis++) {
        points.first[axis] =
            data.start + source->column[axis] * (layout.by_columns ? rows : 1) * size;
        points.type[axis] = layout.type;
    }
    return add_binary_points(source, &points);
}

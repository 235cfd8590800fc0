/* Each number of a field with a shape is a column, named as "xyz.0". Padding is a field with no
 * name. */
#include "formats/read/npy_records.h"

#include "formats/read/columns.h"

#include <stdio.h>

enum { MOST_FIELDS = 1 << 12, LONGEST_RECORD = 1 << 23 };

typedef struct {
    ShortText name;
    Field field; /* its kind is 0 unless it is a number that can be read */
    bool big_endian;
} RecordField;

typedef ARRAY(RecordField) RecordFields;

static bool take_sign(Text *text, const char *sign) {
    *text = trimmed(*text);
    return take_prefix(text, sign);
}

static bool take_literal(Text *text, Text *literal) {
    (void)take_sign(text, "u");
    if (!take_sign(text, "'") && !take_sign(text, "\""))
        return false;
    const char *end = memchr(text->start, text->start[-1], text->size);
    *literal = (Text){text->start, end ? (size_t)(end - text->start) : 0};
    *text = text_after(*text, literal->size + (end != NULL));
    return end != NULL;
}

static bool take_whole(Text *text, uint64_t *value) {
    Text digits = {text->start, min_size(strspn(text->start, "0123456789"), text->size)};
    *text = text_after(*text, digits.size);
    return parse_count(digits, value) && *value <= LONGEST_RECORD;
}

/* One tuple. *count is the product of its shape. */
static bool take_field(Text *descr, RecordField *field, Text *name, uint64_t *count) {
    Text type;
    uint64_t size, extent;
    if (!take_sign(descr, "(") || !take_literal(descr, name) || !take_sign(descr, ",") ||
        !take_literal(descr, &type) || type.size < 3)
        return false;
    char kind = type.start[1];
    field->big_endian = type.start[0] == '>';
    type = text_after(type, 2);
    if (!take_whole(&type, &size))
        return false;
    bool is_read = (kind == 'f' && (size == 4 || size == 8)) ||
                   ((kind == 'i' || kind == 'u') && size >= 1 && size <= 8);
    field->field.type = (Scalar){(char)(is_read ? kind : 0), (size_t)size * (kind == 'U' ? 4 : 1)};
    *count = 1;
    if (take_sign(descr, ",") && take_sign(descr, "(")) {
        for (; !take_sign(descr, ")"); (void)take_sign(descr, ",")) {
            if (!take_whole(descr, &extent) || *count * extent > MOST_FIELDS)
                return false;
            *count *= extent;
        }
    }
    return take_sign(descr, ")");
}

static sure_status list_fields(const Source *source, Text descr, RecordFields *fields,
                               size_t *size) {
    for ((void)take_sign(&descr, "["); !take_sign(&descr, "]"); (void)take_sign(&descr, ",")) {
        RecordField field;
        Text name, start = trimmed(descr);
        uint64_t count;
        if (!take_field(&descr, &field, &name, &count))
            return BAD_INPUT(
                source, 0,
                "the field %s is not read: it must be a name, a plain type, and perhaps a shape",
                excerpt(start).text);
        for (uint64_t i = 0; i < count; i++, *size += field.field.type.size) {
            field.name = excerpt(name);
            if (count > 1)
                (void)snprintf(field.name.text, sizeof field.name.text, "%.32s.%u",
                               excerpt(name).text, (unsigned)i);
            field.field.offset = *size;
            if (fields->count == MOST_FIELDS || *size > LONGEST_RECORD)
                return BAD_INPUT(source, 0, "a record has over %d numbers, or over 8 MiB",
                                 MOST_FIELDS);
            if (name.size > 0)
                TRY(PUSH(&source->reader->pool, fields, field));
        }
    }
    return SURE_OK;
}

sure_status lay_out_records(Source *source, Text descr, uint64_t count, Records *records) {
    Pool *pool = &source->reader->pool;
    RecordFields fields = {0};
    Text *names;
    Profile *profiles;
    *records = (Records){count, .points = 1};
    TRY(list_fields(source, descr, &fields, &records->size));
    TRY(ALLOCATE(pool, &names, fields.count + 1));
    TRY(ALLOCATE(pool, &profiles, fields.count + 1));
    for (size_t i = 0; i < fields.count; i++) {
        bool is_number = fields.items[i].field.type.kind != 0;
        names[i] = text_of(fields.items[i].name.text);
        profiles[i] = (Profile){is_number, !is_number, .pointed = 1};
    }
    TRY(choose_in(source, 0, &(Header){names, fields.count, profiles, fields.count}));
    for (int axis = 0; axis < source->reader->ambient && fields.items; axis++) {
        const RecordField *field = &fields.items[source->column[axis]];
        if (field->field.type.kind == 0 || (axis > 0 && field->big_endian != records->big_endian))
            return BAD_INPUT(source, 0,
                             "the field \"%s\" is not of float32, float64 or integers, in the "
                             "others' byte order",
                             field->name.text);
        records->axes[axis] = field->field;
        records->big_endian = field->big_endian;
    }
    FREE(pool, fields.items, names, profiles);
    return SURE_OK;
}

/* LAS 1.0 to 1.5 (ASPRS), all point formats: each record starts with x, y and z as 32-bit integers,
 * which the header scales and shifts. */
#include "formats/read/binary.h"
#include "formats/read/columns.h"
#include "formats/read/foreign.h"
#include "formats/read/formats.h"

#include <inttypes.h>
#include <math.h>

/* Places in the header. */
enum {
    VERSION = 24,
    HEADER_SIZE = 94,
    POINTS_START = 96,
    POINT_FORMAT = 104,
    RECORD_SIZE = 105,
    LEGACY_COUNT = 107,
    SCALES = 131,
    SHIFTS = 155,
    WAVEFORMS_START = 227, /* from 1.3 on; the earlier headers end here */
    EXTRAS_START = 235,    /* from 1.4 on, as is the count */
    COUNT = 247,
    ALL_WE_READ = 255
};

enum { COMPRESSED = 0xc0, LEAST_RECORD_SIZE = 20 };

typedef struct {
    Records records;
    uint64_t start, end; /* of the room for the points; UINT64_MAX if they run to the file's end */
    uint64_t least;      /* points. Of two counts that differ, either may be right */
} Las;

/* 0 if the header is too short to have it. */
static uint64_t field_of(Text header, size_t place, size_t size) {
    return place + size <= header.size ? load_unsigned(header.start + place, size, false) : 0;
}

static sure_status read_scales(Source *source, Text header, Records *records) {
    TRY(choose_among(source, 0, "x y z", 3));
    for (int axis = 0; axis < source->reader->ambient; axis++) {
        size_t column = source->column[axis];
        records->axes[axis] = (Field){4 * column, {'i', 4}};
        records->scale[axis] =
            load_scalar(header.start + SCALES + 8 * column, (Scalar){'f', 8}, false);
        records->shift[axis] =
            load_scalar(header.start + SHIFTS + 8 * column, (Scalar){'f', 8}, false);
        if (!isfinite(records->scale[axis]) || records->scale[axis] == 0 ||
            !isfinite(records->shift[axis]))
            return BAD_INPUT(source, 0, "the header gives %c the scale %g and the offset %g",
                             (int)('x' + column), records->scale[axis], records->shift[axis]);
    }
    return SURE_OK;
}

static sure_status read_header(Source *source, Text header, Las *las) {
    if (header.size < WAVEFORMS_START)
        return BAD_INPUT(source, 0, "the file ends inside the LAS header");
    uint64_t major = field_of(header, VERSION, 1), minor = field_of(header, VERSION + 1, 1);
    if (major != 1 || minor > 5)
        return BAD_INPUT(source, 0, "LAS %" PRIu64 ".%" PRIu64 " is not known, only 1.0 to 1.5",
                         major, minor);
    size_t size = minor >= 4 ? ALL_WE_READ : minor == 3 ? EXTRAS_START : WAVEFORMS_START;
    size_t declared = as_size(field_of(header, HEADER_SIZE, 2));
    header.size = min_size(header.size, min_size(size, max_size(declared, WAVEFORMS_START)));
    uint64_t count = field_of(header, COUNT, 8), legacy = field_of(header, LEGACY_COUNT, 4);
    *las = (Las){{count > legacy ? count : legacy, as_size(field_of(header, RECORD_SIZE, 2)),
                  .points = 1, .is_scaled = true},
                 field_of(header, POINTS_START, 4),
                 UINT64_MAX,
                 count > 0 ? count : legacy};
    if (las->start < header.size || las->records.size < LEAST_RECORD_SIZE)
        return BAD_INPUT(
            source, 0, "the header puts records of %zu bytes at byte %" PRIu64 ", which cannot be",
            las->records.size, las->start);
    for (size_t place = WAVEFORMS_START; place <= EXTRAS_START; place += 8)
        if (field_of(header, place, 8) >= las->start && field_of(header, place, 8) < las->end)
            las->end = field_of(header, place, 8);
    return read_scales(source, header, &las->records);
}

bool is_las(Source *source) {
    return starts_with(source->bytes, "LASF") && source->input.first_nul < HEAD_BYTES;
}

sure_status read_las(Source *source) {
    Text rest = source->bytes;
    if (!starts_with(rest, "LASF"))
        return BAD_INPUT(source, 0, "the file does not start as LAS does");
    if (field_of(rest, POINT_FORMAT, 1) & COMPRESSED)
        return read_foreign(source, foreign_by_extension(text_of("laz")));
    Las las = {0};
    TRY(read_header(source, rest, &las));
    if (skip_bytes(source, &rest, las.start) < las.start)
        return BAD_INPUT(source, 0, "the file ends before its points start");
    uint64_t declared = las.records.count, room = las.end - las.start, count;
    las.records.count = declared < room / las.records.size ? declared : room / las.records.size;
    TRY(read_records(source, &rest, &las.records, &count));
    if (count < declared && count != las.least)
        return BAD_INPUT(source, 0, "the file ends after %" PRIu64 " of its %" PRIu64 " points",
                         count, declared);
    uint64_t more = skip_bytes(source, &rest, room - count * las.records.size) / las.records.size;
    (void)skip_bytes(source, &rest, UINT64_MAX);
    if (more > 0)
        return BAD_INPUT(source, 0,
                         "the header declares %" PRIu64
                         " points, but the file has room for %" PRIu64
                         "; mend it with: lasinfo -i FILE -repair",
                         declared, declared + more);
    return SURE_OK;
}

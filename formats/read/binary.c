/* Threads convert the points and only note an infinite one. The first is then sought in turn. */
#include "formats/read/binary.h"

#include "base/parallel.h"
#include "formats/read/share.h"

#include <inttypes.h>
#include <math.h>
#include <stdatomic.h>

enum { GRAIN = 1 << 14 };

typedef struct {
    const Source *source;
    const Records *records;
    const char *bytes;
    double *out;
    atomic_bool met_infinity;
} Conversion;

static void convert(void *context, size_t begin, size_t end) {
    Conversion *conversion = context;
    Records records = *conversion->records;
    size_t axes = (size_t)conversion->source->reader->ambient;
    size_t record = begin / records.points, point = begin % records.points;
    double *out = conversion->out + begin * axes;
    for (size_t i = begin; i < end; i++) {
        const char *bytes = conversion->bytes + record * records.size + point * records.step;
        for (size_t axis = 0; axis < axes; axis++, out++) {
            *out = load_scalar(bytes + records.axes[axis].offset, records.axes[axis].type,
                               records.big_endian);
            if (was_rounded(bytes + records.axes[axis].offset, records.axes[axis].type,
                            records.big_endian, *out))
                raise_flag(&conversion->source->reader->provenance.has_rounded_integers);
            if (records.is_scaled)
                *out = *out * records.scale[axis] + records.shift[axis];
            if (isinf(*out) && conversion->source->forgives_infinity)
                *out = (double)NAN;
            else if (isinf(*out))
                conversion->met_infinity = true;
        }
        if (++point == records.points) {
            point = 0;
            record++;
        }
    }
}

sure_status check_binary_point(const Source *source, size_t number, const double *point) {
    for (int axis = 0; axis < source->reader->ambient; axis++)
        if (isinf(point[axis]))
            return BAD_INPUT(source, 0, "point %zu is infinite in column %zu", number,
                             source->column[axis] + 1);
    return SURE_OK;
}

sure_status add_records(const Source *source, const Records *records, const char *bytes,
                        size_t count, uint64_t before) {
    Reader *reader = source->reader;
    Doubles *coordinates = &reader->coordinates;
    size_t axes = (size_t)reader->ambient, points = count * records->points;
    if (points == 0)
        return SURE_OK;
    for (size_t axis = 0; axis < axes; axis++)
        reader->provenance.was_float32 |= is_float32(records->axes[axis].type);
    TRY(hand_on_block(source));
    size_t total = coordinates->count + points * axes;
    TRY(RESERVE(&reader->pool, coordinates, total));
    Conversion conversion = {source, records, bytes, coordinates->items + coordinates->count,
                             false};
    sure__parallel_for(source->input.job, points, GRAIN, convert, &conversion);
    for (size_t i = 0; conversion.met_infinity && i < points; i++)
        TRY(check_binary_point(source, as_size(before) * records->points + i,
                               conversion.out + i * axes));
    coordinates->count = total;
    return SURE_OK;
}

/* Only a file of known size is taken at its word, and only as far as it goes. */
sure_status read_records(Source *source, Text *rest, const Records *records, uint64_t *count) {
    Reader *reader = source->reader;
    Span own = share_of_records(source, rest, records->count, records->size);
    size_t known = source->input.unread + source->input.buffer.count;
    size_t points = min_size(own.count, known / records->size) * records->points;
    size_t coming = worth_reserving(reader, points * (size_t)reader->ambient);
    TRY(RESERVE(&reader->pool, &reader->coordinates, reader->coordinates.count + coming));
    for (*count = own.begin; *count < end_of(own) && has_bytes(source, rest, records->size);) {
        size_t here = min_size(end_of(own) - as_size(*count), rest->size / records->size);
        TRY(add_records(source, records, rest->start, here, *count));
        *rest = text_after(*rest, here * records->size);
        *count += here;
    }
    return is_last_share(source) ? SURE_OK : SHARE_ENDED;
}

sure_status check_no_surplus(Source *source, Text *rest) {
    for (uint64_t padding = 0; has_bytes(source, rest, 1); padding++) {
        if (rest->start[0] != '\0' && !is_space(rest->start[0]))
            return BAD_INPUT(source, 0, "there are %" PRIu64 " bytes more than the header declares",
                             padding + skip_bytes(source, rest, UINT64_MAX));
        *rest = text_after(*rest, 1);
    }
    return SURE_OK;
}

/* Readers refuse infinities and changes of dimension, so only a lack of room can fail here. */
#include "cli/stream.h"

#include "base/status.h"
#include "points/sample.h"

/* 48 MiB in 3D. An input that fits one block is hulled in one call. */
enum { BLOCK = 1 << 21 };

static sure_status start(Stream *stream, int dim) {
    if (stream->accumulator)
        return SURE_OK;
    stream->dim = dim;
    return sure_accumulator_new(dim, &stream->options, &stream->accumulator);
}

static sure_array array_of(const Doubles *coordinates, int dim) {
    return packed_array(coordinates->items, coordinates->count / (size_t)dim, dim, SURE_FLOAT64);
}

static sure_status add_to_sample(Stream *stream, sure_array points) {
    return stream->sample.most ? point_sample_add(&stream->pool, &stream->sample, &points)
                               : SURE_OK;
}

static sure_status take_points(void *context, const sure_array *points) {
    Stream *stream = context;
    TRY(start(stream, points->dim));
    TRY(add_to_sample(stream, *points));
    return sure_accumulator_add_array(stream->accumulator, points, &stream->options);
}

void stream_attach(Stream *stream, Reader *reader) {
    reader->sink = (Sink){take_points, stream, BLOCK};
}

sure_status stream_drain(Stream *stream, Reader *reader) {
    TRY(reader->ambient ? start(stream, reader->ambient) : SURE_OK);
    return hand_on_all(reader);
}

sure_status stream_merge(Stream *stream, const sure_digest *digest, const Doubles *sample) {
    if (digest->dim == 0)
        return SURE_OK;
    TRY(start(stream, digest->dim));
    TRY(sure_accumulator_add_digest(stream->accumulator, digest, &stream->options));
    return add_to_sample(stream, array_of(sample, digest->dim));
}

sure_status stream_digest(Stream *stream, sure_digest *digest) {
    *digest = (sure_digest){0};
    return stream->accumulator
               ? sure_accumulator_digest(stream->accumulator, &stream->options, digest)
               : SURE_OK;
}

sure_status stream_hull(Stream *stream, int dim, sure_hull **hull, sure_array *shown) {
    TRY(start(stream, dim));
    *shown = array_of(&stream->sample.points, stream->dim);
    return sure_hull_from_accumulator(stream->accumulator, &stream->options, hull);
}

void stream_end(Stream *stream) {
    sure_accumulator_free(stream->accumulator);
    sure__pool_clear(&stream->pool);
    *stream = (Stream){stream->options, .sample.most = stream->sample.most};
}

/* Three stages, each pulling from the one before: the descriptor, zlib, UTF-8. */
#include "formats/read/decoder.h"

#include "formats/read/scalar.h"
#include "formats/text.h"

#include <errno.h>
#include <unistd.h>

/* Deflate reaches about 1000 to 1, and points seldom 20 to 1. */
enum { MOST_RATIO = 250, FREE_OF_RATIO = 4 << 20 };

enum { MOST_AT_ONCE = 1 << 30 }; /* some systems refuse to read more */

typedef size_t DecoderStage(Decoder *decoder, char *to, size_t room);

static size_t fail(Decoder *decoder, const char *fault) {
    decoder->fault = fault;
    return 0;
}

static size_t held_size(const Held *held) {
    return held->end - held->at;
}

static size_t pass_on(Held *held, char *to, size_t room) {
    size_t size = min_size(room, held_size(held));
    memcpy(to, held->bytes + held->at, size);
    held->at += size;
    return size;
}

/* Adds to what is held, up to `most` bytes in all. False if there are no more. */
static bool refill(Decoder *decoder, Held *held, DecoderStage *stage, size_t most) {
    memmove(held->bytes, held->bytes + held->at, held_size(held));
    held->end -= held->at;
    held->at = 0;
    bool may = held->end < most && !decoder->failure && !decoder->fault;
    size_t got = may ? stage(decoder, held->bytes + held->end, most - held->end) : 0;
    held->end += got;
    return got > 0;
}

static Text head_of(Decoder *decoder, Held *held, DecoderStage *stage) {
    while (refill(decoder, held, stage, HEAD_BYTES))
        continue;
    return (Text){held->bytes, held->end};
}

static size_t read_raw(Decoder *decoder, char *to, size_t room) {
    if (decoder->is_drained) /* a terminal would wait for more */
        return 0;
    ssize_t got;
    do
        got = read(decoder->descriptor, to, (unsigned)min_size(room, MOST_AT_ONCE));
    while (got < 0 && errno == EINTR);
    decoder->failure = got < 0 ? errno : 0;
    decoder->is_drained = got <= 0;
    return got < 0 ? 0 : (size_t)got;
}

/* Zeros and white space after a member are padding, as a tape or a download leaves it. */
static bool has_packed_bytes(Decoder *decoder) {
    Held *raw = &decoder->raw;
    do {
        while (decoder->between_members && raw->at < raw->end &&
               (raw->bytes[raw->at] == 0 || is_space(raw->bytes[raw->at])))
            raw->at++;
    } while (raw->at == raw->end && refill(decoder, raw, read_raw, HELD_BYTES));
    return raw->at < raw->end;
}

static size_t unpack(Decoder *decoder, char *to, size_t room) {
    z_stream *inflater = &decoder->inflater;
    Held *raw = &decoder->raw;
    inflater->next_out = (Bytef *)to;
    inflater->avail_out = (uInt)min_size(room, FREE_OF_RATIO / 4);
    while (inflater->next_out == (Bytef *)to) {
        if (!has_packed_bytes(decoder))
            return decoder->between_members ? 0 : fail(decoder, "the gzip data is cut short");
        inflater->next_in = (Bytef *)raw->bytes + raw->at;
        inflater->avail_in = (uInt)held_size(raw);
        int status = inflate(inflater, Z_NO_FLUSH);
        decoder->packed += held_size(raw) - inflater->avail_in;
        raw->at = raw->end - inflater->avail_in;
        decoder->between_members = status == Z_STREAM_END;
        if (status == Z_STREAM_END)
            status = inflateReset(inflater);
        decoder->failure = status == Z_MEM_ERROR ? ENOMEM : 0;
        if (status != Z_OK)
            return fail(decoder, "the gzip data is damaged");
    }
    size_t size = (size_t)((char *)inflater->next_out - to);
    decoder->unpacked += size;
    if (decoder->unpacked > FREE_OF_RATIO && decoder->unpacked / MOST_RATIO > decoder->packed)
        return fail(decoder,
                    "the gzip data unpacks to over 250 times its size; if that is meant, "
                    "pipe it in through gzip -dc");
    return size;
}

static size_t read_plain(Decoder *decoder, char *to, size_t room) {
    if (decoder->is_packed)
        return unpack(decoder, to, room);
    return held_size(&decoder->raw) > 0 ? pass_on(&decoder->raw, to, room)
                                        : read_raw(decoder, to, room);
}

/* Reads a character of UTF-16 or UTF-32, and returns its size; 0 if it is not all there yet. */
static size_t peek_character(const Decoder *decoder, uint64_t *code) {
    const char *bytes = decoder->plain.bytes + decoder->plain.at;
    size_t width = decoder->unit_width, held = held_size(&decoder->plain);
    *code = held < width ? 0 : load_unsigned(bytes, width, decoder->big_endian);
    if (width == 4 || *code >> 10 != 0xd800 >> 10)
        return held < width ? 0 : width;
    uint64_t low = held < 4 ? 0 : load_unsigned(bytes + 2, 2, decoder->big_endian);
    if (low >> 10 == 0xdc00 >> 10)
        *code = 0x10000 + ((*code & 0x3ff) << 10 | (low & 0x3ff));
    return held < 4 ? 0 : 4;
}

static char *put_utf8(char *out, uint64_t code) {
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)((more > 0 ? 0xf80U >> more : 0) | code >> 6 * more);
    while (more-- > 0)
        *out++ = (char)(0x80 | (code >> 6 * more & 0x3f));
    return out;
}

static size_t read_wide(Decoder *decoder, char *to, size_t room) {
    Held *plain = &decoder->plain;
    char *out = to;
    do {
        uint64_t code;
        for (size_t size;
             out + CHARACTER_ROOM <= to + room && (size = peek_character(decoder, &code)) > 0;
             plain->at += size) {
            if (code > 0x10ffff || code >> 11 == 0xd800 >> 11)
                return fail(decoder,
                            "the text starts as UTF-16 or UTF-32, but is not that throughout");
            out = put_utf8(out, code);
        }
    } while (out == to && refill(decoder, plain, read_plain, HELD_BYTES));
    if (out == to && held_size(plain) > 0 && !decoder->fault)
        return fail(decoder, "the UTF-16 or UTF-32 text ends inside a character");
    return (size_t)(out - to);
}

/* Without a mark, wide text shows in units of which most are ASCII and none is a control code. */
static bool is_mostly_ascii(Text head, size_t width, bool big_endian) {
    size_t units = head.size / width, ascii = 0;
    for (size_t i = 0; i < units; i++) {
        uint64_t unit = load_unsigned(head.start + i * width, width, big_endian);
        if (unit < '\t')
            return false;
        ascii += unit < 0x80;
    }
    return units >= 2 && 2 * ascii > units;
}

static void detect_wide_text(Decoder *decoder, Text head) {
    for (int i = 0; i < 4 && !decoder->is_wide; i++) {
        size_t width = decoder->unit_width = i < 2 ? 4 : 2;
        bool big_endian = decoder->big_endian = i % 2;
        decoder->is_wide =
            (head.size >= width && load_unsigned(head.start, width, big_endian) == 0xfeff) ||
            is_mostly_ascii(head, width, big_endian);
    }
}

void decoder_start(Decoder *decoder, int descriptor) {
    memset(decoder, 0, offsetof(Decoder, raw));
    decoder->raw.at = decoder->raw.end = decoder->plain.at = decoder->plain.end = 0;
    decoder->descriptor = descriptor;
    if (starts_with(head_of(decoder, &decoder->raw, read_raw), "\x1f\x8b")) {
        decoder->is_packed = inflateInit2(&decoder->inflater, 16 + MAX_WBITS) == Z_OK;
        decoder->failure = decoder->is_packed ? decoder->failure : ENOMEM;
    }
    detect_wide_text(decoder, head_of(decoder, &decoder->plain, read_plain));
}

void decoder_end(Decoder *decoder) {
    if (decoder->is_packed)
        (void)inflateEnd(&decoder->inflater);
}

size_t decoder_read(Decoder *decoder, char *to, size_t room) {
    if (decoder->failure || decoder->fault)
        return 0;
    if (decoder->is_wide)
        return read_wide(decoder, to, room);
    return held_size(&decoder->plain) > 0 ? pass_on(&decoder->plain, to, room)
                                          : read_plain(decoder, to, room);
}

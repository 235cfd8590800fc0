/* Each item starts with a byte. If its top three bits are 0, the rest count literal bytes, less
 * one. Otherwise they are the length of a repeat, less two, with a further byte to add if they are
 * all set; and the rest, with one more byte, tell how far back it starts, less one. */
#include "formats/read/lzf.h"

bool lzf_unpack(Text packed, char *out, size_t size) {
    const unsigned char *in = (const unsigned char *)packed.start, *end = in + packed.size;
    size_t done = 0;
    while (in < end) {
        size_t length = *in >> 5, low = *in & 31U;
        in++;
        if (length == 0) {
            if (low >= (size_t)(end - in) || low >= size - done)
                return false;
            memcpy(out + done, in, low + 1);
            in += low + 1;
            done += low + 1;
            continue;
        }
        if (end - in < 1 + (length == 7))
            return false;
        length += 2U + (length == 7 ? *in++ : 0U);
        size_t back = (low << 8 | *in++) + 1;
        if (back > done || length > size - done)
            return false;
        for (; length > 0; length--, done++)
            out[done] = out[done - back];
    }
    return done == size;
}

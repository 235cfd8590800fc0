/* A file or a pipe, loaded a window at a time. The window's memory is used again and again, which
 * costs much less than touching fresh pages for a whole file. */
#pragma once

#include "base/job.h"
#include "formats/read/decoder.h"
#include "formats/text.h"

#include <sys/types.h>

#define NO_NUL SIZE_MAX

/* The first is also the limit of a header. The second is for a row that holds well-known text. */
enum { LONGEST_ROW = 8 << 20, LONGEST_GEOMETRY = 128 << 20 };

typedef struct {
    Pool *pool;
    const Job *job;
    Decoder *decoder; /* NULL if the file could not be opened */
    int descriptor;
    bool owned;          /* to be closed */
    size_t size, unread; /* of a regular file that needs no decoding, as far as is known; else 0 */
    ARRAY(char) buffer;  /* the window, the start of the line after it, and PADDING NULs */
    size_t lines_end;    /* where the last window of lines ends in it */
    size_t loaded, passed; /* bytes so far, and how many of them were sought past */
    size_t first_nul;      /* its place among those */
    bool ended;            /* nothing follows the window */
    int failure;           /* an errno, or 0. A failure ends the input, so ask once, at the end */
    const char *fault;     /* the same for what is wrong with the bytes; or NULL */
} Input;

/* Opens a file, or standard input for "-". Close it even if that fails. */
Input input_open(Pool *pool, const Job *job, const char *path);

/* The same for a file that is open, and that it is to close. */
Input input_adopt(Pool *pool, const Job *job, int descriptor);

void input_close(Input *input);

/* Both return the next window: the last one from `keep` on, or none of it for NULL at first, and
 * more. Texts of the last window are no longer valid. */

/* About `amount` bytes more. It gains at least a line unless the input ends, and it never ends
 * inside a line or between CR and LF. */
Text input_lines(Input *input, const char *keep, size_t amount);

/* At least `size` bytes in all, unless the input ends. Memory grows only with what the file has. */
Text input_bytes(Input *input, const char *keep, size_t size);

/* Goes to a byte of a file that has a size and was opened by name. Returns an empty window there.
 */
Text input_seek(Input *input, size_t offset);

/* The place in the decoded file of a byte of the window. */
static inline size_t input_offset(const Input *input, const char *byte) {
    return input->loaded - input->buffer.count + (size_t)(byte - input->buffer.items);
}

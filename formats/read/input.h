/* A file or a pipe, loaded a window at a time. The window's memory is used again and again, which
 * costs much less than touching fresh pages for a whole file. */
#ifndef SURE_FORMATS_READ_INPUT_H
#define SURE_FORMATS_READ_INPUT_H

#include "base/job.h"
#include "formats/text.h"

#include <sys/types.h>

#define ALL_THE_REST SIZE_MAX
#define NO_NUL SIZE_MAX

typedef struct {
    Pool *pool;
    const Job *job;
    int descriptor;
    bool owned;         /* to be closed */
    off_t position;     /* of a regular file */
    size_t unread;      /* of a regular file, as far as is known; else 0 */
    ARRAY(char) buffer; /* the window, the start of the line after it, and PADDING NULs */
    size_t loaded;      /* bytes so far */
    size_t first_nul;   /* its place among those */
    bool ended;         /* nothing follows the window */
    int failure;        /* an errno, or 0. A failure ends the input, so ask once, at the end */
} Input;

/* Opens a file, or standard input for "-". Close it even if that fails. */
Input input_open(Pool *pool, const Job *job, const char *path);
void input_close(Input *input);

/* Returns the next window: the last one from `keep` on, or none of it for NULL at first, and about
 * `amount` bytes more. It gains at least a line unless the input ends, and it never ends inside a
 * line or between CR and LF. Texts of the last window are no longer valid. */
Text input_advance(Input *input, const char *keep, size_t amount);

#endif

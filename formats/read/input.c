/* Threads share the reading of a regular file. It is not mapped, so it is free to shrink. */
#include "platform/posix.h"

#include "formats/read/input.h"

#include "base/parallel.h"
#include "formats/numbers/lanes.h"

#include <stdatomic.h>

enum {
    SHARE = 1 << 18, /* bytes that a thread reads at once: still in its cache when it checks them */
    PIPE_SIZE = 1 << 20 /* the most that Linux grants any user by default */
};

/* A wide pipe lets its writer go on while a window is parsed. */
static void widen_pipe(int descriptor) {
#ifdef F_SETPIPE_SZ
    if (fcntl(descriptor, F_GETPIPE_SZ) < PIPE_SIZE)
        (void)fcntl(descriptor, F_SETPIPE_SZ, PIPE_SIZE);
#else
    (void)descriptor;
#endif
}

static void end_input(Input *input, int failure) {
    input->ended = true;
    input->failure = failure;
}

Input input_adopt(Pool *pool, const Job *job, int descriptor) {
    Input input = {pool, job, .descriptor = descriptor, .owned = true, .first_nul = NO_NUL};
    struct stat file;
    if (input.descriptor < 0 || fstat(input.descriptor, &file) != 0) {
        end_input(&input, errno);
        return input;
    }
    if (ALLOCATE(pool, &input.decoder, 1) != SURE_OK) {
        end_input(&input, ENOMEM);
        return input;
    }
    if (S_ISFIFO(file.st_mode))
        widen_pipe(input.descriptor);
    off_t position = S_ISREG(file.st_mode) ? lseek(input.descriptor, 0, SEEK_CUR) : -1;
    decoder_start(input.decoder, input.descriptor);
    if (position >= 0 && position < file.st_size && !input.decoder->is_packed &&
        !input.decoder->is_wide)
        input.size = input.unread = (size_t)(file.st_size - position);
    return input;
}

Input input_open(Pool *pool, const Job *job, const char *path) {
    bool owned = strcmp(path, "-") != 0;
    Input input = input_adopt(pool, job, owned ? open(path, O_RDONLY | O_CLOEXEC) : STDIN_FILENO);
    input.owned = owned;
    return input;
}

void input_close(Input *input) {
    if (input->decoder)
        decoder_end(input->decoder);
    FREE(input->pool, input->decoder);
    if (input->owned && input->descriptor >= 0)
        (void)close(input->descriptor);
    RELEASE(input->pool, &input->buffer);
}

static char *free_space(const Input *input) {
    return input->buffer.items + input->buffer.count;
}

/* Counts bytes that have been read to the free space. */
static void take_in(Input *input, size_t size, bool may_hold_nul) {
    const char *start = free_space(input);
    const char *nul = may_hold_nul && input->first_nul == NO_NUL ? memchr(start, 0, size) : NULL;
    if (nul)
        input->first_nul = input->loaded + (size_t)(nul - start);
    input->buffer.count += size;
    input->loaded += size;
    input->unread -= min_size(size, input->unread);
}

typedef struct {
    const Input *input;
    off_t position;
    atomic_bool fell_short, met_nul;
} Sharing;

static void read_stretch(void *context, size_t begin, size_t end) {
    Sharing *sharing = context;
    const Input *input = sharing->input;
    char *to = free_space(input) + begin;
    size_t size = end - begin;
    if (sure__read_at(input->descriptor, to, size, sharing->position + (off_t)begin) !=
        (ssize_t)size)
        sharing->fell_short = true;
    else if (memchr(to, 0, size))
        sharing->met_nul = true;
}

/* Takes nothing if the file is not as its size promised. Reading in turn will then find out why. */
static void read_side_by_side(Input *input, size_t size) {
    Sharing sharing = {input, lseek(input->descriptor, 0, SEEK_CUR), false, false};
    sure__parallel_for(input->job, size, SHARE, read_stretch, &sharing);
    off_t end = sharing.position + (sharing.fell_short ? 0 : (off_t)size);
    if (lseek(input->descriptor, end, SEEK_SET) < 0 || sharing.fell_short) {
        input->unread = 0;
        return;
    }
    take_in(input, size, sharing.met_nul);
}

/* Appends `amount` bytes to the buffer, or all that are left. A character may add a few. */
static void load(Input *input, size_t amount) {
    Decoder *decoder = input->decoder;
    size_t goal = input->buffer.count + amount;
    if (RESERVE(input->pool, &input->buffer, goal + CHARACTER_ROOM + PADDING) != SURE_OK)
        end_input(input, ENOMEM);
    while (!input->ended && input->buffer.count < goal) {
        size_t wanted = goal - input->buffer.count;
        if (input->unread > 0 && is_transparent(decoder)) {
            read_side_by_side(input, min_size(wanted, input->unread));
            continue;
        }
        size_t got = decoder_read(decoder, free_space(input), max_size(wanted, CHARACTER_ROOM));
        take_in(input, got, true);
        if (got == 0) {
            end_input(input, decoder->failure);
            input->fault = decoder->fault;
        }
    }
}

/* The size up to the last line end at or after `from`, or 0. A final CR may be half of one. */
static size_t whole_lines(const Input *input, size_t from) {
    const char *bytes = input->buffer.items;
    size_t size = input->buffer.count - (bytes[input->buffer.count - 1] == '\r');
    while (size > from && !is_line_end(bytes[size - 1]))
        size--;
    return size > from ? size : 0;
}

static void drop_before(Input *input, const char *keep) {
    if (!keep || !input->buffer.items)
        return;
    size_t dropped = (size_t)(keep - input->buffer.items);
    input->buffer.count -= dropped;
    input->lines_end -= min_size(dropped, input->lines_end);
    memmove(input->buffer.items, keep, input->buffer.count);
}

static Text window_of(const Input *input, size_t size) {
    if (!input->buffer.items)
        return text_of("");
    memset(free_space(input), 0, PADDING);
    return (Text){input->buffer.items, size};
}

/* A byte more than the file has shows its end. */
static size_t step_towards(const Input *input, size_t amount) {
    return input->unread > 0 ? min_size(amount, input->unread + 1) : amount;
}

/* A geometry shows by two brackets near the start of what is held. */
static size_t longest_row(const Input *input) {
    const char *bytes = input->buffer.items;
    for (size_t i = 1; input->buffer.count >= LONGEST_ROW && i < SHARE; i++)
        if (bytes[i - 1] == '(' && bytes[i] == '(')
            return LONGEST_GEOMETRY;
    return LONGEST_ROW;
}

Text input_lines(Input *input, const char *keep, size_t amount) {
    drop_before(input, keep);
    size_t size = 0;
    for (size_t from = input->lines_end; size == 0 && !input->ended;) {
        size_t held = input->buffer.count, most = longest_row(input);
        if (held >= most) {
            end_input(input, 0);
            input->fault = most == LONGEST_ROW
                               ? "a line, a quoted field or a header is longer than 8 MiB"
                               : "a row with a geometry is longer than 128 MiB";
            break;
        }
        /* Doubling keeps long lines linear in time. */
        load(input, step_towards(input, max_size(amount, min_size(held, most - held))));
        size = input->ended ? 0 : whole_lines(input, from);
        from = input->buffer.count - (input->buffer.count > 0);
    }
    if (input->fault) /* nothing counts then, so none of it need be parsed */
        input->buffer.count = 0;
    input->lines_end = input->ended ? input->buffer.count : size;
    return window_of(input, input->lines_end);
}

Text input_bytes(Input *input, const char *keep, size_t size) {
    drop_before(input, keep);
    while (input->buffer.count < size && !input->ended) {
        size_t known = input->unread > 0 ? input->unread + 1 : max_size(input->buffer.count, SHARE);
        load(input, min_size(size - input->buffer.count, known));
    }
    input->lines_end = 0;
    return window_of(input, input->buffer.count);
}

Text input_seek(Input *input, size_t offset) {
    offset = min_size(offset, input->size);
    input->passed += offset - input->loaded; /* modulo 2^64, if it goes back */
    input->loaded = offset;
    input->unread = input->size - offset;
    input->buffer.count = input->lines_end = 0;
    input->ended = input->failure || input->fault;
    if (lseek(input->descriptor, (off_t)offset, SEEK_SET) < 0)
        end_input(input, errno);
    return window_of(input, 0);
}

/* Threads share the reading of a regular file. It is not mapped, so it is free to shrink. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for F_SETPIPE_SZ */
#include "formats/read/input.h"

#include "base/parallel.h"
#include "formats/numbers/lanes.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <sys/stat.h>
#include <unistd.h>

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

Input input_open(Pool *pool, const Job *job, const char *path) {
    Input input = {.pool = pool, .job = job, .owned = strcmp(path, "-") != 0, .first_nul = NO_NUL};
    input.descriptor = input.owned ? open(path, O_RDONLY | O_CLOEXEC) : STDIN_FILENO;
    struct stat file;
    if (input.descriptor < 0 || fstat(input.descriptor, &file) != 0) {
        end_input(&input, errno);
    } else if (S_ISFIFO(file.st_mode)) {
        widen_pipe(input.descriptor);
    } else if (S_ISREG(file.st_mode)) {
        input.position = lseek(input.descriptor, 0, SEEK_CUR);
        if (input.position >= 0 && input.position < file.st_size)
            input.unread = (size_t)(file.st_size - input.position);
    }
    return input;
}

void input_close(Input *input) {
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
}

typedef struct {
    const Input *input;
    atomic_bool fell_short, met_nul;
} Sharing;

static void read_share(void *context, size_t begin, size_t end) {
    Sharing *sharing = context;
    const Input *input = sharing->input;
    char *to = free_space(input) + begin;
    size_t size = end - begin;
    if (pread(input->descriptor, to, size, input->position + (off_t)begin) != (ssize_t)size)
        sharing->fell_short = true;
    else if (memchr(to, 0, size))
        sharing->met_nul = true;
}

/* Takes nothing if the file is not as its size promised. Reading in turn will then find out why. */
static void read_side_by_side(Input *input, size_t size) {
    Sharing sharing = {input, false, false};
    parallel_for(input->job, size, SHARE, read_share, &sharing);
    if (sharing.fell_short || lseek(input->descriptor, (off_t)size, SEEK_CUR) < 0) {
        input->unread = 0;
        return;
    }
    input->position += (off_t)size;
    input->unread -= size;
    take_in(input, size, sharing.met_nul);
}

static void read_in_turn(Input *input, size_t goal) {
    while (!input->ended && input->buffer.count < goal) {
        ssize_t got = read(input->descriptor, free_space(input), goal - input->buffer.count);
        if (got > 0)
            take_in(input, (size_t)got, true);
        else if (got == 0 || errno != EINTR)
            end_input(input, got == 0 ? 0 : errno);
    }
}

/* Appends `amount` bytes to the buffer, or all that are left. */
static void load(Input *input, size_t amount) {
    size_t goal = input->buffer.count + amount;
    if (RESERVE(input->pool, &input->buffer, goal + PADDING) != SURE_OK) {
        end_input(input, ENOMEM);
        return;
    }
    if (input->unread > 0)
        read_side_by_side(input, min_size(amount, input->unread));
    read_in_turn(input, goal);
}

/* The size up to the last line end at or after `from`, or 0. A final CR may be half of one. */
static size_t whole_lines(const Input *input, size_t from) {
    const char *bytes = input->buffer.items;
    size_t size = input->buffer.count - (bytes[input->buffer.count - 1] == '\r');
    while (size > from && !is_line_end(bytes[size - 1]))
        size--;
    return size > from ? size : 0;
}

Text input_advance(Input *input, const char *keep, size_t amount) {
    if (keep && input->buffer.items) {
        input->buffer.count -= (size_t)(keep - input->buffer.items);
        memmove(input->buffer.items, keep, input->buffer.count);
    }
    size_t size = 0;
    while (size == 0 && !input->ended) {
        size_t held = input->buffer.count;
        /* A byte more than the file has shows its end. Doubling keeps long lines linear in time. */
        size_t step = amount == ALL_THE_REST ? SHARE : amount;
        if (input->unread > 0 && amount > input->unread)
            step = input->unread + 1;
        else
            step = max_size(step, held);
        load(input, step);
        if (amount != ALL_THE_REST && !input->ended)
            size = whole_lines(input, held);
    }
    if (!input->buffer.items)
        return text_of("");
    memset(free_space(input), 0, PADDING);
    return (Text){input->buffer.items, input->ended ? input->buffer.count : size};
}

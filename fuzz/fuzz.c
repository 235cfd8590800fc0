/* The file lives in memory, so a crash leaves nothing behind. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for memfd_create */
#include "fuzz/fuzz.h"

#include <sys/mman.h>
#include <unistd.h>

void give_up(const char *condition, const char *file, int line) {
    fprintf(stderr, "%s:%d: failed: %s\n", file, line, condition);
    abort();
}

const char *file_of(const void *bytes, size_t size) {
    static int descriptor = -1;
    static char path[32];
    if (descriptor < 0) {
        descriptor = memfd_create("input", 0);
        (void)snprintf(path, sizeof path, "/proc/self/fd/%d", descriptor);
    }
    CHECK(pwrite(descriptor, bytes, size, 0) == (ssize_t)size);
    CHECK(ftruncate(descriptor, (off_t)size) == 0);
    return path;
}

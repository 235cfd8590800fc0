/* A regular file is written beside its target and renamed over it. If that would lose something,
 * such as its other names or its owner, it is written elsewhere and then copied in. Devices, pipes
 * and files that this process holds open are written straight to. */
#include "platform/command.h"

#include "cli/output.h"

#include "cli/progress.h"

static const char *volatile open_draft_path;

static void remove_draft(int number) {
    if (open_draft_path)
        (void)unlink(open_draft_path);
    (void)raise(number);
}

/* A fatal signal takes the draft with it. A limit on file sizes becomes an error. */
static void guard_draft(const char *path) {
    static const int stopping[] = {SIGINT, SIGTERM, SIGHUP};
    open_draft_path = path;
    for (size_t i = 0; i < sizeof stopping / sizeof *stopping; i++)
        handle_signal(stopping[i], path ? remove_draft : SIG_DFL, true);
#ifdef SIGXFSZ
    (void)signal(SIGXFSZ, path ? SIG_IGN : SIG_DFL);
#endif
}

static mode_t default_mode(void) {
    int mask = (int)umask(0);
    (void)umask((mode_t)mask);
    return (mode_t)(0666 & ~mask);
}

/* Returns NULL, with errno set, on failure. */
static FILE *open_draft(Output *output, const char *path, const struct stat *old) {
    if (!follow_links(path, output->target))
        return NULL;
    if (snprintf(output->draft, PATH_MAX, "%s.XXXXXX", output->target) >= PATH_MAX) {
        errno = ENAMETOOLONG;
        return NULL;
    }
    int descriptor = mkstemp(output->draft);
    if (descriptor < 0)
        return NULL;
    bool is_alike = !old || fchown(descriptor, old->st_uid, old->st_gid) == 0;
    (void)fchmod(descriptor,
                 old ? old->st_mode & 07777 : default_mode()); /* some file systems have none */
    FILE *file = is_alike ? fdopen(descriptor, "wb") : NULL;
    guard_draft(file ? output->draft : NULL);
    if (!file) {
        (void)close(descriptor);
        (void)unlink(output->draft);
    }
    return file;
}

static FILE *open_existing(Output *output, const char *path, const struct stat *old) {
    int held = duplicate_if_held(path, old);
    if (held >= 0)
        return fdopen(held, "wb");
    if (!S_ISREG(old->st_mode))
        return fopen(path, "wb");
    if (access(path, W_OK) != 0)
        return NULL;
    FILE *draft = old->st_nlink == 1 ? open_draft(output, path, old) : NULL;
    if (draft || (old->st_nlink == 1 && errno != EACCES && errno != EPERM && errno != ENAMETOOLONG))
        return draft;
    output->draft[0] = '\0';
    output->is_copied = true;
    return tmpfile();
}

static bool copy_in(const Output *output) {
    char block[1 << 16];
    FILE *target = fopen(output->name, "wb");
    bool is_written = target && fseek(output->file, 0, SEEK_SET) == 0;
    for (size_t size; is_written && (size = fread(block, 1, sizeof block, output->file)) > 0;)
        is_written = fwrite(block, 1, size, target) == size;
    return target && fclose(target) == 0 && is_written && ferror(output->file) == 0;
}

Exit output_open(Output *output, const char *path) {
    clear_progress();
    *output = (Output){.file = stdout, .name = "standard output"};
    if (!path || strcmp(path, "-") == 0)
        return EXIT_DONE;
    output->name = path;
    struct stat old;
    output->file =
        stat(path, &old) == 0 ? open_existing(output, path, &old) : open_draft(output, path, NULL);
    if (output->file)
        return EXIT_DONE;
    bool misnamed = errno == ENOENT || errno == ENOTDIR || errno == EISDIR || errno == ENAMETOOLONG;
    return COMPLAIN(misnamed ? EXIT_USAGE : EXIT_SYSTEM, "cannot write %s: %s", path,
                    strerror(errno));
}

Exit output_check(const char *path) {
    struct stat old;
    if (!path ||
        (stat(path, &old) == 0 && S_ISFIFO(old.st_mode))) /* closing would end its reader */
        return EXIT_DONE;
    Output output;
    OR_EXIT(output_open(&output, path));
    output_discard(&output);
    return EXIT_DONE;
}

void output_discard(Output *output) {
    if (output->file != stdout)
        (void)fclose(output->file);
    if (output->draft[0])
        (void)unlink(output->draft);
    guard_draft(NULL);
}

/* Some file systems find out that they are full only when a file is synced. */
Exit output_close(Output *output) {
    bool failed = fflush(output->file) != 0 || ferror(output->file) != 0;
    if (!failed && output->draft[0])
        failed = fsync(fileno(output->file)) != 0 && errno != EINVAL;
    if (!failed && output->is_copied)
        failed = !copy_in(output);
    int cause = failed ? errno : 0;
    if (fclose(output->file) != 0 ||
        (!failed && output->draft[0] && rename(output->draft, output->target) != 0)) {
        cause = failed ? cause : errno;
        failed = true;
    }
    if (failed && output->draft[0])
        (void)unlink(output->draft);
    guard_draft(NULL);
    return failed ? COMPLAIN(EXIT_SYSTEM, "cannot write %s: %s", output->name, strerror(cause))
                  : EXIT_DONE;
}

Exit output_text(const char *text) {
    Output output;
    OR_EXIT(output_open(&output, NULL));
    fputs(text, output.file);
    return output_close(&output);
}

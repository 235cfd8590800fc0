/* What the command needs beyond posix.h; the library uses none of it. Include it first. */
#pragma once

#include "platform/posix.h"

#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#define FOLDER_SEPARATORS "/\\:"
#define NAME_MAX 1020 /* 255 characters of UTF-8 */
#define SIGHUP SIGBREAK
#define fchmod(file, mode) ((void)(mode), 0)
#define fchown(file, user, group) 0
#define duplicate_if_held(path, status) (-1)
#define follow_links(path, target) (_fullpath(target, path, PATH_MAX) != NULL)
#define fsync _commit
#define putc_unlocked _putc_nolock
#define rename(from, to)                                                                           \
    (MoveFileExA(from, to, MOVEFILE_REPLACE_EXISTING) ? 0 : (errno = EACCES, -1))
#define set_binary_mode(file) _setmode(file, O_BINARY)
#define handle_signal(number, handler, once) ((void)signal(number, handler))

static inline bool spell_in(unsigned code_page, const char *utf8, char *spelling, int room) {
    wchar_t wide[PATH_MAX];
    BOOL lossy = TRUE;
    return MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, utf8, -1, wide, PATH_MAX) &&
           WideCharToMultiByte(code_page, WC_NO_BEST_FIT_CHARS, wide, -1, spelling, room, NULL,
                               &lossy) &&
           !lossy;
}
#else
#include <iconv.h>

#define FOLDER_SEPARATORS "/"
#define set_binary_mode(file) 0
#ifndef __linux__
extern char **environ;
#endif

/* A signal that the caller has us ignore, as nohup does, stays ignored. */
static inline void handle_signal(int number, void (*handler)(int), bool once) {
    struct sigaction action = {.sa_handler = handler, .sa_flags = once ? (int)SA_RESETHAND : 0},
                     old;
    if (sigaction(number, NULL, &old) == 0 && old.sa_handler != SIG_IGN)
        (void)sigaction(number, &action, NULL);
}

/* To the end of a chain of symbolic links, where there need be no file yet. */
static inline bool follow_links(const char *path, char target[PATH_MAX]) {
    char link[PATH_MAX];
    errno = ENAMETOOLONG;
    if (snprintf(target, PATH_MAX, "%s", path) >= PATH_MAX)
        return false;
    for (int steps = 0; steps < 40; steps++) {
        ssize_t size = readlink(target, link, sizeof link);
        if (size <= 0)
            return true;
        const char *slash = strrchr(target, '/');
        size_t folder = link[0] == '/' || !slash ? 0 : (size_t)(slash - target) + 1;
        if (folder + (size_t)size >= PATH_MAX)
            return false;
        memcpy(target + folder, link, (size_t)size);
        target[folder + (size_t)size] = '\0';
    }
    errno = ELOOP;
    return false;
}

/* A new descriptor for a file that this process was given to write to, as /dev/stdout or /dev/fd/3
 * name one; or -1. It shares the place in the file, and appends if the given one does. */
static inline int duplicate_if_held(const char *path, const struct stat *status) {
    struct stat held;
    bool may_be_any =
        lstat(path, &held) == 0 && (S_ISLNK(held.st_mode) || strncmp(path, "/dev/", 5) == 0);
    for (int descriptor = 1; descriptor < (may_be_any ? 256 : 3); descriptor++)
        if (fstat(descriptor, &held) == 0 && held.st_dev == status->st_dev &&
            held.st_ino == status->st_ino && (fcntl(descriptor, F_GETFL) & O_ACCMODE) != O_RDONLY &&
            fcntl(descriptor, F_GETFD) == 0)
            return fcntl(descriptor, F_DUPFD_CLOEXEC, 3);
    return -1;
}

/* Writes a string in the code page that has this number on Windows. False if it cannot. */
static inline bool spell_in(unsigned code_page, const char *utf8, char *spelling, int room) {
    char name[16], *in = (char *)utf8;
    (void)snprintf(name, sizeof name, "CP%u", code_page);
    iconv_t converter = iconv_open(code_page == 10000 ? "MACINTOSH" : name, "UTF-8");
    size_t left = strlen(utf8) + 1, free_bytes = (size_t)room;
    if ((intptr_t)converter == -1)
        return false;
    bool converted = iconv(converter, &in, &left, &spelling, &free_bytes) == 0;
    (void)iconv_close(converter);
    return converted;
}
#endif

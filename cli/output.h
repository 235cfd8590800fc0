/* Where results go. A file appears whole or not at all. */
#pragma once

#include "cli/cli.h"

#include <limits.h>
#include <stdio.h>

typedef struct {
    FILE *file;
    const char *name;
    char target[PATH_MAX], draft[PATH_MAX]; /* `draft` is empty unless it is to be renamed */
    bool is_copied; /* from `file`, which has no name, once that is complete */
} Output;

/* NULL and "-" are standard output. */
Exit output_open(Output *output, const char *path);

/* Whether that could be opened: for finding out before a job that is costly. */
Exit output_check(const char *path);

/* Closes it, and leaves no file. */
void output_discard(Output *output);

/* Reports any error in writing. */
Exit output_close(Output *output);

/* All of that, for a text on standard output. */
Exit output_text(const char *text);

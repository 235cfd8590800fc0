/* Taking a command line apart. */
#pragma once

#include "cli/cli.h"

/* An option: `--name VALUE` or `--name=VALUE`; or a flag, whose value is its own name. */
typedef struct {
    const char *name, *alias;
    bool is_flag;
    char *value; /* the last one given, or NULL */
} Option;

/* Fills in the options, and moves the other arguments to argv[0] up to argv[*operands]. Options
 * must be spelt out, so that a new one never changes what an old command line means. */
Exit parse_arguments(int argc, char **argv, Option *options, size_t count, int *operands);

bool asks_for_help(int argc, char **argv);

/* Each of these leaves *value alone if the option was not given. */

Exit option_real(const Option *option, double least, double most, double *value);

/* Also takes such as 1e6. */
Exit option_whole(const Option *option, uint64_t least, uint64_t most, uint64_t *value);

/* The value's place among `choices`, which ends with NULL. */
Exit option_choice(const Option *option, const char *const *choices, int *value);

/* Up to so many finite numbers between commas. It does not complain. */
bool option_numbers(const Option *option, int most, double *values, int *count);

/* getopt_long is not used because it accepts abbreviations. */
#include "cli/arguments.h"

#include "formats/numbers/numeral.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

static bool is_spelt(const char *name, const char *argument, size_t length) {
    return name && strlen(name) == length && strncmp(name, argument, length) == 0;
}

Exit parse_arguments(int argc, char **argv, Option *options, size_t count, int *operands) {
    const char *command = argv[0];
    bool options_ended = false;
    *operands = 0;
    for (int i = 1; i < argc; i++) {
        char *argument = argv[i];
        if (options_ended || argument[0] != '-' || argument[1] == '\0') {
            argv[(*operands)++] = argument;
            continue;
        }
        options_ended = strcmp(argument, "--") == 0;
        if (options_ended)
            continue;
        size_t length = strcspn(argument, "="), found = 0;
        while (found < count && !is_spelt(options[found].name, argument, length) &&
               !is_spelt(options[found].alias, argument, length))
            found++;
        if (found == count)
            return COMPLAIN(EXIT_USAGE, "there is no option %.*s; see surehull %s --help",
                            (int)length, argument, command);
        if (options[found].is_flag && argument[length] == '=')
            return COMPLAIN(EXIT_USAGE, "%s takes no value", options[found].name);
        if (options[found].is_flag) {
            options[found].value = argument;
            continue;
        }
        if (argument[length] != '=' && i + 1 == argc)
            return COMPLAIN(EXIT_USAGE, "%s needs a value", argument);
        options[found].value = argument[length] == '=' ? argument + length + 1 : argv[++i];
    }
    return EXIT_DONE;
}

bool asks_for_help(int argc, char **argv) {
    for (int i = 1; i < argc && strcmp(argv[i], "--") != 0; i++)
        if (strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0)
            return true;
    return false;
}

Exit option_real(const Option *option, double least, double most, double *value) {
    if (option->value &&
        !(parse_double(text_of(option->value), value) && *value >= least && *value <= most))
        return COMPLAIN(EXIT_USAGE, "%s must be a number from %g to %g, not \"%s\"", option->name,
                        least, most, option->value);
    return EXIT_DONE;
}

Exit option_whole(const Option *option, uint64_t least, uint64_t most, uint64_t *value) {
    if (!option->value)
        return EXIT_DONE;
    bool whole = parse_count(text_of(option->value), value);
    double real;
    if (!whole && parse_double(text_of(option->value), &real) && real >= 0 && real <= 0x1p53 &&
        real == floor(real)) {
        *value = (uint64_t)real;
        whole = true;
    }
    if (!whole || *value < least || *value > most)
        return COMPLAIN(EXIT_USAGE,
                        "%s must be a whole number from %" PRIu64 " to %" PRIu64 ", not \"%s\"",
                        option->name, least, most, option->value);
    return EXIT_DONE;
}

Exit option_choice(const Option *option, const char *const *choices, int *value) {
    if (!option->value)
        return EXIT_DONE;
    char list[128] = "";
    for (int i = 0; choices[i]; i++) {
        if (strcmp(option->value, choices[i]) == 0) {
            *value = i;
            return EXIT_DONE;
        }
        size_t used = strlen(list);
        (void)snprintf(list + used, sizeof list - used, "%s%s",
                       i == 0           ? ""
                       : choices[i + 1] ? ", "
                                        : " or ",
                       choices[i]);
    }
    return COMPLAIN(EXIT_USAGE, "%s must be %s, not \"%s\"", option->name, list, option->value);
}

bool option_numbers(const Option *option, int most, double *values, int *count) {
    *count = 0;
    for (const char *rest = option->value; rest; ++*count) {
        Text field = {rest, strcspn(rest, ",")};
        rest = rest[field.size] ? rest + field.size + 1 : NULL;
        if (*count == most || !parse_double(trimmed(field), &values[*count]) ||
            !isfinite(values[*count]))
            return false;
    }
    return true;
}

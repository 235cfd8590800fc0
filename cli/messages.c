/* What the commands say on standard error, and how they exit. */
#include "cli/cli.h"
#include "cli/progress.h"

#include <stdarg.h>

static FILE *diversion;

void divert_messages(FILE *to) {
    diversion = to;
}

void say(const char *format, ...) {
    FILE *to = diversion ? diversion : stderr;
    va_list arguments;
    va_start(arguments, format);
    clear_progress();
    fputs("surehull: ", to);
    vfprintf(to, format, arguments);
    fputc('\n', to);
    va_end(arguments);
}

Exit exit_for(sure_status status) {
    switch (status) {
    case SURE_OK:
        return EXIT_DONE;
    case SURE_ERROR_ARGUMENT:
    case SURE_ERROR_NOT_FINITE:
    case SURE_ERROR_JOURNAL:
        return EXIT_USAGE;
    case SURE_ERROR_ORACLE:
    case SURE_ERROR_NOISE:
    case SURE_ERROR_LIMIT:
        return EXIT_ORACLE;
    default:
        return EXIT_SYSTEM;
    }
}

Exit check_status(sure_status status, const sure_error *error) {
    if (status == SURE_OK)
        return EXIT_DONE;
    if (status == SURE_ERROR_FACETS && error)
        return COMPLAIN(exit_for(status), "%s; see --max-facets, and hull's --vertices-only",
                        error->message);
    return COMPLAIN(exit_for(status), "%s", error ? error->message : sure_status_text(status));
}

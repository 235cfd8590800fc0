#include "base/status.h"

const char *sure_status_text(sure_status status) {
    static const char *const texts[] = {
        [SURE_OK] = "success",
        [SURE_ERROR_ARGUMENT] = "an argument is out of range",
        [SURE_ERROR_NOT_FINITE] = "a coordinate is not finite",
        [SURE_ERROR_MEMORY] = "out of memory",
        [SURE_ERROR_TOO_LARGE] = "the input is too large",
        [SURE_ERROR_ORACLE] = "the oracle failed",
        [SURE_ERROR_NOISE] = "the oracle errs more often than its bound allows",
        [SURE_ERROR_CANCELLED] = "cancelled",
        [SURE_ERROR_LIMIT] = "the limit on calls was reached",
        [SURE_ERROR_JOURNAL] = "the journal cannot be used",
        [SURE_ERROR_SYSTEM] = "reading or writing failed",
        [SURE_ERROR_FACETS] = "there are too many facets",
    };
    return (size_t)status < sizeof texts / sizeof *texts ? texts[status] : "unknown status";
}

/* The words for each status. */
#include "base/status.h"

const char *sure_status_text(sure_status status) {
    switch (status) {
    case SURE_OK:
        return "success";
    case SURE_ERROR_ARGUMENT:
        return "an argument is out of range";
    case SURE_ERROR_NOT_FINITE:
        return "a coordinate is not finite";
    case SURE_ERROR_MEMORY:
        return "out of memory";
    case SURE_ERROR_TOO_LARGE:
        return "the input is too large";
    case SURE_ERROR_ORACLE:
        return "the oracle failed";
    case SURE_ERROR_NOISE:
        return "the oracle errs more often than its bound allows";
    case SURE_ERROR_CANCELLED:
        return "cancelled";
    case SURE_ERROR_LIMIT:
        return "the limit on calls was reached";
    case SURE_ERROR_JOURNAL:
        return "the journal cannot be used";
    case SURE_ERROR_SYSTEM:
        return "reading or writing failed";
    }
    return "unknown status";
}

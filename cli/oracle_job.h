/* A job that asks the user's own oracle: its options, its journal and its ending. */
#pragma once

#include "cli/process.h"
#include "cli/settings.h"
#include "formats/text.h"

/* A command that takes these numbers its own options from ORACLE_OPTIONS on. */
enum { ORACLE = SHARED_OPTIONS, ORACLE_ROUNDS, COUNT, JOURNAL, ORACLE_OPTIONS };

#define ORACLE_OPTION_NAMES                                                                        \
    SHARED_OPTION_NAMES, [ORACLE] = {.name = "--oracle"},                                          \
                         [ORACLE_ROUNDS] = {.name = "--oracle-rounds", .is_flag = true},           \
                         [COUNT] = {.name = "--count"}, [JOURNAL] = {.name = "--journal"}

#define ORACLE_HELP                                                                                \
    "Your own oracle:\n"                                                                           \
    "  --oracle CMD        started once; reads a question a line, writes 1 or 0 a line\n"          \
    "  --oracle-rounds     send it \"round K\" before the K questions of each round\n"             \
    "  --count N           how many items it knows\n"                                              \
    "  --journal FILE      keep every answer there, for any later run on the same items\n"

typedef struct {
    Process process;
    sure_options options; /* for the library call, with the journal */
    sure_error error;
} OracleJob;

/* The label ties the journal to the input. The job must stay in place until it ends. */
Exit begin_oracle_job(const Option *given, const Settings *settings, Text label, OracleJob *job);

/* With the status of the library call. After an interrupt it does not return. */
Exit end_oracle_job(OracleJob *job, sure_status status);

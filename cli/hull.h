/* The steps of `surehull hull` that `surehull-mpi hull` has too. */
#pragma once

#include "cli/input.h"
#include "cli/oracle_job.h"
#include "cli/result.h"
#include "cli/rounding.h"
#include "cli/stream.h"

enum {
    SIMD = ORACLE_OPTIONS,
    FACES,
    TOLERANCE,
    MAX_VERTICES,
    GEOGRAPHIC,
    VERTICES_ONLY,
    HULL_INPUT,
    HULL_OPTIONS = HULL_INPUT + INPUT_OPTIONS
};

#define HULL_OPTION_NAMES                                                                          \
    ORACLE_OPTION_NAMES, [SIMD] = {.name = "--simd"}, [FACES] = {.name = "--faces"},               \
                         [TOLERANCE] = {.name = "--tolerance"},                                    \
                         [MAX_VERTICES] = {.name = "--max-vertices"},                              \
                         [GEOGRAPHIC] = {.name = "--geographic", .is_flag = true},                 \
                         [VERTICES_ONLY] = {.name = "--vertices-only", .is_flag = true},           \
                         INPUT_OPTION_NAMES(HULL_INPUT)

/* Set the first three fields, and leave the rest zero. */
typedef struct {
    const Option *given;
    int files;
    char **paths;

    Settings settings;
    Reader reader;
    Stream stream;
    Delivery delivery;
    size_t count; /* of an oracle's points */

    sure_hull *hull;
    sure_array shown; /* the points, or a sample of them */
} HullRequest;

/* An estimate needs no more of the oracle than its --count. */
bool has_own_oracle(const Option *given);

Exit plan_hull(HullRequest *request);
Exit deliver_hull(const HullRequest *request);
void end_hull(HullRequest *request);

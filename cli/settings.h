/* The options that the commands share: output, noise and running. */
#pragma once

#include "cli/arguments.h"

/* A command numbers its own options from SHARED_OPTIONS on. */
enum {
    OUTPUT,
    FORMAT,
    NOISE,
    ALGORITHM,
    PAPER_CONSTANTS,
    ERROR_RATE,
    DELTA,
    ROUND_COST,
    MAX_CALLS,
    BEST_EFFORT,
    ESTIMATE,
    SEED,
    THREADS,
    SHARED_OPTIONS
};

#define SHARED_OPTION_NAMES                                                                        \
    [OUTPUT] = {.name = "--output", .alias = "-o"}, [FORMAT] = {.name = "--format"},               \
    [NOISE] = {.name = "--noise"}, [ALGORITHM] = {.name = "--algorithm"},                          \
    [PAPER_CONSTANTS] = {.name = "--paper-constants"}, [ROUND_COST] = {.name = "--round-cost"},    \
    [ERROR_RATE] = {.name = "--error-rate"}, [DELTA] = {.name = "--delta"},                        \
    [MAX_CALLS] = {.name = "--max-calls"}, [SEED] = {.name = "--seed"},                            \
    [BEST_EFFORT] = {.name = "--best-effort", .is_flag = true},                                    \
    [ESTIMATE] = {.name = "--estimate", .is_flag = true}, [THREADS] = {.name = "--threads"}

#define PROOF_HELP                                                                                 \
    "  --delta D           the allowed chance of a wrong result, 1e-30 to 0.5 (default 1e-6)\n"    \
    "  --round-cost C      a round costs as much as C calls: ask more at once (default 0)\n"       \
    "  --max-calls N       stop rather than take more calls\n"                                     \
    "  --best-effort       then print the best guess, with exit status 5\n"                        \
    "  --estimate          print the expected calls and rounds instead, and ask nothing\n"

#define SHARED_HELP                                                                                \
    "Noise:\n"                                                                                     \
    "  --noise P           hide the input behind an oracle that errs at rate P, up to 0.49\n"      \
    "  --algorithm A       sift (the default); paper: Goodrich and Sridhar's;\n"                   \
    "                      or repeat: every test put to a vote\n"                                  \
    "  --paper-constants K tuned (the default): sample sizes that suit real inputs;\n"             \
    "                      or printed: the paper's own exponents\n"                                \
    "  --error-rate P      the bound that the algorithm assumes (default: the noise);\n"           \
    "                      A,B: on a false yes and a false no; or auto: none\n" PROOF_HELP         \
    "Running:\n"                                                                                   \
    "  --seed S            equal seeds give equal runs (default 0)\n"                              \
    "  --threads T         default 0: one for each core\n"

typedef struct {
    const char *output; /* or NULL */
    const char *format; /* as given, or the output's extension, or "summary" */
    bool noisy, estimates;
    double noise;
    sure_options options;
} Settings;

/* `own_oracle` tells that the user's oracle is asked. */
Exit read_settings(const Option *given, bool own_oracle, Settings *settings);

/* For a format that the command does not have. */
Exit refuse_format(const Option *given, const char *formats);

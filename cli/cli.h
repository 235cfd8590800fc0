/* What the commands share. Each function that returns an Exit has already said what went wrong. */
#pragma once

#include "base/status.h"

#include <stdio.h>

typedef enum {
    EXIT_DONE = 0,
    EXIT_NO = 1,      /* verify said no */
    EXIT_USAGE = 2,   /* bad usage or input */
    EXIT_ORACLE = 3,  /* the oracle failed, broke its bound or ran out of calls */
    EXIT_SYSTEM = 4,  /* out of memory, or another system failure */
    EXIT_UNPROVED = 5 /* a result was printed, but not all of it is proved */
} Exit;

/* Returns from the enclosing function unless `call` is done. */
#define OR_EXIT(call)                                                                              \
    do {                                                                                           \
        Exit outcome = (call);                                                                     \
        if (outcome != EXIT_DONE)                                                                  \
            return outcome;                                                                        \
    } while (0)

/* One line on standard error. */
PRINTF_LIKE(1) void say(const char *format, ...);

/* Says it, and yields `exit`. */
#define COMPLAIN(exit, ...) (say(__VA_ARGS__), (exit))

/* The same for a function that returns whether it succeeded. */
#define GIVE_UP(...) COMPLAIN(false, __VA_ARGS__)

/* Has all that is said go to a stream instead; NULL ends that. */
void divert_messages(FILE *to);

Exit exit_for(sure_status status);

/* Complains of a failure in the words of `error`, or if that is NULL, of the status. */
Exit check_status(sure_status status, const sure_error *error);

/* argv[0] is the command's name. */
Exit hull_command(int argc, char **argv);
Exit halfspace_command(int argc, char **argv);
Exit delaunay_command(int argc, char **argv);
Exit voronoi_command(int argc, char **argv);
Exit verify_command(int argc, char **argv);
Exit classify_command(int argc, char **argv);
Exit sort_command(int argc, char **argv);
Exit max_command(int argc, char **argv);
Exit search_command(int argc, char **argv);
Exit generate_command(int argc, char **argv);

extern const char HULL_HELP[], HALFSPACE_HELP[], DELAUNAY_HELP[], VORONOI_HELP[], VERIFY_HELP[],
    CLASSIFY_HELP[], SORT_HELP[], MAX_HELP[], SEARCH_HELP[], GENERATE_HELP[];

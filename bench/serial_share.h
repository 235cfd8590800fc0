/* How much of a run lies outside the library's parallel loops. A program that uses this is linked
 * with --wrap=sure__parallel_for. */
#pragma once

/* The job must be given so many threads. Its loops are timed on one. */
enum { MODEL_CORES = 64 };

typedef struct {
    double share;    /* of the time */
    double speed_up; /* on MODEL_CORES, if only that and the loops' pieces limited it */
} SerialShare;

void watch_loops(void);

/* Ends the watch, over a run that has taken so long. */
SerialShare serial_share(double seconds);

/* How a noisy command ends: with what it has proved, or with an estimate in place of a result. */
#pragma once

#include "cli/settings.h"

/* For a result that has been written in `format`. Unless that or the stated rate says it all, notes
 * what is proved. `partial` is as for summarize_proof. */
Exit conclude_proof(const Settings *settings, const char *format, const sure_stats *stats,
                    bool is_search, const char *partial);

/* Prints what a job would cost on the user's own oracle. */
Exit estimate_job(const Settings *settings, sure_task task, size_t count, int dim);

/* Prints what a job has cost on the simulated oracle, which is free to ask. */
Exit estimate_from_run(const Settings *settings, const sure_stats *stats);

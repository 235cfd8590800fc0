/* The options for input that is rounded, and the notes that point to them. */
#pragma once

#include "cli/arguments.h"
#include "formats/read/reader.h"

Exit option_tolerance(const Option *option, double *tolerance);

/* Once the files are read, makes an automatic tolerance that of the type in which they were stored.
 */
void settle_tolerance(const Reader *reader, sure_options *options);

void note_rounded_integers(const Reader *reader);

/* Says where an exact hull is hardly the one that was meant. `points` may be NULL. */
void note_hints(const Reader *reader, const sure_hull *hull, const sure_array *points);

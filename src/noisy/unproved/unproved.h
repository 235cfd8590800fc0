/* What can be said of a hull whose algorithm was cut short: fewer candidates, and a best guess. */
#pragma once

#include "noisy/hull.h"

/* Discards the points that are clearly inside, with no rate assumed. A corner is discarded with
 * probability at most `delta`. It ends when only corners and close calls seem to be left, or is cut
 * short with enough calls left for guess_hull. */
sure_status sure__pivot_to_witnesses(Oracle *oracle, double delta, Findings *findings);

/* About what guess_hull takes for so many survivors, once guessing has started. */
uint64_t sure__calls_to_guess(const Oracle *oracle, size_t survivors);

/* A closed mesh, as near to the hull as the calls that are left allow. The findings' guess is used
 * up. */
sure_status sure__guess_hull(Oracle *oracle, Findings *findings, Mesh *mesh);

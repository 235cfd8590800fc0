/* Inserting many points into one hull at once. */
#pragma once

#include "noisy/incremental/placement.h"

/* Before a round: places the candidates that have all their answers, opens votes for the others,
 * and takes on waiting points. One that loses its facet, or does not see it after all, walks on.
 * Breaks the hull if the facets that a point is said to see are not a disk. */
sure_status sure__advance_insertions(Insertion *insertion);

/* Appends the open votes to those of a round; and after it, enters those that have closed in the
 * candidates' lists. */
sure_status sure__lend_votes(const Insertion *insertion, Votes *votes);
sure_status sure__collect_answers(Insertion *insertion, const Vote *votes);

void sure__insertion_release(Insertion *insertion);

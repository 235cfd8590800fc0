/* Inserting many points into one hull at once. */
#pragma once

#include "noisy/incremental/flood.h"

/* A vote on whether a candidate sees a facet. */
typedef struct {
    Vote vote;
    Id entry;
} FacetVote;

typedef ARRAY(FacetVote) FacetVotes;

/* A facet's state is how many candidates have started from it, or one of these. */
enum { DOUBTED = UINT8_MAX - 1 /* a point has strayed to it */, COVERED };

/* Set the first two fields, and leave the rest zero. */
typedef struct {
    Incremental *hull;
    Pool *pool;
    Candidates candidates;
    VisibilityEntries entries;
    FacetVotes votes; /* for the next round */
    size_t breadth;   /* how many facets a candidate may ask about before it has to */

    Marks facet_states;           /* for each simplex */
    ARRAY(uint64_t) reservations; /* for each simplex */
    uint64_t epoch;               /* of the present ones */

    /* Scratch. */
    Candidates spare_candidates;
    FacetVotes spare_votes;
    Walks spare_walks;
    Marks marks;
    Ids listed, cavities;
    Sizes starts;
} Insertion;

/* Before a round: places the candidates that have all their answers, opens votes for the others,
 * and takes on waiting points. One that loses its facet, or does not see it after all, walks on.
 * Breaks the hull if the facets that a point is said to see are not a disk. */
sure_status sure__advance_insertions(Insertion *insertion);

/* placement.c: the first of those steps. Marks the candidates that it is done with as PLACED. */
sure_status sure__place_candidates(Insertion *insertion);

/* Appends the open votes to those of a round; and after it, enters those that have closed in the
 * candidates' lists. */
sure_status sure__lend_votes(const Insertion *insertion, Votes *votes);
sure_status sure__collect_answers(Insertion *insertion, const Vote *votes);

void sure__insertion_release(Insertion *insertion);

/* The points that are being inserted, and placing those that are ready. */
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

/* Places the candidates that have all their answers, and marks those that it is done with as
 * PLACED. */
sure_status sure__place_candidates(Insertion *insertion);

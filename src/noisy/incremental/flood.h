/* A candidate for insertion, and what it knows of the facets. */
#pragma once

#include "noisy/incremental/incremental.h"

typedef enum { UNKNOWN, HIDDEN, SEEN, FLOODED } Visibility;

/* What one candidate knows of one facet. A candidate's entries are a linked list. */
typedef struct {
    Id ghost, next;
    uint8_t visibility;
    bool is_first; /* its walk came to this facet */
} VisibilityEntry;

typedef ARRAY(VisibilityEntry) VisibilityEntries;

typedef struct {
    Walk walk;
    Id entries; /* the newest, or NO_ID */
    Id open;    /* so many, which lie just before that, may still be unknown */
    enum { VOTING, READY, PLACED, BLIND /* it sees no facet that there is now */ } state;
} Candidate;

typedef ARRAY(Candidate) Candidates;

enum { SMALL_MAP = 64 };

typedef struct {
    Id ghost;
    Visibility visibility;
} MapSlot;

/* One candidate's flood over the present hull. */
typedef struct {
    const Incremental *hull;
    const VisibilityEntries *entries;
    Pool *pool;
    MapSlot *slots; /* a hash table of its entries, at most half full */
    size_t size, used;
    MapSlot small[SMALL_MAP];
} Flood;

static inline void flood_start(Flood *flood, const Incremental *hull,
                               const VisibilityEntries *entries, Pool *pool) {
    flood->hull = hull;
    flood->entries = entries;
    flood->pool = pool;
}

/* For loops over so many floods. */
static inline size_t flood_grain(size_t count) {
    return max_size(count / 64, 16);
}

/* Appends the facets that a candidate sees and then their horizon, and tells how many are of the
 * first kind. If it does not know them all, it appends nothing. */
sure_status sure__find_cavity(Flood *flood, const Candidate *candidate, Ids *cavity, size_t *seen);

/* Appends entries for the facets that a candidate has to ask about, and some beyond those: up to
 * `breadth` in all, or more if it sees many. Sets its state. */
sure_status sure__list_unknown(Flood *flood, Candidate *candidate, size_t breadth,
                               VisibilityEntries *unknown);

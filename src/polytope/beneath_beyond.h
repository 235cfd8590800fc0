/* Adding the site that is farthest above a facet, as Quickhull does.
 *
 * Threads do that side by side. Each claims the facets that its site sees, and their neighbours. If
 * it meets another's claim, it gives up its own and has changed nothing. */
#pragma once

#include "polytope/boundary.h"

typedef struct {
    Id inner, outer, made; /* the facet that goes, the one that stays, and the new one between */
    int side;              /* of the first */
} HorizonRidge;

typedef struct {
    Id site, facet; /* which it is above, NO_ID, or not yet known */
    double height;
} Orphan;

typedef struct {
    Id next; /* in its facet's list */
    float height;
} Filing;

/* One thread's. Set the first seven fields, and leave the rest zero. */
typedef struct {
    const Boundary *boundary;
    Filing *filings; /* for each site */
    Job *job;
    Arena arena;
    Id mark;       /* even, not 0, and no other's */
    bool is_alone; /* then its loops may take all threads */
    Ids free;      /* facets for it to use */
    Ids pending;   /* facets that it has given sites */
    bool has_tie;
    size_t added, settled, made; /* sites; those and the ones that they have buried; facets */
    /* While one is added. */
    Id apex;
    Ids visible;
    ARRAY(HorizonRidge) horizon;
    ARRAY(Orphan) orphans;
} Extender;

/* Puts a site that is strictly above a facet in its list. Returns whether that was empty. */
bool sure__file_under(const Boundary *boundary, Filing *filings, Orphan orphan);

/* In the last case, it needs as many free facets as its horizon has ridges. */
typedef enum { IS_EXTENDED, HAS_MET_ANOTHER, LACKS_FACETS } InsertOutcome;

/* A facet that is free or has no sites needs nothing. */
sure_status sure__extend_at(Extender *extender, Id facet, InsertOutcome *outcome);

void sure__extender_release(Extender *extender);

/* Adding all sites that lie above a boundary's facets. */
#pragma once

#include "polytope/beneath_beyond.h"

/* Set the boundary, and leave the rest zero. */
typedef struct {
    Boundary *boundary;
    ARRAY(Filing) filings; /* for each site */
    Ids pending;           /* facets that have had sites above them */
    size_t filed;          /* sites in lists */
    uint64_t made;         /* facets */
} Growth;

/* A site that is strictly above a facet. */
sure_status sure__file_site(Growth *growth, Id site, Id facet, double height);

/* Until no site is filed. */
sure_status sure__add_filed_sites(Growth *growth);

void sure__growth_release(Growth *growth);

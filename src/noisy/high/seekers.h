/* Points that walk through a placing triangulation, to a witness or to a facet that they see. */
#pragma once

#include "noisy/high/placing.h"

typedef enum {
    WALKING,
    PROVING,
    PROVING_WEAKLY,
    AT_GHOST,
    GIVEN_UP,
    IS_VERTEX,
    IS_DISCARDED
} SeekerState;

typedef struct {
    Id point, simplex, moves;
    Id twin;                      /* a vertex of higher index that it seems to equal, or NO_ID */
    uint16_t untested;            /* a bit for each side of the simplex */
    uint8_t state, place;         /* of the side that is being voted on */
    uint8_t strict, strict_place; /* how many sides it is strictly inside, and the last of them */
} Seeker;

typedef ARRAY(Seeker) Seekers;

typedef struct {
    Placing *placing;
    double error; /* that a given corner is ever discarded; or 0 if the oracle's common_delta covers
                     every vote */
    size_t most_moves;
    uint32_t *rejections; /* for each point: of the claims of its witnesses */
    Ids exits;            /* for each side: how many have crossed it */
} Seeking;

/* Until none is WALKING. */
sure_status sure__walk_seekers(Seeking *seeking, Seeker *seekers, size_t count);

/* Places one of those at each ghost. The others are then WALKING again. */
sure_status sure__place_seekers(Placing *placing, Seeker *seekers, size_t count);

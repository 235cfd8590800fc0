/* The two noisy hulls that are built on randomised incremental construction. */
#pragma once

#include "mesh/mesh.h"
#include "oracle/oracle.h"

/* What is known of a hull whose algorithm was cut short. */
typedef struct {
    bool *discarded; /* for each point: it is no corner, within the algorithm's delta */
    FaceList guess;  /* it has no corners if there is none */
} Findings;

/* Both keep the findings up to date, unless those are NULL. Sift also starts from them. */
sure_status sure__sift_hull(Oracle *oracle, double delta, Findings *findings, Mesh *mesh);
sure_status sure__repeat_hull(Oracle *oracle, double delta, Findings *findings, Mesh *mesh);

/* The points that are not discarded, in random order. The findings may be NULL. */
sure_status sure__list_survivors(Oracle *oracle, const Findings *findings, Ids *survivors);

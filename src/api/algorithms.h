/* Running the noisy algorithm that the options name, and what follows if it is cut short. */
#pragma once

#include "mesh/mesh.h"
#include "oracle/oracle.h"
#include "oracle/simulated/team.h"

const char *sure__algorithm_name(sure_algorithm algorithm);

/* The options must have been checked. `candidates` may be NULL; otherwise it gets the points that
 * may be corners, ascending. With best effort, later votes of this oracle always close. */
sure_status sure__run_noisy(Oracle *oracle, Mesh *mesh, Sizes *candidates);

/* The same for an array behind the simulated oracle. The mesh gets coordinates. */
sure_status sure__simulated_hull(Job *job, const sure_array *array, double noise, const Team *team,
                                 Mesh *mesh, Sizes *candidates);

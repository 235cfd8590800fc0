/* From a triangulated surface to faces, by votes on which edges are sharp. */
#pragma once

#include "mesh/face_list.h"
#include "oracle/vote.h"

/* Merges the ghosts of a triangulation into faces. An edge is sharp or flat by the test `full`. In
 * most hulls every edge is sharp, so if `is_quick`, a small lead will do for that unless some edge
 * turns out flat. A lone flat edge may then be missed. */
sure_status sure__vote_on_faces(Oracle *oracle, const Triangulation *triangulation,
                                sure_question_kind orientation, Sprt full, bool is_quick,
                                FaceList *faces);

/* Replaces some faces by the facets as they stand, with no vote. */
sure_status sure__outline(Job *job, const Triangulation *triangulation, FaceList *faces);

/* Votes on which way each edge of a ring runs in lexicographic order, and turns the ring to start
 * at its least corner. *once tells whether it rises once and falls once: for a ring that always
 * turns left, whether it goes round once. A wrong ring or start passes with probability at
 * most `error`, and a right one fails with at most `doubt`. */
sure_status sure__start_at_least(Oracle *oracle, Ids *ring, double error, double doubt, bool *once);

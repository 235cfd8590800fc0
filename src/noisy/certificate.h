/* The certificate: a proof that some faces are the hull of their own corners.
 *
 * Wrong faces make at least one false claim, and pass only if that claim is accepted. So each claim
 * is put to a vote at the whole allowed error, however many claims there are. */
#pragma once

#include "mesh/mesh.h"
#include "oracle/vote.h"

/* Builds the canonical mesh of a polygon's or a solid's faces, which it uses up. Tests that the
 * mesh is convex under `orientation`, and that all its vertices are strict corners. A wrong mesh is
 * *proved with probability at most `error`, and a right one is turned down with at most 2 `doubt`.
 * The mesh is the caller's to release either way. */
sure_status sure__certify(Oracle *oracle, sure_question_kind orientation, FaceList *faces,
                          double error, double doubt, Mesh *mesh, bool *proved);

/* Appends the claims that make a closed 3D mesh convex, for the caller to vote on. *possible is
 * false if it is wrong whatever the votes. */
sure_status sure__claim_convex(Job *job, const Mesh *mesh, Claims *claims, bool *possible);

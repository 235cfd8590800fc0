/* The two algorithms of Goodrich and Sridhar, "Optimal Parallel Algorithms for Convex Hulls in 2D
 * and 3D under Noisy Primitive Operations" (2025). docs/paper.md maps its steps to functions. */
#pragma once

#include "paper/hull3d/recursion.h"

/* Theorem 4. In 3D the points must be flat, and have their area under this turn if they have any.
 */
sure_status sure__paper_polygon(Oracle *oracle, sure_question_kind turn, SweepConstants sweeping,
                                double delta, Mesh *mesh);

/* Theorem 9. The oracle must answer questions about constructed points. */
sure_status sure__paper_polyhedron(Oracle *oracle, Constants constants, Mesh *mesh);

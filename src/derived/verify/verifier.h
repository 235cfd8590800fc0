/* Whether a surface bounds a hull that is known.
 *
 * The surface's vertices and the hull's corners are welded: equal points become one node. The
 * surface is right if it is closed, convex and goes round once, and if each corner of the hull of
 * all nodes is both a corner of the points and a vertex of the surface. The first three are the
 * certificate of the paper's failure sweep, widened to take flat faces that are cut in any way.
 *
 * Only welding and the description of a fault read coordinates. All else is put to the oracle. */
#pragma once

#include "mesh/mesh.h"
#include "oracle/vote.h"
#include "points/cloud.h"

typedef struct {
    size_t point, vertex; /* the corner and the first vertex that are there, or SURE_NONE */
    bool is_spanned;      /* by an edge or a triangle of the surface that is not degenerate */
} Node;

/* A triangle that has an area, cut from a face. */
typedef struct {
    Id at[3], face;
} FaceTriangle;

/* Part of a triangle's edge, in the triangle's direction. */
typedef struct {
    Id from, to;
    Id triangle; /* three times its number, plus the corner where the whole edge starts */
} Edge;

typedef ARRAY(Edge) Edges;

/* Part of an edge of one triangle, and the third corner of the triangle across it. */
typedef struct {
    Edge edge;
    Id across;
} SharedEdge;

typedef struct {
    Job *job;
    const sure_surface *surface;
    sure_witness *witness;

    Cloud cloud; /* of the nodes, in lexicographic order */
    Node *nodes;
    Id *node_of; /* each vertex that a face has */
    Oracle *oracle;

    ARRAY(FaceTriangle) triangles;
    ARRAY(SharedEdge) shared_edges;
    Edges boundary; /* the edges that have no triangle across them */
} Verifier;

static inline size_t face_size(const sure_surface *surface, size_t face) {
    return surface->face_sizes ? surface->face_sizes[face] : 3;
}

static inline bool is_refuted(const Verifier *verifier) {
    return verifier->witness->fault != SURE_FAULT_NONE;
}

/* ---- The steps. Each stops at the first fault that it finds. */

/* Checks the surface's numbers, and makes the nodes. The hull must have coordinates. */
sure_status sure__weld(Verifier *verifier, const Mesh *hull);

/* Cuts the faces into triangles. Faces with no area give none. */
sure_status sure__cut_faces(Verifier *verifier);

/* Finds the shared edges and the boundary. */
sure_status sure__match_edges(Verifier *verifier);

/* `all` is the hull of all nodes. */
sure_status sure__verify_surface(Verifier *verifier, const Mesh *all, const Mesh *hull);

/* For that, if `all` is a polygon. */
sure_status sure__verify_polygon(Verifier *verifier, const Mesh *all);

/* ---- At a tolerance, for a surface that has been welded and is not exactly right. These two read
 * coordinates, and each stops at the first fault. */

/* Makes the hull of the surface's vertices, and holds that and the points' hull against each other.
 */
sure_status sure__compare_within(Verifier *verifier, const Mesh *hull, double tolerance, Mesh *own);

/* Whether the surface follows that hull of its own, once round. */
sure_status sure__follows_own_hull(Verifier *verifier, const Mesh *own, double tolerance);

/* ---- Signs, from the oracle */

/* 1 if the answer is yes, -1 if it is yes the other way round, and else 0. */
sure_status sure__vote_on_sign(const Verifier *verifier, sure_question question, int *sign);

/* The same for many questions, which share their rounds. The caller releases *signs. */
typedef sure_question Poser(const void *context, size_t i);
sure_status sure__vote_on_signs(const Verifier *verifier, Poser *pose, const void *context,
                                size_t count, int8_t **signs);

/* The turn of three nodes in the first coordinate plane in which they have one, or else 0. */
sure_status sure__vote_on_turn(const Verifier *verifier, const Id nodes[3],
                               sure_question_kind *plane, int *sign);

/* ---- Faults */

/* Notes one, unless there is one already. The nodes and the face may be NO_ID. */
void sure__refute(const Verifier *verifier, sure_fault fault, Id node, Id other, Id face);

/* Looks for a corner of `all` that the points lack or the surface does, and takes the farthest. */
sure_status sure__compare_corners(const Verifier *verifier, const Mesh *all, const Mesh *hull);

/* By floating point: it only decides which of two edges that bend both ways is called reflex. */
bool sure__seems_inside_out(const Verifier *verifier);

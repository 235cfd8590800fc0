/* A face while it is cut into triangles. Whichever corner is cut off, the triangles add up to the
 * face, counted with their signs. So a face that crosses itself can only give triangles that
 * overlap or face both ways, and the later steps refuse those. */
#pragma once

#include "derived/verify/verifier.h"

typedef struct {
    Id node, previous, next;
    bool is_cut;
} Corner;

typedef struct {
    Verifier *verifier;
    Id face;
    ARRAY(Corner) corners;
    size_t left;
    Id at;
    sure_question_kind plane; /* one in which the face has an area, */
    int sense;                /* and the way it turns there */
    Ids reflex;
} Ring;

static inline void nodes_at(const Ring *ring, Id corner, Id nodes[3]) {
    const Corner *corners = ring->corners.items;
    nodes[0] = corners[corners[corner].previous].node;
    nodes[1] = corners[corner].node;
    nodes[2] = corners[corners[corner].next].node;
}

static inline void cut_off(Ring *ring) {
    Corner *corners = ring->corners.items, *corner = &corners[ring->at];
    corners[corner->previous].next = corner->next;
    corners[corner->next].previous = corner->previous;
    corner->is_cut = true;
    ring->at = corner->previous;
    ring->left--;
}

/* 1 if the nodes turn as the face does. */
static inline sure_status vote_on_bend(const Ring *ring, const Id nodes[3], int *sign) {
    TRY(sure__vote_on_sign(ring->verifier, ask_turn(ring->plane, nodes), sign));
    *sign *= ring->sense;
    return SURE_OK;
}

/* Cuts off the corner that it is at, as a triangle. */
static inline sure_status cut_triangle(Ring *ring) {
    FaceTriangle triangle = {.face = ring->face};
    nodes_at(ring, ring->at, triangle.at);
    cut_off(ring);
    return PUSH(&ring->verifier->job->pool, &ring->verifier->triangles, triangle);
}

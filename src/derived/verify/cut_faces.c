/* Cutting faces into triangles. One that is not convex is swept. One that touches itself is cut by
 * ear clipping (Meisters, "Polygons Have Ears", 1975), which may take quadratic time. */
#include "derived/verify/face_sweep.h"

static sure_status drop_straight_corners(Ring *ring) {
    for (size_t bent = 0; bent < ring->left && ring->left >= 3;) {
        Id nodes[3];
        int sign;
        nodes_at(ring, ring->at, nodes);
        TRY(sure__vote_on_turn(ring->verifier, nodes, &ring->plane, &sign));
        if (sign == 0) {
            cut_off(ring);
            bent = 0;
        } else {
            ring->at = ring->corners.items[ring->at].next;
            bent++;
        }
    }
    return SURE_OK;
}

/* The least corner is convex, so it gives the face's plane and sense. */
static sure_status classify_corners(Ring *ring) {
    const Verifier *verifier = ring->verifier;
    const Corner *corners = ring->corners.items;
    for (Id i = 0; i < ring->corners.count; i++)
        ring->at = !corners[i].is_cut && corners[i].node < corners[ring->at].node ? i : ring->at;
    Id simplex[4], nodes[3];
    nodes_at(ring, ring->at, simplex);
    TRY(sure__vote_on_turn(verifier, simplex, &ring->plane, &ring->sense));
    ring->reflex.count = 0;
    for (Id i = 0; i < ring->corners.count && ring->left > 3; i++) {
        int height = 0, bend;
        if (corners[i].is_cut)
            continue;
        simplex[3] = corners[i].node;
        if (verifier->cloud.ambient == 3 && simplex[3] != simplex[0] && simplex[3] != simplex[1] &&
            simplex[3] != simplex[2])
            TRY(sure__vote_on_sign(verifier, ask_orientation(SURE_ABOVE, simplex), &height));
        if (height != 0)
            sure__refute(verifier, SURE_FAULT_WARPED, simplex[3], NO_ID, ring->face);
        nodes_at(ring, i, nodes);
        TRY(vote_on_bend(ring, nodes, &bend));
        if (bend < 0)
            TRY(PUSH(&verifier->job->pool, &ring->reflex, i));
    }
    return SURE_OK;
}

/* Whether a reflex corner is in the closed triangle. If any corner is, one of those is. */
static sure_status is_blocked(const Ring *ring, const Id ear[3], bool *blocked) {
    *blocked = false;
    for (size_t i = 0; i < ring->reflex.count && !*blocked; i++) {
        Corner corner = ring->corners.items[ring->reflex.items[i]];
        *blocked = !corner.is_cut && corner.node != ear[0] && corner.node != ear[1] &&
                   corner.node != ear[2];
        for (int side = 0, sign; side < 3 && *blocked; side++) {
            TRY(vote_on_bend(ring, (Id[]){ear[(side + 2) % 3], ear[side], corner.node}, &sign));
            *blocked = sign >= 0;
        }
    }
    return SURE_OK;
}

/* A face with no ear crosses itself, and then any corner will do. */
static sure_status cut_ears(Ring *ring) {
    bool is_crossed = false;
    for (size_t passed = 0; ring->left >= 3;) {
        Id ear[3];
        int bend = 1;
        bool blocked = false;
        nodes_at(ring, ring->at, ear);
        is_crossed |= passed > ring->left;
        if (ring->reflex.count > 0)
            TRY(vote_on_bend(ring, ear, &bend));
        if (bend > 0 && !is_crossed)
            TRY(is_blocked(ring, ear, &blocked));
        if ((bend < 0 || blocked) && !is_crossed) {
            ring->at = ring->corners.items[ring->at].next;
            passed++;
            continue;
        }
        TRY(cut_triangle(ring));
        passed = 0;
    }
    return SURE_OK;
}

static sure_status start_ring(Ring *ring, const size_t *vertices, size_t size) {
    Verifier *verifier = ring->verifier;
    ring->corners.count = ring->at = 0;
    ring->left = size;
    for (Id i = 0; i < size; i++)
        TRY(PUSH(&verifier->job->pool, &ring->corners,
                 (Corner){verifier->node_of[vertices[i]], (Id)((i + size - 1) % size),
                          (Id)((i + 1) % size), false}));
    ring->reflex.count = 0;
    if (size > 3)
        TRY(drop_straight_corners(ring));
    return ring->left > 3 ? classify_corners(ring) : SURE_OK;
}

static sure_status cut_face(Ring *ring, const size_t *vertices, size_t size) {
    bool is_done = false;
    TRY(start_ring(ring, vertices, size));
    if (ring->reflex.count > 0) {
        TRY(sure__sweep_face(ring, &is_done));
        TRY(is_done ? SURE_OK : start_ring(ring, vertices, size));
    }
    return is_done ? SURE_OK : cut_ears(ring);
}

static sure_question pose_turn(const void *context, size_t i) {
    return ask_turn(SURE_LEFT, ((const Verifier *)context)->triangles.items[i].at);
}

/* Few triangles are vertical, so only those take votes of their own. */
static sure_status drop_slivers(Verifier *verifier) {
    int8_t *turns;
    TRY(sure__vote_on_signs(verifier, pose_turn, verifier, verifier->triangles.count, &turns));
    size_t kept = 0;
    for (size_t i = 0; i < verifier->triangles.count; i++) {
        FaceTriangle triangle = verifier->triangles.items[i];
        int sign = (int)turns[i];
        if (sign == 0 && verifier->cloud.ambient == 3)
            TRY(sure__vote_on_turn(verifier, triangle.at, &(sure_question_kind){0}, &sign));
        verifier->triangles.items[kept] = triangle;
        kept += sign != 0;
        for (int corner = 0; corner < 3; corner++)
            verifier->nodes[triangle.at[corner]].is_spanned |= sign != 0;
    }
    verifier->triangles.count = kept;
    FREE(&verifier->job->pool, turns);
    return SURE_OK;
}

sure_status sure__cut_faces(Verifier *verifier) {
    const sure_surface *surface = verifier->surface;
    Ring ring = {.verifier = verifier};
    for (size_t first = 0; ring.face < surface->face_count && !is_refuted(verifier); ring.face++) {
        size_t size = face_size(surface, ring.face);
        if (size >= 3)
            TRY(cut_face(&ring, surface->corners + first, size));
        first += size;
    }
    return drop_slivers(verifier);
}

/* A line sweeps the corners in the order of their nodes (Hertel and Mehlhorn, "Fast Triangulation
 * of Simple Polygons", 1983). Behind it, each part of the face that it meets is bounded by a reflex
 * chain, from which a new corner cuts all the ears that it can. A corner that splits a part is
 * first joined to that part's latest corner. */
#include "derived/verify/face_sweep.h"

#include "base/radix_sort.h"

/* A part, in a treap that is ordered by their lower edges. */
typedef struct {
    Id from, to; /* the nodes of that edge */
    Id latest;
    Id children[2];
    uint64_t priority;
} SweptPart;

typedef struct {
    Ring *ring;
    SweptPart *parts; /* by the corner at which each edge starts */
    Id root;
    bool is_touching;
} FaceSweep;

/* Into those whose edge passes under a node, and the rest. */
static sure_status split_parts(FaceSweep *sweep, Id node, Id *under, Id *rest) {
    for (Id at = sweep->root; at != NO_ID;) {
        SweptPart *part = &sweep->parts[at];
        int sign = -1;
        if (part->to != node)
            TRY(vote_on_bend(sweep->ring, (Id[]){part->from, part->to, node}, &sign));
        sweep->is_touching |= sign == 0;
        Id **link = sign > 0 ? &under : &rest;
        **link = at;
        at = *(*link = &part->children[sign > 0]);
    }
    *under = *rest = NO_ID;
    return SURE_OK;
}

static Id join_parts(SweptPart *parts, Id lower, Id upper) {
    if (lower == NO_ID || upper == NO_ID)
        return lower == NO_ID ? upper : lower;
    if (parts[lower].priority > parts[upper].priority) {
        parts[lower].children[1] = join_parts(parts, parts[lower].children[1], upper);
        return lower;
    }
    parts[upper].children[0] = join_parts(parts, lower, parts[upper].children[0]);
    return upper;
}

/* The link to a treap's lowest part, or with a `side` of 1, its highest. */
static Id *outermost(SweptPart *parts, Id *link, int side) {
    while (*link != NO_ID && parts[*link].children[side] != NO_ID)
        link = &parts[*link].children[side];
    return link;
}

static bool has_triangle(const Ring *ring, Id corner) {
    const Corner *own = &ring->corners.items[corner];
    return !own->is_cut && own->next != own->previous;
}

/* Those before a corner, or after it. */
static sure_status cut_swept_ears(Ring *ring, Id corner, bool is_after) {
    while (has_triangle(ring, corner)) {
        const Corner *own = &ring->corners.items[corner];
        Id nodes[3];
        int bend = 0;
        nodes_at(ring, ring->at = is_after ? own->next : own->previous, nodes);
        if (nodes[1] < own->node && nodes[is_after ? 2 : 0] < own->node)
            TRY(vote_on_bend(ring, nodes, &bend));
        if (bend <= 0)
            break;
        TRY(cut_triangle(ring));
    }
    return SURE_OK;
}

/* The corner keeps the upper part. Returns its copy, for the lower. There is room for both copies.
 */
static Id bridge(Ring *ring, Id corner, Id latest) {
    Corner *corners = ring->corners.items;
    Id copy = (Id)ring->corners.count, other = copy + 1;
    ring->corners.count += 2;
    corners[copy] = (Corner){corners[corner].node, corners[corner].previous, other, false};
    corners[other] = (Corner){corners[latest].node, copy, corners[latest].next, false};
    corners[corners[copy].previous].next = copy;
    corners[corners[other].next].previous = other;
    corners[latest].next = corner, corners[corner].previous = latest;
    return copy;
}

static sure_status pass_corner(FaceSweep *sweep, Id corner) {
    Ring *ring = sweep->ring;
    SweptPart *parts = sweep->parts;
    Id nodes[3], under, rest, lower = corner;
    int bend;
    nodes_at(ring, corner, nodes);
    TRY(vote_on_bend(ring, nodes, &bend));
    TRY(split_parts(sweep, nodes[1], &under, &rest));
    bool ends_edge = nodes[0]<nodes[1], starts_edge = nodes[2]> nodes[1];
    Id *first = outermost(parts, &rest, 0), last = *outermost(parts, &under, 1);
    if (ends_edge && *first != NO_ID)
        *first = parts[*first].children[1];
    if (last != NO_ID && (ends_edge != starts_edge ? bend < 0 : !starts_edge)) {
        Id latest = parts[last].latest;
        if (starts_edge && !ring->corners.items[latest].is_cut &&
            latest != ring->corners.items[corner].previous)
            lower = bridge(ring, corner, latest);
        parts[last].latest = lower;
    }
    if (starts_edge) {
        parts[corner] =
            (SweptPart){nodes[1], nodes[2], corner, {NO_ID, NO_ID}, random_bits(&(Random){corner})};
        under = join_parts(parts, under, corner);
    }
    sweep->root = join_parts(parts, under, rest);
    TRY(cut_swept_ears(ring, corner, false));
    return cut_swept_ears(ring, lower, true);
}

sure_status sure__sweep_face(Ring *ring, bool *is_done) {
    Job *job = ring->verifier->job;
    FaceSweep sweep = {ring, .root = NO_ID};
    size_t count = 0, before = ring->verifier->triangles.count;
    Keyed *order;
    TRY(ALLOCATE(&job->pool, &order, ring->corners.count));
    TRY(ALLOCATE(&job->pool, &sweep.parts, ring->corners.count));
    for (Id corner = 0; corner < ring->corners.count; corner++)
        if (!ring->corners.items[corner].is_cut)
            order[count++] = (Keyed){ring->corners.items[corner].node, corner};
    TRY(sure__sort_keyed(job, order, count));
    TRY(RESERVE(&job->pool, &ring->corners, ring->corners.count + 2 * count));
    for (size_t i = 0; i < count && !sweep.is_touching; i++) {
        sweep.is_touching = i + 1 < count && order[i].key == order[i + 1].key;
        if (!sweep.is_touching && has_triangle(ring, order[i].id))
            TRY(pass_corner(&sweep, order[i].id));
    }
    *is_done = !sweep.is_touching;
    for (Id corner = 0; corner < ring->corners.count && *is_done; corner++)
        for (ring->at = corner; has_triangle(ring, ring->at);)
            TRY(cut_triangle(ring));
    ring->verifier->triangles.count = *is_done ? ring->verifier->triangles.count : before;
    FREE(&job->pool, order, sweep.parts);
    return SURE_OK;
}

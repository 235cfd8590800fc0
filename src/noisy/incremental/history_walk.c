#include "noisy/incremental/history_walk.h"

/* A true walk enters no simplex twice. This leaves room for many false steps as well. */
static bool has_gone_too_far(const Triangulation *triangulation, const Walk *walk) {
    return walk->steps > triangulation->simplices.count + 256;
}

static void take_next_side(Walk *walk) {
    walk->state = walk->untested ? WALK_GOING : WALK_INSIDE;
    if (walk->untested) {
        walk->side = (uint8_t)__builtin_ctz(walk->untested);
        walk->untested &= (uint8_t)(walk->untested - 1);
    }
}

/* The corner of a walk's simplex that is this point, or -1. */
static int corner_with(const Triangulation *triangulation, const Walk *walk, Id point) {
    Id corners[4];
    simplex_points(triangulation, walk->simplex, corners);
    for (int corner = 0; corner <= triangulation->dimension; corner++)
        if (corners[corner] == point)
            return corner;
    return -1;
}

Walk sure__walk_round_vertex(const Triangulation *triangulation, Id simplex, int corner) {
    Id corners[4];
    simplex_points(triangulation, simplex, corners);
    return (Walk){corners[corner], simplex, NO_ID, .stand_in = corners[corner == 0]};
}

static unsigned open_sides(const Triangulation *triangulation, const Walk *walk) {
    const Simplex *simplices = triangulation->simplices.items;
    unsigned sides = (2U << triangulation->dimension) - 1;
    if (walk->from != NO_ID)
        sides &= ~(1U << walk_entrance(triangulation, walk));
    if (walk->stand_in != NO_ID)
        return sides & ~(1U << (corner_with(triangulation, walk, walk->point) & 7));
    /* The base needs a test only on the way back from a false step. */
    if (walk->from != NO_ID && walk->simplex != 0 &&
        simplices[walk->from].neighbor[0] != walk->simplex)
        sides &= ~1U;
    return sides;
}

void sure__walk_resume(const Triangulation *triangulation, Walk *walk) {
    if (is_ghost(&triangulation->simplices.items[walk->simplex])) {
        walk->state = WALK_OUTSIDE;
    } else if (walk->stand_in != NO_ID && corner_with(triangulation, walk, walk->stand_in) >= 0) {
        sure__walk_cross(triangulation, walk, corner_with(triangulation, walk, walk->stand_in));
    } else {
        walk->untested = (uint8_t)open_sides(triangulation, walk);
        take_next_side(walk);
    }
}

void sure__walk_cross(const Triangulation *triangulation, Walk *walk, int side) {
    walk->from = walk->simplex;
    walk->simplex = triangulation->simplices.items[walk->from].neighbor[side];
    walk->steps++;
    if (has_gone_too_far(triangulation, walk) ||
        (walk->stand_in != NO_ID && corner_with(triangulation, walk, walk->point) < 0))
        walk->state = WALK_LOST;
    else
        sure__walk_resume(triangulation, walk);
}

void sure__walk_answer(const Triangulation *triangulation, Walk *walk, bool beyond) {
    if (beyond)
        sure__walk_cross(triangulation, walk, walk->side);
    else
        take_next_side(walk);
}

void sure__walk_corners(const Triangulation *triangulation, const Walk *walk, Id points[4]) {
    simplex_points(triangulation, walk->simplex, points);
    for (int i = 0; i < 4 && walk->stand_in != NO_ID; i++)
        points[i] = points[i] == walk->point ? walk->stand_in : points[i];
}

sure_question sure__ask_beyond(const Triangulation *triangulation, sure_question_kind orientation,
                               const Walk *walk) {
    Id corners[4];
    sure__walk_corners(triangulation, walk, corners);
    return reversed(ask_within(orientation, corners, walk->side, walk->point));
}

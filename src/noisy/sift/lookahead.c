#include "noisy/sift/lookahead.h"

static sure_status add_sides(Pool *pool, Walk walk, ProbeList *probes) {
    for (unsigned sides = walk_open_sides(&walk); sides != 0; sides &= sides - 1) {
        walk.side = (uint8_t)__builtin_ctz(sides);
        TRY(PUSH(pool, probes, (Probe){.walk = walk}));
    }
    return SURE_OK;
}

sure_status sure__plan_probes(Pool *pool, const Triangulation *triangulation, Walk walk,
                              size_t most, ProbeList *probes) {
    size_t first = probes->count;
    TRY(add_sides(pool, walk, probes));
    for (size_t i = first; i < probes->count && probes->count - first < most; i++) {
        size_t next = probes->count;
        Walk beyond = probes->items[i].walk;
        sure__walk_cross(triangulation, &beyond, beyond.side);
        TRY(add_sides(pool, beyond, probes));
        probes->items[i].next = (uint16_t)(next - first);
        probes->items[i].count = (uint16_t)(probes->count - next);
    }
    return SURE_OK;
}

bool sure__follow_probes(const Triangulation *triangulation, const Probe *probes, const Vote *votes,
                         Walk *walk) {
    Probe at = {.count = (uint16_t)__builtin_popcount(walk_open_sides(walk))};
    while (at.count > 0) {
        size_t best = at.next;
        for (size_t i = at.next; i < (size_t)at.next + at.count; i++)
            best = votes[i].lead > votes[best].lead ? i : best;
        if (votes[best].lead <= 0)
            return true;
        at = probes[best];
        sure__walk_cross(triangulation, walk, at.walk.side);
    }
    return walk->state == WALK_INSIDE;
}

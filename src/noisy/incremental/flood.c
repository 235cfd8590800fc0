/* A candidate floods the facets that it sees, one ring of facets at a time, and lists the answers.
 * Other candidates change the hull meanwhile, but a facet keeps its number for good, so an answer
 * stays true. Whenever it has no vote open, it floods the present hull from its list. */
#include "noisy/incremental/flood.h"

enum { USUAL_FLOOD = 4, LONG_FLOOD = 16 };

static MapSlot *slot_for(const Flood *flood, Id ghost) {
    size_t at = ghost * 2654435769U >> 7;
    for (;; at++) {
        MapSlot *slot = &flood->slots[at & (flood->size - 1)];
        if (slot->ghost == ghost || slot->ghost == NO_ID)
            return slot;
    }
}

static void release_map(const Flood *flood, MapSlot *slots) {
    if (slots != flood->small)
        FREE(flood->pool, slots);
}

/* The facet must be new. */
static sure_status add_to_map(Flood *flood, Id ghost, Visibility visibility) {
    *slot_for(flood, ghost) = (MapSlot){ghost, visibility};
    if (2 * ++flood->used <= flood->size)
        return SURE_OK;
    MapSlot *old = flood->slots;
    TRY(ALLOCATE_FILLED(flood->pool, &flood->slots, 4 * flood->size, 0xff));
    flood->size *= 4;
    for (size_t i = 0; i < flood->size / 4; i++)
        if (old[i].ghost != NO_ID)
            *slot_for(flood, old[i].ghost) = old[i];
    release_map(flood, old);
    return SURE_OK;
}

static const Simplex *simplex_at(const Flood *flood, Id id) {
    return &flood->hull->triangulation.simplices.items[id];
}

/* *start is a present facet that the candidate sees, or NO_ID. */
static sure_status load_entries(Flood *flood, const Candidate *candidate, Id *start) {
    flood->slots = memset(flood->small, 0xff, sizeof flood->small);
    flood->size = SMALL_MAP;
    flood->used = 0;
    *start = NO_ID;
    for (Id at = candidate->entries; at != NO_ID; at = flood->entries->items[at].next) {
        const VisibilityEntry *entry = &flood->entries->items[at];
        TRY(add_to_map(flood, entry->ghost, entry->visibility));
        if (entry->visibility == SEEN && is_ghost(simplex_at(flood, entry->ghost)))
            *start = entry->ghost;
    }
    return SURE_OK;
}

/* Appends the facets that are known to be seen and joined to the start. */
static sure_status list_seen(Flood *flood, Id start, Ids *seen, bool *is_whole) {
    *is_whole = true;
    slot_for(flood, start)->visibility = FLOODED;
    TRY(PUSH(flood->pool, seen, start));
    for (size_t i = seen->count - 1; i < seen->count; i++) {
        for (int side = 1; side <= flood->hull->triangulation.dimension; side++) {
            MapSlot *slot = slot_for(flood, simplex_at(flood, seen->items[i])->neighbor[side]);
            *is_whole &= slot->ghost != NO_ID;
            if (slot->ghost != NO_ID && slot->visibility == SEEN) {
                slot->visibility = FLOODED;
                TRY(PUSH(flood->pool, seen, slot->ghost));
            }
        }
    }
    return SURE_OK;
}

sure_status sure__find_cavity(Flood *flood, const Candidate *candidate, Ids *cavity, size_t *seen) {
    size_t first = cavity->count;
    Id start;
    bool is_whole = false;
    TRY(load_entries(flood, candidate, &start));
    if (start != NO_ID)
        TRY(list_seen(flood, start, cavity, &is_whole));
    cavity->count = is_whole ? cavity->count : first;
    *seen = cavity->count - first;
    for (size_t i = first; i < first + *seen; i++)
        for (Id ghost = cavity->items[i], side = 1;
             side <= (Id)flood->hull->triangulation.dimension; side++)
            if (slot_for(flood, simplex_at(flood, ghost)->neighbor[side])->visibility == HIDDEN)
                TRY(PUSH(flood->pool, cavity, 4 * ghost + side));
    release_map(flood, flood->slots);
    return SURE_OK;
}

/* Lists the facets next to a simplex that the candidate has no entry for. */
static sure_status ask_around(Flood *flood, Id simplex, VisibilityEntries *unknown) {
    for (int side = 1; side <= flood->hull->triangulation.dimension; side++) {
        Id next = simplex_at(flood, simplex)->neighbor[side];
        if (slot_for(flood, next)->ghost == NO_ID && is_ghost(simplex_at(flood, next))) {
            TRY(add_to_map(flood, next, UNKNOWN));
            TRY(PUSH(flood->pool, unknown, (VisibilityEntry){.ghost = next}));
        }
    }
    return SURE_OK;
}

/* Asks round all that it sees. If others have covered all of that, it still sees a facet next to
 * there or none, which takes fewer rounds to ask than to walk to. */
static sure_status ask_round_seen(Flood *flood, const Candidate *candidate, bool has_facet,
                                  VisibilityEntries *unknown, size_t *seen) {
    for (Id at = candidate->entries; at != NO_ID; at = flood->entries->items[at].next) {
        VisibilityEntry entry = flood->entries->items[at];
        if (entry.visibility == SEEN && (!has_facet || is_ghost(simplex_at(flood, entry.ghost)))) {
            TRY(ask_around(flood, entry.ghost, unknown));
            ++*seen;
        }
    }
    return SURE_OK;
}

/* A long flood asks about further rings too, so that an outlier that sees k facets waits for
 * O(log k) votes. */
sure_status sure__list_unknown(Flood *flood, Candidate *candidate, size_t breadth,
                               VisibilityEntries *unknown) {
    size_t first = unknown->count, seen = 0;
    Id start, own = candidate->walk.simplex;
    TRY(load_entries(flood, candidate, &start));
    if (candidate->entries == NO_ID) {
        TRY(add_to_map(flood, own, UNKNOWN));
        TRY(PUSH(flood->pool, unknown, (VisibilityEntry){own, .is_first = true}));
        if (flood->hull->certain)
            TRY(ask_around(flood, own, unknown));
    } else if (start != NO_ID || breadth > 0) {
        TRY(ask_round_seen(flood, candidate, start != NO_ID, unknown, &seen));
    }
    size_t wanted = first + max_size(breadth * max_size(seen, USUAL_FLOOD) / USUAL_FLOOD,
                                     seen < LONG_FLOOD ? 0 : seen / 2);
    for (size_t i = first; i < unknown->count && unknown->count < wanted; i++)
        TRY(ask_around(flood, unknown->items[i].ghost, unknown));
    candidate->state = unknown->count > first ? VOTING : start == NO_ID ? BLIND : READY;
    release_map(flood, flood->slots);
    return SURE_OK;
}

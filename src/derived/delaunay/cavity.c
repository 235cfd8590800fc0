/* A tie is broken as if each site were lowered a little off the paraboloid, the lowest slot by far
 * the most. That gives the pulling triangulation. */
#include "derived/delaunay/cavity.h"

#include "numeric/in_sphere.h"

/* For each place, the others, in an order that keeps the orientation if that one comes last. */
static const uint8_t OTHERS[4][3] = {{1, 3, 2}, {0, 2, 3}, {0, 3, 1}, {0, 1, 2}};

ALWAYS_INLINE int orientation_with(const SpaceSite *sites, const Id *vertices, int place, Id site) {
    const uint8_t *at = OTHERS[place];
    return orient3(sites[vertices[at[0]]].xyz, sites[vertices[at[1]]].xyz,
                   sites[vertices[at[2]]].xyz, sites[site].xyz);
}

/* Lowering a vertex raises the plane wherever that vertex has a negative weight. */
static bool wins_tie(const SpaceSite *sites, const Id *vertices, Id site) {
    Id lowest = sites[site].slot;
    bool wins = true;
    for (int i = 0; i < 4; i++) {
        int weight =
            sites[vertices[i]].slot < lowest ? orientation_with(sites, vertices, i, site) : 0;
        if (weight != 0)
            lowest = sites[vertices[i]].slot, wins = weight < 0;
    }
    return wins;
}

ALWAYS_INLINE int ghost_place(const Tetrahedra *mesh, const Id *vertices) {
    unsigned places = 0;
    for (int i = 0; i < 4; i++)
        places |= (unsigned)(vertices[i] == mesh->ghost) << i;
    return places ? __builtin_ctz(places) : -1;
}

/* In the plane of a ghost's face, a point is in conflict with it if it is with the tetrahedron
 * behind. */
ALWAYS_INLINE bool is_in_conflict(Inserter *inserter, const Tetrahedron *tetrahedron, Id site) {
    const Tetrahedra *mesh = inserter->mesh;
    const SpaceSite *sites = mesh->sites;
    int ghost = ghost_place(mesh, tetrahedron->vertices);
    if (ghost >= 0) {
        int side = orientation_with(sites, tetrahedron->vertices, ghost, site);
        tetrahedron = side == 0 ? &mesh->all.items[tetrahedron->sides[ghost] / 4] : NULL;
        if (!tetrahedron || tetrahedron->vertices[0] & IS_GONE)
            return side >= 0;
    }
    const Id *at = tetrahedron->vertices;
    int side = in_sphere(
        &inserter->arena,
        (const double *[]){sites[at[0]].xyz, sites[at[1]].xyz, sites[at[2]].xyz, sites[at[3]].xyz},
        sites[site].xyz, mesh->unit);
    return side != 0 ? side > 0 : wins_tie(sites, at, site);
}

/* To a tetrahedron in conflict, or NO_ID if that leaves the part. */
static Id walk_to_site(const Inserter *inserter, Id site) {
    const Tetrahedra *mesh = inserter->mesh;
    int ghost = ghost_place(mesh, mesh->all.items[inserter->last].vertices), entry = -1;
    Id at = ghost < 0 ? inserter->last : mesh->all.items[inserter->last].sides[ghost] / 4;
    for (;;) {
        const Tetrahedron *here = &mesh->all.items[at];
        int side = 0;
        if (!owns(inserter, here->vertices))
            return NO_ID;
        if (ghost_place(mesh, here->vertices) >= 0)
            return at;
        while (side < 4 &&
               (side == entry || orientation_with(mesh->sites, here->vertices, side, site) >= 0))
            side++;
        if (side == 4)
            return at;
        at = here->sides[side] / 4, entry = (int)(here->sides[side] % 4);
    }
}

/* Marks the cavity, and appends it to the free list. */
static sure_status dig(Inserter *inserter, Id start, Id site, bool *is_owned) {
    Tetrahedron *all = inserter->mesh->all.items;
    Ids *cavity = &inserter->free;
    inserter->walls.count = 0;
    TRY(PUSH(inserter->pool, cavity, start));
    all[start].vertices[0] |= IS_GONE;
    for (size_t i = cavity->count - 1; i < cavity->count; i++) {
        TRY(RESERVE(inserter->pool, cavity, cavity->count + 4));
        TRY(RESERVE(inserter->pool, &inserter->walls, inserter->walls.count + 4));
        const Tetrahedron *inner = &all[cavity->items[i]];
        for (int side = 0; side < 4; side++) {
            Tetrahedron *outer = &all[inner->sides[side] / 4];
            if (outer->vertices[0] & IS_GONE)
                continue;
            if (!is_in_conflict(inserter, outer, site)) {
                Wall *wall = &inserter->walls.items[inserter->walls.count++];
                *wall = (Wall){{inner->vertices[0] ^ IS_GONE, inner->vertices[1],
                                inner->vertices[2], inner->vertices[3]},
                               inner->sides[side],
                               side};
                continue;
            }
            *is_owned = owns(inserter, outer->vertices);
            if (!*is_owned)
                return SURE_OK;
            outer->vertices[0] |= IS_GONE;
            cavity->items[cavity->count++] = inner->sides[side] / 4;
            for (int k = 0; k < 4; k++)
                __builtin_prefetch(&all[outer->sides[k] / 4]);
        }
    }
    return inserter->arena.status;
}

static sure_status take_blocks(Inserter *inserter, size_t wanted, bool *has_room) {
    Tetrahedra *mesh = inserter->mesh;
    while (inserter->free.count < wanted) {
        size_t first = __atomic_fetch_add(&mesh->all.count, TETRAHEDRA_PER_BLOCK, __ATOMIC_RELAXED);
        *has_room = first + TETRAHEDRA_PER_BLOCK <= mesh->all.capacity;
        if (!*has_room)
            return SURE_OK;
        size_t held = inserter->free.count;
        TRY(EXTEND(inserter->pool, &inserter->free, TETRAHEDRA_PER_BLOCK));
        memmove(inserter->free.items + TETRAHEDRA_PER_BLOCK, inserter->free.items,
                held * sizeof(Id));
        for (size_t i = 0; i < TETRAHEDRA_PER_BLOCK; i++)
            mesh->all.items[inserter->free.items[TETRAHEDRA_PER_BLOCK - 1 - i] = (Id)(first + i)]
                .vertices[0] = IS_GONE;
    }
    return SURE_OK;
}

static inline size_t place_of_edge(uint64_t edge, int bits) {
    return (size_t)(edge * 0x9e3779b97f4a7c15U >> (64 - bits));
}

/* The new vertex comes last. Each edge of a wall is filed one way, and then looked up the other. */
static sure_status fill(Inserter *inserter, Id site) {
    Tetrahedron *all = inserter->mesh->all.items;
    size_t count = inserter->walls.count;
    int bits = (int)bit_length(count) + 5;
    size_t mask = ((size_t)1 << bits) - 1;
    if (inserter->table.count <= mask) {
        TRY(EXTEND(inserter->pool, &inserter->table, mask + 1 - inserter->table.count));
        memset(inserter->table.items, 0, inserter->table.count * sizeof(OpenSide));
    }
    OpenSide *table = inserter->table.items;
    const Id *made = inserter->free.items + (inserter->free.count -= count);
    for (size_t i = 0; i < count; i++) {
        const Wall *wall = &inserter->walls.items[i];
        const uint8_t *at = OTHERS[wall->place];
        Id corners[3] = {wall->vertices[at[0]], wall->vertices[at[1]], wall->vertices[at[2]]};
        all[made[i]] =
            (Tetrahedron){{corners[0], corners[1], corners[2], site}, {0, 0, 0, wall->outer}};
        all[wall->outer / 4].sides[wall->outer % 4] = 4 * made[i] + 3;
        for (Id k = 0; k < 3; k++) {
            uint64_t edge = (uint64_t)corners[(k + 1) % 3] << 32 | corners[(k + 2) % 3];
            size_t place = place_of_edge(edge, bits);
            while (table[place].edge != 0)
                place = (place + 1) & mask;
            table[place] = (OpenSide){edge, 4 * made[i] + k};
        }
    }
    for (size_t i = 0; i < count; i++) {
        Tetrahedron *own = &all[made[i]];
        for (Id k = 0; k < 3; k++) {
            uint64_t edge = (uint64_t)own->vertices[(k + 2) % 3] << 32 | own->vertices[(k + 1) % 3];
            size_t place = place_of_edge(edge, bits);
            while (table[place].edge != edge)
                place = (place + 1) & mask;
            own->sides[k] = table[place].side;
            table[place].edge = 0;
        }
    }
    inserter->last = made[0];
    return SURE_OK;
}

sure_status sure__insert_site(Inserter *inserter, Id site, bool *is_added) {
    Id start = walk_to_site(inserter, site);
    size_t spare = inserter->free.count;
    *is_added = start != NO_ID;
    if (*is_added)
        TRY(dig(inserter, start, site, is_added));
    size_t dug = inserter->free.count - spare;
    if (*is_added)
        TRY(take_blocks(inserter, inserter->walls.count, is_added));
    if (*is_added)
        return fill(inserter, site);
    while (dug-- > 0)
        inserter->mesh->all.items[inserter->free.items[--inserter->free.count]].vertices[0] ^=
            IS_GONE;
    return SURE_OK;
}

void sure__inserter_release(Inserter *inserter) {
    FREE(inserter->pool, inserter->free.items, inserter->walls.items, inserter->table.items);
    sure__arena_release(&inserter->arena);
}

/* A tie is broken as if each site were lowered a little off the paraboloid, the lowest slot by far
 * the most. That gives the pulling triangulation. */
#include "derived/delaunay/cavity.h"

#include "base/parallel.h"
#include "numeric/in_sphere.h"

/* For each place, the others, in an order that keeps the orientation if that one comes last. */
static const uint8_t OTHERS[2][4][3] = {{{1, 2}, {2, 0}, {0, 1}},
                                        {{1, 3, 2}, {0, 2, 3}, {0, 3, 1}, {0, 1, 2}}};

ALWAYS_INLINE int orientation_with(int dim, const SpaceSite *sites, const Id *vertices, int place,
                                   Id site) {
    const uint8_t *at = OTHERS[dim - 2][place];
    const double *a = sites[vertices[at[0]]].xyz, *b = sites[vertices[at[1]]].xyz;
    return dim == 2 ? orient2(a, b, sites[site].xyz, PLANE_XY)
                    : orient3(a, b, sites[vertices[at[2]]].xyz, sites[site].xyz);
}

/* Lowering a vertex raises the plane wherever that vertex has a negative weight. */
static bool wins_tie(LinkedSimplices *mesh, const Id *vertices, Id site) {
    const SpaceSite *sites = mesh->sites;
    Id lowest = sites[site].slot;
    bool wins = true;
    raise_flag(&mesh->has_tie);
    for (int i = 0; i <= mesh->dim; i++) {
        int weight = sites[vertices[i]].slot < lowest
                         ? orientation_with(mesh->dim, sites, vertices, i, site)
                         : 0;
        if (weight != 0)
            lowest = sites[vertices[i]].slot, wins = weight < 0;
    }
    return wins;
}

ALWAYS_INLINE int ghost_place(int dim, const LinkedSimplices *mesh, const Id *vertices) {
    unsigned places = 0;
    for (int i = 0; i <= dim; i++)
        places |= (unsigned)(vertices[i] == mesh->ghost) << i;
    return places ? __builtin_ctz(places) : -1;
}

/* In the plane of a ghost's face, a point is in conflict with it if it is with the simplex behind.
 */
ALWAYS_INLINE bool is_in_conflict(int dim, Inserter *inserter, const LinkedSimplex *simplex,
                                  Id site) {
    LinkedSimplices *mesh = inserter->mesh;
    const SpaceSite *sites = mesh->sites;
    int ghost = ghost_place(dim, mesh, simplex->vertices);
    if (ghost >= 0) {
        int side = orientation_with(dim, sites, simplex->vertices, ghost, site);
        simplex = side == 0 ? &mesh->all.items[simplex->sides[ghost] / 4] : NULL;
        if (!simplex || simplex->vertices[0] & IS_GONE)
            return side >= 0;
    }
    const Id *at = simplex->vertices;
    const double *corners[] = {sites[at[0]].xyz, sites[at[1]].xyz, sites[at[2]].xyz,
                               sites[at[dim]].xyz};
    int side = dim == 2 ? in_circle(corners, sites[site].xyz, mesh->unit)
                        : in_sphere(&inserter->arena, corners, sites[site].xyz, mesh->unit);
    return side != 0 ? side > 0 : wins_tie(mesh, at, site);
}

/* To a simplex in conflict, or NO_ID if that leaves the part. */
ALWAYS_INLINE Id walk_to_site(int dim, const Inserter *inserter, Id site) {
    const LinkedSimplices *mesh = inserter->mesh;
    int ghost = ghost_place(dim, mesh, mesh->all.items[inserter->last].vertices), entry = -1;
    Id at = ghost < 0 ? inserter->last : mesh->all.items[inserter->last].sides[ghost] / 4;
    for (;;) {
        const LinkedSimplex *here = &mesh->all.items[at];
        int side = 0;
        if (!owns(dim, inserter, here->vertices))
            return NO_ID;
        if (ghost_place(dim, mesh, here->vertices) >= 0)
            return at;
        while (side <= dim && (side == entry ||
                               orientation_with(dim, mesh->sites, here->vertices, side, site) >= 0))
            side++;
        if (side > dim)
            return at;
        at = here->sides[side] / 4, entry = (int)(here->sides[side] % 4);
    }
}

/* Marks the cavity, and appends it to the free list. */
ALWAYS_INLINE sure_status dig(int dim, Inserter *inserter, Id start, Id site, bool *is_owned) {
    LinkedSimplex *all = inserter->mesh->all.items;
    Ids *cavity = &inserter->free;
    inserter->walls.count = 0;
    TRY(PUSH(inserter->pool, cavity, start));
    all[start].vertices[0] |= IS_GONE;
    for (size_t i = cavity->count - 1; i < cavity->count; i++) {
        TRY(RESERVE(inserter->pool, cavity, cavity->count + 4));
        TRY(RESERVE(inserter->pool, &inserter->walls, inserter->walls.count + 4));
        const LinkedSimplex *inner = &all[cavity->items[i]];
        for (int side = 0; side <= dim; side++) {
            LinkedSimplex *outer = &all[inner->sides[side] / 4];
            if (outer->vertices[0] & IS_GONE)
                continue;
            if (!is_in_conflict(dim, inserter, outer, site)) {
                Wall *wall = &inserter->walls.items[inserter->walls.count++];
                for (int k = 0; k < dim; k++)
                    wall->corners[k] = inner->vertices[OTHERS[dim - 2][side][k]] & ~IS_GONE;
                wall->outer = inner->sides[side];
                continue;
            }
            *is_owned = owns(dim, inserter, outer->vertices);
            if (!*is_owned)
                return SURE_OK;
            outer->vertices[0] |= IS_GONE;
            cavity->items[cavity->count++] = inner->sides[side] / 4;
            for (int k = 0; k <= dim; k++)
                __builtin_prefetch(&all[outer->sides[k] / 4]);
        }
    }
    return inserter->arena.status;
}

static sure_status take_blocks(Inserter *inserter, size_t wanted, bool *has_room) {
    LinkedSimplices *mesh = inserter->mesh;
    while (inserter->free.count < wanted) {
        size_t first = __atomic_fetch_add(&mesh->all.count, SIMPLICES_PER_BLOCK, __ATOMIC_RELAXED);
        *has_room = first + SIMPLICES_PER_BLOCK <= mesh->all.capacity;
        if (!*has_room)
            return SURE_OK;
        size_t held = inserter->free.count;
        TRY(EXTEND(inserter->pool, &inserter->free, SIMPLICES_PER_BLOCK));
        memmove(inserter->free.items + SIMPLICES_PER_BLOCK, inserter->free.items,
                held * sizeof(Id));
        for (size_t i = 0; i < SIMPLICES_PER_BLOCK; i++)
            mesh->all.items[inserter->free.items[SIMPLICES_PER_BLOCK - 1 - i] = (Id)(first + i)]
                .vertices[0] = IS_GONE;
    }
    return SURE_OK;
}

static inline size_t place_of_edge(uint64_t edge, int bits) {
    return (size_t)(edge * 0x9e3779b97f4a7c15U >> (64 - bits));
}

/* Of a wall without its corner k, as the new simplex on that wall has it, or as its neighbour does.
 */
ALWAYS_INLINE uint64_t edge_of(int dim, const Id *corners, Id k, bool is_reversed) {
    if (dim == 2)
        return (uint64_t)corners[1 - k] << 32 | (1 + (k ^ is_reversed));
    return (uint64_t)corners[(k + 1 + is_reversed) % 3] << 32 | corners[(k + 2 - is_reversed) % 3];
}

/* The new vertex comes last. Each edge of a wall is filed one way, and then looked up the other. */
ALWAYS_INLINE sure_status fill(int dim, Inserter *inserter, Id site) {
    LinkedSimplex *all = inserter->mesh->all.items;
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
        Wall wall = inserter->walls.items[i];
        memcpy(all[made[i]].vertices, wall.corners, (size_t)dim * sizeof(Id));
        all[made[i]].vertices[dim] = site, all[made[i]].sides[dim] = wall.outer;
        all[wall.outer / 4].sides[wall.outer % 4] = 4 * made[i] + (Id)dim;
        for (Id k = 0; k < (Id)dim; k++) {
            uint64_t edge = edge_of(dim, wall.corners, k, false);
            size_t place = place_of_edge(edge, bits);
            while (table[place].edge != 0)
                place = (place + 1) & mask;
            table[place] = (OpenSide){edge, 4 * made[i] + k};
        }
    }
    for (size_t i = 0; i < count; i++) {
        for (Id k = 0; k < (Id)dim; k++) {
            uint64_t edge = edge_of(dim, inserter->walls.items[i].corners, k, true);
            size_t place = place_of_edge(edge, bits);
            while (table[place].edge != edge)
                place = (place + 1) & mask;
            all[made[i]].sides[k] = table[place].side;
            table[place].edge = 0;
        }
    }
    inserter->last = made[0];
    return SURE_OK;
}

ALWAYS_INLINE sure_status insert_site(int dim, Inserter *inserter, Id site, bool *is_added) {
    Id start = walk_to_site(dim, inserter, site);
    size_t spare = inserter->free.count;
    *is_added = start != NO_ID;
    if (*is_added)
        TRY(dig(dim, inserter, start, site, is_added));
    size_t dug = inserter->free.count - spare;
    if (*is_added)
        TRY(take_blocks(inserter, inserter->walls.count, is_added));
    if (*is_added)
        return fill(dim, inserter, site);
    while (dug-- > 0)
        inserter->mesh->all.items[inserter->free.items[--inserter->free.count]].vertices[0] ^=
            IS_GONE;
    return SURE_OK;
}

sure_status sure__insert_site(Inserter *inserter, Id site, bool *is_added) {
    return inserter->mesh->dim == 2 ? insert_site(2, inserter, site, is_added)
                                    : insert_site(3, inserter, site, is_added);
}

void sure__inserter_release(Inserter *inserter) {
    FREE(inserter->pool, inserter->free.items, inserter->walls.items, inserter->table.items);
    sure__arena_release(&inserter->arena);
}

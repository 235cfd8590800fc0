/* The triangles are sorted so that each comes after those under it. Then the first k are parted
 * from the rest by a chain of edges that runs from left to right, and a search bisects those
 * chains. An edge is in a run of them, but is kept only by the one that a search comes to first. */
#include "mesh/separating_chains.h"

#include "base/sort_keys.h"
#include "numeric/predicates.h"

#define NOT_TAKEN UINT8_MAX

typedef struct {
    const Mesh *mesh;
    int sense;
    uint8_t *waiting; /* for each triangle: how many under it have no level yet */
    Id *ranks, *levels;
} ChainBuilding;

/* The first that a bisection comes to, of the chains over level `below` and up to `above`. */
static Id first_chain(Id below, Id above) {
    return above & ~(((Id)1 << bit_length((below ^ above) >> 1)) - 1);
}

static sure_status rank_vertices(Job *job, const ChainBuilding *building,
                                 SeparatingChains *chains) {
    const Mesh *mesh = building->mesh;
    Keyed *order;
    size_t count = 0;
    TRY(ALLOCATE(&job->pool, &order, mesh->vertices.count));
    for (Id slot = 0; slot < mesh->vertices.count; slot++)
        if (building->ranks[slot] != NO_ID)
            order[count++].id = slot;
    for (int axis = 1; axis >= 0; axis--) {
        for (size_t i = 0; i < count; i++)
            order[i].key = ordered_bits(mesh_point(mesh, order[i].id)[axis]);
        TRY(sure__sort_keyed(job, order, count));
    }
    TRY(ALLOCATE(&job->pool, &chains->points, 2 * count));
    for (size_t rank = 0; rank < count; rank++) {
        building->ranks[order[rank].id] = (Id)rank;
        memcpy(chains->points + 2 * rank, mesh_point(mesh, order[rank].id), 2 * sizeof(double));
    }
    chains->vertex_count = count;
    FREE(&job->pool, order);
    return ALLOCATE_FILLED(&job->pool, &chains->is_rim, count, 0);
}

/* A triangle's side, by its ends, and the triangle across it. */
typedef struct {
    Id from, to, across;
    bool is_under; /* the triangle */
} ChainSide;

ALWAYS_INLINE ChainSide side_of_triangle(const ChainBuilding *building, size_t triangle,
                                         size_t side) {
    const Id *slots = building->mesh->triangles.items + 3 * triangle;
    Id a = building->ranks[slots[(side + 1) % 3]], b = building->ranks[slots[(side + 2) % 3]],
       across = building->mesh->neighbors.items[3 * triangle + side];
    return (ChainSide){a < b ? a : b, a < b ? b : a,
                       across != NO_ID && building->waiting[across] != NOT_TAKEN ? across : NO_ID,
                       (a < b) == (building->sense > 0)};
}

/* Kahn's topological sort. The triangles that are ready wait at the far end of the list. */
static void sort_levels(const ChainBuilding *building, SeparatingChains *chains) {
    size_t ready = chains->top;
    for (Id triangle = 0; triangle < mesh_facet_count(building->mesh); triangle++) {
        for (size_t i = 0; i < 3 && building->waiting[triangle] != NOT_TAKEN; i++) {
            ChainSide side = side_of_triangle(building, triangle, i);
            if (side.is_under && side.across != NO_ID)
                building->waiting[triangle]++;
        }
        if (building->waiting[triangle] == 0)
            chains->triangles[--ready] = triangle;
    }
    for (Id level = 1; level < chains->top; level++) {
        Id triangle = chains->triangles[level] = chains->triangles[ready++];
        building->levels[triangle] = level;
        for (size_t i = 0; i < 3; i++) {
            ChainSide side = side_of_triangle(building, triangle, i);
            if (!side.is_under && side.across != NO_ID && --building->waiting[side.across] == 0)
                chains->triangles[--ready] = side.across;
        }
    }
}

/* The edges come in the order of their left ends, and are dealt out to their chains. */
static sure_status file_edges(Job *job, const ChainBuilding *building, SeparatingChains *chains) {
    size_t most = chains->vertex_count + chains->top, count = 0;
    ChainEdge *edges;
    Keyed *order;
    TRY(ALLOCATE(&job->pool, &edges, most));
    TRY(ALLOCATE(&job->pool, &order, most));
    TRY(ALLOCATE_FILLED(&job->pool, &chains->starts, chains->top + 3, 0));
    for (Id level = 1; level < chains->top; level++) {
        for (size_t i = 0; i < 3; i++) {
            ChainSide side = side_of_triangle(building, chains->triangles[level], i);
            if (side.across == NO_ID)
                chains->is_rim[side.from] = chains->is_rim[side.to] = true;
            else if (!side.is_under)
                continue;
            Id below = !side.is_under         ? level
                       : side.across == NO_ID ? 0
                                              : building->levels[side.across];
            edges[count] =
                (ChainEdge){side.from, side.to, below, side.is_under ? level : (Id)chains->top};
            chains->starts[first_chain(below, edges[count].above) + 2]++;
            order[count] = (Keyed){side.from, (Id)count};
            count++;
        }
    }
    TRY(sure__sort_keyed(job, order, count));
    TRY(ALLOCATE(&job->pool, &chains->edges, count));
    for (size_t level = 0; level <= chains->top; level++)
        chains->starts[level + 2] += chains->starts[level + 1];
    for (size_t i = 0; i < count; i++) {
        ChainEdge edge = edges[order[i].id];
        chains->edges[chains->starts[first_chain(edge.below, edge.above) + 1]++] = edge;
    }
    FREE(&job->pool, edges, order);
    return SURE_OK;
}

sure_status sure__build_chains(Job *job, const Mesh *mesh, int sense, SeparatingChains *chains) {
    ChainBuilding building = {mesh, .sense = sense};
    size_t count = mesh_facet_count(mesh);
    *chains = (SeparatingChains){.top = 1};
    TRY(ALLOCATE(&job->pool, &building.waiting, count));
    TRY(ALLOCATE(&job->pool, &building.levels, count));
    TRY(ALLOCATE_FILLED(&job->pool, &building.ranks, mesh->vertices.count, 0xff));
    for (size_t triangle = 0; triangle < count; triangle++) {
        const Id *slots = mesh->triangles.items + 3 * triangle;
        bool is_taken = orient2(mesh_point(mesh, slots[0]), mesh_point(mesh, slots[1]),
                                mesh_point(mesh, slots[2]), PLANE_XY) == sense;
        building.waiting[triangle] = is_taken ? 0 : NOT_TAKEN;
        chains->top += is_taken;
        for (size_t i = 0; i < 3 && is_taken; i++)
            building.ranks[slots[i]] = 0;
    }
    TRY(rank_vertices(job, &building, chains));
    TRY(ALLOCATE(&job->pool, &chains->triangles, chains->top));
    sort_levels(&building, chains);
    TRY(file_edges(job, &building, chains));
    FREE(&job->pool, building.waiting, building.levels, building.ranks);
    return SURE_OK;
}

void sure__chains_release(Job *job, const SeparatingChains *chains) {
    FREE(&job->pool, chains->points, chains->is_rim, chains->triangles, chains->starts,
         chains->edges);
}

/* A point on an edge goes to the level above, unless that is outside. A point that is left or right
 * of all vertices ends outside too, since the edges there all meet in one. */
ChainPlace sure__search_chains(const SeparatingChains *chains, const double *point) {
    const double *left = chains->points;
    for (size_t count = chains->vertex_count; count > 1; count -= count / 2) {
        const double *middle = left + count / 2 * 2;
        left = (middle[0] < point[0]) | ((middle[0] == point[0]) & (middle[1] <= point[1])) ? middle
                                                                                            : left;
    }
    size_t rank = (size_t)(left - chains->points) / 2;
    bool is_on = chains->is_rim[rank] && compare_points(left, point, 2) == 0;
    Id low = 0, high = (Id)chains->top, inner = 1;
    while (low < high) {
        Id chain = first_chain(low, high);
        const ChainEdge *edge = chains->edges + chains->starts[chain];
        for (size_t count = chains->starts[chain + 1] - chains->starts[chain]; count > 1;
             count -= count / 2)
            edge += edge[count / 2].from <= rank ? count / 2 : 0;
        int side = orient2(chains->points + 2 * (size_t)edge->from,
                           chains->points + 2 * (size_t)edge->to, point, PLANE_XY);
        bool is_top = edge->above == chains->top, is_above = side >= is_top;
        is_on |= side == 0 && (is_top || edge->below == 0);
        low = is_above ? edge->above : low, high = is_above ? high : edge->below;
        inner = is_top ? edge->below : edge->above;
    }
    bool is_outside = low == 0 || low == chains->top;
    return (ChainPlace){is_outside ? SURE_OUTSIDE
                        : is_on    ? SURE_ON
                                   : SURE_INSIDE,
                        chains->triangles[is_outside ? inner : low]};
}

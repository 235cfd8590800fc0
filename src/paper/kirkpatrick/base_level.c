/* The lowest level: the given triangles, and the cells that join their boundary to the far
 * vertices.
 *
 * Delta. Half of a map's error goes to the votes that build the hierarchy: for each vertex one at
 * the boundary, 56 to fill its hole and 18 for overlaps. The other half goes to sorting the top. */
#include "paper/kirkpatrick/hierarchy.h"

enum { VOTES_PER_VERTEX = 75 };

sure_status sure__hierarchy_add(Hierarchy *hierarchy, const Triangle *triangles, size_t count,
                                View view, double error) {
    Job *job = hierarchy->oracle->job;
    Mesh mesh;
    bool sound;
    TRY(sure__mesh_of_triangles(job, triangles, count, 2, &mesh, &sound));
    Id base = (Id)hierarchy->vertices.count, first = (Id)hierarchy->cells.count,
       size = (Id)mesh.vertices.count;
    if (first + 16 * count >= NO_ID / 3)
        return SURE_ERROR_TOO_LARGE;
    Lead lead = lead_for(hierarchy->oracle, error / (2.0 * VOTES_PER_VERTEX * (size + 1)));
    for (Id slot = 0; slot < size && sound; slot++)
        TRY(PUSH(&job->pool, &hierarchy->vertices,
                 (Vertex){mesh.vertices.items[slot], .map = (Id)hierarchy->maps.count}));
    for (size_t t = 0; t < count && sound; t++) {
        Cell cell = {.hole = NO_ID};
        for (size_t i = 0; i < 3; i++) {
            Id other = mesh.neighbors.items[3 * t + (i + 2) % 3];
            cell.vertices[i] = base + mesh.triangles.items[3 * t + i];
            cell.twins[i] = other == NO_ID
                                ? NO_ID
                                : 3 * (first + other) +
                                      (Id)corner_at(triangles[other], triangles[t].at[(i + 1) % 3]);
            hierarchy->vertices.items[cell.vertices[i]].corner = (Id)(3 * (first + t) + i);
        }
        TRY(PUSH(&job->pool, &hierarchy->cells, cell));
    }
    sure__mesh_release(job, &mesh);
    return PUSH(&job->pool, &hierarchy->maps,
                (Subdivision){view, error, first, sound ? (Id)count : 0, size, size, lead,
                              .broken = !sound});
}

/* Lists the open sides, each map's together, with a vote on whether each runs forwards. */
static sure_status list_boundary(Hierarchy *hierarchy, Ids *sides, Votes *forwards) {
    Pool *pool = &hierarchy->oracle->job->pool;
    for (Id side = 0; side < 3 * hierarchy->cells.count; side++) {
        if (hierarchy->cells.items[side / 3].twins[side % 3] != NO_ID)
            continue;
        const Vertex *from = &hierarchy->vertices.items[side_vertex(hierarchy, side, 0)];
        const Subdivision *map = &hierarchy->maps.items[from->map];
        Claim claim = claim_before(map->view, from->point,
                                   point_at(hierarchy, side_vertex(hierarchy, side, 1)));
        TRY(PUSH(pool, sides, side));
        TRY(add_vote(pool, forwards, claim, map->lead));
    }
    return SURE_OK;
}

/* Puts the cell (b, a, far) on each open side from a to b of one map, and makes it a's corner. */
static sure_status raise_cells(Hierarchy *hierarchy, Id map, const Id *sides, const Vote *forwards,
                               size_t count) {
    Pool *pool = &hierarchy->oracle->job->pool;
    Id far = (Id)hierarchy->vertices.count, first = (Id)hierarchy->cells.count;
    TRY(PUSH(pool, &hierarchy->vertices, (Vertex){FAR_UP, map, .fixed = true}));
    TRY(PUSH(pool, &hierarchy->vertices, (Vertex){FAR_DOWN, map, .fixed = true}));
    for (Id i = 0; i < count; i++) {
        Id a = side_vertex(hierarchy, sides[i], 0), b = side_vertex(hierarchy, sides[i], 1);
        TRY(PUSH(pool, &hierarchy->cells,
                 (Cell){{b, a, far + is_accepted(&forwards[i])},
                        {NO_ID, NO_ID, NO_ID},
                        NO_ID,
                        .boundary = sides[i]}));
        link_sides(hierarchy, sides[i], 3 * (first + i));
        hierarchy->vertices.items[a].corner = 3 * (first + i) + 1;
    }
    return SURE_OK;
}

/* Follows the boundary, and links those cells. It must be one ring that turns back twice. */
static bool close_ring(Hierarchy *hierarchy, Id first, size_t count) {
    const Cell *cells = hierarchy->cells.items;
    size_t length = 0, ends = 0;
    Id cell = first;
    do {
        Vertex *shared = &hierarchy->vertices.items[cells[cell].vertices[0]];
        Id next = shared->corner / 3;
        if (next < first)
            return false;
        shared->fixed = cells[cell].vertices[2] != cells[next].vertices[2];
        if (!shared->fixed)
            link_sides(hierarchy, 3 * cell + 2, 3 * next + 1);
        ends += shared->fixed;
        cell = next;
    } while (++length < count && cell != first);
    return length == count && cell == first && ends == 2;
}

sure_status sure__enclose_maps(Hierarchy *hierarchy) {
    Oracle *oracle = hierarchy->oracle;
    Ids sides = {0};
    Votes forwards = {0};
    TRY(list_boundary(hierarchy, &sides, &forwards));
    TRY(run_votes(oracle, forwards.items, forwards.count));
    for (size_t m = 0, begin = 0, end = 0; m < hierarchy->maps.count; m++, begin = end) {
        Subdivision *map = &hierarchy->maps.items[m];
        while (end < sides.count && sides.items[end] / 3 < map->first_cell + map->triangles)
            end++;
        map->broken |= end == begin;
        if (map->broken)
            continue;
        Id first = (Id)hierarchy->cells.count;
        TRY(raise_cells(hierarchy, (Id)m, sides.items + begin, forwards.items + begin,
                        end - begin));
        map->broken = !close_ring(hierarchy, first, end - begin);
    }
    FREE(&oracle->job->pool, sides.items, forwards.items);
    return SURE_OK;
}

sure_status sure__hierarchy_build(Hierarchy *hierarchy) {
    TRY(sure__enclose_maps(hierarchy));
    TRY(sure__coarsen_maps(hierarchy));
    TRY(sure__find_overlaps(hierarchy));
    return sure__build_slabs(hierarchy);
}

void sure__hierarchy_release(Hierarchy *hierarchy) {
    Pool *pool = &hierarchy->oracle->job->pool;
    FREE(pool, hierarchy->maps.items, hierarchy->vertices.items, hierarchy->cells.items,
         hierarchy->holes.items, hierarchy->ranked.items, hierarchy->slabs.items,
         hierarchy->stacked.items);
}

/* The slab structure on the top level (the paper's Appendix E.2.2). Once its O(log n) vertices are
 * sorted, ranks tell which cells cross a slab, and adjacency stacks them up. That takes no more
 * votes. */
#include "paper/kirkpatrick/hierarchy.h"

#include "paper/toolbox/sample_sort.h"

enum { TOP_SLACK = 8 };

/* Sorts each map's top vertices, and stamps each with its rank among all. */
static sure_status rank_vertices(Hierarchy *hierarchy) {
    Job *job = hierarchy->oracle->job;
    Vertex *vertices = hierarchy->vertices.items;
    Problems sorts = {0};
    Ids tops = {0}, *ranked = &hierarchy->ranked;
    for (Id m = 0, vertex = 0; m < hierarchy->maps.count; m++) {
        Subdivision *map = &hierarchy->maps.items[m];
        map->broken |= map->left > TOP_SLACK * top_size(map);
        map->top = (Span){ranked->count, map->broken ? 0 : map->left};
        for (Id end = vertex + (map->triangles > 0 ? map->size : 0); vertex < end; vertex++) {
            if (!vertices[vertex].removed && !map->broken) {
                TRY(PUSH(&job->pool, &tops, vertex));
                TRY(PUSH(&job->pool, ranked, vertices[vertex].point));
            }
        }
        TRY(PUSH(&job->pool, &sorts,
                 (Problem){map->top, .view = map->view, .error = map->error / 2}));
    }
    SampleSort sorter;
    sure__sorter_start(&sorter, hierarchy->oracle, TUNED_SWEEP, ranked->items);
    bool right;
    TRY(sure__solve_and_verify(&sorter.solver, sorts.items, ranked->count > 0 ? sorts.count : 0,
                               &right));
    for (size_t m = 0; m < sorts.count; m++)
        hierarchy->maps.items[m].broken |= sorts.items[m].failed;
    for (size_t i = 0; i < tops.count; i++) {
        Vertex *vertex = &vertices[tops.items[i]];
        for (vertex->stamp = (Id)hierarchy->maps.items[vertex->map].top.begin;
             ranked->items[vertex->stamp] != vertex->point;)
            vertex->stamp++;
    }
    FREE(&job->pool, sorts.items, tops.items);
    return SURE_OK;
}

/* The slabs that a side bounds from above: it runs backwards over them. */
static Span slabs_under(const Hierarchy *hierarchy, Id side) {
    const Vertex *from = &hierarchy->vertices.items[side_vertex(hierarchy, side, 0)];
    const Vertex *to = &hierarchy->vertices.items[side_vertex(hierarchy, side, 1)];
    if (is_far(from->point) || is_far(to->point) || from->removed || to->removed ||
        from->stamp < to->stamp)
        return (Span){0};
    return (Span){to->stamp, from->stamp - to->stamp};
}

static bool is_over_slab(const Hierarchy *hierarchy, Id side, size_t slab) {
    Span slabs = slabs_under(hierarchy, side);
    return slab >= slabs.begin && slab < end_of(slabs);
}

/* Lists the cells of one slab from its lowest side up. The last is the one under the far vertex. */
static sure_status stack_cells(Hierarchy *hierarchy, Subdivision *map, size_t slab, Id side) {
    Pool *pool = &hierarchy->oracle->job->pool;
    Span *stack = &hierarchy->slabs.items[slab];
    *stack = (Span){hierarchy->stacked.count, 1};
    TRY(PUSH(pool, &hierarchy->stacked, side));
    for (bool open = true; open && !map->broken; stack->count++) {
        Id bottom = hierarchy->cells.items[side / 3].twins[side % 3];
        open = point_at(hierarchy, side_vertex(hierarchy, bottom, 2)) != FAR_UP;
        side = bottom - bottom % 3 + (bottom + 1) % 3;
        if (!is_over_slab(hierarchy, side, slab))
            side = bottom - bottom % 3 + (bottom + 2) % 3;
        map->broken =
            stack->count > 2 * map->top.count || (open && !is_over_slab(hierarchy, side, slab));
        TRY(PUSH(pool, &hierarchy->stacked, side));
    }
    return SURE_OK;
}

sure_status sure__build_slabs(Hierarchy *hierarchy) {
    TRY(rank_vertices(hierarchy));
    while (hierarchy->slabs.count < hierarchy->ranked.count)
        TRY(PUSH(&hierarchy->oracle->job->pool, &hierarchy->slabs, (Span){0}));
    for (Id side = 0; side < 3 * hierarchy->cells.count; side++) {
        const Vertex *third = &hierarchy->vertices.items[side_vertex(hierarchy, side, 2)];
        Subdivision *map = &hierarchy->maps.items[third->map];
        if (hierarchy->cells.items[side / 3].replaced || third->point != FAR_DOWN || map->broken)
            continue;
        Span slabs = slabs_under(hierarchy, side);
        for (size_t slab = slabs.begin; slab < end_of(slabs); slab++)
            TRY(stack_cells(hierarchy, map, slab, side));
    }
    for (Subdivision *map = hierarchy->maps.items;
         map < hierarchy->maps.items + hierarchy->maps.count; map++)
        for (size_t slab = map->top.begin; slab + 1 < end_of(map->top); slab++)
            map->broken |= hierarchy->slabs.items[slab].count == 0;
    return SURE_OK;
}

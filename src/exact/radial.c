/* A walk crosses any edge that the ray passes on the wrong side of. On a convex shell it cannot go
 * round in circles, except inside a flat face; there it is enough to choose the edge at random. */
#include "exact/radial.h"

#include "base/parallel.h"
#include "base/sort.h"
#include "geometry/order.h"

enum { GRAIN = 256, STEPS_A_PAYMENT = 64, REPORT_EVERY = 1 << 20 };

typedef struct {
    Id facet;
    int first, edges; /* the edges left to test */
    uint32_t dice;
} Walker;

static inline void cross_edge(const Shell *shell, Walker *walker, int edge) {
    Id across = shell->facets.items[walker->facet].across[edge];
    uint32_t dice = walker->dice * 1664525U + 1013904223U;
    *walker = (Walker){across / 4, (int)(across % 4), 2, dice};
}

/* The edge to test i-th: never the one that it came by, and the others in random order. */
static inline int edge_to_test(const Walker *walker, int i) {
    static const int ORDERS[2][3][3] = {{{1, 2, 0}, {2, 0, 1}, {0, 1, 2}},
                                        {{2, 1, 0}, {0, 2, 1}, {1, 0, 2}}};
    return ORDERS[walker->dice >> 31][walker->first][i];
}

static bool facet_corners(const void *hull, Id number, const double *corners[3]) {
    const Shell *shell = hull;
    const Facet *facet = &shell->facets.items[number];
    for (int i = 0; i < 3 && is_in_use(facet); i++)
        corners[i] = corner_xyz(shell, facet, i);
    return is_in_use(facet);
}

static Id aim_at_facet(const void *hull, const Lens *lens, Bearing ray, Id near, size_t steps) {
    const Shell *shell = hull;
    Walker walker = {near == NO_ID ? 0 : near, .edges = 3};
    while (!is_in_use(&shell->facets.items[walker.facet]))
        walker.facet++;
    for (; steps > 0; steps--) {
        Offset corners[3];
        for (int i = 0; i < 3; i++) {
            double turned[3];
            image_on_face(lens, corner_xyz(shell, &shell->facets.items[walker.facet], i), ray.face,
                          turned);
            corners[i] = offset_from(ray, turned);
        }
        int i = 0, edge = 0;
        for (; i < walker.edges; i++) {
            edge = edge_to_test(&walker, i);
            if (passes_left(ray, corners[edge], corners[next_edge(edge)]) < 0)
                break;
        }
        if (i == walker.edges)
            break;
        cross_edge(shell, &walker, edge);
    }
    return walker.facet;
}

/* Exactly: walks to a facet that the point sees and returns true, or to one whose cone from the
 * centre holds it. A point in that cone that equals any vertex equals one of that facet. */
static bool walk_to(Shell *shell, const double *centre, const Point *point, Id *at) {
    Walker walker = {*at, .edges = 3};
    for (size_t steps = 1; steps % STEPS_A_PAYMENT != 0 || shell_spend(shell, STEPS_A_PAYMENT);
         steps++) {
        const Facet *facet = &shell->facets.items[ *at = walker.facet];
        Estimate height = height_over(shell, *at, point->xyz);
        if (height.value > height.error)
            return true;
        int i = 0, edge = 0;
        for (; i < walker.edges; i++) {
            edge = edge_to_test(&walker, i);
            if (orient3(point->xyz, corner_xyz(shell, facet, edge),
                        corner_xyz(shell, facet, next_edge(edge)), centre) > 0)
                break;
        }
        if (i < walker.edges) {
            cross_edge(shell, &walker, edge);
            continue;
        }
        if (height.value < -height.error)
            return false;
        for (int corner = 0; corner < 3; corner++)
            if (merge_twin(&shell->sites.items[facet->vertex[corner]], point->xyz, point->index))
                return false;
        return exact_side(shell, *at, point->xyz) > 0;
    }
    return false;
}

static bool shell_absorbs(void *hull, const double *centre, const Point *point, Id near) {
    return !walk_to(hull, centre, point, &near);
}

Body shell_body(Shell *shell) {
    return (Body){shell,
                  3,
                  shell->facets.count,
                  shell->facets.count / 2 + 2,
                  shell->box,
                  facet_corners,
                  aim_at_facet,
                  shell_absorbs};
}

/* A key is a place on a Morton curve, over the high half of the point's index; the id is the low.
 */
enum { CURVE_BITS = 16, HIGH_INDEX_BITS = 29 };

typedef struct {
    Shell *shell;
    const Atlas *atlas;
    const sure_array *array;
    Keyed *order;
    size_t first, done; /* the site of order[0]; and how many of the order are dealt with */
    Box *boxes;         /* round those that are outside, for each piece */
    _Atomic size_t outside;
} Locating;

static void make_key(void *context, size_t rank, const Point *point) {
    const Locating *locating = context;
    Bearing bearing = bearing_of(&locating->atlas->chart.lens, point->xyz);
    uint64_t place = (uint64_t)bearing.face << 2 * CURVE_BITS |
                     spread_by_two(bearing_position(bearing.v, CURVE_BITS)) << 1 |
                     spread_by_two(bearing_position(bearing.u, CURVE_BITS));
    locating->order[rank] =
        (Keyed){place << HIGH_INDEX_BITS | (uint64_t)point->index >> 32, (Id)point->index};
}

static size_t index_in(Keyed keyed) {
    return (size_t)((keyed.key & ((UINT64_C(1) << HIGH_INDEX_BITS) - 1)) << 32 | keyed.id);
}

static void locate_piece(void *context, size_t begin, size_t end) {
    Locating *locating = context;
    Shell *shell = locating->shell;
    const Lens *lens = &locating->atlas->chart.lens;
    Point points[GRAIN];
    for (size_t i = 0; i < end - begin; i++)
        points[i] =
            array_point(locating->array, index_in(locating->order[locating->done + begin + i]));
    Id at = atlas_cell(locating->atlas, bearing_of(lens, points[0].xyz))->near;
    Box box = empty_box();
    size_t outside = 0;
    for (size_t i = 0; i < end - begin; i++) {
        Id number = (Id)(locating->first + locating->done + begin + i);
        Site *site = &shell->sites.items[number];
        site_set(site, &points[i]);
        if (!walk_to(shell, lens->centre, &points[i], &at))
            continue;
        POKE(site->facet, at);
        site->next = atomic_exchange_explicit(&shell->facets.items[at].conflicts, number,
                                              memory_order_relaxed);
        box_include(&box, site->xyz, 3);
        outside++;
    }
    locating->boxes[begin / GRAIN] = box;
    locating->outside += outside;
}

sure_status locate_marked(Job *job, Shell *shell, const Atlas *atlas, const Marks *marks,
                          size_t *outside) {
    Pool *pool = &job->pool;
    size_t count = marks->count;
    TRY(check_working_set(job, shell->sites.count + count));
    Locating locating = {shell,
                         atlas,
                         marks->sample->array,
                         NEW(pool, Keyed, count),
                         shell->sites.count,
                         .boxes =
                             NEW(pool, Box, piece_count(min_size(count, REPORT_EVERY), GRAIN))};
    if (!locating.order || !locating.boxes)
        return SURE_ERROR_MEMORY;
    marks_visit(job, marks, make_key, &locating);
    TRY(sort_keyed(job, locating.order, count));
    TRY(RESERVE(pool, &shell->sites, shell->sites.count + count));
    for (; locating.done < count; locating.done += REPORT_EVERY) {
        size_t batch = min_size(REPORT_EVERY, count - locating.done);
        TRY(job_progress(job, "locate", locating.done, count));
        parallel_for(job, batch, GRAIN, locate_piece, &locating);
        for (size_t piece = 0; piece < piece_count(batch, GRAIN); piece++)
            box_merge(&shell->box, &locating.boxes[piece]);
    }
    shell->sites.count += count;
    *outside = locating.outside;
    pool_release(pool, locating.order);
    pool_release(pool, locating.boxes);
    return SURE_OK;
}

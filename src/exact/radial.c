/* A walk crosses any edge that the ray passes on the wrong side of. On a convex shell it cannot go
 * round in circles, except inside a flat face; there it is enough to choose the edge at random. */
#include "exact/radial.h"

#include "base/parallel.h"

enum { GRAIN = 256, STEPS_A_PAYMENT = 64, MOST_ROUNDS = 32, REPORT_EVERY = 1 << 20 };

typedef struct {
    Id facet;
    uint32_t dice;
} Walker;

/* Bit e of `edges` offers edge e. */
static inline void cross_one_of(const Facet *facet, unsigned edges, Walker *walker) {
    static const uint8_t CHOICES[2][8] = {{0, 0, 1, 0, 2, 0, 1, 0}, {0, 0, 1, 1, 2, 2, 2, 1}};
    walker->dice = walker->dice * 1664525U + 1013904223U;
    walker->facet = facet->across[CHOICES[walker->dice >> 31][edges]] / 4;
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
    Walker walker = {near == NO_ID ? 0 : near, 0};
    while (!is_in_use(&shell->facets.items[walker.facet]))
        walker.facet++;
    for (; steps > 0; steps--) {
        const Facet *facet = &shell->facets.items[walker.facet];
        Offset corners[3];
        for (int i = 0; i < 3; i++) {
            double turned[3];
            image_on_face(lens, corner_xyz(shell, facet, i), ray.face, turned);
            corners[i] = offset_from(ray, turned);
        }
        unsigned passed = 0;
        for (int edge = 0; edge < 3; edge++)
            passed |= (unsigned)(passes_left(ray, corners[edge], corners[next_edge(edge)]) < 0)
                      << edge;
        if (passed == 0)
            break;
        cross_one_of(facet, passed, &walker);
    }
    return walker.facet;
}

/* A point inside the shell, and a bound on the permanent of its normal with any two vertices. */
typedef struct {
    const double *xyz;
    double permanent;
} Centre;

static inline Centre centre_at(const Shell *shell, const double *xyz) {
    double reach[3];
    for (int axis = 0; axis < 3; axis++) {
        double below = xyz[axis] - shell->box.low[axis], above = shell->box.high[axis] - xyz[axis];
        reach[axis] = below > above ? below : above;
    }
    return (Centre){xyz, normal_of((double[3]){0}, reach, reach).permanent};
}

/* The rare end of edges_passed, for the edges that it is not `sure` of. */
static unsigned edges_passed_exactly(const Shell *shell, const Facet *facet, const double *centre,
                                     const double *point, unsigned sure) {
    for (int corner = 0; corner < 3; corner++)
        if (are_twins(corner_xyz(shell, facet, corner), point))
            return 0;
    unsigned outside = 0;
    for (int edge = 0; edge < 3; edge++)
        if (!(sure >> edge & 1) && orient3(point, corner_xyz(shell, facet, edge),
                                           corner_xyz(shell, facet, next_edge(edge)), centre) > 0)
            outside |= 1U << edge;
    return outside;
}

/* Bit e for whether the ray from the centre to a point passes outside edge e of a facet. Which it
 * does is a toss-up, so all three are tested before any branch. */
static inline unsigned edges_passed(const Shell *shell, const Facet *facet, Centre centre,
                                    const double *point) {
    const double *c = centre.xyz, step[3] = {point[0] - c[0], point[1] - c[1], point[2] - c[2]};
    double error = height_error(centre.permanent, step);
    unsigned outside = 0, sure = 0;
#pragma GCC unroll 3
    for (int edge = 0; edge < 3; edge++) {
        Normal normal =
            normal_of(c, corner_xyz(shell, facet, next_edge(edge)), corner_xyz(shell, facet, edge));
        double height = height_along(&normal, step);
        outside |= (unsigned)(height > error) << edge;
        sure |= (unsigned)(fabs(height) > error) << edge;
    }
    return sure == 7 ? outside : outside | edges_passed_exactly(shell, facet, c, point, sure);
}

/* Exactly: walks to a facet that the point sees and returns true, or to one whose cone from the
 * centre holds it. A point in that cone that equals any vertex equals one of that facet. */
static bool walk_to(Shell *shell, Centre centre, const Point *point, Id *at) {
    Walker walker = {*at, 0};
    for (size_t steps = 1; steps % STEPS_A_PAYMENT != 0 || shell_spend(shell, STEPS_A_PAYMENT);
         steps++) {
        const Facet *facet = &shell->facets.items[ *at = walker.facet];
        Estimate height = height_over(shell, *at, point->xyz);
        if (height.value > height.error)
            return true;
        unsigned passed = edges_passed(shell, facet, centre, point->xyz);
        if (passed != 0) {
            cross_one_of(facet, passed, &walker);
            continue;
        }
        if (height.value < -height.error)
            return false;
        int side = exact_side(shell, *at, point->xyz);
        for (int corner = 0; corner < 3 && side == 0; corner++)
            (void)merge_twin(&shell->sites.items[facet->vertex[corner]], point->xyz, point->index);
        return side > 0;
    }
    return false;
}

/* With the cones at hand, all walk together, a step at a time, so that no branch depends on one of
 * them. Returns those that are now surely in their facet's cone. */
static uint64_t walk_together(const Shell *shell, Centre centre, const Batch *batch, uint64_t going,
                              Id *facets) {
    const double *c = centre.xyz;
    uint64_t arrived = 0;
    for (int round = 0; round < MOST_ROUNDS && going != 0; round++) {
        uint64_t rest = going;
        for (going = 0; rest != 0; rest &= rest - 1) {
            int i = __builtin_ctzll(rest);
            const double *point = batch->points[i].xyz;
            const double step[3] = {point[0] - c[0], point[1] - c[1], point[2] - c[2]};
            const Cone *cone = &shell->cones[facets[i]];
            double error = height_error(centre.permanent, step);
            unsigned passed = 0, within = 0;
            for (int edge = 0; edge < 3; edge++) {
                const double *wall = cone->walls[edge];
                double height = step[0] * wall[0] + step[1] * wall[1] + step[2] * wall[2];
                passed |= (unsigned)(height > error) << edge;
                within += height < -error;
            }
            Walker walker = {facets[i], (uint32_t)round << 31};
            cross_one_of(&shell->facets.items[facets[i]], passed, &walker);
            facets[i] ^= (facets[i] ^ walker.facet) & -(Id)(passed != 0);
            going |= (uint64_t)(passed != 0) << i;
            arrived |= (uint64_t)(within == 3) << i;
        }
    }
    return arrived;
}

static uint64_t shell_needs(void *hull, const double *inside, const Batch *batch, uint64_t in_doubt,
                            Id *nears) {
    Shell *shell = hull;
    Centre centre = centre_at(shell, inside);
    uint64_t needed = 0;
    uint64_t arrived = shell->cones ? walk_together(shell, centre, batch, in_doubt, nears) : 0;
    for (uint64_t rest = arrived; rest != 0; rest &= rest - 1) {
        int i = __builtin_ctzll(rest), side;
        if (!whole_side(&shell->planes[nears[i]], batch->points[i].xyz, &side))
            side = side_of(shell, nears[i], batch->points[i].xyz);
        needed |= (uint64_t)(side > 0) << i;
    }
    for (uint64_t rest = in_doubt & ~arrived; rest != 0; rest &= rest - 1) {
        int i = __builtin_ctzll(rest);
        needed |= (uint64_t)walk_to(shell, centre, &batch->points[i], &nears[i]) << i;
    }
    return needed;
}

static sure_status prepare_shell(Job *job, void *hull, const double *centre) {
    return shell_fix_planes(job, hull, centre);
}

Body shell_body(Shell *shell) {
    return (Body){shell,
                  3,
                  shell->facets.count,
                  shell->facets.count / 2 + 2,
                  shell->box,
                  facet_corners,
                  aim_at_facet,
                  shell_needs,
                  prepare_shell};
}

typedef struct {
    Shell *shell;
    const Atlas *atlas;
    const Queue *queue;
    size_t done; /* how many of the queue are dealt with */
    Box *boxes;  /* round those that are outside, for each piece */
    _Atomic size_t outside;
} Locating;

static void locate_piece(void *context, size_t begin, size_t end) {
    Locating *locating = context;
    Shell *shell = locating->shell;
    const Lens *lens = &locating->atlas->chart.lens;
    Point points[GRAIN];
    for (size_t i = 0; i < end - begin; i++)
        points[i] = queued_point(locating->queue, locating->done + begin + i);
    Bearing first;
    Id cell;
    take_bearings(lens, points, 1, &first);
    atlas_find(locating->atlas, &first, 1, &cell);
    Id at = locating->atlas->cells.items[cell].near;
    Centre centre = centre_at(shell, lens->centre);
    Box box = empty_box();
    size_t outside = 0;
    for (size_t i = 0; i < end - begin; i++) {
        Id number = (Id)(shell->sites.count + locating->done + begin + i);
        Site *site = &shell->sites.items[number];
        site_set(site, &points[i]);
        if (!walk_to(shell, centre, &points[i], &at))
            continue;
        enlist(shell, number, at);
        box_include(&box, site->xyz, 3);
        outside++;
    }
    locating->boxes[begin / GRAIN] = box;
    locating->outside += outside;
}

sure_status locate_queue(Job *job, Shell *shell, const Atlas *atlas, const Queue *queue,
                         size_t *outside) {
    size_t count = queue->count;
    TRY(check_working_set(job, shell->sites.count + count));
    TRY(RESERVE(&job->pool, &shell->sites, shell->sites.count + count));
    Box *boxes = NEW(&job->pool, Box, piece_count(min_size(count, REPORT_EVERY), GRAIN));
    if (!boxes)
        return SURE_ERROR_MEMORY;
    Locating locating = {shell, atlas, queue, .boxes = boxes};
    for (; locating.done < count; locating.done += REPORT_EVERY) {
        size_t batch = min_size(REPORT_EVERY, count - locating.done);
        TRY(job_progress(job, "locate", locating.done, count));
        parallel_for(job, batch, GRAIN, locate_piece, &locating);
        for (size_t piece = 0; piece < piece_count(batch, GRAIN); piece++)
            box_merge(&shell->box, &boxes[piece]);
    }
    shell->sites.count += count;
    *outside = locating.outside;
    pool_release(&job->pool, boxes);
    return SURE_OK;
}

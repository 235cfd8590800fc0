/* Flood the facets that the apex sees, build a cone on their horizon, and partition their outside
 * sets among the cone's facets. That loses no site: one that is outside the new hull, and saw a
 * facet that is gone, sees a facet of the cone. */
#include "exact/quickhull/add_point.h"

enum { TESTS_PER_PAYMENT = 1 << 16, TESTS_PER_FLOOD = 16, LONG_HORIZON = 32, PIVOTS = 4 };

Task sure__task_start(TaskGroup *group, Id name, Scratch *scratch, size_t scratch_size) {
    return (Task){group, name, scratch, scratch_size - SPARE_SCRATCH, .unused = NO_ID};
}

void sure__task_end(Task *task) {
    (void)spend_work(task->group->hull, task->tests + task->waste);
    atomic_store_explicit(&task->group->ended[task->name - task->group->first_task], true,
                          memory_order_release);
}

static bool take_over(const Task *task, Facet *facet, Id owner) {
    const TaskGroup *group = task->group;
    return (owner < group->first_task ||
            atomic_load_explicit(&group->ended[owner - group->first_task], memory_order_acquire)) &&
           atomic_compare_exchange_strong(&facet->owner, &owner, task->name);
}

static inline bool try_lock(const Task *task, Facet *facet) {
    Id owner = LOAD(facet->owner);
    return owner == task->name || take_over(task, facet, owner);
}

static inline void free_facet(Task *task, Facet *facets, Id facet) {
    facets[facet].vertex[0] = NO_ID;
    facets[facet].across[0] = task->unused;
    task->unused = facet;
    task->unused_count++;
}

/* A step makes at most two facets more than it removes. */
static void reserve_facets(Task *task, Facet *facets) {
    if (task->unused_count >= 2)
        return;
    Id first = (Id)atomic_fetch_add(&task->group->taken, FACETS_AT_A_TIME);
    ASSERT(first + FACETS_AT_A_TIME <= task->group->hull->facets.capacity);
    for (Id facet = first + FACETS_AT_A_TIME; facet-- > first;) {
        STORE(facets[facet].owner, task->name);
        free_facet(task, facets, facet);
    }
}

/* How many facets a step removes, and how many it makes. */
typedef struct {
    size_t seen, horizon;
} Extent;

static inline void note_seen(Scratch *entry, Facet *facet, Id number) {
    entry->seen = number;
    entry->vertex = facet->vertex[0];
    entry->old_outside = LOAD(facet->outside);
    facet->vertex[0] = NO_ID;
}

/* Depth first and counter-clockwise, which meets the horizon's edges in their order. Marks what is
 * seen as not in use. */
static bool flood(const Task *task, HullMesh *hull, Id start, const double *apex, Extent *extent) {
    Facet *facets = hull->facets.items;
    Scratch *scratch = task->scratch;
    size_t seen = 1, horizon = 0, depth = 3;
    note_seen(&scratch[0], &facets[start], start);
    for (int i = 0; i < 3; i++)
        scratch[i].edge = facets[start].across[2 - i];
    while (depth > 0) {
        Id edge = scratch[--depth].edge;
        Facet *facet = &facets[edge / 4];
        if (!try_lock(task, facet) || seen == task->room) {
            while (seen-- > 0)
                facets[scratch[seen].seen].vertex[0] = scratch[seen].vertex;
            return false;
        }
        if (!is_in_use(facet))
            continue;
        int side = side_of(hull, edge / 4, apex);
        if (side == 0 && !LOAD(hull->has_tied))
            STORE(hull->has_tied, true);
        if (side <= 0) {
            scratch[horizon++].horizon = edge;
            continue;
        }
        note_seen(&scratch[seen++], facet, edge / 4);
        scratch[depth++].edge = facet->across[previous_edge((int)(edge % 4))];
        scratch[depth++].edge = facet->across[next_edge((int)(edge % 4))];
    }
    *extent = (Extent){seen, horizon};
    return true;
}

/* Each new facet has the apex as its vertex 0, so its edge 1 is on the horizon. Returns the sum of
 * their permanents. */
static double build_cone(Task *task, const HullMesh *hull, Id apex, Extent extent) {
    Facet *facets = hull->facets.items;
    const Site *sites = hull->sites.items;
    Scratch *scratch = task->scratch;
    for (size_t i = 0; i < extent.seen; i++)
        free_facet(task, facets, scratch[i].seen);
    for (size_t i = 0; i < extent.horizon; i++) {
        scratch[i].facet = task->unused;
        task->unused = facets[task->unused].across[0];
    }
    task->unused_count -= extent.horizon;
    scratch[extent.horizon].facet = scratch[0].facet;
    double permanent = 0;
    Id previous = scratch[extent.horizon - 1].facet;
    for (Scratch *entry = scratch; entry < scratch + extent.horizon; previous = entry++->facet) {
        Facet *facet = &facets[entry->facet], *outer = &facets[entry->horizon / 4];
        int edge = (int)(entry->horizon % 4);
        Id a = outer->vertex[next_edge(edge)], b = outer->vertex[edge];
        outer->across[edge] = 4 * entry->facet + 1;
        facet->vertex[0] = apex;
        facet->vertex[1] = a;
        facet->vertex[2] = b;
        facet->across[0] = 4 * previous + 2;
        facet->across[1] = entry->horizon;
        facet->across[2] = 4 * entry[1].facet;
        entry->normal = normal_on(hull, sites[apex].xyz, sites[a].xyz, sites[b].xyz);
        hull->normals.items[entry->facet] = entry->normal;
        entry->outside = NO_ID;
        permanent += entry->normal.permanent;
    }
    return permanent;
}

/* The first facet of the cone that a site sees, exactly, or `horizon` for none. A duplicate of the
 * apex saw the same facets, so it always comes here. */
static size_t first_seen(const HullMesh *hull, const Scratch *scratch, size_t horizon, Id apex,
                         const Site *site) {
    if (merge_duplicate(hull, apex, site->xyz, LOAD(site->index)))
        return horizon;
    size_t i = 0;
    while (i < horizon && side_of(hull, scratch[i].facet, site->xyz) <= 0)
        i++;
    return i;
}

/* Which facet a site sees is a toss-up, so all are tested, without a branch. */
ALWAYS_INLINE size_t highest_facet(const HullMesh *hull, const Scratch *scratch, size_t horizon,
                                   Id apex, double permanent, const Site *site) {
    double step[3];
    step_on(hull, hull->sites.items[apex].xyz, site->xyz, step);
    double highest = -HUGE_VAL, error = height_error(permanent, step);
    size_t best = 0;
    for (size_t j = 0; j < horizon; j++) {
        double height = height_along(scratch[j].normal.xyz, step);
        best = height > highest ? j : best;
        highest = height > highest ? height : highest;
    }
    best += (horizon - best) * (highest < 0);
    return fabs(highest) > error ? best : first_seen(hull, scratch, horizon, apex, site);
}

/* A large cone is bisected about one of its edges, as a convex polygon is about a corner. That
 * needs an edge with which the site is in neither facet's plane. */
static size_t bisect_cone(HullMesh *hull, const Scratch *scratch, size_t horizon, Id apex,
                          const Site *site) {
    const Facet *facets = hull->facets.items;
    for (size_t tries = 0; tries < PIVOTS; tries++) {
        size_t first = tries * horizon / PIVOTS, last = (first + horizon - 1) % horizon;
        int ahead = side_of(hull, scratch[first].facet, site->xyz),
            behind = side_of(hull, scratch[last].facet, site->xyz);
        if (ahead > 0 || behind > 0)
            return ahead > 0 ? first : last;
        if (ahead == 0 || behind == 0)
            continue;
        size_t low = 1, high = horizon - 1;
        while (high - low > 1) {
            size_t middle = (low + high) / 2;
            int side = orientation_on(
                hull, hull->sites.items[apex].xyz,
                corner_xyz(hull, &facets[scratch[first].facet], 1),
                corner_xyz(hull, &facets[scratch[(first + middle) % horizon].facet], 1), site->xyz);
            *(side < 0 ? &low : &high) = middle;
        }
        low = (first + low) % horizon;
        return side_of(hull, scratch[low].facet, site->xyz) > 0 ? low : horizon;
    }
    return spend_work(hull, horizon) ? first_seen(hull, scratch, horizon, apex, site) : horizon;
}

/* The sites that see no facet of the cone go to a list of no facet. */
static void partition_outside_set(Task *task, HullMesh *hull, Id apex, Extent extent,
                                  double permanent) {
    Site *sites = hull->sites.items;
    Scratch *scratch = task->scratch;
    scratch[extent.horizon].facet = scratch[extent.horizon].outside = NO_ID;
    size_t scattered = 0;
    for (size_t i = 0; i < extent.seen; i++) {
        for (Id moved = scratch[i].old_outside, next; moved != NO_ID; moved = next, scattered++) {
            Site *site = &sites[moved];
            size_t best = moved == apex ? extent.horizon
                          : extent.horizon > LONG_HORIZON
                              ? bisect_cone(hull, scratch, extent.horizon, apex, site)
                              : highest_facet(hull, scratch, extent.horizon, apex, permanent, site);
            next = site->next;
            site->next = scratch[best].outside;
            scratch[best].outside = moved;
            atomic_store_explicit(&site->facet, scratch[best].facet, memory_order_release);
        }
    }
    for (size_t j = 0; j < extent.horizon; j++)
        STORE(hull->facets.items[scratch[j].facet].outside, scratch[j].outside);
    task->tests +=
        scattered * min_size(extent.horizon, LONG_HORIZON) + extent.horizon + extent.seen;
}

bool sure__add_point_at(Task *task, Id facet, Id apex) {
    HullMesh *hull = task->group->hull;
    Extent extent;
    reserve_facets(task, hull->facets.items);
    if (!flood(task, hull, facet, hull->sites.items[apex].xyz, &extent))
        return false;
    ASSERT(extent.horizon >= 3 && extent.horizon <= extent.seen + 2); /* it sees a disk */
    partition_outside_set(task, hull, apex, extent, build_cone(task, hull, apex, extent));
    if (task->tests > TESTS_PER_PAYMENT) {
        (void)spend_work(hull, task->tests);
        task->tests = 0;
    }
    return true;
}

/* Any site of the list would be right, so rounding does no harm here. */
static Id farthest(const HullMesh *hull, Id facet, size_t *tests) {
    const Site *sites = hull->sites.items;
    Id best = LOAD(hull->facets.items[facet].outside);
    double highest = 0;
    for (Id site = best; site != NO_ID; site = sites[site].next, ++*tests) {
        double height = height_over(hull, facet, sites[site].xyz).value;
        best = height > highest ? site : best;
        highest = height > highest ? height : highest;
    }
    return best;
}

bool sure__add_farthest(Task *task, const Site *site) {
    const HullMesh *hull = task->group->hull;
    Id facet = atomic_load_explicit(&site->facet, memory_order_acquire);
    if (facet == NO_ID)
        return true;
    /* The facet's last owner may have moved the site on before it ended. */
    if (!try_lock(task, &hull->facets.items[facet]) || LOAD(site->facet) != facet)
        return false;
    size_t tests = 0;
    bool done = sure__add_point_at(task, facet, farthest(hull, facet, &tests));
    task->waste += done ? 0 : tests + TESTS_PER_FLOOD;
    return done;
}

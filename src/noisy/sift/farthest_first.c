/* Farthest-first traversal (Gonzalez, "Clustering to Minimize the Maximum Intercluster Distance",
 * 1985), by the distance across a hull's facets. A hull that is grown in this order begins with
 * large, well-shaped simplices, so walks through it are short. It takes no calls. */
#include "noisy/sift/elimination.h"

/* Few walks reach the simplices of later ones. */
enum { SPREAD_CORNERS = 64 };

typedef struct {
    const Triangulation *hull;
    Ids facets, queue; /* ghosts */
    Id *distances;     /* for each simplex, from the nearest facet of a chosen vertex */
} Traversal;

static bool has_point(const Triangulation *hull, Id facet, Id point) {
    Id points[4];
    simplex_points(hull, facet, points);
    return points[1] == point || points[2] == point || (hull->dimension == 3 && points[3] == point);
}

/* A breadth-first search from the facets at a point, as far as it shortens distances. */
static void choose_point(Traversal *traversal, Id point) {
    const Triangulation *hull = traversal->hull;
    Id *queue = traversal->queue.items, *distances = traversal->distances;
    size_t count = 0;
    for (size_t i = 0; i < traversal->facets.count; i++) {
        if (has_point(hull, traversal->facets.items[i], point)) {
            queue[count++] = traversal->facets.items[i];
            distances[traversal->facets.items[i]] = 0;
        }
    }
    for (size_t i = 0; i < count; i++) {
        for (int side = 1; side <= hull->dimension; side++) {
            Id next = hull->simplices.items[queue[i]].neighbor[side];
            if (distances[next] > distances[queue[i]] + 1) {
                distances[next] = distances[queue[i]] + 1;
                queue[count++] = next;
            }
        }
    }
}

/* NO_ID if every facet has a chosen one. */
static Id farthest_point(const Traversal *traversal) {
    if (traversal->facets.count == 0)
        return NO_ID;
    Id farthest = traversal->facets.items[0], points[4];
    for (size_t i = 1; i < traversal->facets.count; i++)
        if (traversal->distances[traversal->facets.items[i]] > traversal->distances[farthest])
            farthest = traversal->facets.items[i];
    simplex_points(traversal->hull, farthest, points);
    return traversal->distances[farthest] > 0 ? points[1] : NO_ID;
}

sure_status sure__spread_corners(Job *job, const Triangulation *hull, Id *corners, size_t count) {
    Traversal traversal = {.hull = hull};
    TRY(ALLOCATE_FILLED(&job->pool, &traversal.distances, hull->simplices.count, 0xff));
    TRY(RESERVE(&job->pool, &traversal.queue, hull->facet_count));
    for (Id simplex = 0; simplex < hull->simplices.count; simplex++)
        if (is_ghost(&hull->simplices.items[simplex]))
            TRY(PUSH(&job->pool, &traversal.facets, simplex));
    for (size_t i = 0; i < min_size(count, SPREAD_CORNERS); i++) {
        Id point = i > (size_t)hull->dimension ? farthest_point(&traversal) : NO_ID;
        for (size_t j = i; j < count; j++)
            if (corners[j] == point)
                swap_ids(&corners[i], &corners[j]);
        choose_point(&traversal, corners[i]);
    }
    FREE(&job->pool, traversal.distances, traversal.queue.items, traversal.facets.items);
    return SURE_OK;
}

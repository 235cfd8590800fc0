/* A proved bound on how far a point is from the hull of some vertices. */
#pragma once

#include "derived/simplify/skeleton.h"
#include "derived/simplify/vertices.h"

/* The hull of the vertices in a whole skeleton, which may be NULL, and in a list. Not both are
 * empty. */
typedef struct {
    const Vertices *vertices;
    const Skeleton *skeleton;
    const Id *listed;
    size_t listed_count;
} ConvexSet;

/* The simplex of some of those vertices that comes closest to a point. */
typedef struct {
    Id at[4];
    int count;
    double distance; /* an upper bound */
} Closest;

static inline bool rests_on(const Closest *closest, Id vertex) {
    bool found = false;
    for (int i = 0; i < closest->count; i++)
        found |= closest->at[i] == vertex;
    return found;
}

/* Starts from any simplex of the set's vertices, or from an empty one. The bound is at most some
 * roundings of the set's size too high. But it is not over `goal` unless the distance is. */
Closest sure__closest(const ConvexSet *set, Vec3 point, Closest start, double goal);

/* For when no distance is to be told from another. */
#define NO_GOAL HUGE_VAL

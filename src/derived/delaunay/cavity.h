/* Adding a point to a Delaunay triangulation in 2D or 3D, by the method of Bowyer and Watson.
 *
 * Threads work side by side with no locks, as in Marot, Pellerin and Remacle, "One Machine, One
 * Minute, Three Billion LinkedSimplices" (2019). Each has a part of the sites, and owns the
 * simplices that have three vertices there. Their neighbours have two, so no other thread owns
 * them. A point that needs more is put off. */
#pragma once

#include "base/job.h"
#include "numeric/dyadic.h"

/* The first vertex of a simplex that is free or about to be has this bit. */
#define IS_GONE 0x80000000U

enum { ALL_PARTS = -1, SIMPLICES_PER_BLOCK = 128 };

/* A triangle has the first three of each. */
typedef struct {
    Id vertices[4];
    Id sides[4]; /* four times the neighbour opposite each, plus the place of its own vertex */
} LinkedSimplex;

typedef struct {
    double xyz[3];
    Id slot;
    int32_t part;
} SpaceSite;

typedef struct {
    int dim;
    bool has_tie;
    SpaceSite *sites;
    Id ghost;                 /* the last of them, which is at infinity and in no part */
    double unit;              /* as for in_sphere */
    ARRAY(LinkedSimplex) all; /* threads raise the count, up to the capacity */
} LinkedSimplices;

typedef struct {
    Id corners[3], outer; /* those of the new simplex but the site, and the side that it rests on */
} Wall;

typedef struct {
    uint64_t edge;
    Id side;
} OpenSide;

/* Set the first four fields, and leave the rest zero. */
typedef struct {
    LinkedSimplices *mesh;
    Pool *pool;
    int part;
    Id last; /* where the next walk starts. It must be owned */
    Arena arena;
    Ids free; /* at its end, the cavity */
    ARRAY(Wall) walls;
    ARRAY(OpenSide) table;
} Inserter;

ALWAYS_INLINE bool owns(int dim, const Inserter *inserter, const Id *vertices) {
    const SpaceSite *sites = inserter->mesh->sites;
    int part = inserter->part;
    if (part == ALL_PARTS)
        return true;
    int count = 0;
    for (int i = 0; i <= dim; i++)
        count += sites[vertices[i]].part == part;
    return count >= 3;
}

/* *is_added is false, and nothing has changed, if it needs what is not owned, or more capacity. */
sure_status sure__insert_site(Inserter *inserter, Id site, bool *is_added);

void sure__inserter_release(Inserter *inserter);

/* Adding a point to a Delaunay triangulation in 3D, by the method of Bowyer and Watson.
 *
 * Threads work side by side with no locks, as in Marot, Pellerin and Remacle, "One Machine, One
 * Minute, Three Billion Tetrahedra" (2019). Each has a part of the sites, and owns the tetrahedra
 * that have three vertices there. Their neighbours have two, so no other thread owns them. A point
 * that needs more is put off. */
#pragma once

#include "base/job.h"
#include "numeric/dyadic.h"

/* The first vertex of a tetrahedron that is free or about to be has this bit. */
#define IS_GONE 0x80000000U

enum { ALL_PARTS = -1, TETRAHEDRA_PER_BLOCK = 512 };

typedef struct {
    Id vertices[4];
    Id sides[4]; /* four times the neighbour opposite each, plus the place of its own vertex */
} Tetrahedron;

typedef struct {
    double xyz[3];
    Id slot;
    int32_t part;
} SpaceSite;

typedef struct {
    SpaceSite *sites;
    Id ghost;               /* the last of them, which is at infinity and in no part */
    double unit;            /* as for in_sphere */
    ARRAY(Tetrahedron) all; /* threads raise the count, up to the capacity */
} Tetrahedra;

typedef struct {
    Id vertices[4], outer; /* those of the new tetrahedron, and the side that it rests on */
    int place;             /* of the new vertex */
} Wall;

typedef struct {
    uint64_t edge;
    Id side;
} OpenSide;

/* Set the first four fields, and leave the rest zero. */
typedef struct {
    Tetrahedra *mesh;
    Pool *pool;
    int part;
    Id last; /* where the next walk starts. It must be owned */
    Arena arena;
    Ids free; /* at its end, the cavity */
    ARRAY(Wall) walls;
    ARRAY(OpenSide) table;
} Inserter;

static inline bool owns(const Inserter *inserter, const Id *vertices) {
    const SpaceSite *sites = inserter->mesh->sites;
    int part = inserter->part;
    return part == ALL_PARTS ||
           (sites[vertices[0]].part == part) + (sites[vertices[1]].part == part) +
                   (sites[vertices[2]].part == part) + (sites[vertices[3]].part == part) >=
               3;
}

/* *is_added is false, and nothing has changed, if it needs what is not owned, or more capacity. */
sure_status sure__insert_site(Inserter *inserter, Id site, bool *is_added);

void sure__inserter_release(Inserter *inserter);

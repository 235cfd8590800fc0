/* What the C tests share. */
#pragma once

#include "formats/text.h"
#include "mesh/mesh.h"
#include "oracle/oracle.h"
#include "oracle/simulated/simulator.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#define TEST(name) static void name(__attribute__((unused)) void **state)
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* Unlike cmocka's own assertions, this one is known to the analyser not to return. */
#define REQUIRE(condition) ((condition) ? (void)0 : stop_test(#condition, __FILE__, __LINE__))
_Noreturn void stop_test(const char *condition, const char *file, int line);

#define REQUIRE_OK(call) REQUIRE((call) == SURE_OK)

/* Makes an empty file in the current folder. */
ShortText new_file(void);

typedef struct {
    double *xyz;
    size_t count;
    int dim;
} Points;

static inline sure_array array_of(Points points) {
    return (sure_array){points.xyz, points.count, .dim = points.dim};
}

static inline double *point_at(Points points, size_t i) {
    return points.xyz + i * (size_t)points.dim;
}

typedef enum { EXACT, SIFT, REPEAT, PAPER, ROUTES } Route;

/* The noisy routes run at p = 0.1. Options may be NULL. */
sure_status try_route(Route route, Points points, const sure_options *options, sure_hull **hull);

/* The same, which must succeed with no fallback. */
sure_hull *hull_by(Route route, Points points, const sure_options *options);

/* The same vertices, facets, neighbours and faces, in the same order. */
bool same_hull(const sure_hull *a, const sure_hull *b);

/* For an allocator whose blocks come from realloc. */
void plain_release(void *context, void *block);

/* 0 if the stage did not run. */
uint64_t stage_count(const sure_hull *hull, const char *name);

/* A one-thread job for an oracle that errs at this rate. */
Job noisy_job(double error_rate, uint64_t seed);

/* Such a job with the simulated oracle, for testing a stage by itself. Clear its pool after. */
typedef struct {
    Job job;
    Cloud cloud;
    Simulator simulator;
    Oracle oracle;
} Rig;

void rig_start(Rig *rig, Points points, double noise, uint64_t seed);
uint64_t rig_count(const Rig *rig, const char *name);

/* Whether a stage's mesh is what the exact route finds. */
bool is_hull_of(const Mesh *mesh, Points points);

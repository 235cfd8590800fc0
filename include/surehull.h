/* surehull: convex hulls that are right even when the geometric tests are not.
 *
 * One input has one hull, whatever the algorithm, seed, thread count or instruction set.
 *
 * The library never prints or exits, and aborts only in a debug build, on a failed assertion. Its
 * only global state is the default number of threads and a pool of workers, with a fork handler for
 * them. Calls may run side by side in any number of threads, and a finished hull may be read from
 * all of them. Callbacks run on the calling thread alone, but for the allocator of
 * sure_hulls_from_arrays. The floating-point environment must be
 * C's default: round to nearest, with subnormal numbers.
 *
 * SPDX-License-Identifier: MIT */
#ifndef SUREHULL_H
#define SUREHULL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define SURE_API __attribute__((visibility("default")))
#else
#define SURE_API
#endif

#define SURE_VERSION "0.1.0"

/* Stands for an index that does not exist. */
#define SURE_NONE SIZE_MAX

/* The version of the library in use; SURE_VERSION is that of this header. */
SURE_API const char *sure_version(void);

/* ---- Errors --------------------------------------------------------------------------------- */

typedef enum sure_status {
    SURE_OK = 0,
    SURE_ERROR_ARGUMENT = 1,   /* an argument or option is out of range */
    SURE_ERROR_NOT_FINITE = 2, /* a coordinate is NaN or infinite */
    SURE_ERROR_MEMORY = 3,     /* an allocation failed */
    SURE_ERROR_TOO_LARGE = 4,  /* the working set outgrew 32-bit indices */
    SURE_ERROR_ORACLE = 5,     /* the oracle failed, or gave an impossible answer */
    SURE_ERROR_NOISE = 6,      /* the oracle breaks its bound, or is too like a coin */
    SURE_ERROR_CANCELLED = 7,  /* the progress callback asked to stop */
    SURE_ERROR_LIMIT = 8,      /* the next round would pass `max_calls` */
    SURE_ERROR_JOURNAL = 9,    /* the journal cannot be opened, is damaged, or is another job's */
    SURE_ERROR_SYSTEM = 10,    /* reading or writing failed */
    SURE_ERROR_FACETS = 11     /* the work would pass `max_facets` */
} sure_status;

/* A short, static description of a status. */
SURE_API const char *sure_status_text(sure_status status);

/* The particulars of a failure; see sure_options.error. */
typedef struct sure_error {
    size_t index;      /* the point, halfspace, triangle or array at fault, or SURE_NONE */
    char message[256]; /* one line for a person; empty after success */
} sure_error;

/* ---- Options -------------------------------------------------------------------------------- */

typedef enum sure_algorithm {
    SURE_ALGORITHM_SIFT = 0,   /* guess cheaply, and prove once */
    SURE_ALGORITHM_REPEAT = 1, /* an ordinary algorithm with every test put to a vote */
    SURE_ALGORITHM_PAPER = 2   /* Goodrich and Sridhar's */
} sure_algorithm;

typedef enum sure_paper_constants {
    SURE_PAPER_TUNED = 0,  /* sample sizes that suit real inputs */
    SURE_PAPER_PRINTED = 1 /* the paper's own exponents, with the least floors that let it end */
} sure_paper_constants;

typedef enum sure_simd {
    SURE_SIMD_AUTO = 0, /* the best that this processor has */
    SURE_SIMD_PORTABLE = 1,
    SURE_SIMD_AVX2 = 2,
    SURE_SIMD_AVX512 = 3,
    SURE_SIMD_NEON = 4
} sure_simd;

/* Whether this build can run `simd` on this processor. */
SURE_API bool sure_simd_available(sure_simd simd);

/* Set both functions or neither. They behave as realloc and free, are never given a size of 0, and
 * must stay usable until the hull is freed. */
typedef struct sure_allocator {
    void *(*reallocate)(void *context, void *block, size_t size);
    void (*release)(void *context, void *block);
    void *context;
} sure_allocator;

/* What a progress callback is told. Later releases may add fields at the end. */
typedef struct sure_progress {
    const char *stage;      /* what is being done */
    size_t done, total;     /* points dealt with in that stage; `done` can fall back */
    uint64_t calls, rounds; /* the oracle's cost so far */
} sure_progress;

typedef struct sure_journal sure_journal;

/* For `error_rate`: assume none. Each answer must be right with probability at least 1/2, which may
 * differ for every question. For sure_search: the chance of a yes is one unknown value before the
 * first item that is reached, and a greater one from there on. */
#define SURE_ERROR_RATE_AUTO (-2.0)

/* For `error_rate`: the bounds are `false_yes_rate` and `false_no_rate`. */
#define SURE_ERROR_RATE_PAIR (-3.0)

#define SURE_MOST_DIMENSIONS 16
#define SURE_DEFAULT_MAX_FACETS 10000000

/* For `tolerance`: 8 times the epsilon of the points' type, times their largest coordinate. */
#define SURE_TOLERANCE_AUTO (-1.0)

/* The same for doubles that were stored as floats before. */
#define SURE_TOLERANCE_FLOAT32 (-2.0)

/* Start from sure_default_options() and set what you need. */
/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): released fields keep their places */
typedef struct sure_options {
    /* Threads to use, up to 1024. Default 0: as many as OMP_NUM_THREADS says, or else one for each
     * processor that the process may run on. If a thread cannot be started, fewer do the work. */
    int threads;
    /* The vector instructions of the exact route. Default SURE_SIMD_AUTO. */
    sure_simd simd;
    /* Equal seeds give equal runs, at any thread count. Default 0. */
    uint64_t seed;
    /* Leave out points with a NaN instead of failing. They keep their indices. Default false. */
    bool skip_nan;

    /* The algorithm of the noisy routes. Default SURE_ALGORITHM_SIFT. */
    sure_algorithm algorithm;
    /* A bound on the chance that one call is answered wrongly, in [0, 0.49]. Default -1: not set,
     * which is `noise` for the simulated oracle and SURE_ERROR_RATE_AUTO for a caller's. */
    double error_rate;
    /* The allowed chance of a wrong hull, in [1e-30, 0.5]. Default 1e-6. */
    double delta;
    /* Fail rather than take more calls, those from a journal included. Default 0: no limit. */
    uint64_t max_calls;
    /* Where a caller's oracle has its answers kept and replayed. Default NULL. */
    sure_journal *journal;

    /* Default: realloc and free. */
    sure_allocator allocator;
    /* Called between pieces of work, and before each round. Return true to go on, false to end the
     * call with SURE_ERROR_CANCELLED. Default NULL. */
    bool (*progress)(void *context, const sure_progress *progress);
    void *progress_context;
    /* Where to describe a failure. Calls that run side by side each need their own. Default NULL.
     */
    sure_error *error;

    /* With SURE_ERROR_RATE_PAIR: bounds on the chance of a yes where the truth is no, and of the
     * reverse. Their sum must be under 1. For sure_search, either may be SURE_ERROR_RATE_AUTO. */
    double false_yes_rate, false_no_rate;
    /* How many calls the oracle answers at a time. sure_search fills its rounds with so many; the
     * other jobs' rounds are large anyway. Default 0: one. */
    uint32_t parallel_calls;
    /* Where not all can be proved, return the best guess instead of failing; see sure_stats.proof.
     * Together with `max_calls` it makes a large hull take up to a fifth more calls, so that its
     * candidates hold wherever it stops. Default false. */
    bool best_effort;
    /* With `best_effort`: fail at `max_calls` all the same. Default false. */
    bool limit_is_strict;

    /* One round costs as much as so many calls. The job keeps calls + round_cost * rounds low. From
     * 0 to 1e15. Default 0. */
    double round_cost;
    /* For SURE_ALGORITHM_PAPER. Default SURE_PAPER_TUNED. */
    sure_paper_constants paper_constants;

    /* A hull gets at most so many vertices, chosen to keep sure_hull_distance low. It overrides
     * `tolerance`. Default 0: no limit. */
    uint32_t max_vertices;
    /* A hull or a region gets as few vertices and faces as leave every point within this distance,
     * and sure_verify allows it. Default 0: exact. */
    double tolerance;
    /* 2D points are longitude and latitude in degrees, joined by great circles. It is for
     * sure_hull_from_points and sure_hull_from_array alone, and goes with neither of the two
     * options above. Default false. */
    bool geographic;

    /* Above three dimensions: find just a hull's vertices, by linear programs, and no facets.
     * Default false. */
    bool vertices_only;
    /* A Delaunay triangulation is that of the furthest sites. Default false. */
    bool furthest_site;
    /* Above three dimensions, work that would hold more facets at once fails with
     * SURE_ERROR_FACETS. Each takes about 16 (dim + 2) bytes. Default 0: SURE_DEFAULT_MAX_FACETS.
     */
    uint32_t max_facets;

    /* Later options take their room from here, so the size of this struct never changes. */
    uint32_t reserved[50];
} sure_options;

SURE_API sure_options sure_default_options(void);

/* ---- Oracles -------------------------------------------------------------------------------- */

/* Every question is strict: a tie is "no" both ways round. i, j, k, l are index[0] to index[3]. */
typedef enum sure_question_kind {
    SURE_BEFORE = 0,  /* point i is lexicographically less than point j; or item i than j */
    SURE_LEFT = 1,    /* i, j, k turn counter-clockwise in the xy-plane */
    SURE_LEFT_YZ = 2, /* the same in the yz-plane (3D only) */
    SURE_LEFT_ZX = 3, /* the same in the zx-plane (3D only) */
    SURE_ABOVE = 4,   /* det[j - i, k - i, l - i] > 0 (3D only) */
    SURE_REACHED = 5  /* the first yes is at or before i (sure_search only) */
} sure_question_kind;

typedef struct sure_question {
    sure_question_kind kind;
    uint32_t repeats;  /* how many times to answer it, each time afresh; at least 1 */
    uint32_t index[4]; /* those that the kind does not use are 0 */
} sure_question;

/* In `yeses`, for SURE_REACHED alone: this item cannot be tested. It is not asked about again. */
#define SURE_SKIP (UINT32_MAX - 1)

/* Answers one round: sets yeses[q] to how many of the `repeats` answers to questions[q] were yes.
 * No question depends on another, so they may be answered in any order, or all at once. Returns
 * true, or false to end the call with SURE_ERROR_ORACLE.
 *
 * Each answer may be wrong with probability up to `error_rate`, whatever was answered before. If
 * that is 0, no question is asked twice. */
typedef bool sure_oracle(void *context, const sure_question *questions, size_t count,
                         uint32_t *yeses);

#define SURE_MOST_NOISY_DIMENSIONS 8

/* The one question above 3D, about the points i0 to iD: is det[i1 - i0, ..., iD - i0] > 0? */
typedef struct sure_orient_question {
    uint32_t repeats;
    uint32_t index[SURE_MOST_NOISY_DIMENSIONS + 1]; /* those after iD are 0 */
} sure_orient_question;

/* As sure_oracle. */
typedef bool sure_orient_oracle(void *context, const sure_orient_question *questions, size_t count,
                                uint32_t *yeses);

/* A journal is a file of all answers so far. Any later job on the same items takes what answers it
 * can from there, whatever its options. Opening makes the file if need be, and locks it; of the
 * options it uses the allocator and `error`. The first call that uses it ties it to the items:
 * their count, their dimension, and the `label`, which may be any bytes that tell them. Open it
 * anew for each call. */
SURE_API sure_status sure_journal_open(const char *path, const void *label, size_t label_size,
                                       const sure_options *options, sure_journal **journal);
SURE_API void sure_journal_close(sure_journal *journal);

/* Each round is written when the oracle returns. One whose rounds take long can save answers
 * sooner: note more of them for questions[question] as they come, and flush. It must still count
 * them in `yeses`. Flushing returns false if writing has failed. Both do nothing for a NULL
 * journal. */
SURE_API void sure_journal_note(sure_journal *journal, size_t question, uint32_t yeses,
                                uint32_t noes);
SURE_API bool sure_journal_flush(sure_journal *journal);

/* ---- Making a hull -------------------------------------------------------------------------- */

typedef struct sure_hull sure_hull;

/* In all of these, `dim` is from 2 to SURE_MOST_DIMENSIONS unless they say less, and `options` may
 * be NULL for the defaults. On success *hull is the caller's to free; on failure it is NULL and
 * nothing is left allocated. Flat, collinear, single-point and empty input is no error. */

/* The exact hull of `count` points, `dim` doubles each. The points are neither changed nor kept. */
SURE_API sure_status sure_hull_from_points(const double *points, size_t count, int dim,
                                           const sure_options *options, sure_hull **hull);

typedef enum sure_scalar { SURE_FLOAT64 = 0, SURE_FLOAT32 = 1 } sure_scalar;

/* Points where they lie: in rows, in columns, or among other fields. Coordinate a of point i is at
 * the byte i * point_stride + a * axis_stride from `data`, and needs no alignment. Strides may be
 * negative. If both are 0, the points are packed one after another. */
typedef struct sure_array {
    const void *data;
    size_t count;
    int dim;
    sure_scalar scalar;
    ptrdiff_t point_stride, axis_stride;
} sure_array;

/* The exact hull of such points, which are read in place. */
SURE_API sure_status sure_hull_from_array(const sure_array *points, const sure_options *options,
                                          sure_hull **hull);

/* The exact hulls of `count` arrays, the small ones side by side. Writes `count` hulls,
 * or on failure `count` times NULL; the error's index is then the first array at fault. Progress
 * counts arrays. Unlike any other call, this one uses the allocator from all its threads. */
SURE_API sure_status sure_hulls_from_arrays(const sure_array *arrays, size_t count,
                                            const sure_options *options, sure_hull **hulls);

/* The hull of `points`, found through a simulated oracle that holds them and errs in each call with
 * probability `noise`, in [0, 0.49]. Another hull comes back with probability at most delta. */
SURE_API sure_status sure_hull_from_noisy_points(const double *points, size_t count, int dim,
                                                 double noise, const sure_options *options,
                                                 sure_hull **hull);
SURE_API sure_status sure_hull_from_noisy_array(const sure_array *points, double noise,
                                                const sure_options *options, sure_hull **hull);

/* The same, for 2D or 3D points that only `oracle` knows. The result has no coordinates, and so no
 * planes or measures. */
SURE_API sure_status sure_hull_from_oracle(sure_oracle *oracle, void *context, size_t count,
                                           int dim, const sure_options *options, sure_hull **hull);

/* And from 4D up. Here and with the simulated oracle, there may then be up to
 * SURE_MOST_NOISY_DIMENSIONS, and 2^floor(128 / (dim + 1)) points. They must span all dimensions,
 * since otherwise every answer is no. */
SURE_API sure_status sure_hull_from_orient_oracle(sure_orient_oracle *oracle, void *context,
                                                  size_t count, int dim,
                                                  const sure_options *options, sure_hull **hull);

/* Frees a hull and all that was read from it by pointer. NULL is allowed. */
SURE_API void sure_hull_free(sure_hull *hull);

/* ---- Reading a hull ------------------------------------------------------------------------- */

/* Vertices are named throughout by their index in the input, skipped points included. */

/* The `dim` that the hull was made with. */
SURE_API int sure_hull_ambient_dimension(const sure_hull *hull);
/* Of its span: 3 for a solid, 2 for a polygon, 1 for a segment, 0 for a point, -1 for nothing. */
SURE_API int sure_hull_dimension(const sure_hull *hull);
/* How many points were given, and how many of them were left out for a NaN. */
SURE_API size_t sure_hull_point_count(const sure_hull *hull);
SURE_API size_t sure_hull_skipped_count(const sure_hull *hull);

/* Vertices are strict corners; of equal points the lowest index stands. In 2D they run counter-
 * clockwise from the lexicographically least; from 3D up they ascend. */
SURE_API size_t sure_hull_vertex_count(const sure_hull *hull);
SURE_API const size_t *sure_hull_vertices(const sure_hull *hull);
/* The vertices' coordinates in that order, `dim` doubles each; NULL for an oracle's hull. */
SURE_API const double *sure_hull_coordinates(const sure_hull *hull);

/* Ascending indices among which, with probability at least 1 - delta, is every true vertex. If the
 * hull is proved, they are its vertices. There are none for an exact hull. */
SURE_API size_t sure_hull_candidate_count(const sure_hull *hull);
SURE_API const size_t *sure_hull_candidates(const sure_hull *hull);

/* Facets are edges in 2D, in the order of the vertices. In 3D they are triangles, counter-clockwise
 * seen from outside, face by face; each face is a fan from its lowest index.
 *
 * A segment in 2D is one edge. A polygon in 3D is one face, counter-clockwise in the first of the
 * xy-, yz- and zx-planes in which it has an area. Hulls of still lower dimension have no facets.
 *
 * Above 3D, facets are simplices, face by face. Their vertices ascend, but for the last two where
 * that is needed to make det[v1 - v0, ..., p - v0] positive for the points p outside. Each face is
 * cut by pulling from its lowest index. A hull of one dimension less than `dim` is one face, and
 * lower ones have no facets.
 *
 * The three readers return false, and write nothing, if there is no such facet. */
SURE_API size_t sure_hull_facet_count(const sure_hull *hull);
/* Writes the facet's `dim` vertices. */
SURE_API bool sure_hull_facet(const sure_hull *hull, size_t facet, size_t *vertices);
/* Writes `dim` facet numbers: the neighbour opposite each vertex, or SURE_NONE at an open side. */
SURE_API bool sure_hull_facet_neighbors(const sure_hull *hull, size_t facet, size_t *neighbors);
/* Writes `dim` + 1 doubles, the outward unit normal n and an offset d: n.x + d <= 0 holds inside,
 * up to rounding. Also false for an oracle's hull, and a geographic one. */
SURE_API bool sure_hull_facet_plane(const sure_hull *hull, size_t facet, double *plane);

/* Planes in the same form whose halfspaces meet in just the hull, whatever its dimension. Those of
 * a flat hull's facets do not. Returns their number, and writes the first `capacity`. */
SURE_API size_t sure_hull_bounding_planes(const sure_hull *hull, double *planes, size_t capacity);

/* Faces are the flat polygons, whole. In 3D each starts at its lowest index, and they are ordered
 * by their first two vertices. A polygon in 2D is its own single face. With a tolerance, a face
 * is flat to within that, and is made of whole facets, which need not follow each other. Above 3D a
 * face has its vertices in ascending order. */
SURE_API size_t sure_hull_face_count(const sure_hull *hull);
/* Returns the number of the face's vertices, 0 if there is no such face, and writes the first
 * `capacity` of them. No face has more than the hull itself. */
SURE_API size_t sure_hull_face(const sure_hull *hull, size_t face, size_t *vertices,
                               size_t capacity);

/* Measures take time linear in the hull. Their relative error is under 1e-12 wherever the hull lies
 * and however thin it is, as long as the result is in the range of normal doubles; above it they
 * are infinite. They are NaN for an oracle's hull.
 *
 * Above 3D, the area is the size of the facets and the volume that of the inside. Their relative
 * error is under 2^(dim + 4) 1e-12. They are NaN with `vertices_only`, and these and the planes are
 * if memory runs out. */

/* The area of a polygon, or of a solid's surface. */
SURE_API double sure_hull_area(const sure_hull *hull);
/* The way round a polygon, or along a segment and back; 0 for a solid. */
SURE_API double sure_hull_perimeter(const sure_hull *hull);
/* The volume of a solid; 0 for all else. */
SURE_API double sure_hull_volume(const sure_hull *hull);

/* With `tolerance` or `max_vertices`, the result is the exact hull of some of the points. Only a
 * polygon in 3D may be flat just to within the tolerance. This is a proved bound on how far any
 * point lies from it; 0 for the exact hull. */
SURE_API double sure_hull_distance(const sure_hull *hull);
/* The tolerance that was used, as a distance. */
SURE_API double sure_hull_tolerance(const sure_hull *hull);

/* A geographic hull turns counter-clockwise seen from space. Its area is in km^2 and its perimeter
 * in km, on a sphere of this radius. Points that fit in no open hemisphere have none:
 * SURE_ERROR_ARGUMENT. */
#define SURE_EARTH_RADIUS 6371.0088
SURE_API bool sure_hull_is_geographic(const sure_hull *hull);

/* What is known of some points. */
enum { SURE_WAS_FLOAT32 = 1, SURE_IS_LON_LAT = 2 };

/* Signs that an exact hull is not the one that was meant. */
enum {
    SURE_HINT_FLAT = 1, /* it is flat to within rounding: see `tolerance` */
    SURE_HINT_MERIDIAN =
        2, /* longitudes seem to straddle the meridian at their ends: see `geographic` */
    SURE_HINT_POLE = 4 /* likewise a pole */
};

/* The sum of the signs that it shows. `points` are its own, or NULL if they are not at hand. */
SURE_API unsigned sure_hull_hints(const sure_hull *hull, const sure_array *points, unsigned known);

enum { SURE_INSIDE = -1, SURE_ON = 0, SURE_OUTSIDE = 1 };

/* Writes for each of some points, exactly, where it lies: one of those three. The hull must have
 * coordinates, and as many as the points. One that is flat has no inside, and a point that is not
 * finite is outside. Each call takes time linear in the hull, so give many points at once. A
 * point then takes a few steps, and in 2D and 3D at most O(log^2 n). */
SURE_API sure_status sure_hull_classify(const sure_hull *hull, const sure_array *points,
                                        const sure_options *options, int8_t *places);

/* ---- Points that come in parts --------------------------------------------------------------- */

/* Takes any number of points, and keeps only those that can still be vertices: a few times as many
 * as the largest hull so far. They are numbered on from one call to the next. A call that fails
 * leaves it as it was. One thread at a time may change it. */
typedef struct sure_accumulator sure_accumulator;

/* It keeps the allocator of these options; each call has options of its own. */
SURE_API sure_status sure_accumulator_new(int dim, const sure_options *options,
                                          sure_accumulator **accumulator);
SURE_API void sure_accumulator_free(sure_accumulator *accumulator);

SURE_API size_t sure_accumulator_point_count(const sure_accumulator *accumulator);

/* The points are neither changed nor needed afterwards. An error's index counts within them. */
SURE_API sure_status sure_accumulator_add_array(sure_accumulator *accumulator,
                                                const sure_array *points,
                                                const sure_options *options);

/* As if it were given all the points that `other` was given. */
SURE_API sure_status sure_accumulator_merge(sure_accumulator *accumulator,
                                            const sure_accumulator *other,
                                            const sure_options *options);

/* The exact hull of all points so far. More may be added after. */
SURE_API sure_status sure_hull_from_accumulator(const sure_accumulator *accumulator,
                                                const sure_options *options, sure_hull **hull);

/* What an accumulator knows, as plain data that can be sent to another process. */
typedef struct sure_digest {
    int dim;
    size_t point_count, skipped_count; /* given, and left out for a NaN */
    uint64_t fallbacks;
    size_t count;              /* of the points that follow, among which are all vertices */
    const size_t *indices;     /* ascending */
    const double *coordinates; /* `dim` for each */
} sure_digest;

/* Writes one that has the vertices alone. It is valid until the accumulator next changes. */
SURE_API sure_status sure_accumulator_digest(sure_accumulator *accumulator,
                                             const sure_options *options, sure_digest *digest);

/* As sure_accumulator_merge. */
SURE_API sure_status sure_accumulator_add_digest(sure_accumulator *accumulator,
                                                 const sure_digest *digest,
                                                 const sure_options *options);

/* ---- Cost ----------------------------------------------------------------------------------- */

typedef struct sure_stage {
    const char *name;
    uint64_t count;
} sure_stage;

/* Whether a result is proved, or else why it is only the best guess. Without `best_effort`, the
 * call fails instead with the status named. */
typedef enum sure_proof {
    SURE_PROVED = 0,
    SURE_UNPROVED_LIMIT = 1,      /* `max_calls` ran out: SURE_ERROR_LIMIT */
    SURE_UNPROVED_CLOSE_CALL = 2, /* some questions are too close to call: SURE_ERROR_NOISE */
    SURE_UNPROVED_NO_STEP = 3,    /* a search finds yes as likely everywhere: SURE_ERROR_NOISE */
    SURE_UNPROVED_SKIPPED = 4     /* the items that would tell were skipped: SURE_ERROR_ORACLE */
} sure_proof;

/* Owned by the result. Later releases may add fields at the end. */
typedef struct sure_stats {
    const char *algorithm; /* "exact", "sift", "repeat" or "paper" */
    double seconds;        /* wall-clock time of the call */
    uint64_t calls;        /* answers given by the oracle */
    uint64_t rounds;       /* batches of calls of which none depends on another */
    uint64_t steps;        /* the sum over rounds of ceil(calls in the round / points) */
    uint64_t fallbacks;    /* times that another algorithm had to finish the work */
    size_t stage_count;
    const sure_stage *stages; /* counters of the stages that ran; their names may change */
    double error_rate;        /* the greater bound assumed; 0 if exact, 0.5 if one is unknown */
    size_t cost_count;
    const sure_stage *costs; /* the calls, by the stage that made them; names may change */
    sure_proof proof;
    double delta;                         /* the allowed chance of a wrong claim; 0 if exact */
    double false_yes_rate, false_no_rate; /* as assumed; either may be SURE_ERROR_RATE_AUTO */
    /* If not 0, a search has had one answer throughout, and its result also assumes that the chance
     * of a yes would rise by at least so much at the first item that is reached. */
    double least_step;
} sure_stats;

SURE_API const sure_stats *sure_hull_stats(const sure_hull *hull);

typedef enum sure_task {
    SURE_TASK_HULL = 0,
    SURE_TASK_SORT = 1,
    SURE_TASK_MAX = 2,
    SURE_TASK_SEARCH = 3
} sure_task;

/* The least and the greatest expected cost. They differ where it depends on what is not known: for
 * a hull, from few vertices to all; with no rate, from an oracle that never errs to one that errs
 * once in five; for a search with a rate unknown, from a step of 1 to one of 0.1. */
typedef struct sure_estimate {
    double calls[2], rounds[2];
} sure_estimate;

/* What a job on a caller's oracle would cost with these options, from simulated runs. `dim` is used
 * for a hull alone. It takes up to a few seconds. */
SURE_API sure_status sure_estimate_cost(sure_task task, size_t count, int dim,
                                        const sure_options *options, sure_estimate *estimate);

/* ---- Verifying a hull ------------------------------------------------------------------------ */

/* What is claimed to bound a hull. Vertices with equal coordinates are one, and those of no face do
 * not count. With no faces, all vertices in turn are one ring; it may repeat the first at its end.
 * In 2D the faces are that ring, or its edges, or polygons that tile what it bounds. */
typedef struct sure_surface {
    const double *vertices; /* as many doubles each as the points have */
    size_t vertex_count;
    const size_t *corners;    /* the faces' vertices, one face after another */
    const size_t *face_sizes; /* or NULL if all are triangles, or above 3D simplices */
    size_t face_count;
} sure_surface;

typedef enum sure_fault {
    SURE_FAULT_NONE = 0,
    SURE_FAULT_OUTSIDE = 1,      /* `point` lies outside the surface, by `distance` */
    SURE_FAULT_BEYOND = 2,       /* a vertex lies outside the points' hull, by `distance` */
    SURE_FAULT_REFLEX = 3,       /* an edge bends inwards; in 2D, a vertex does */
    SURE_FAULT_HOLE = 4,         /* an edge has a face on one side only; or a ring ends */
    SURE_FAULT_FLIPPED = 5,      /* the two faces at an edge disagree on which side is out */
    SURE_FAULT_DOUBLE_COVER = 6, /* it covers some part twice */
    SURE_FAULT_WARPED = 7        /* a vertex is off the plane of its `face` */
} sure_fault;

/* What does not apply is SURE_NONE, or 0. Later releases may add fields at the end. */
typedef struct sure_witness {
    sure_fault fault;
    bool inward; /* with no fault: all faces look inwards, or the ring runs clockwise */
    size_t point, face;
    size_t vertices[2]; /* the ends of the edge; or the vertex, and SURE_NONE */
    double distance;
    char message[256]; /* the fault in one line, for a person */
} sure_witness;

typedef struct sure_verdict sure_verdict;

/* Decides exactly whether a surface bounds the hull of some points. Flat faces may be cut in any
 * way. Takes O(n log n) time, and O(k^2) for a face with k corners that touches itself.
 *
 * Above 3D each face must be a simplex, and a hull that is flat is judged by its vertices alone.
 *
 * With a tolerance it is enough that the hull of the surface's vertices and that of the points are
 * each within it of the other, and that the surface is closed, goes round once, and nowhere sinks
 * more than twice the tolerance into its own hull. That last part is measured in floating point. */
SURE_API sure_status sure_verify(const sure_array *points, const sure_surface *surface,
                                 const sure_options *options, sure_verdict **verdict);

/* The same in 2D or 3D through the simulated oracle, wrong with probability at most delta. Only
 * telling which vertices and corners are equal, and describing a fault, read the coordinates. */
SURE_API sure_status sure_verify_noisy(const sure_array *points, const sure_surface *surface,
                                       double noise, const sure_options *options,
                                       sure_verdict **verdict);

SURE_API const sure_witness *sure_verdict_witness(const sure_verdict *verdict);
SURE_API const sure_stats *sure_verdict_stats(const sure_verdict *verdict);
SURE_API void sure_verdict_free(sure_verdict *verdict);

/* ---- Delaunay triangulations ----------------------------------------------------------------- */

typedef struct sure_delaunay sure_delaunay;

/* The exact Delaunay triangulation. Every distinct point is a vertex, unless all lie
 * in fewer dimensions; of equal ones the lowest index stands. Points on one empty circle are cut as
 * a fan from their lowest index, and those on a sphere by pulling, so one input has one
 * triangulation. Above 2D, each "triangle" below is a simplex of `dim` + 1 vertices. With
 * `furthest_site`, each sphere holds all points. */
SURE_API sure_status sure_delaunay_from_array(const sure_array *points, const sure_options *options,
                                              sure_delaunay **delaunay);

/* The same in 2D through the simulated oracle, wrong with probability at most delta. */
SURE_API sure_status sure_delaunay_from_noisy_array(const sure_array *points, double noise,
                                                    const sure_options *options,
                                                    sure_delaunay **delaunay);

SURE_API void sure_delaunay_free(sure_delaunay *delaunay);

SURE_API int sure_delaunay_ambient_dimension(const sure_delaunay *delaunay);
SURE_API size_t sure_delaunay_point_count(const sure_delaunay *delaunay);
SURE_API size_t sure_delaunay_skipped_count(const sure_delaunay *delaunay);
/* Ascending. */
SURE_API size_t sure_delaunay_vertex_count(const sure_delaunay *delaunay);
SURE_API const size_t *sure_delaunay_vertices(const sure_delaunay *delaunay);

/* The two readers return false, and write nothing, if there is no such triangle. */
SURE_API size_t sure_delaunay_triangle_count(const sure_delaunay *delaunay);
/* Writes its vertices, positively oriented from the lowest index: in 2D, counter-clockwise. */
SURE_API bool sure_delaunay_triangle(const sure_delaunay *delaunay, size_t triangle,
                                     size_t *vertices);
/* Writes the triangle opposite each vertex, or SURE_NONE at the hull. */
SURE_API bool sure_delaunay_triangle_neighbors(const sure_delaunay *delaunay, size_t triangle,
                                               size_t *neighbors);

/* Writes for each of some points, exactly, a triangle that holds it, perhaps on its boundary; or
 * SURE_NONE. It takes a sliver only if no well-shaped triangle holds the point too. */
SURE_API sure_status sure_delaunay_locate(const sure_delaunay *delaunay, const sure_array *points,
                                          const sure_options *options, size_t *triangles);

/* For interpolating. A point that only a sliver holds, or none, gets a triangle nearby in which no
 * barycentric coordinate is under -slack, if there is one. With SURE_TOLERANCE_AUTO, that is done
 * only for points in a sliver too thin for such coordinates, and within their rounding. */
SURE_API sure_status sure_delaunay_locate_near(const sure_delaunay *delaunay,
                                               const sure_array *points, double slack,
                                               const sure_options *options, size_t *triangles);

SURE_API const sure_stats *sure_delaunay_stats(const sure_delaunay *delaunay);

/* ---- Voronoi cells --------------------------------------------------------------------------- */

typedef struct sure_voronoi sure_voronoi;

/* The exact cells of 2D or 3D sites, however few or flat. `box` is NULL, or has the least
 * coordinates and then the greatest of a box that the cells are clipped to.
 *
 * With a tolerance, corners within it are joined, faces that are no wider go, and so do corners
 * that are then on too few faces. The measures stay those of the exact cells. */
SURE_API sure_status sure_voronoi_from_array(const sure_array *sites, const double *box,
                                             const sure_options *options, sure_voronoi **voronoi);
SURE_API void sure_voronoi_free(sure_voronoi *voronoi);

SURE_API int sure_voronoi_ambient_dimension(const sure_voronoi *voronoi);
SURE_API size_t sure_voronoi_cell_count(const sure_voronoi *voronoi);
SURE_API size_t sure_voronoi_skipped_count(const sure_voronoi *voronoi);

/* The corners of all cells, correctly rounded, `dim` doubles each. Cells share those that are not
 * on the box. */
SURE_API size_t sure_voronoi_corner_count(const sure_voronoi *voronoi);
SURE_API const double *sure_voronoi_corners(const sure_voronoi *voronoi);

/* A site that is skipped or equals an earlier one has an empty cell, and so has one whose cell
 * misses the inside of the box. */
typedef struct sure_cell {
    size_t corner_count, ray_count, neighbor_count, face_count;
    const size_t *corners;   /* in 2D counter-clockwise, and from one open end to the other */
    const double *rays;      /* as sure_region_rays */
    const size_t *neighbors; /* ascending: the sites that share an edge with it, in 3D a face */
    double measure; /* its area or volume, from the rounded corners; infinite if it has rays */
} sure_cell;

/* Returns false if there is no such site. */
SURE_API bool sure_voronoi_cell(const sure_voronoi *voronoi, size_t site, sure_cell *cell);

/* One of a 3D cell's faces, as sure_region_face. *across gets the neighbour there, or SURE_NONE at
 * the box. */
SURE_API size_t sure_voronoi_face(const sure_voronoi *voronoi, size_t site, size_t face,
                                  const size_t **corners, size_t *across);

SURE_API const sure_stats *sure_voronoi_stats(const sure_voronoi *voronoi);

/* ---- Intersecting halfspaces ---------------------------------------------------------------- */

typedef struct sure_region sure_region;

/* The exact intersection of `count` halfspaces of `dim` + 1 finite doubles each: a, b, ..., d stand
 * for ax + by + ... + d <= 0. It may be empty, flat or unbounded. `interior` is a point strictly
 * inside all of them, or NULL to have one found. Options and results are as for hulls. */
SURE_API sure_status sure_region_from_halfspaces(const double *halfspaces, size_t count, int dim,
                                                 const double *interior,
                                                 const sure_options *options, sure_region **region);

/* The same in 2D or 3D through the simulated oracle. Only choosing the halfspaces that matter is
 * under noise: the interior point is found or checked, and the corners are computed, from the
 * coefficients. */
SURE_API sure_status sure_region_from_noisy_halfspaces(const double *halfspaces, size_t count,
                                                       int dim, const double *interior,
                                                       double noise, const sure_options *options,
                                                       sure_region **region);

SURE_API void sure_region_free(sure_region *region);

SURE_API int sure_region_ambient_dimension(const sure_region *region);
/* -1 if it is empty; less than `dim` if it is flat. */
SURE_API int sure_region_dimension(const sure_region *region);
SURE_API size_t sure_region_halfspace_count(const sure_region *region);

/* The corners, `dim` doubles each, correctly rounded (so infinite beyond the doubles). Those of a
 * polygon in 2D run counter-clockwise: from the least, or if it is unbounded, from one open end to
 * the other. All others ascend lexicographically. A region that holds a whole line has none. */
SURE_API size_t sure_region_corner_count(const sure_region *region);
SURE_API const double *sure_region_corners(const sure_region *region);
/* Points at the halfspaces that meet at a corner, ascending and without redundant ones, and returns
 * their number; 0 if there is no such corner. */
SURE_API size_t sure_region_corner_halfspaces(const sure_region *region, size_t corner,
                                              const size_t **halfspaces);

/* Faces are polygons of corner numbers, counter-clockwise seen from outside. A solid has one for
 * each halfspace that is not redundant, in their order, which if it is unbounded runs from one open
 * end to the other. A polygon is its own single face. Above 3D, each halfspace that is not
 * redundant has its corners in ascending order. The reader is as for a corner's halfspaces.
 *
 * With a tolerance, the corners and faces of a bounded region are those of the hull of its corners
 * at that tolerance. A corner then lists the halfspaces of those that it stands for, if their
 * planes pass within twice the tolerance of it. All else is as for the exact region.
 * SURE_TOLERANCE_AUTO is four times a hull's, since corners add up the roundings of their planes.
 */
SURE_API size_t sure_region_face_count(const sure_region *region);
SURE_API size_t sure_region_face(const sure_region *region, size_t face, const size_t **corners);

/* From the rounded corners; in 2D, the area. It is 0 if the region is flat, and else infinite if it
 * is unbounded. Above 3D it is NaN if that takes more than `max_facets` simplices, or too much
 * memory. */
SURE_API double sure_region_volume(const sure_region *region);

/* Directions whose sums are all those in which the region goes on for ever; it is bounded if there
 * are none. Each has `dim` doubles, the largest of them 1 or -1. They ascend lexicographically. */
SURE_API size_t sure_region_ray_count(const sure_region *region);
SURE_API const double *sure_region_rays(const sure_region *region);

/* Halfspaces that can all be left out together, ascending; of the rest, none can. Of equal ones the
 * first is kept, unless they are among those that make the region flat or empty. */
SURE_API size_t sure_region_redundant_count(const sure_region *region);
SURE_API const size_t *sure_region_redundant(const sure_region *region);

/* As sure_hull_classify. It tests each point against each halfspace that is not redundant. */
SURE_API sure_status sure_region_classify(const sure_region *region, const sure_array *points,
                                          const sure_options *options, int8_t *places);

SURE_API const sure_stats *sure_region_stats(const sure_region *region);

/* ---- Results that are lists of indices ------------------------------------------------------ */

typedef struct sure_indices sure_indices;

SURE_API size_t sure_indices_count(const sure_indices *indices);
SURE_API const size_t *sure_indices_items(const sure_indices *indices);
SURE_API const sure_stats *sure_indices_stats(const sure_indices *indices);
SURE_API void sure_indices_free(sure_indices *indices);

/* From `first` to `last`, both included. */
typedef struct sure_range {
    size_t first, last;
} sure_range;

/* With probability at least 1 - delta, proved or not. For sure_max and sure_search: ascending
 * ranges of indices, among which is the true result. For other jobs there are none. */
SURE_API size_t sure_indices_candidate_range_count(const sure_indices *indices);
SURE_API const sure_range *sure_indices_candidate_ranges(const sure_indices *indices);
/* For sure_sort: for each item, by index, the places between which its true place lies. For other
 * jobs, NULL. */
SURE_API const sure_range *sure_indices_ranks(const sure_indices *indices);

/* Each of these three is wrong with probability at most delta, and has only the algorithm sift. */

/* `count` items in order by SURE_BEFORE, equal ones by index. */
SURE_API sure_status sure_sort(sure_oracle *oracle, void *context, size_t count,
                               const sure_options *options, sure_indices **order);
/* One index: the greatest item, and of equal ones the first. None if there are no items. */
SURE_API sure_status sure_max(sure_oracle *oracle, void *context, size_t count,
                              const sure_options *options, sure_indices **greatest);
/* One index: the first for which SURE_REACHED is true, or `count` if there is none. */
SURE_API sure_status sure_search(sure_oracle *oracle, void *context, size_t count,
                                 const sure_options *options, sure_indices **first);

/* Planar point location among `count` 2D points that only `oracle` knows. `triangles` has three
 * points for each triangle, in either order; they must tile a convex region edge to edge, as a
 * Delaunay triangulation does. For each point in `queries`, *found gets the number of a triangle
 * that holds it, perhaps on its boundary, or SURE_NONE. Any is wrong with probability at most delta
 * in all.
 *
 * It has only the paper's algorithm. Takes O(log(n / delta)) calls for each triangle and each
 * query, so give many queries at once. */
SURE_API sure_status sure_locate(sure_oracle *oracle, void *context, size_t count,
                                 const size_t *triangles, size_t triangle_count,
                                 const size_t *queries, size_t query_count,
                                 const sure_options *options, sure_indices **found);

#ifdef __cplusplus
}
#endif

#endif

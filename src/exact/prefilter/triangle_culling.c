/* The recursion of Quickhull in 2D (Eddy, "A New Convex Hull Algorithm for Planar Sets", 1977), in
 * floating point. A point is culled if it is surely inside a triangle of others, and one that is in
 * doubt survives. The recursion stops where it no longer pays. */
#include "exact/prefilter/triangle_culling.h"

#include "numeric/predicates.h"
#include "platform/pair.h"

enum { LEAST_CLOUD = 24, LEAST_LIST = 3, MOST_DEPTH = 12 };

typedef uint16_t ShortId;

typedef struct {
    const double *points;
    double error; /* of any height, as in estimate2 */
    uint64_t kept[MOST_FOR_TRIANGLES / 64];
} TriangleCulling;

static void keep(TriangleCulling *culling, size_t point) {
    culling->kept[point / 64] |= UINT64_C(1) << point % 64;
}

static const double *point_tagged(const TriangleCulling *culling, double value) {
    return culling->points + 2 * tag_of(value, MOST_FOR_TRIANGLES);
}

/* The listed points are strictly right of the line from a to b, and c is one of them; or a is b.
 * Those right of a to c stay at the front of the list, and those right of c to b go to `spare`. */
static void cull_between(TriangleCulling *culling, const double *a, const double *b,
                         const double *c, ShortId *list, size_t count, ShortId *spare, int depth) {
    const double apex[2] = {c[0], c[1]}, *points = culling->points, error = culling->error;
    Pair along = {a[0] - c[0], c[0] - b[0]}, across = {a[1] - c[1], c[1] - b[1]}, highest = {0, 0};
    size_t counts[2] = {0, 0};
    for (size_t i = 0; i < count; i++) {
        size_t point = list[i];
        Pair heights =
            along * (points[2 * point + 1] - apex[1]) - across * (points[2 * point] - apex[0]);
        PairBits is_over = (PairBits)(heights > error);
        list[counts[0]] = spare[counts[1]] = (ShortId)point;
        counts[0] -= (size_t)is_over[0];
        counts[1] -= (size_t)(is_over[1] & ~is_over[0]);
        highest = greater_pair(highest, tagged_pair(heights, point, MOST_FOR_TRIANGLES));
        if (__builtin_expect(!(fabs(greater_half(heights)) > error), 0))
            keep(culling, point);
    }
    bool pays = depth < MOST_DEPTH && (depth < 2 || counts[0] + counts[1] < count - count / 8);
    for (int side = 0; side < 2; side++) {
        ShortId *own = side == 0 ? list : spare;
        if (pays && counts[side] >= LEAST_LIST)
            cull_between(culling, side == 0 ? a : c, side == 0 ? c : b,
                         point_tagged(culling, highest[side]), own, counts[side],
                         side == 0 ? spare + counts[1] : list, depth + 1);
        else
            for (size_t i = 0; i < counts[side]; i++)
                keep(culling, own[i]);
    }
}

static sure_status keep_survivors(Job *job, const TriangleCulling *culling, Cloud *cloud) {
    size_t count = 0, words = (cloud->count + 63) / 64, *indices;
    double *coordinates;
    for (size_t word = 0; word < words; word++)
        count += (size_t)__builtin_popcountll(culling->kept[word]);
    TRY(ALLOCATE(&job->pool, &coordinates, 2 * count));
    TRY(ALLOCATE(&job->pool, &indices, count));
    for (size_t word = 0, i = 0; word < words; word++) {
        for (uint64_t rest = culling->kept[word]; rest != 0; rest &= rest - 1, i++) {
            size_t point = 64 * word + (size_t)__builtin_ctzll(rest);
            memcpy(coordinates + 2 * i, cloud_point(cloud, point), 2 * sizeof(double));
            indices[i] = cloud_index(cloud, point);
        }
    }
    sure__cloud_release(job, cloud);
    *cloud = (Cloud){coordinates, count, 2, indices};
    return SURE_OK;
}

sure_status sure__cull_by_triangles(Job *job, Cloud *cloud) {
    size_t count = cloud->count;
    if (count < LEAST_CLOUD || count > MOST_FOR_TRIANGLES)
        return SURE_OK;
    TriangleCulling culling = {.points = cloud->coordinates};
    const double *points = cloud->coordinates;
    Pair most = {0, 0}, least = {0, 0}, origin = {points[0] / 2, points[1] / 2};
    ShortId *lists;
    TRY(ALLOCATE(&job->pool, &lists, 2 * count + 2));
    for (size_t i = 0; i < count; i++) {
        Pair half = (Pair){points[2 * i], points[2 * i + 1]} / 2 - origin; /* which is finite */
        half = tagged_pair(half, i, MOST_FOR_TRIANGLES);
        most = greater_pair(most, half), least = greater_pair(least, -half);
        lists[i] = (ShortId)i;
    }
    Pair sides = 2 * (most + least) + 0x1p-1000;
    double area = sides[0] * sides[1], left = least[0], right = most[0];
    culling.error = 11 * ROUNDOFF * (area + UNDERFLOW_PAD);
    const double *start = point_tagged(&culling, left);
    bool is_in_range = area < 0x1p1000 && greater_half(sides) < 0x1p1000;
    if (is_in_range)
        cull_between(&culling, start, start, point_tagged(&culling, right), lists, count,
                     lists + count + 1, 0);
    FREE(&job->pool, lists);
    return is_in_range ? keep_survivors(job, &culling, cloud) : SURE_OK;
}

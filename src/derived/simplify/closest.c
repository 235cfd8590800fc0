/* The algorithm of Gilbert, Johnson and Keerthi ("A Fast Procedure for Computing the Distance
 * Between Complex Objects in Three-Dimensional Space", 1988), with the point at the origin. It
 * keeps a simplex, adds the vertex that reaches farthest towards the point, and goes on with the
 * face that is closest.
 *
 * The proof. Whatever the search did, it ends with weights that are not negative, and so with a
 * point a + sum of w (b - a) of the hull, where a is the nearest corner. Let S be the weighted mean
 * of the corners' distances from the origin. With |a| <= S and |b - a| <= 2 |b|, all roundings of
 * that sum and of the weights' own come to less than 20 u S.
 *
 * It runs in doubles. Where that leaves the goal in doubt it goes on in double-doubles, and a tie
 * is settled exactly. */
#include "derived/simplify/closest.h"

#include "numeric/double_double.h"
#include "numeric/homogeneous.h"
#include "numeric/predicates.h"

#include <float.h>

enum { MOST_STEPS = 128 };

#define CONVERGED 1e-12

/* Within this share of the goal, a distance may equal it. */
#define TIE 0x1p-40

/* The point of a face of the simplex that is nearest to the origin. */
typedef struct {
    unsigned face; /* a bit for each corner */
    DoubleVec3 point;
    DoubleVec3 direction; /* the same way, without the point's cancellation */
    double length, error, least_weight;
} Foot;

typedef struct {
    const ConvexSet *set;
    Vec3 origin;
    bool precise;
    Closest simplex;
    DoubleVec3 corners[4];
    double lengths[4];
    Foot foot;
    double lower; /* a bound on the distance, on which no proof rests */
} Descent;

/* Arithmetic in either precision. */

static inline DoubleVec3 offset_of(const Descent *descent, Id vertex) {
    Vec3 at = vertex_at(descent->set->vertices, vertex);
    return descent->precise ? sure__dd_offset(at, descent->origin)
                            : (DoubleVec3){.high = vec3_sub(at, descent->origin)};
}

static inline DoubleVec3 step(bool precise, const DoubleVec3 *a, DoubleDouble factor,
                              const DoubleVec3 *b) {
    return precise ? sure__dd_step(a, factor, b)
                   : (DoubleVec3){.high = vec3_add(a->high, vec3_scale(b->high, factor.high))};
}

static inline DoubleDouble dot(bool precise, const DoubleVec3 *a, const DoubleVec3 *b) {
    return precise ? sure__dd_dot(a, b) : (DoubleDouble){vec3_dot(a->high, b->high), 0};
}

static inline DoubleVec3 cross(bool precise, const DoubleVec3 *a, const DoubleVec3 *b) {
    return precise ? sure__dd_cross(a, b) : (DoubleVec3){.high = vec3_cross(a->high, b->high)};
}

/* -a / b. */
static inline DoubleDouble opposite_ratio(bool precise, DoubleDouble a, DoubleDouble b) {
    return precise ? sure__dd_quotient((DoubleDouble){-a.high, -a.low}, b)
                   : (DoubleDouble){-a.high / b.high, 0};
}

static inline DoubleDouble triple(bool precise, const DoubleVec3 *a, const DoubleVec3 *b,
                                  const DoubleVec3 *c) {
    DoubleVec3 normal = cross(precise, a, b);
    return dot(precise, &normal, c);
}

static inline double roundoff_of(bool precise) {
    return precise ? 0x1p-98 : ROUNDOFF;
}

/* By Cramer's rule, the weights of some edges from `base` at the origin's projection. Of two edges
 * it also makes the third their normal. */
ALWAYS_INLINE void solve_weights(bool precise, const DoubleVec3 *base, DoubleVec3 edges[3],
                                 int count, DoubleDouble weights[3]) {
    if (count == 1)
        weights[0] = opposite_ratio(precise, dot(precise, base, edges), dot(precise, edges, edges));
    if (count < 2)
        return;
    DoubleVec3 normal = cross(precise, &edges[0], &edges[1]);
    if (count == 2)
        edges[2] = normal;
    DoubleDouble volume = dot(precise, &normal, &edges[2]);
    weights[0] = opposite_ratio(precise, triple(precise, base, &edges[1], &edges[2]), volume);
    weights[1] = opposite_ratio(precise, triple(precise, &edges[0], base, &edges[2]), volume);
    if (count == 3)
        weights[2] = opposite_ratio(precise, dot(precise, &normal, base), volume);
}

ALWAYS_INLINE DoubleVec3 direction_of(bool precise, const DoubleVec3 *point,
                                      const DoubleVec3 edges[3], int count) {
    if (count == 2) {
        double sign = dot(precise, point, &edges[2]).high < 0 ? -1 : 1;
        return (DoubleVec3){vec3_scale(edges[2].high, sign), vec3_scale(edges[2].low, sign)};
    }
    if (count != 1)
        return *point;
    DoubleDouble along =
        opposite_ratio(precise, dot(precise, point, edges), dot(precise, edges, edges));
    return step(precise, point, along, edges);
}

/* False unless the origin's projection is strictly inside the face. */
ALWAYS_INLINE bool project(bool precise, const Descent *descent, unsigned face, Foot *foot) {
    int nearest = __builtin_ctz(face), others[3], count = 0;
    for (int i = 1; i < 4; i++)
        nearest = face >> i & 1 && descent->lengths[i] < descent->lengths[nearest] ? i : nearest;
    const DoubleVec3 *base = &descent->corners[nearest];
    DoubleVec3 edges[3];
    for (int i = 0; i < 4; i++) {
        if (face >> i & 1 && i != nearest) {
            edges[count] = step(precise, &descent->corners[i], (DoubleDouble){-1, 0}, base);
            others[count++] = i;
        }
    }
    DoubleDouble weights[3], rest = {1, 0};
    solve_weights(precise, base, edges, count, weights);
    for (int i = 0; i < count; i++) {
        if (!(weights[i].high > 0 && weights[i].high <= 1))
            return false;
        DoubleDouble taken = {-weights[i].high, -weights[i].low};
        rest = precise ? sure__dd_sum(rest, taken) : (DoubleDouble){rest.high + taken.high, 0};
    }
    if (rest.high <= 0)
        return false;
    double mean = rest.high * descent->lengths[nearest];
    foot->face = face;
    foot->point = *base;
    foot->least_weight = rest.high;
    for (int i = 0; i < count; i++) {
        foot->point = step(precise, &foot->point, weights[i], &edges[i]);
        foot->least_weight =
            weights[i].high < foot->least_weight ? weights[i].high : foot->least_weight;
        mean += weights[i].high * descent->lengths[others[i]];
    }
    foot->direction = direction_of(precise, &foot->point, edges, count);
    foot->length = vec3_length(foot->point.high);
    foot->error = 20 * roundoff_of(precise) * mean + UNDERFLOW_DISTANCE;
    return true;
}

/* The closest of the faces that have the `required` corners. A face with a foot settles its own. */
ALWAYS_INLINE Foot closest_face(bool precise, const Descent *descent, unsigned required) {
    static const uint16_t WITHIN[16] = {0x0001, 0x0003, 0x0005, 0x000f, 0x0011, 0x0033,
                                        0x0055, 0x00ff, 0x0101, 0x0303, 0x0505, 0x0f0f,
                                        0x1111, 0x3333, 0x5555, 0xffff};
    Foot best = {.length = HUGE_VAL}, foot;
    unsigned settled = 0;
    for (unsigned face = (1U << descent->simplex.count) - 1; face > 0; face--) {
        if ((face & required) != required || settled >> face & 1 ||
            !project(precise, descent, face, &foot))
            continue;
        if (foot.length < best.length)
            best = foot;
        if (face != 15 || foot.length <= foot.error) /* or else it is too flat to be trusted */
            settled |= WITHIN[face];
    }
    return best;
}

static void add_corner(Descent *descent, Id vertex) {
    int i = descent->simplex.count++;
    descent->simplex.at[i] = vertex;
    descent->corners[i] = offset_of(descent, vertex);
    descent->lengths[i] = vec3_length(descent->corners[i].high);
}

static void keep_face(Descent *descent, const Foot *foot) {
    int count = 0;
    for (int i = 0; i < descent->simplex.count; i++) {
        if (foot->face >> i & 1) {
            descent->simplex.at[count] = descent->simplex.at[i];
            descent->corners[count] = descent->corners[i];
            descent->lengths[count++] = descent->lengths[i];
        }
    }
    descent->simplex.count = count;
    descent->foot = *foot;
}

/* The lowest vertex so far along the foot's direction. */
typedef struct {
    Id vertex;
    double height;
    double reach; /* of all that were looked at, along an axis */
} Support;

ALWAYS_INLINE void look_at(bool precise, const Descent *descent, const Id *vertices, size_t count,
                           Support *support) {
    for (size_t i = 0; i < count; i++) {
        Vec3 at = vertex_at(descent->set->vertices, vertices[i]);
        DoubleVec3 offset = precise ? sure__dd_offset(at, descent->origin)
                                    : (DoubleVec3){.high = vec3_sub(at, descent->origin)};
        double height = dot(precise, &offset, &descent->foot.direction).high,
               reach = vec3_largest(offset.high);
        support->reach = reach > support->reach ? reach : support->reach;
        if (height < support->height)
            *support = (Support){vertices[i], height, support->reach};
    }
}

/* A climb would stall on an edge that is level to within rounding, so such a one is looked at
 * again. */
ALWAYS_INLINE bool leads_down(bool precise, const DoubleVec3 *direction, Vec3 from, Vec3 to) {
    Vec3 edge = vec3_sub(to, from);
    double size = vec3_largest(edge) * vec3_largest(direction->high),
           rise = vec3_dot(edge, direction->high);
    if (fabs(rise) > 32 * ROUNDOFF * size)
        return rise < 0;
    DoubleVec3 exact_edge = sure__dd_offset(to, from), rounded = {.high = direction->high};
    return sure__dd_dot(&exact_edge, precise ? direction : &rounded).high <
           -4 * roundoff_of(true) * size - DBL_MIN;
}

/* From the corner with the fewest neighbours. */
ALWAYS_INLINE Id climb(bool precise, const Descent *descent) {
    const Skeleton *skeleton = descent->set->skeleton;
    Id lowest = skeleton->linked.items[0], fewest = NO_ID;
    for (int i = 0; i < descent->simplex.count; i++) {
        Id degree = skeleton->around[descent->simplex.at[i]].count;
        if (degree > 0 && degree < fewest)
            lowest = descent->simplex.at[i], fewest = degree;
    }
    Vec3 low = vertex_at(descent->set->vertices, lowest);
    for (Id from = NO_ID; from != lowest;) {
        from = lowest;
        for (size_t i = 0; i < skeleton->around[from].count; i++) {
            Vec3 at = vertex_at(descent->set->vertices, neighbors_of(skeleton, from)[i]);
            if (leads_down(precise, &descent->foot.direction, low, at))
                lowest = neighbors_of(skeleton, from)[i], low = at;
        }
    }
    return lowest;
}

ALWAYS_INLINE Support find_support(bool precise, const Descent *descent) {
    Support support = {NO_ID, HUGE_VAL, 0};
    if (descent->set->skeleton)
        look_at(precise, descent, &(Id){climb(precise, descent)}, 1, &support);
    look_at(precise, descent, descent->set->listed, descent->set->listed_count, &support);
    return support;
}

ALWAYS_INLINE void descend(bool precise, Descent *descent) {
    Closest start = descent->simplex;
    descent->precise = precise;
    descent->simplex.count = 0;
    for (int i = 0; i < start.count; i++)
        add_corner(descent, start.at[i]);
    descent->foot.length = HUGE_VAL;
    for (unsigned steps = 0, required = 0; steps < MOST_STEPS; steps++) {
        Foot foot = closest_face(precise, descent, required);
        if (!(foot.length < descent->foot.length))
            break;
        keep_face(descent, &foot);
        double size = vec3_length(foot.direction.high);
        if (foot.length <= foot.error || descent->simplex.count == 4 || !(size > 0))
            return;
        Support support = find_support(precise, descent);
        double height = support.height / size;
        descent->lower = fmax(descent->lower, height - 16 * roundoff_of(precise) * support.reach);
        if (height >= foot.length * (1 - CONVERGED) || rests_on(&descent->simplex, support.vertex))
            return;
        required = 1U << descent->simplex.count;
        add_corner(descent, support.vertex);
    }
    descent->simplex.count--; /* the last brought nothing */
}

static double upper_bound(const Descent *descent) {
    return (descent->foot.length + descent->foot.error) * (1 + 8 * ROUNDOFF);
}

static bool is_short(Vec3 at) {
    bool is = true;
    for (const double *x = (double[]){at.x, at.y, at.z}, *end = x + 3; x < end; x++)
        is &= *x == 0 || (fabs(*x) > 0x1p-70 && fabs(*x) < 0x1p64);
    return is;
}

/* Whether the point is within the goal of the line or plane of the simplex. It says no unless all
 * numbers have at most three limbs, so that the products fit its stack. */
static bool ties_with_goal(const Descent *descent, double goal) {
    enum { ROOM = 1 << 11 };
    bool fits = is_short(descent->origin) && is_short((Vec3){goal, 0, 0});
    for (int i = 0; i < descent->simplex.count; i++)
        fits &= is_short(vertex_at(descent->set->vertices, descent->simplex.at[i]));
    if (!fits)
        return false;
    Limb limbs[ROOM];
    Arena arena = FIXED_ARENA(limbs);
    Dyadic one = sure__dyadic_of(&arena, 1), limit = sure__dyadic_of(&arena, goal), size = one;
    Vec3 at = descent->origin;
    Vector base = sure__vector_of(&arena, (double[]){at.x, at.y, at.z, 0}), corners[3],
           infinity = {{[3] = one}};
    for (int i = 0; i < descent->simplex.count; i++) {
        at = vertex_at(descent->set->vertices, descent->simplex.at[i]);
        corners[i] = sure__vector_of(&arena, (double[]){at.x, at.y, at.z, 0});
        corners[i] = sure__vector_combination(&arena, one, &corners[i], dyadic_negated(one), &base);
        if (i == 0) /* the others become the edges from it */
            base = sure__vector_of(&arena, (double[]){at.x, at.y, at.z, 0});
    }
    Dyadic square = sure__vector_dot(&arena, &corners[0], &corners[0]);
    if (descent->simplex.count > 1) {
        bool is_line = descent->simplex.count == 2;
        Vector normal =
            sure__vector_cross(&arena, &corners[1], &corners[is_line ? 0 : 2], &infinity);
        Dyadic area = sure__vector_dot(&arena, &normal, &normal),
               volume = sure__vector_dot(&arena, &normal, &corners[0]);
        square = is_line ? area : sure__dyadic_product(&arena, volume, volume);
        size = is_line ? sure__vector_dot(&arena, &corners[1], &corners[1]) : area;
    }
    Dyadic room =
        dyadic_minor(&arena, sure__dyadic_product(&arena, limit, limit), size, square, one);
    return dyadic_sign(room) >= 0;
}

static void descend_precisely(Descent *descent) {
    descend(true, descent);
}

Closest sure__closest(const ConvexSet *set, Vec3 point, Closest start, double goal) {
    Descent descent;
    descent.set = set;
    descent.origin = point;
    descent.lower = descent.foot.error = descent.foot.least_weight = 0;
    descent.simplex =
        start.count > 0
            ? start
            : (Closest){{set->skeleton ? set->skeleton->linked.items[0] : set->listed[0]},
                        .count = 1};
    descend(false, &descent);
    if (upper_bound(&descent) > goal && descent.lower <= goal)
        descend_precisely(&descent);
    double bound = upper_bound(&descent);
    bool may_tie = bound > goal && bound <= goal * (1 + TIE) && descent.simplex.count < 4 &&
                   descent.foot.least_weight > TIE;
    descent.simplex.distance = may_tie && ties_with_goal(&descent, goal) ? goal : bound;
    return descent.simplex;
}

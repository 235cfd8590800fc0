/* Neighbours whose centres round alike are tested exactly for having one sphere. */
#include "derived/voronoi/circumcentres.h"

#include "base/collect.h"
#include "numeric/null_space.h"
#include "numeric/predicates.h"

enum { GRAIN = 256, SIMPLICES_PER_REPORT = 1 << 16 };

/* The centre is the first vertex plus `steps` over `unit`. */
typedef struct {
    Dyadic base[3], steps[3], unit;
} ExactCentre;

/* Cramer's rule. In 2D, the third edge is the z axis, with no length. */
static ExactCentre centre_of_simplex(Arena *arena, const DelaunayMesh *mesh, size_t simplex) {
    const Id *vertices = simplex_at(&mesh->complex, simplex);
    ExactCentre centre = {0};
    Dyadic edges[3][3] = {[2][2] = sure__dyadic_from(arena, 1, 0)};
    for (int axis = 0; axis < mesh->ambient; axis++) {
        centre.base[axis] = sure__dyadic_of(arena, vertex_of(mesh, vertices[0])[axis]);
        for (int i = 0; i < mesh->ambient; i++)
            edges[i][axis] = dyadic_difference(
                arena, sure__dyadic_of(arena, vertex_of(mesh, vertices[i + 1])[axis]),
                centre.base[axis]);
    }
    for (int i = 0; i < mesh->ambient; i++) {
        const Dyadic *a = edges[(i + 1) % 3], *b = edges[(i + 2) % 3];
        Dyadic square = sure__dyadic_dot(arena, edges[i], edges[i], 3), cross[3] = {{0}};
        for (int axis = 0; axis < mesh->ambient; axis++) {
            cross[axis] = dyadic_minor(arena, a[(axis + 1) % 3], b[(axis + 2) % 3],
                                       a[(axis + 2) % 3], b[(axis + 1) % 3]);
            centre.steps[axis] = sure__dyadic_sum(arena, centre.steps[axis],
                                                  sure__dyadic_product(arena, square, cross[axis]));
        }
        if (i == 0)
            centre.unit =
                sure__dyadic_scaled(arena, sure__dyadic_dot(arena, edges[0], cross, 3), 1);
    }
    return centre;
}

static Dyadic numerator_of(Arena *arena, const ExactCentre *centre, int axis) {
    return sure__dyadic_sum(arena, centre->steps[axis],
                            sure__dyadic_product(arena, centre->base[axis], centre->unit));
}

typedef struct {
    const DelaunayMesh *mesh;
    size_t first;
    double *centres;
} Centring;

static sure_status round_centres(void *context, Job *own, size_t begin, size_t end) {
    const Centring *centring = context;
    int dim = centring->mesh->ambient;
    Arena arena = {.pool = &own->pool};
    for (size_t simplex = centring->first + begin; simplex < centring->first + end; simplex++) {
        ExactCentre centre = centre_of_simplex(arena_reset(&arena), centring->mesh, simplex);
        for (int axis = 0; axis < dim; axis++)
            centring->centres[simplex * (size_t)dim + (size_t)axis] =
                sure__dyadic_quotient(&arena, numerator_of(&arena, &centre, axis), centre.unit);
    }
    sure__arena_release(&arena);
    return arena.status;
}

static bool have_one_centre(Arena *arena, const DelaunayMesh *mesh, Id a, Id b) {
    ExactCentre first = centre_of_simplex(arena_reset(arena), mesh, a),
                second = centre_of_simplex(arena, mesh, b);
    for (int axis = 0; axis < mesh->ambient; axis++)
        if (dyadic_minor(arena, numerator_of(arena, &first, axis), second.unit,
                         numerator_of(arena, &second, axis), first.unit)
                .size != 0)
            return false;
    return true;
}

sure_status sure__find_circumcentres(Job *job, const DelaunayMesh *mesh, Doubles *centres,
                                     Id *centre_of) {
    const Complex *complex = &mesh->complex;
    size_t dim = (size_t)mesh->ambient;
    Centring centring = {mesh, 0, NULL};
    Arena arena = {.pool = &job->pool};
    Ids queue = {0};
    TRY(ALLOCATE(&job->pool, &centring.centres, complex->count * dim));
    for (; centring.first < complex->count; centring.first += SIMPLICES_PER_REPORT) {
        TRY(sure__job_progress(job, "corners", centring.first, complex->count));
        TRY(sure__run_pieces(job, min_size(SIMPLICES_PER_REPORT, complex->count - centring.first),
                             GRAIN, round_centres, &centring));
    }
    memset(centre_of, 0xff, complex->count * sizeof(Id));
    for (Id seed = 0; seed < complex->count; seed++, queue.count = 0) {
        const double *centre = centring.centres + seed * dim;
        if (centre_of[seed] != NO_ID)
            continue;
        centre_of[seed] = (Id)(centres->count / dim);
        for (size_t axis = 0; axis < dim; axis++)
            TRY(PUSH(&job->pool, centres, centre[axis]));
        TRY(PUSH(&job->pool, &queue, seed));
        for (size_t i = 0; i < queue.count * (dim + 1); i++) {
            Id other = neighbors_at(complex, queue.items[i / (dim + 1)])[i % (dim + 1)];
            if (other == NO_ID || centre_of[other] != NO_ID ||
                compare_points(centre, centring.centres + other * dim, mesh->ambient) != 0 ||
                !have_one_centre(&arena, mesh, seed, other))
                continue;
            centre_of[other] = centre_of[seed];
            TRY(PUSH(&job->pool, &queue, other));
        }
    }
    FREE(&job->pool, centring.centres, queue.items);
    sure__arena_release(&arena);
    return arena.status;
}

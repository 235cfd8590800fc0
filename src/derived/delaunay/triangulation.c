/* The simplices are the facets of the lifted points' hull that face down, or for the furthest
 * sites, up. If all points are on one sphere, that hull is flat, and is itself cut up. */
#include "derived/delaunay/triangulation.h"

#include "base/collect.h"
#include "derived/delaunay/bowyer_watson.h"
#include "derived/delaunay/distinct_points.h"
#include "derived/delaunay/triangle_order.h"
#include "polytope/find_polytope.h"

enum { GRAIN = 256 };

typedef struct {
    Embedding plane; /* the lifted one without its last axis */
    const Polytope *hull;
    int wanted;
    Id *faces;
} FaceSorting;

/* A facet faces up if it is positively oriented seen from above. */
static sure_status sort_faces(void *context, Job *own, size_t begin, size_t end) {
    const FaceSorting *sorting = context;
    const Complex *boundary = &sorting->hull->boundary;
    Arena arena = {.pool = &own->pool};
    for (size_t face = begin; face < end; face++) {
        Span simplices = simplices_of(boundary, face);
        size_t indices[MOST_ENTRIES];
        for (int i = 0; i < boundary->width; i++)
            indices[i] = sorting->hull->indices[simplex_at(boundary, simplices.begin)[i]];
        bool is_kept = sure__orientation(&arena, &sorting->plane, indices) == sorting->wanted;
        for (size_t i = simplices.begin; i < end_of(simplices); i++)
            sorting->faces[i] = is_kept ? (Id)i : NO_ID;
    }
    sure__arena_release(&arena);
    return arena.status;
}

static sure_status keep_one_side(Job *job, const Embedding *space, Polytope *hull) {
    FaceSorting sorting = {*space, hull, job->options.furthest_site ? 1 : -1, NULL};
    sorting.plane.dim--;
    TRY(ALLOCATE(&job->pool, &sorting.faces, hull->boundary.count));
    TRY(sure__run_pieces(job, face_count_of(&hull->boundary), GRAIN, sort_faces, &sorting));
    if (sorting.wanted < 0)
        sure__turn_over(&hull->boundary);
    TRY(sure__sort_complex(job, hull->vertex_count, sorting.faces, &hull->boundary));
    FREE(&job->pool, sorting.faces);
    return SURE_OK;
}

/* The furthest sites are just the corners of the points' own hull. */
static sure_status drop_unused(Job *job, Polytope *hull) {
    const Complex *complex = &hull->boundary;
    size_t count = 0;
    Id *slots;
    TRY(ALLOCATE_FILLED(&job->pool, &slots, hull->vertex_count, 0));
    for (size_t i = 0; i < complex->count * (size_t)complex->width; i++)
        slots[complex->vertices[i]] = 1;
    for (size_t slot = 0; slot < hull->vertex_count; slot++)
        if (slots[slot])
            hull->indices[slots[slot] = (Id)count++] = hull->indices[slot];
    for (size_t i = 0; i < complex->count * (size_t)complex->width; i++)
        complex->vertices[i] = slots[complex->vertices[i]];
    hull->vertex_count = count;
    FREE(&job->pool, slots);
    return SURE_OK;
}

static sure_status lift(Job *job, Embedding *space, Polytope *hull) {
    TRY(sure__find_polytope(job, space, hull));
    if (space->dim < 1)
        return SURE_OK;
    if (space->axes[space->dim - 1] == space->array.dim) {
        TRY(keep_one_side(job, space, hull));
        return job->options.furthest_site ? drop_unused(job, hull) : SURE_OK;
    }
    Complex filling;
    TRY(sure__fill_polytope(job, space, hull, &filling));
    sure__complex_release(&job->pool, &hull->boundary);
    hull->boundary = filling;
    return SURE_OK;
}

sure_status sure__triangulate(Job *job, const sure_array *array, DelaunayMesh *mesh) {
    Embedding space, plain;
    Polytope found = {0};
    size_t first[MOST_ENTRIES] = {0};
    TRY(sure__embed_array(job, array, true, &space));
    plain = space;
    plain.dim = plain.ambient = array->dim;
    plain.is_lifted = false;
    bool is_tuned = array->dim <= 3 && !job->options.furthest_site;
    if (is_tuned)
        TRY(sure__find_span(job, &plain, first));
    is_tuned &= plain.dim == array->dim;
    TRY(is_tuned ? sure__list_distinct(job, &plain, first, &found) : lift(job, &space, &found));
    TRY(sure__attach_coordinates(job, array, &found));
    *mesh = (DelaunayMesh){array->dim, found.vertex_count, found.indices, found.coordinates,
                           .complex = found.boundary};
    if (!is_tuned)
        return SURE_OK;
    double step =
        fmin(space.steps[0], fmin(space.steps[1], space.steps[array->dim - 1])) / space.scale[0];
    bool has_tie;
    TRY(sure__insert_sites(job, (Id[]){(Id)first[0], (Id)first[1], (Id)first[2], (Id)first[3]},
                           step, mesh, &has_tie));
    return array->dim == 2 ? sure__order_triangles(job, has_tie, mesh)
                           : sure__sort_complex(job, mesh->vertex_count, NULL, &mesh->complex);
}

void sure__triangulation_move(Pool *from, Pool *to, const DelaunayMesh *mesh) {
    MOVE(from, to, mesh->indices, mesh->coordinates);
    sure__complex_move(from, to, &mesh->complex);
}

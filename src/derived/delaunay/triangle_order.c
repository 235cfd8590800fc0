/* It is that of the lifted hull's faces, which the noisy route finds. Seen from below, they are
 * sorted by their first edge and cut as fans. So from above, a triangle's key is its first and last
 * corner, and a fan runs clockwise; but a lifted hull that is just one face is seen from above. */
#include "derived/delaunay/triangle_order.h"

#include "base/parallel.h"
#include "base/radix_sort.h"
#include "numeric/lifting.h"

enum { GRAIN = 1 << 12 };

typedef struct {
    const DelaunayMesh *mesh;
    Keyed *order;
    bool *follows; /* it is on one circle with the triangle across its last side */
    Id *places;
    Complex sorted;
} TriangleSorting;

static void key_triangle(void *context, size_t triangle) {
    const TriangleSorting *sorting = context;
    Id *vertices = simplex_at(&sorting->mesh->complex, triangle),
       *neighbors = neighbors_at(&sorting->mesh->complex, triangle);
    const Id old[2][5] = {{vertices[0], vertices[1], vertices[2], vertices[0], vertices[1]},
                          {neighbors[0], neighbors[1], neighbors[2], neighbors[0], neighbors[1]}};
    int first = vertices[1] < vertices[0];
    first += (2 - first) * (vertices[2] < vertices[first]);
    for (int i = 0; i < 3; i++)
        vertices[i] = old[0][first + i], neighbors[i] = old[1][first + i];
    sorting->order[triangle] =
        (Keyed){(uint64_t)vertices[0] * sorting->mesh->vertex_count + vertices[2], (Id)triangle};
}

static void find_follower(void *context, size_t triangle) {
    const TriangleSorting *sorting = context;
    const DelaunayMesh *mesh = sorting->mesh;
    const Id *own = simplex_at(&mesh->complex, triangle);
    Id before = neighbors_at(&mesh->complex, triangle)[1];
    sorting->follows[triangle] =
        before != NO_ID && simplex_at(&mesh->complex, before)[0] == own[0] &&
        sure__orient_lifted(vertex_of(mesh, own[0]), vertex_of(mesh, own[1]),
                            vertex_of(mesh, own[2]),
                            vertex_of(mesh, simplex_at(&mesh->complex, before)[2])) == 0;
}

static void place_fans(const TriangleSorting *sorting) {
    const Complex *complex = &sorting->mesh->complex;
    Id place = 0, fans = 0;
    for (size_t i = 0; i < complex->count; i++) {
        Id triangle = sorting->order[i].id;
        if (sorting->follows[triangle])
            continue;
        fans++;
        for (Id before = NO_ID;
             before == NO_ID || (triangle != NO_ID && sorting->follows[triangle] &&
                                 neighbors_at(complex, triangle)[1] == before);) {
            sorting->places[before = triangle] = place++;
            triangle = neighbors_at(complex, triangle)[2];
        }
    }
    for (size_t triangle = 0; triangle < complex->count && fans == 1; triangle++)
        sorting->places[triangle] = place - 1 - sorting->places[triangle];
}

static void place_triangle(void *context, size_t place) {
    const TriangleSorting *sorting = context;
    sorting->places[sorting->order[place].id] = (Id)place;
}

/* In the old order, in which neighbours are near. */
static void copy_triangle(void *context, size_t triangle) {
    const TriangleSorting *sorting = context;
    const Complex *old = &sorting->mesh->complex;
    for (int i = 0; i < 3; i++) {
        Id across = neighbors_at(old, triangle)[i];
        simplex_at(&sorting->sorted, sorting->places[triangle])[i] = simplex_at(old, triangle)[i];
        neighbors_at(&sorting->sorted, sorting->places[triangle])[i] =
            across == NO_ID ? NO_ID : sorting->places[across];
    }
}

sure_status sure__order_triangles(Job *job, bool has_tie, DelaunayMesh *mesh) {
    TriangleSorting sorting = {.mesh = mesh};
    size_t count = mesh->complex.count;
    TRY(ALLOCATE(&job->pool, &sorting.order, count));
    for_each(job, count, GRAIN, key_triangle, &sorting);
    TRY(sure__sort_keyed(job, sorting.order, count));
    TRY(ALLOCATE(&job->pool, &sorting.places, count));
    if (has_tie) {
        TRY(ALLOCATE(&job->pool, &sorting.follows, count));
        for_each(job, count, GRAIN, find_follower, &sorting);
        place_fans(&sorting);
    } else {
        for_each(job, count, GRAIN, place_triangle, &sorting);
    }
    FREE(&job->pool, sorting.order, sorting.follows);
    TRY(sure__complex_reserve(&job->pool, 3, count, &sorting.sorted));
    for_each(job, count, GRAIN, copy_triangle, &sorting);
    FREE(&job->pool, sorting.places);
    sure__complex_release(&job->pool, &mesh->complex);
    mesh->complex = sorting.sorted;
    return SURE_OK;
}

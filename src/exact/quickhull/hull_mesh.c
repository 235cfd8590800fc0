#include "exact/quickhull/hull_mesh.h"

#include "base/parallel.h"

enum { GRAIN = 128 };

int sure__exact_side(const HullMesh *hull, Id facet, const double *point) {
    const Facet *own = &hull->facets.items[facet];
    int side;
    if (hull->planes && sure__integer_orient3(&hull->planes[facet], point, &side))
        return side;
    for (int corner = 0; corner < 3; corner++)
        if (are_equal_on(hull, corner_xyz(hull, own, corner), point))
            return 0;
    return orientation_on(hull, corner_xyz(hull, own, 0), corner_xyz(hull, own, 1),
                          corner_xyz(hull, own, 2), point);
}

typedef struct {
    const HullMesh *hull;
    const double *centre;
} ConeCache;

static void compute_cones(void *context, size_t begin, size_t end) {
    const ConeCache *cache = context;
    const HullMesh *hull = cache->hull;
    for (size_t i = begin; i < end; i++) {
        const Facet *facet = &hull->facets.items[i];
        if (!is_in_use(facet))
            continue;
        hull->cones[i] = cone_of(hull, facet, cache->centre);
        sure__integer_plane(corner_xyz(hull, facet, 0), corner_xyz(hull, facet, 1),
                            corner_xyz(hull, facet, 2), &hull->planes[i]);
        for (int edge = 0; edge < 3; edge++)
            sure__integer_plane(cache->centre, corner_xyz(hull, facet, next_edge(edge)),
                                corner_xyz(hull, facet, edge), &hull->integer_cones[i].walls[edge]);
    }
}

sure_status sure__cache_cones(Job *job, HullMesh *hull, const double *centre) {
    TRY(ALLOCATE(&job->pool, &hull->planes, hull->facets.count));
    TRY(ALLOCATE(&job->pool, &hull->cones, hull->facets.count));
    TRY(ALLOCATE(&job->pool, &hull->integer_cones, hull->facets.count));
    sure__parallel_for(job, hull->facets.count, GRAIN, compute_cones, &(ConeCache){hull, centre});
    return SURE_OK;
}

void sure__drop_cones(Job *job, HullMesh *hull) {
    FREE(&job->pool, hull->planes, hull->cones, hull->integer_cones);
    hull->planes = NULL;
    hull->cones = NULL;
    hull->integer_cones = NULL;
}

void sure__hull_mesh_clear(Job *job, HullMesh *hull) {
    sure__drop_cones(job, hull);
    RELEASE(&job->pool, &hull->sites);
    RELEASE(&job->pool, &hull->facets);
    RELEASE(&job->pool, &hull->normals);
}

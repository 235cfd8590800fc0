/* The steps: the least dimension that the tolerance allows, the fewest vertices, and the merged
 * faces. They work on the exact hull, so they have no failure of their own, and their result
 * depends on nothing but the input. */
#include "derived/simplify/simplify.h"

#include "derived/simplify/collapse.h"
#include "derived/simplify/flat_edges.h"
#include "derived/simplify/slab.h"

#include <float.h>

/* In units of the type's epsilon times the magnitude. A rotation and a shift move a point off its
 * face by up to about half of this. */
#define AUTO_TOLERANCE 8.0

/* Most hulls are seen to be thick by so many of their vertices. */
enum { QUICK_SAMPLE = 16 };

double sure__resolve_tolerance(double tolerance, sure_scalar scalar, double magnitude) {
    if (tolerance >= 0)
        return tolerance;
    return tolerance == SURE_TOLERANCE_FLOAT32 || scalar == SURE_FLOAT32
               ? AUTO_TOLERANCE * fmax((double)FLT_EPSILON * magnitude, (double)FLT_TRUE_MIN)
               : AUTO_TOLERANCE * fmax(DBL_EPSILON * magnitude, DBL_TRUE_MIN);
}

/* In each of its own dimensions. */
static bool is_clearly_thick(const Vertices *vertices, int dimension, double tolerance) {
    Id spread[4];
    Vec3 at[4];
    sure__spread_out(vertices, vertices->count / QUICK_SAMPLE + 1, spread, at);
    return dimension == 3 ? is_clearly_solid(at[0], at[1], at[2], at[3], tolerance)
                          : dimension == 2 && is_clearly_bent(at[0], at[2], at[1], 8 * tolerance);
}

static sure_status collapse_hull(Collapse *collapse, const Mesh *mesh) {
    Id spread[4];
    Vec3 at[4];
    if (is_clearly_thick(&collapse->vertices, mesh->dimension, collapse->limits.tolerance))
        return SURE_OK;
    sure__spread_out(&collapse->vertices, 1, spread, at);
    memcpy(collapse->spread, spread, sizeof collapse->spread);
    TRY(sure__collapse_to_point(collapse));
    if (!collapse->is_found && mesh->dimension > 1 && collapse->limits.most > 1)
        TRY(sure__collapse_to_segment(collapse, mesh));
    return !collapse->is_found && mesh->dimension > 2 ? sure__collapse_to_polygon(collapse, mesh)
                                                      : SURE_OK;
}

sure_status sure__simplify(Job *job, const sure_array *points, Fidelity fidelity, Mesh *mesh,
                           Approximation *approximation) {
    double magnitude = mesh_magnitude(mesh),
           tolerance = sure__resolve_tolerance(fidelity.tolerance, fidelity.scalar, magnitude);
    size_t most = fidelity.most > 0 ? fidelity.most : SIZE_MAX;
    *approximation = (Approximation){.tolerance = tolerance};
    if (mesh->dimension < 1 || (tolerance == 0 && mesh->vertices.count <= most))
        return SURE_OK;
    int exponent = unit_for(magnitude);
    /* A tolerance over the hull's whole size is as good as any greater one. */
    Limits limits = {
        exponent, fmin(ldexp(tolerance, -exponent), 8 * ldexp(magnitude, -exponent)), most,
        ldexp(sure__resolve_tolerance(SURE_TOLERANCE_AUTO, SURE_FLOAT64, magnitude), -exponent)};
    Collapse collapse = {job, limits, vertices_of(mesh, exponent),
                         .indices = points ? NULL : mesh->indices};
    collapse.points =
        points ? *points
               : packed_array(mesh->coordinates, mesh->vertices.count, mesh->ambient, SURE_FLOAT64);
    if (limits.tolerance > 0)
        TRY(collapse_hull(&collapse, mesh));
    if (collapse.is_found) {
        sure__mesh_release(job, mesh);
        *mesh = collapse.mesh;
        approximation->is_warped = mesh->dimension == 2 && mesh->vertices.count > 3;
    } else {
        Ids flat_edges = {0};
        TRY(sure__reduce(job, limits, mesh, &collapse.distance, &flat_edges));
        if (limits.tolerance > 0)
            TRY(sure__merge_faces(job, mesh, &flat_edges, exponent, limits.tolerance,
                                  &approximation->faces));
        RELEASE(&job->pool, &flat_edges);
    }
    approximation->distance = bound_from_unit(collapse.distance, exponent);
    return SURE_OK;
}

/* A look at a few vertices settles it unless the hull is very thin. */
bool sure__is_flat_within_rounding(const Mesh *mesh, sure_scalar scalar) {
    if (mesh->dimension < 2 || !mesh->coordinates)
        return false;
    double magnitude = 0;
    for (size_t i = 0; i < mesh->vertices.count; i += mesh->vertices.count / QUICK_SAMPLE + 1)
        magnitude = fmax(magnitude, magnitude_of(mesh_point(mesh, (Id)i), (size_t)mesh->ambient));
    Vertices vertices = vertices_of(mesh, unit_for(magnitude));
    double tolerance =
        ldexp(sure__resolve_tolerance(SURE_TOLERANCE_AUTO, scalar, magnitude), -vertices.exponent);
    if (is_clearly_thick(&vertices, mesh->dimension, 4 * tolerance))
        return false;
    magnitude = mesh_magnitude(mesh);
    vertices.exponent = unit_for(magnitude);
    tolerance =
        ldexp(sure__resolve_tolerance(SURE_TOLERANCE_AUTO, scalar, magnitude), -vertices.exponent);
    Id spread[4];
    Vec3 at[4];
    sure__spread_out(&vertices, 1, spread, at);
    bool is_line = segment_distance(at[0], at[1], at[2]) <= tolerance;
    if (is_line || mesh->dimension == 2)
        return is_line;
    Frame frame = sure__frame_of(at[0], at[1], at[2]);
    double low = 0, high = 0;
    for (size_t i = 0; i < vertices.count && high - low <= tolerance; i++) {
        double height = sure__in_frame(&frame, vertex_at(&vertices, i)).z;
        low = fmin(low, height), high = fmax(high, height);
    }
    return high - low <= tolerance;
}

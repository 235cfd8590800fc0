/* Voronoi cells. */
#include "api/arguments.h"
#include "api/call.h"
#include "derived/voronoi/join_corners.h"

#include <math.h>

struct sure_voronoi {
    Outcome outcome;
    Voronoi cells;
    size_t skipped;
    int ambient;
};

typedef struct {
    const sure_array *sites;
    const double *box;
} VoronoiInput;

static sure_status tile(Job *job, const void *given, void *made) {
    const VoronoiInput *input = given;
    sure_voronoi *result = made;
    sure_array array;
    DelaunayMesh mesh;
    TRY(sure__check_array(job, input->sites, &array));
    TRY(sure__check_dimension(job, array.dim));
    for (int axis = 0; axis < array.dim && input->box; axis++)
        if (!(input->box[axis] < input->box[array.dim + axis] && isfinite(input->box[axis]) &&
              isfinite(input->box[array.dim + axis])))
            return FAIL(job, SURE_ERROR_ARGUMENT,
                        "the box runs from %g to %g in %c; it must be finite, and have a width",
                        input->box[axis], input->box[array.dim + axis], 'x' + axis);
    if (job->options.furthest_site)
        return FAIL(job, SURE_ERROR_ARGUMENT, "Voronoi cells are those of the nearest sites");
    job->stats.algorithm = "exact";
    job->options.max_facets = UINT32_MAX;
    TRY(sure__triangulate(job, &array, &mesh));
    TRY(sure__find_voronoi(job, &mesh, array.count, input->box, &result->cells));
    if (job->options.tolerance != 0)
        TRY(sure__join_corners(job, &mesh, input->box, array.scalar, &result->cells));
    sure__voronoi_move(&job->pool, &result->outcome.pool, &result->cells);
    result->skipped = job->skipped;
    result->ambient = array.dim;
    return SURE_OK;
}

sure_status sure_voronoi_from_array(const sure_array *sites, const double *box,
                                    const sure_options *options, sure_voronoi **voronoi) {
    VoronoiInput input = {sites, box};
    return MAKE_RESULT(tile, &input, options, voronoi);
}

void sure_voronoi_free(sure_voronoi *voronoi) {
    sure__free_result(voronoi);
}

int sure_voronoi_ambient_dimension(const sure_voronoi *voronoi) {
    return voronoi->ambient;
}

size_t sure_voronoi_cell_count(const sure_voronoi *voronoi) {
    return voronoi->cells.ends.count;
}

size_t sure_voronoi_skipped_count(const sure_voronoi *voronoi) {
    return voronoi->skipped;
}

size_t sure_voronoi_corner_count(const sure_voronoi *voronoi) {
    return voronoi->cells.points.count / (size_t)voronoi->ambient;
}

const double *sure_voronoi_corners(const sure_voronoi *voronoi) {
    return voronoi->cells.points.items;
}

bool sure_voronoi_cell(const sure_voronoi *voronoi, size_t site, sure_cell *cell) {
    const Voronoi *cells = &voronoi->cells;
    if (site >= cells->ends.count)
        return false;
    CellEnds start = cell_start(cells, site), end = cells->ends.items[site];
    *cell = (sure_cell){
        end.corners - start.corners, (end.rays - start.rays) / (size_t)voronoi->ambient,
        end.neighbors - start.neighbors, end.faces - start.faces, .measure = end.measure};
    cell->corners = cell->corner_count > 0 ? cells->corners.items + start.corners : NULL;
    cell->rays = cell->ray_count > 0 ? cells->rays.items + start.rays : NULL;
    cell->neighbors = cell->neighbor_count > 0 ? cells->neighbors.items + start.neighbors : NULL;
    return true;
}

size_t sure_voronoi_face(const sure_voronoi *voronoi, size_t site, size_t face,
                         const size_t **corners, size_t *across) {
    const Voronoi *cells = &voronoi->cells;
    *corners = NULL, *across = SURE_NONE;
    if (site >= cells->ends.count ||
        face >= cells->ends.items[site].faces - cell_start(cells, site).faces)
        return 0;
    face += cell_start(cells, site).faces;
    size_t begin = face_start(cells, face), count = cells->faces.items[face].end - begin;
    *corners = count > 0 ? cells->face_corners.items + begin : NULL;
    *across = cells->faces.items[face].across;
    return count;
}

const sure_stats *sure_voronoi_stats(const sure_voronoi *voronoi) {
    return &voronoi->outcome.stats;
}

#include "derived/simplify/reduce.h"

#include "derived/simplify/flat_edges.h"
#include "derived/simplify/thinning.h"

static size_t kept_count(const Subset *subset) {
    size_t count = 0;
    for (size_t point = 0; point < subset->vertices.count; point++)
        count += subset->kept[point];
    return count;
}

sure_status sure__reduce(Job *job, Limits limits, Mesh *mesh, double *distance, Ids *flat_edges) {
    size_t count = mesh->vertices.count;
    double tolerance = limits.tolerance == 0 && count > limits.most ? limits.rounding : limits.tolerance;
    *distance = 0;
    if (tolerance > 0)
        TRY(sure__list_flat_edges(job, mesh, limits.exponent, tolerance, flat_edges));
    if (flat_edges->count == 0 && count <= limits.most)
        return SURE_OK;
    Subset subset;
    TRY(sure__subset_start(job, mesh, limits.exponent, &subset));
    TRY(sure__decimate(&subset, flat_edges, tolerance));
    if (count > limits.most && kept_count(&subset) > limits.most)
        TRY(sure__spend_vertices(&subset, limits.most));
    *distance = sure__subset_distance(&subset);
    TRY(sure__take_subset(&subset, mesh));
    sure__subset_release(&subset);
    return limits.tolerance > 0 && mesh->vertices.count < count && mesh->dimension == 3
               ? sure__list_flat_edges(job, mesh, limits.exponent, tolerance, flat_edges)
               : SURE_OK;
}

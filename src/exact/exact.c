/* The exact route; exact/levels.h has its plan. */
#include "exact/exact.h"

#include "exact/polygon.h"
#include "exact/solid.h"

sure_status exact_hull(Job *job, const sure_array *array, Mesh *mesh) {
    size_t survivors = 0;
    TRY(array->dim == 2 ? exact_polygon(job, array, mesh, &survivors)
                        : exact_solid(job, array, USUAL_PATIENCE, mesh, &survivors));
    job_count(job, "culled", array->count - job->skipped - survivors);
    job_count(job, "survivors", survivors);
    return SURE_OK;
}

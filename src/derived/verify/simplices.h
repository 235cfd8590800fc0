/* Whether simplices bound a hull, above three dimensions. */
#pragma once

#include "base/job.h"

/* As sure_verify. The witness has no fault at first. */
sure_status sure__verify_simplices(Job *job, const sure_array *points, const sure_surface *surface,
                                   sure_witness *witness);

/* From any triangulation of a hull's boundary to the canonical one. No coordinate is read. */
#pragma once

#include "complex/complex.h"

/* The complex is closed, and has each of `count` points. `is_flat` has, for each side of each
 * simplex, whether the neighbour there is in the same plane; or is NULL if none is. `is_vertex`
 * gets whether each is a strict corner, and the complex is put on those, numbered anew. If a side
 * was flat, all may then be turned over. It fails with SURE_ERROR_FACETS, unworded, at more than
 * `most` simplices. */
sure_status sure__make_canonical(Job *job, size_t count, const uint8_t *is_flat, size_t most,
                                 Complex *complex, uint8_t *is_vertex);

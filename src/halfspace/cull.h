/* Dropping, in floating point, most of the rows that a region does not need. */
#ifndef SURE_HALFSPACE_CULL_H
#define SURE_HALFSPACE_CULL_H

#include "halfspace/interior.h"

/* Thins out a list of rows. The dual of each that goes is strictly inside the others' hull. */
sure_status cull_rows(const System *system, const Interior *interior, Ids *rows);

#endif

/* The fields of NumPy's records. */
#pragma once

#include "formats/read/binary.h"

/* Chooses among the fields of a descr such as [('id', '<i4'), ('xyz', '<f8', (3,))]. */
sure_status lay_out_records(Source *source, Text descr, uint64_t count, Records *records);

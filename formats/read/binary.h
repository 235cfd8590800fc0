/* Points at even steps in binary data, as NPY and PLY hold them. */
#ifndef SURE_FORMATS_READ_BINARY_H
#define SURE_FORMATS_READ_BINARY_H

#include "formats/read/scalar.h"
#include "formats/read/source.h"

typedef struct {
    size_t count, step; /* of the points, and in bytes from one to the next */
    bool big_endian;
    const char *first[MOST_COLUMNS]; /* the first point's coordinates */
    Scalar type[MOST_COLUMNS];
} BinaryPoints;

/* Checks and appends them, once choose_columns has run. */
sure_status add_binary_points(const Source *source, const BinaryPoints *points);

#endif

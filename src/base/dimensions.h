/* Code for any dimension. */
#pragma once

#include "surehull.h"

/* Lifting adds an axis to the caller's, and homogeneous coordinates another. */
enum { MOST_AXES = SURE_MOST_DIMENSIONS + 1, MOST_ENTRIES = MOST_AXES + 1 };

/* Calls an inline function whose first argument is a dimension, with that as a constant if it is
 * low. */
#define IN_DIMENSION(dim, function, ...)                                                           \
    ((dim) == 4   ? function(4, __VA_ARGS__)                                                       \
     : (dim) == 5 ? function(5, __VA_ARGS__)                                                       \
     : (dim) == 6 ? function(6, __VA_ARGS__)                                                       \
                  : function(dim, __VA_ARGS__))

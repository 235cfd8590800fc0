/* The columns of halfspaces: a normal, and then the constant. */
#pragma once

#include "formats/read/names.h"
#include "formats/read/source.h"

/* Where none were asked for. Sets the source's columns, and their count. */
sure_status choose_coefficients(Source *source, size_t line, const Header *header, int *count);

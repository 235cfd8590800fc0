/* Reading formats through the programs of their own fields. */
#pragma once

#include "formats/read/foreign.h"

/* For Reader.convert. */
sure_status convert_and_read(Source *source, const Foreign *format);

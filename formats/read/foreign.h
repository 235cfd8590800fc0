/* Formats that are known, but have no reader here. Other programs convert some of them. */
#pragma once

#include "formats/read/source.h"

struct Foreign {
    const char *name, *extensions;
    Text signature;
    size_t offset;
    const char *advice; /* on how to convert it by hand */
    const char *kind;   /* the extension by which converters know it, or NULL if none does */
};

/* Both return NULL if there is none. */
const Foreign *foreign_by_content(Source *source);
const Foreign *foreign_by_extension(Text extension);

/* Has it converted, or else refuses it by name. */
sure_status read_foreign(Source *source, const Foreign *format);

/* For a converter: reads what it has made of the source, from a file that is then closed. */
sure_status read_converted(Source *source, int descriptor);

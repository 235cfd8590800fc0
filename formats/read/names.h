/* Matching the names in a table's header. */
#ifndef SURE_FORMATS_READ_NAMES_H
#define SURE_FORMATS_READ_NAMES_H

#include "formats/text.h"

/* A name in lower case, without punctuation and without a unit in brackets: "Point X (m)" gives
 * "pointx". Empty if it is too long. */
ShortText key_of(Text name);

/* Whether a name is some UTF-8, saved in one of the common legacy code pages. */
bool is_legacy_spelling(Text name, const char *utf8);

#endif

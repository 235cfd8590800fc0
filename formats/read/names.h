/* Matching the names in a table's header. */
#pragma once

#include "formats/read/profile.h"

#define NO_COLUMN SIZE_MAX

typedef struct {
    const Text *names; /* or NULL */
    size_t count;
    const Profile *profiles; /* of the first so many */
    size_t profiled;
} Header;

/* A name in lower case, without punctuation and without a unit in brackets: "Point X (m)" gives
 * "pointx". Empty if it is too long. */
ShortText key_of(Text name);

/* The same without a unit at its end either, as in "x_um". */
ShortText stem_of(Text name);

bool is_unit(Text word);

/* The first column that matches, and whether another does too. */
typedef struct {
    size_t column;
    bool has_twin;
} Found;

/* By the closest kind of match that any name has: in any case, by its key, or in a legacy code
 * page. Among names that differ only in case, the one that is spelt just so. */
Found find_name(const Header *header, const char *wanted);

/* The first that is found of some names between spaces. */
Found find_any(const Header *header, const char *list);

/* What the names of columns say that they are. */
#pragma once

#include "formats/read/names.h"

typedef struct {
    Found axes[3];  /* the third may be NO_COLUMN */
    bool has_third; /* unless that is only a height, which may not be wanted */
    bool is_lon_lat;
    bool is_guess;   /* the names may mean something else */
    size_t rival[2]; /* another pair that is as good, or NO_COLUMN */
} NamedAxes;

/* False if no two columns are named as a pair of axes. */
bool find_named_axes(const Header *header, NamedAxes *found);

bool names_an_id(Text name);
bool names_a_time(Text name);
bool names_a_geometry(Text name);

/* Whether the second name counts on from the first, as "PC2" from "PC1". */
bool is_next_in_series(Text name, Text next);

/* Whether the first name of a series is one for positions, as "points.0". */
bool names_positions(Text name);

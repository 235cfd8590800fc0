/* What the first values of a column show of it. */
#pragma once

#include "formats/text.h"

enum { VALUES_KEPT = 12 };

/* All zero has seen nothing. */
typedef struct {
    size_t numbers, texts; /* a missing value is neither */
    size_t pointed;        /* numbers with a decimal mark or an exponent */
    size_t fractions;      /* numbers that are no integers */
    size_t quoted, geometries;
    size_t near_numbers; /* texts that start as numbers do */
    bool falls, skips;   /* some number is not over the last; some is not one more than that */
    bool repeats;        /* one of the first numbers */
    double first[VALUES_KEPT], last, low, high;
    double sentinel; /* a value that instruments write for "none", or 0. It is not in `low` */
} Profile;

bool is_missing(Text field);
bool is_geometry(Text field);
bool starts_numeric(Text field);

void profile_number(Profile *profile, double value, bool is_pointed);
void profile_field(Profile *profile, Text field, bool is_quoted);

static inline bool holds_numbers(const Profile *profile) {
    return profile->numbers > 0 && 4 * profile->numbers >= profile->texts;
}

/* Distinct integers, written as such. */
static inline bool may_be_ids(const Profile *profile) {
    return profile->numbers > 0 && profile->pointed == 0 && !profile->repeats;
}

#include "formats/read/profile.h"

#include "formats/numbers/notation.h"

#include <math.h>

bool is_missing(Text field) {
    return field.size == 0 ||
           is_one_of(field, "NA N/A #N/A <NA> NULL None nil missing \\N - -- . ?");
}

bool is_geometry(Text field) {
    static const char *const kinds[] = {"POINT",    "LINE",    "POLY",     "GEOMETRYCOLLECTION",
                                        "CURVE",    "SURFACE", "CIRCULAR", "COMPOUND",
                                        "TRIANGLE", "TIN"};
    const char *semicolon =
        take_prefix(&field, "SRID=") ? memchr(field.start, ';', field.size) : NULL;
    field = semicolon ? text_from(field, semicolon + 1) : field;
    (void)take_prefix(&field, "MULTI");
    bool is_kind = false;
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds && !is_kind; i++)
        is_kind = take_prefix(&field, kinds[i]);
    while (is_kind && field.size > 0 &&
           (is_letter(field.start[0]) || strchr(" (", field.start[0])) && !is_word(field, "EMPTY"))
        field = text_after(field, 1);
    return is_kind && (is_word(field, "EMPTY") ||
                       (starts_numeric(field) && field.start[field.size - 1] == ')' &&
                        memchr(field.start, ' ', field.size)));
}

bool starts_numeric(Text field) {
    size_t lead = strspn(field.start, "+-.");
    return lead < field.size && is_digit(field.start[lead]);
}

static bool is_sentinel(double value) {
    return value == -999 || value == -9999 || value == -99999 || value == -32768 ||
           value == -999.25 || value == -9999.99;
}

void profile_number(Profile *profile, double value, bool is_pointed) {
    if (isnan(value))
        return;
    if (profile->numbers == 0)
        profile->low = HUGE_VAL, profile->high = -HUGE_VAL;
    for (size_t i = 0; i < min_size(profile->numbers, VALUES_KEPT); i++)
        profile->repeats |= profile->first[i] == value;
    if (profile->numbers < VALUES_KEPT)
        profile->first[profile->numbers] = value;
    profile->falls |= profile->numbers > 0 && !(value > profile->last);
    profile->skips |= profile->numbers > 0 && value != profile->last + 1;
    profile->pointed += is_pointed;
    profile->fractions += value != floor(value);
    profile->numbers++;
    profile->last = value;
    profile->high = fmax(profile->high, value);
    if (is_sentinel(value))
        profile->sentinel = value;
    else
        profile->low = fmin(profile->low, value);
}

static bool has_point(Text number) {
    for (size_t i = 0; i < number.size; i++)
        if (strchr(".,eE", number.start[i]))
            return true;
    return false;
}

void profile_field(Profile *profile, Text field, bool is_quoted) {
    double value;
    profile->quoted += is_quoted;
    if (parse_written(field, (Notation){'.', false}, &value) ||
        (is_number(field) && (parse_written(field, (Notation){',', true}, &value) ||
                              parse_written(field, (Notation){'.', true}, &value)))) {
        profile_number(profile, value, has_point(field));
    } else if (!is_missing(field)) {
        profile->texts++;
        profile->geometries += is_geometry(field);
        profile->near_numbers += starts_numeric(field);
    }
}

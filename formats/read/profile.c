#include "formats/read/profile.h"

#include "formats/numbers/notation.h"
#include "formats/read/scanner.h"

#include <math.h>

bool is_missing(Text field) {
    return field.size == 0 ||
           is_one_of(field, "NA N/A #N/A <NA> NULL None nil missing \\N - -- . ?");
}

bool is_geometry(Text field) {
    return field.size > 0 && strchr(")Yy", field.start[field.size - 1]) && starts_as_wkt(field);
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

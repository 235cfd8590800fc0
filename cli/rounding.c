#include "cli/rounding.h"

#include "formats/numbers/numeral.h"

#include <math.h>

Exit option_tolerance(const Option *option, double *tolerance) {
    if (!option->value)
        return EXIT_DONE;
    *tolerance = SURE_TOLERANCE_AUTO;
    if (strcmp(option->value, "auto") == 0 || (parse_double(text_of(option->value), tolerance) &&
                                               *tolerance >= 0 && isfinite(*tolerance)))
        return EXIT_DONE;
    return COMPLAIN(EXIT_USAGE, "%s takes a distance of at least 0, or auto, not \"%s\"",
                    option->name, option->value);
}

void settle_tolerance(const Reader *reader, sure_options *options) {
    if (options->tolerance == SURE_TOLERANCE_AUTO && reader->provenance.was_float32)
        options->tolerance = SURE_TOLERANCE_FLOAT32;
}

void note_rounded_integers(const Reader *reader) {
    if (reader->provenance.has_rounded_integers)
        say("note: integers over 2^53 were rounded to doubles, and the result is that of the "
            "rounded "
            "values; subtract a common offset first, or allow for it with hull's --tolerance auto");
}

void note_hints(const Reader *reader, const sure_hull *hull, const sure_array *points) {
    unsigned hints = sure_hull_hints(hull, points,
                                     (reader->provenance.was_float32 ? SURE_WAS_FLOAT32 : 0) |
                                         (reader->provenance.is_lon_lat ? SURE_IS_LON_LAT : 0));
    if (hints & SURE_HINT_FLAT)
        say("note: this %s is flat to within rounding; --tolerance auto gives it its true "
            "dimension",
            sure_hull_dimension(hull) > 2 ? "solid" : "polygon");
    if (hints & (SURE_HINT_MERIDIAN | SURE_HINT_POLE))
        say("note: these seem to be longitudes and latitudes %s; --geographic hulls them on the "
            "globe",
            hints & SURE_HINT_POLE               ? "round a pole"
            : sure_hull_coordinates(hull)[0] < 0 ? "on both sides of the 180th meridian"
                                                 : "on both sides of the meridian at 0 and 360");
}

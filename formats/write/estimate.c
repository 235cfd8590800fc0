/* The expected cost of a job. In JSON a range also has one figure: its geometric mean. */
#include "formats/write/write.h"

#include <math.h>

static void write_range(FILE *out, const char *name, const double range[2], bool as_json) {
    double least = round(range[0]), most = round(range[1]);
    if (as_json)
        fprintf(out, "  \"%s\": %.0f,\n  \"%s_range\": [%.0f, %.0f]", name, sqrt(least * most),
                name, least, most);
    else if (least == most)
        fprintf(out, "%-10s about %.0f\n", name, least);
    else
        fprintf(out, "%-10s from %.0f to %.0f\n", name, least, most);
}

void write_estimate(FILE *out, const sure_estimate *estimate, bool as_json) {
    fputs(as_json ? "{\n" : "", out);
    write_range(out, "calls", estimate->calls, as_json);
    fputs(as_json ? ",\n" : "", out);
    write_range(out, "rounds", estimate->rounds, as_json);
    fputs(as_json ? "\n}\n" : "", out);
}

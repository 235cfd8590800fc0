/* What verify found. A witness's message has no character that JSON would have to escape. */
#include "formats/write/write.h"

static const char *const FAULTS[] = {"none", "outside", "beyond",       "reflex",
                                     "hole", "flipped", "double cover", "warped"};

static void write_place(FILE *out, const char *what, size_t number, const double *all,
                        int ambient) {
    if (number == SURE_NONE)
        return;
    fprintf(out, "%-10s %zu is at ", what, number);
    write_coordinates(out, all + number * (size_t)ambient, ambient, ' ');
    fputc('\n', out);
}

void write_verdict_summary(FILE *out, const sure_verdict *verdict, sure_array points,
                           const double *vertices, const Origin *origin) {
    const sure_witness *witness = sure_verdict_witness(verdict);
    if (witness->fault == SURE_FAULT_NONE)
        fputs("verdict    yes: it bounds the hull of the points\n", out);
    else
        fprintf(out, "verdict    no: %s\n", witness->message);
    write_place(out, "point", witness->point, points.data, points.dim);
    for (int i = 0; i < 2; i++)
        write_place(out, "vertex", witness->vertices[i], vertices, points.dim);
    summarize_columns(out, put_line, origin);
    summarize_stats(out, sure_verdict_stats(verdict), points.count, "point");
}

static void write_number(FILE *out, const char *name, size_t number) {
    if (number != SURE_NONE)
        fprintf(out, "  \"%s\": %zu,\n", name, number);
}

void write_verdict_json(FILE *out, const sure_verdict *verdict, const Origin *origin) {
    const sure_witness *witness = sure_verdict_witness(verdict);
    bool is_hull = witness->fault == SURE_FAULT_NONE;
    fprintf(
        out,
        "{\n  \"is_hull\": %s,\n  \"inward\": %s,\n  \"fault\": \"%s\",\n  \"reason\": \"%s\",\n",
        is_hull ? "true" : "false", witness->inward ? "true" : "false", FAULTS[witness->fault],
        witness->message);
    write_number(out, "point", witness->point);
    write_number(out, "face", witness->face);
    if (witness->vertices[0] != SURE_NONE) {
        fputs("  \"vertices\": [", out);
        write_indices(out, witness->vertices, witness->vertices[1] == SURE_NONE ? 1 : 2, ", ");
        fputs("],\n", out);
    }
    if (witness->fault == SURE_FAULT_OUTSIDE || witness->fault == SURE_FAULT_BEYOND)
        fprintf(out, "  \"distance\": %s,\n", json_number(witness->distance).text);
    write_columns(out, origin);
    write_stats(out, sure_verdict_stats(verdict));
    fputs("}\n", out);
}

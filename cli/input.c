/* From options to a reader. */
#include "cli/input.h"

#include "cli/convert.h"
#include "cli/rounding.h"
#include "points/sample.h"

/* A sign may be given by its name, or as itself. */
static Exit option_sign(const Option *option, const char *const *names, const char *signs,
                        char *sign) {
    int choice = -1;
    if (option->value && strlen(option->value) == 1 && strchr(signs, option->value[0])) {
        *sign = option->value[0];
        return EXIT_DONE;
    }
    OR_EXIT(option_choice(option, names, &choice));
    *sign = (char)(choice < 0 ? '\0' : signs[choice]);
    return EXIT_DONE;
}

static Exit plan_layout(const Option *given, Reader *reader) {
    static const char *const separators[] = {"comma", "semicolon", "tab", "space", "bar", NULL};
    static const char *const marks[] = {"point", "comma", NULL};
    static const char *const last_rows[] = {"point", "total", NULL};
    uint64_t dim = 0, skip = 0;
    int format = -1, last_row = -1;
    OR_EXIT(option_choice(&given[LAST_ROW], last_rows, &last_row));
    OR_EXIT(option_whole(&given[DIM], 2, SURE_MOST_DIMENSIONS, &dim));
    OR_EXIT(option_whole(&given[SKIP], 0, UINT32_MAX, &skip));
    OR_EXIT(option_choice(&given[INPUT_FORMAT], FORMAT_NAMES, &format));
    OR_EXIT(option_sign(&given[SEPARATOR], separators, ",;\t |", &reader->separator));
    OR_EXIT(option_sign(&given[DECIMAL], marks, ".,", &reader->decimal_mark));
    reader->dim = (int)dim;
    reader->skip = (size_t)skip;
    reader->has_skip = given[SKIP].value != NULL;
    reader->last_row = (LastRow)(LAST_ROW_POINT + last_row);
    reader->convert = convert_and_read;
    reader->format = format < 0 ? NULL : FORMAT_NAMES[format];
    return EXIT_DONE;
}

Exit plan_input(const Option *given, Reader *reader) {
    OR_EXIT(plan_layout(given, reader));
    char *name = given[COLUMNS].value;
    if (!name)
        return EXIT_DONE;
    int count = 0, constant = reader->halfspaces;
    for (; name && count < SURE_MOST_DIMENSIONS + constant && name[0] != ',' && name[0] != '\0';
         count++) {
        reader->columns[count] = name + strspn(name, " ");
        name = strchr(name, ',');
        if (name)
            *name++ = '\0';
    }
    if (name || count < 2 + constant)
        return COMPLAIN(EXIT_USAGE, "--columns takes %s",
                        constant ? "3 to 17 names or positions, with the constant last"
                                 : "2 to 16 names or positions, such as x,y or 2,3,4");
    if (reader->dim != 0 && reader->dim + constant != count)
        return COMPLAIN(EXIT_USAGE, "--dim is %d, but --columns names %d", reader->dim, count);
    reader->dim = count - constant;
    return EXIT_DONE;
}

Exit plan_facet_limit(const Option *given, sure_options *options) {
    uint64_t most = 0;
    OR_EXIT(option_whole(&given[MAX_FACETS], 1, UINT32_MAX, &most));
    options->max_facets = (uint32_t)most;
    return EXIT_DONE;
}

Exit check_two_inputs(const char *usage, int count, char **paths) {
    if (count < 2)
        return COMPLAIN(EXIT_USAGE, "it takes two files: surehull %s", usage);
    for (int i = 0; i < count - 1; i++)
        if (strcmp(paths[i], "-") == 0 && strcmp(paths[count - 1], "-") == 0)
            return COMPLAIN(EXIT_USAGE, "only one of the two can be standard input: surehull %s",
                            usage);
    return EXIT_DONE;
}

Exit report_file(const Reader *reader, sure_status status) {
    for (const char *note = reader->note; *note; note += strspn(note, "\n")) {
        size_t size = strcspn(note, "\n");
        say("note: %.*s", (int)size, note);
        note += size;
    }
    return status == SURE_OK ? EXIT_DONE : COMPLAIN(exit_for(status), "%s", reader->error);
}

Exit read_files(Reader *reader, const Settings *settings, int count, char **paths) {
    reader->threads = settings->options.threads;
    reader->progress = settings->options.progress;
    for (int i = 0; i < count || i == 0; i++)
        OR_EXIT(report_file(reader, read_file(reader, count ? paths[i] : "-")));
    note_rounded_integers(reader);
    if (reader_point_count(reader) == 0)
        note_no_points(reader);
    return EXIT_DONE;
}

sure_array points_of(const Reader *reader) {
    int dim = reader->ambient ? reader->ambient : reader->dim ? reader->dim : 2;
    return packed_array(reader->coordinates.items, reader_point_count(reader), dim, SURE_FLOAT64);
}

void note_no_points(const Reader *reader) {
    say("note: the input has no %s", reader->halfspaces ? "halfspaces" : "points");
}

void note_skipped(size_t skipped) {
    if (skipped > 0)
        say("note: skipped %zu point%s with a NaN or a missing value", skipped,
            skipped == 1 ? "" : "s");
}

/* Which columns are the coordinates: those asked for, those with known names, or else the first. */
#include "formats/read/source.h"

#include <stdio.h>

#define NO_COLUMN SIZE_MAX

/* The names of each axis, best first. */
typedef struct {
    const char *names[3][6];
    bool third_by_default;
} Naming;

static const Naming NAMINGS[] = {
    {{{"x"}, {"y"}, {"z"}}, true},
    {{{"longitude", "lon", "lng", "long"},
      {"latitude", "lat"},
      {"z", "altitude", "alt", "elevation", "height"}},
     false},
};

typedef struct {
    const Text *names;
    size_t count;
} Header;

static size_t find_name(Header header, const char *name, size_t from) {
    for (size_t i = from; header.names && i < header.count; i++)
        if (is_word(header.names[i], name))
            return i;
    return NO_COLUMN;
}

static const char *find_axis(Header header, const Naming *naming, int axis) {
    for (const char *const *name = naming->names[axis]; *name; name++)
        if (find_name(header, *name, 0) != NO_COLUMN)
            return *name;
    return NULL;
}

static const Naming *find_naming(Header header) {
    for (size_t i = 0; i < sizeof NAMINGS / sizeof *NAMINGS; i++)
        if (find_axis(header, &NAMINGS[i], 0) && find_axis(header, &NAMINGS[i], 1))
            return &NAMINGS[i];
    return NULL;
}

bool names_coordinates(const Reader *reader, const Text *names, size_t count) {
    Header header = {names, count};
    uint64_t position;
    for (int axis = 0; axis < 3 && reader->columns[axis]; axis++)
        if (!parse_count(text_of(reader->columns[axis]), &position) &&
            find_name(header, reader->columns[axis], 0) != NO_COLUMN)
            return true;
    return find_naming(header) != NULL;
}

/* Takes one axis from the column with this name or position. */
static sure_status take(Source *source, size_t line, Header header, int axis, const char *wanted) {
    uint64_t position;
    size_t column;
    if (parse_count(text_of(wanted), &position)) {
        if (position == 0 || position > header.count)
            return BAD_INPUT(source, line, "there is no column %s; they are numbered 1 to %zu",
                             wanted, header.count);
        column = (size_t)position - 1;
    } else {
        column = find_name(header, wanted, 0);
        if (column == NO_COLUMN)
            return BAD_INPUT(source, line, "no column is named \"%s\"%s", wanted,
                             header.names ? "" : ": there is no header, so give positions");
        if (find_name(header, wanted, column + 1) != NO_COLUMN)
            return BAD_INPUT(source, line,
                             "two columns are named \"%s\"; give positions with --columns", wanted);
    }
    source->column[axis] = column;
    return SURE_OK;
}

static sure_status take_by_naming(Source *source, size_t line, Header header, const Naming *naming,
                                  int *dim) {
    const char *third = find_axis(header, naming, 2);
    if (*dim == 0)
        *dim = third && naming->third_by_default ? 3 : 2;
    if (*dim == 3 && !third)
        return BAD_INPUT(source, line, "no column is named z; name the third with --columns");
    for (int axis = 0; axis < *dim; axis++)
        TRY(take(source, line, header, axis, find_axis(header, naming, axis)));
    return SURE_OK;
}

static sure_status take_first(Source *source, size_t line, Header header, int *dim) {
    bool asked = *dim != 0;
    if (!asked)
        *dim = header.count < 3 ? 2 : 3;
    if (header.count < (size_t)*dim)
        return BAD_INPUT(source, line, "a point needs %d coordinates, but there %s only %zu", *dim,
                         header.count == 1 ? "is" : "are", header.count);
    for (int axis = 0; axis < *dim; axis++)
        source->column[axis] = (size_t)axis;
    if (header.names || (header.count > 3 && !asked))
        (void)snprintf(source->reader->note, MESSAGE_SIZE,
                       "%s: %staking the first %s of %zu columns; choose others with --columns",
                       source->name, header.names ? "no columns are named x and y, so " : "",
                       *dim == 2 ? "two" : "three", header.count);
    return SURE_OK;
}

static sure_status take_coefficients(Source *source, size_t line, size_t count) {
    Reader *reader = source->reader;
    int wanted = reader->ambient ? reader->ambient : reader->dim ? reader->dim + 1 : 0;
    if (wanted && count != (size_t)wanted)
        return BAD_INPUT(source, line, "a %dD halfspace has %d columns, but here there are %zu",
                         wanted - 1, wanted, count);
    if (count != 3 && count != 4)
        return BAD_INPUT(source, line,
                         "a halfspace has 3 columns in 2D and 4 in 3D, but here there are %zu",
                         count);
    for (size_t column = 0; column < count; column++)
        source->column[column] = column;
    reader->ambient = (int)count;
    return SURE_OK;
}

sure_status choose_columns(Source *source, size_t line, const Text *names, size_t count) {
    Reader *reader = source->reader;
    if (reader->halfspaces)
        return take_coefficients(source, line, count);
    Header header = {names, count};
    const Naming *naming = find_naming(header);
    int dim = reader->dim;
    if (reader->columns[0]) {
        for (int axis = 0; axis < dim; axis++)
            TRY(take(source, line, header, axis, reader->columns[axis]));
    } else if (naming) {
        TRY(take_by_naming(source, line, header, naming, &dim));
    } else {
        TRY(take_first(source, line, header, &dim));
    }
    if (reader->ambient != 0 && reader->ambient != dim)
        return BAD_INPUT(source, line,
                         "these points are %dD but those before were %dD; try --dim 2", dim,
                         reader->ambient);
    reader->ambient = dim;
    return SURE_OK;
}

bool repeats_a_column(const Source *source) {
    for (int axis = 0; axis < source->reader->ambient; axis++)
        for (int other = 0; other < axis; other++)
            if (source->column[other] == source->column[axis])
                return true;
    return false;
}

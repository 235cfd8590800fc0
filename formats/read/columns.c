/* A guess is noted, and one that is likely to be wrong is refused. */
#include "formats/read/columns.h"

#include "formats/read/names.h"

#define NO_COLUMN SIZE_MAX

/* The keys of each axis's names, best first, and of those that give a third only if asked to. */
typedef struct {
    const char *axes[3], *third_if_asked;
} Naming;

#define HEIGHTS "elevation elev height altitude alt ele elevationm heightm altitudem"

static const Naming NAMINGS[] = {
    {{"x", "y", "z"}, HEIGHTS},
    {{"longitude lon lng long decimallongitude longitudedeg londeg longitudedd",
      "latitude lat decimallatitude latitudedeg latdeg latitudedd", ""},
     "z " HEIGHTS " depth"},
    {{"easting east eastingm", "northing north northingm", "z up " HEIGHTS}, ""},
    {{"pointx positionx posx coordx xcoord xcoordinate xpos xm xmm points0",
      "pointy positiony posy coordy ycoord ycoordinate ypos ym ymm points1",
      "pointz positionz posz coordz zcoord zcoordinate zpos zm zmm points2 z"},
     HEIGHTS},
};

static const Naming *const LON_LAT = &NAMINGS[1];

typedef struct {
    const Text *names;
    size_t count;
} Header;

typedef bool Match(Text name, const char *wanted);

static bool has_key(Text name, const char *key) {
    return key[0] != '\0' && strcmp(key_of(name).text, key) == 0;
}

static bool has_key_of(Text name, const char *wanted) {
    return has_key(name, key_of(text_of(wanted)).text);
}

/* The first column that matches, and whether another does too. */
typedef struct {
    size_t column;
    bool has_twin;
} Found;

static Found find_by(Header header, Match *match, const char *wanted) {
    Found found = {NO_COLUMN, false};
    for (size_t i = header.names ? header.count : 0; i-- > 0;)
        if (match(header.names[i], wanted))
            found = (Found){i, found.column != NO_COLUMN};
    return found;
}

static Found find_name(Header header, const char *wanted) {
    static Match *const matches[] = {is_word, has_key_of, is_legacy_spelling};
    Found found = {NO_COLUMN, false};
    for (size_t i = 0; i < sizeof matches / sizeof *matches && found.column == NO_COLUMN; i++)
        found = find_by(header, matches[i], wanted);
    return found;
}

static Found find_axis(Header header, const char *keys) {
    Found found = {NO_COLUMN, false};
    for (Text rest = text_of(keys); rest.size > 0 && found.column == NO_COLUMN;)
        found = find_name(header, excerpt(next_word(&rest)).text);
    return found;
}

static const Naming *find_naming(Header header) {
    for (const Naming *naming = NAMINGS; naming < NAMINGS + sizeof NAMINGS / sizeof *NAMINGS;
         naming++)
        if (find_axis(header, naming->axes[0]).column != NO_COLUMN &&
            find_axis(header, naming->axes[1]).column != NO_COLUMN)
            return naming;
    return NULL;
}

bool names_coordinates(const Reader *reader, const Text *names, size_t count) {
    Header header = {names, count};
    uint64_t position;
    for (int axis = 0; axis < 3 && reader->columns[axis]; axis++)
        if (count > 1 && !parse_count(text_of(reader->columns[axis]), &position) &&
            find_name(header, reader->columns[axis]).column != NO_COLUMN)
            return true;
    return find_naming(header) != NULL;
}

static sure_status take_found(Source *source, size_t line, Header header, int axis, Found found) {
    source->column[axis] = found.column;
    if (found.has_twin)
        return BAD_INPUT(source, line,
                         "two columns are named \"%s\"; give positions with --columns",
                         excerpt(header.names[found.column]).text);
    return SURE_OK;
}

/* Takes one axis from the column with this name or position. */
static sure_status take_wanted(Source *source, size_t line, Header header, int axis,
                               const char *wanted) {
    uint64_t position;
    if (parse_count(text_of(wanted), &position)) {
        if (position == 0 || position > header.count)
            return BAD_INPUT(source, line, "there is no column %s; they are numbered 1 to %zu",
                             wanted, header.count);
        source->column[axis] = (size_t)position - 1;
        return SURE_OK;
    }
    Found found = find_name(header, wanted);
    if (found.column == NO_COLUMN)
        return BAD_INPUT(source, line, "no column is named \"%s\"%s", wanted,
                         header.names ? "" : ": there is no header, so give positions");
    return take_found(source, line, header, axis, found);
}

static sure_status take_by_naming(Source *source, size_t line, Header header, const Naming *naming,
                                  int *dim) {
    Found third = find_axis(header, naming->axes[2]);
    bool asked = *dim != 0;
    if (!asked)
        *dim = third.column == NO_COLUMN ? 2 : 3;
    if (third.column == NO_COLUMN)
        third = find_axis(header, naming->third_if_asked);
    if (*dim == 3 && third.column == NO_COLUMN)
        return BAD_INPUT(source, line, "no column is named z; name the third with --columns");
    if (!asked && *dim == 2 && third.column != NO_COLUMN && naming->axes[2][0] != '\0')
        source_note(source, "taking two coordinates; --dim 3 takes \"%s\" as well",
                    excerpt(header.names[third.column]).text);
    for (int axis = 0; axis < *dim; axis++)
        TRY(take_found(source, line, header, axis,
                       axis < 2 ? find_axis(header, naming->axes[axis]) : third));
    return SURE_OK;
}

static sure_status take_first(Source *source, size_t line, Header header, int *dim) {
    bool asked = *dim != 0;
    if (!asked)
        *dim = header.count < 3 ? 2 : 3;
    if (header.count < (size_t)*dim)
        return BAD_INPUT(source, line, "a point needs %d coordinates, but there %s only %zu", *dim,
                         header.count == 1 ? "is" : "are", header.count);
    if (header.names && (header.names[0].size == 0 ||
                         is_one_of(text_of(key_of(header.names[0]).text),
                                   "id fid objectid index no nr point pt pointid name")))
        return BAD_INPUT(
            source, line,
            "no columns are named x and y, and the first is no coordinate; choose them "
            "with --columns");
    for (int axis = 0; axis < *dim; axis++)
        source->column[axis] = (size_t)axis;
    if (header.names || (header.count > 3 && !asked))
        source_note(source, "%staking the first %s of %zu columns; choose others with --columns",
                    header.names ? "no columns are named x and y, so " : "",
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
            TRY(take_wanted(source, line, header, axis, reader->columns[axis]));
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
    reader->provenance.is_lon_lat |=
        find_axis(header, LON_LAT->axes[0]).column == source->column[0] &&
        find_axis(header, LON_LAT->axes[1]).column == source->column[1];
    return SURE_OK;
}

sure_status choose_among(Source *source, size_t line, const char *list, size_t count) {
    enum { MOST_NAMES = 16 };
    Text names[MOST_NAMES], rest = text_of(list);
    for (size_t i = 0; i < MOST_NAMES; i++)
        names[i] = next_word(&rest);
    return choose_columns(source, line, count <= MOST_NAMES ? names : NULL, count);
}

bool repeats_a_column(const Source *source) {
    for (int axis = 0; axis < source->reader->ambient; axis++)
        for (int other = 0; other < axis; other++)
            if (source->column[other] == source->column[axis])
                return true;
    return false;
}

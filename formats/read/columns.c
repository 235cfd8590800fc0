/* A guess is noted, with the option that settles it. */
#include "formats/read/columns.h"

#include "formats/read/axis_names.h"
#include "formats/read/candidates.h"
#include "formats/read/coefficients.h"

bool names_coordinates(const Reader *reader, const Text *names, size_t count) {
    Header header = {names, count, NULL, 0};
    NamedAxes axes;
    for (size_t axis = 0; axis < MOST_COLUMNS && reader->columns[axis]; axis++)
        if (count > 1 && !parse_count(text_of(reader->columns[axis]), &(uint64_t){0}) &&
            find_name(&header, reader->columns[axis]).column != NO_COLUMN)
            return true;
    return !reader->halfspaces && find_named_axes(&header, &axes);
}

static sure_status take_found(Source *source, size_t line, const Header *header, int axis,
                              Found found) {
    source->column[axis] = found.column;
    if (found.has_twin)
        return BAD_INPUT(source, line,
                         "two columns are named \"%s\"; give positions with --columns",
                         excerpt(header->names[found.column]).text);
    return SURE_OK;
}

/* No position is 0, so beside a 0 all numbers are names. */
static Found find_wanted(const Reader *reader, const Header *header, int axis) {
    uint64_t position;
    bool has_zero = false;
    for (size_t i = 0; i < MOST_COLUMNS && reader->columns[i]; i++)
        has_zero |= strcmp(reader->columns[i], "0") == 0;
    if (has_zero || !parse_count(text_of(reader->columns[axis]), &position))
        return find_name(header, reader->columns[axis]);
    return (Found){position - 1 < header->count ? (size_t)position - 1 : NO_COLUMN, false};
}

static sure_status take_wanted(Source *source, size_t line, const Header *header, int *count) {
    const Reader *reader = source->reader;
    for (*count = 0; *count < MOST_COLUMNS && reader->columns[*count]; ++*count) {
        const char *wanted = reader->columns[*count];
        Found found = find_wanted(reader, header, *count);
        if (found.column == NO_COLUMN && parse_count(text_of(wanted), &(uint64_t){0}))
            return BAD_INPUT(source, line, "there is no column %s; they are numbered 1 to %zu",
                             wanted, header->count);
        if (found.column == NO_COLUMN)
            return BAD_INPUT(source, line, "no column is named \"%s\"%s", wanted,
                             header->names ? "" : ": there is no header, so give positions");
        TRY(take_found(source, line, header, *count, found));
    }
    return SURE_OK;
}

static ShortText name_at(const Header *header, size_t column) {
    return excerpt(header->names[column]);
}

static sure_status take_named(Source *source, size_t line, const Header *header,
                              const NamedAxes *named, int *dim) {
    size_t third = named->axes[2].column;
    if (*dim == 3 && third == NO_COLUMN)
        return BAD_INPUT(source, line, "no column is named z; name the third with --columns");
    if (*dim == 0 && !named->has_third && third != NO_COLUMN && !named->is_lon_lat)
        source_note(source, "taking two coordinates; --dim 3 takes \"%s\" as well",
                    name_at(header, third).text);
    *dim = *dim ? *dim : 2 + named->has_third;
    for (int axis = 0; axis < *dim; axis++)
        TRY(take_found(source, line, header, axis, named->axes[axis]));
    if (named->rival[0] != NO_COLUMN)
        source_note(source, "taking \"%s\" and \"%s\"; for the next pair, give --columns \"%s,%s\"",
                    name_at(header, source->column[0]).text,
                    name_at(header, source->column[1]).text, name_at(header, named->rival[0]).text,
                    name_at(header, named->rival[1]).text);
    else if (named->is_guess && list_candidates(source, header, 2).total > (size_t)*dim)
        source_note(source, "taking \"%s\" and \"%s\" for x and y; --columns chooses others",
                    name_at(header, source->column[0]).text,
                    name_at(header, source->column[1]).text);
    return SURE_OK;
}

/* How many candidates from a place on are named as a series. */
static size_t series_from(const Header *header, const ColumnCandidates *candidates, size_t place) {
    size_t end = place + 1;
    while (header->names && end < candidates->count &&
           is_next_in_series(header->names[candidates->columns[end - 1]],
                             header->names[candidates->columns[end]]))
        end++;
    return end - place;
}

/* Keeps just the series of positions, or else the first that has three members or follows ids
 * alone. Returns whether that leaves no doubt. */
static bool keep_series(const Header *header, ColumnCandidates *candidates, size_t least) {
    bool follows_ids = weigh_as_id(header, candidates, 0) != NOT_AN_ID;
    for (int pass = 0; pass < 2; pass++) {
        for (size_t place = 0, size; place < candidates->count; place += size) {
            size = series_from(header, candidates, place);
            bool is_all = place + size == candidates->total && place <= follows_ids;
            if (size < least ||
                !(pass == 0 ? names_positions(header->names[candidates->columns[place]])
                            : size > 2 || is_all))
                continue;
            if (pass == 0 && size == 2 && !is_all &&
                strlen(key_of(header->names[candidates->columns[place]]).text) == 2)
                continue; /* "x1 x2 y" may be three coordinates */
            memmove(candidates->columns, candidates->columns + place, size * sizeof(size_t));
            candidates->count = candidates->total = size;
            return is_all;
        }
    }
    return false;
}

/* Surveyors write the point's number, its northing, and then its easting. */
static void leave_out_ids(const Source *source, const Header *header,
                          ColumnCandidates *candidates) {
    const size_t *columns = candidates->columns + 1;
    const Profile *first = &header->profiles[columns[0]], *second = &header->profiles[columns[1]];
    if (first->low > 1000 && second->low > 1000 && !header->names)
        source_note(source,
                    "column %zu numbers the rows, so it is left out; if northing comes before "
                    "easting, give --columns %zu,%zu%s%s",
                    candidates->columns[0] + 1, columns[1] + 1, columns[0] + 1,
                    candidates->count > 3 ? "," : "", list_from(candidates, 3, 1).text);
    else
        source_note(source,
                    "column %zu numbers the rows, so it is left out; if it is a coordinate, give "
                    "--columns %s",
                    candidates->columns[0] + 1, list_from(candidates, 0, 3).text);
    drop_first_candidate(candidates);
}

static void note_doubtful_ids(const Source *source, const Header *header,
                              ColumnCandidates candidates, size_t count) {
    for (size_t place = 0; place < min_size(count, 3); place += 2) {
        if (weigh_as_id(header, &candidates, place) == NOT_AN_ID ||
            (place > 0 && candidates.total > 3))
            continue;
        source_note(source,
                    "column %zu may hold ids or times; if it is no coordinate, give --columns %s",
                    candidates.columns[place] + 1,
                    list_from(&candidates, place == 0, min_size(count, candidates.count - 1)).text);
        return;
    }
}

static sure_status take_unnamed_columns(Source *source, size_t line, const Header *header,
                                        int *dim) {
    size_t asked = (size_t)*dim, least = max_size(asked, 2);
    ColumnCandidates candidates = list_candidates(source, header, least);
    if (header->count < least)
        return BAD_INPUT(source, line, "a point needs %zu coordinates, but there %s only %zu",
                         least, header->count == 1 ? "is" : "are", header->count);
    if (candidates.count < least)
        return BAD_INPUT(source, line,
                         "no columns are named x and y, and only %zu may be a coordinate; choose "
                         "them with --columns",
                         candidates.count);
    bool is_clear = keep_series(header, &candidates, least) || !header->names;
    if (candidates.count > least && weigh_as_id(header, &candidates, 0) == SURELY_AN_ID)
        leave_out_ids(source, header, &candidates);
    size_t count = asked ? asked : min_size(candidates.count, 3);
    memcpy(source->column, candidates.columns, count * sizeof(size_t));
    *dim = (int)count;
    note_doubtful_ids(source, header, candidates, count);
    if ((is_clear || count > 3) && (asked || candidates.total == count) &&
        (is_clear || candidates.total == count))
        return SURE_OK;
    bool are_first = source->column[count - 1] == count - 1 && count <= 3;
    source_note(source, "%staking %s%s of %zu columns; choose others with --columns%s",
                header->names && !is_clear ? "no columns are named x and y, so " : "",
                are_first ? "the first " : "numbers ",
                !are_first   ? list_from(&candidates, 0, count).text
                : count == 2 ? "two"
                             : "three",
                header->count,
                candidates.total > MOST_COLUMNS
                    ? ", or if each column is a point, transpose the table"
                : !asked && candidates.total > 3 ? ", or more with --dim"
                                                 : "");
    return SURE_OK;
}

/* A name that cannot stand in JSON or in --columns as it is gives way to the position. */
static ShortText printable_name(const Header *header, size_t column) {
    ShortText name = header->names ? name_at(header, column) : (ShortText){""};
    bool fits = header->names && strlen(name.text) == header->names[column].size &&
                !strpbrk(name.text, "?\",\\<&") && !parse_count(text_of(name.text), &(uint64_t){0});
    return fits ? name : (ShortText){""};
}

static void record_choice(Source *source, const Header *header, int count) {
    source->choice.count = count;
    for (int axis = 0; axis < count; axis++) {
        size_t column = source->choice.positions[axis] = source->column[axis];
        source->choice.names[axis] = printable_name(header, column);
    }
}

static void note_sentinels(const Source *source, const Header *header, int count) {
    for (int axis = 0; axis < count; axis++) {
        const Profile *profile = source->column[axis] < header->profiled
                                     ? &header->profiles[source->column[axis]]
                                     : NULL;
        if (profile && profile->sentinel != 0 && profile->low > profile->sentinel / 2 &&
            profile->low <= profile->high) {
            source_note(source,
                        "column %zu has %g, which is taken as a number; if it marks a missing "
                        "value, write nan",
                        source->column[axis] + 1, profile->sentinel);
            return;
        }
    }
}

sure_status choose_in(Source *source, size_t line, const Header *header) {
    Reader *reader = source->reader;
    NamedAxes named;
    bool is_named = find_named_axes(header, &named);
    int count = reader->dim;
    TRY(reader->columns[0]       ? take_wanted(source, line, header, &count)
        : reader->halfspaces     ? choose_coefficients(source, line, header, &count)
        : is_named && count <= 3 ? take_named(source, line, header, &named, &count)
                                 : take_unnamed_columns(source, line, header, &count));
    if (reader->ambient != 0 && reader->ambient != count)
        return BAD_INPUT(source, line,
                         "these points are %dD but those before were %dD; try --dim 2", count,
                         reader->ambient);
    reader->ambient = count;
    reader->provenance.is_lon_lat |= is_named && named.is_lon_lat &&
                                     named.axes[0].column == source->column[0] &&
                                     named.axes[1].column == source->column[1];
    if (!source->has_geometries)
        record_choice(source, header, count);
    note_sentinels(source, header, count);
    return SURE_OK;
}

sure_status choose_among(Source *source, size_t line, const char *list, size_t count) {
    enum { MOST_NAMES = 32 };
    Text names[MOST_NAMES], rest = text_of(list);
    bool has_all = count <= MOST_NAMES;
    for (size_t i = 0; i < MOST_NAMES; i++)
        names[i] = next_word(&rest);
    return choose_columns(source, line, has_all && source->reader->dim <= 3 ? names : NULL, count);
}

/* --columns may name the axes of the geometries, so it must name columns of numbers to win. */
size_t find_geometries(const Reader *reader, const Header *header) {
    NamedAxes named;
    size_t found = NO_COLUMN, numeric = 0;
    bool wants_others = reader->columns[0] != NULL;
    for (int axis = 0; axis < MOST_COLUMNS && reader->columns[axis]; axis++) {
        size_t column = find_wanted(reader, header, axis).column;
        wants_others &= column != NO_COLUMN &&
                        (column >= header->profiled || header->profiles[column].geometries == 0);
    }
    if (reader->halfspaces || wants_others || find_named_axes(header, &named))
        return NO_COLUMN;
    for (size_t i = header->profiled; i-- > 0;) {
        numeric += holds_numbers(&header->profiles[i]);
        found = header->profiles[i].geometries > 0 ? i : found;
    }
    for (size_t i = 0; header->names && i < header->count; i++)
        if (names_a_geometry(header->names[i]) &&
            (i >= header->profiled || header->profiles[i].geometries > 0 ||
             (found == NO_COLUMN &&
              (numeric < 2 || header->profiles[i].texts + header->profiles[i].numbers == 0))))
            return i;
    return found;
}

void choose_geometries(Source *source, const Header *header, size_t column) {
    source->column[0] = column;
    source->has_geometries = true;
    record_choice(source, header, 1);
}

bool repeats_a_column(const Source *source) {
    for (int axis = 0; axis < source->reader->ambient; axis++)
        for (int other = 0; other < axis; other++)
            if (source->column[other] == source->column[axis])
                return true;
    return false;
}

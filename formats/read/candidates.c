#include "formats/read/candidates.h"

#include "formats/read/axis_names.h"

#include <math.h>

enum { ROWS_TO_SUSPECT = 3, ROWS_TO_TRUST = 5 };

/* Seconds since 1970, from 1998 on. No place on Earth has such a coordinate in metres or feet. */
#define LEAST_UNIX_TIME 9e8

static bool is_numeric_column(const Header *header, size_t column) {
    return column >= header->profiled || holds_numbers(&header->profiles[column]);
}

static ColumnCandidates list_without(const Header *header, bool ids, bool times) {
    ColumnCandidates candidates = {0};
    size_t seen =
        header->names ? header->count : min_size(header->count, header->profiled + MOST_CANDIDATES);
    for (size_t i = 0; i < seen; i++) {
        if ((ids && !is_numeric_column(header, i)) ||
            (header->names &&
             ((ids && names_an_id(header->names[i])) || (times && names_a_time(header->names[i])))))
            continue;
        if (candidates.total++ < MOST_CANDIDATES)
            candidates.columns[candidates.count++] = i;
    }
    candidates.total += header->count - seen;
    return candidates;
}

ColumnCandidates list_candidates(const Source *source, const Header *header, size_t least) {
    ColumnCandidates candidates = list_without(header, true, true);
    if (candidates.count < least)
        candidates = list_without(header, true, false);
    if (candidates.count < least)
        return header->names && header->count > least ? candidates
                                                      : list_without(header, false, false);
    for (size_t i = 0; i < min_size(header->profiled, least + 1); i++) {
        if (!is_numeric_column(header, i) &&
            (header->profiles[i].near_numbers > 0 || header->profiles[i].texts == 0) &&
            !header->names) {
            source_note(source,
                        "column %zu has no numbers in its first rows, so it is left out; --columns "
                        "chooses others",
                        i + 1);
            break;
        }
    }
    return candidates;
}

void drop_first_candidate(ColumnCandidates *candidates) {
    candidates->total--;
    memmove(candidates->columns, candidates->columns + 1, --candidates->count * sizeof(size_t));
}

IdEvidence weigh_as_id(const Header *header, const ColumnCandidates *candidates, size_t place) {
    size_t others = 0, pointed = 0, quoted = 0, constant = 0;
    double largest = 0;
    if (candidates->count < 3 ||
        candidates->columns[min_size(candidates->count, 4) - 1] >= header->profiled)
        return NOT_AN_ID;
    for (size_t i = 0; i < min_size(candidates->count, 4); i++) {
        const Profile *other = &header->profiles[candidates->columns[i]];
        if (i == place)
            continue;
        others++;
        pointed += other->pointed > 0;
        quoted += other->quoted;
        constant += others == 1 && other->low == other->high;
        largest = fmax(largest, fmax(other->high, -other->low));
    }
    const Profile *own = &header->profiles[candidates->columns[place]];
    if (may_be_ids(own) && own->quoted == own->numbers && quoted == 0)
        return SURELY_AN_ID;
    if (own->numbers < ROWS_TO_SUSPECT || constant > 0) /* as along the first row of a raster */
        return NOT_AN_ID;
    bool is_time = !own->falls && own->low > LEAST_UNIX_TIME && largest < own->low / 10;
    bool counts = may_be_ids(own) && !own->skips && own->numbers >= ROWS_TO_TRUST;
    bool stands_out = may_be_ids(own) && pointed >= 2;
    if (!is_time && !counts && !stands_out)
        return NOT_AN_ID;
    return others > 2 && !own->falls && own->numbers >= ROWS_TO_TRUST ? SURELY_AN_ID
                                                                      : PERHAPS_AN_ID;
}

ColumnList list_from(const ColumnCandidates *candidates, size_t place, size_t count) {
    ColumnChoice choice = {0};
    for (size_t i = place;
         i < min_size(place + count, candidates->count) && choice.count < MOST_COLUMNS; i++)
        choice.positions[choice.count++] = candidates->columns[i];
    return list_columns(&choice, "", ",");
}

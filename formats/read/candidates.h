/* The columns that may be coordinates or coefficients, where no name says which are. */
#pragma once

#include "formats/read/names.h"
#include "formats/read/source.h"

enum { MOST_CANDIDATES = 64 };

typedef struct {
    size_t columns[MOST_CANDIDATES], count; /* the first so many */
    size_t total;
} ColumnCandidates;

/* All but those of text, and those whose names are for ids or times, as long as `least` stay. */
ColumnCandidates list_candidates(const Source *source, const Header *header, size_t least);

void drop_first_candidate(ColumnCandidates *candidates);

typedef enum { NOT_AN_ID, PERHAPS_AN_ID, SURELY_AN_ID } IdEvidence;

/* Whether the values of one of the first candidates are ids or times, beside those of the others.
 */
IdEvidence weigh_as_id(const Header *header, const ColumnCandidates *candidates, size_t place);

/* So many of them from a place on, for a message. */
ColumnList list_from(const ColumnCandidates *candidates, size_t place, size_t count);

#include "formats/read/coefficients.h"

#include "formats/read/axis_names.h"
#include "formats/read/candidates.h"

static ShortText key_at(const Header *header, size_t column) {
    return key_of(header->names[column]);
}

/* Letters are in the order of the alphabet, as "a b c d" or "nx ny nz". */
static void sort_by_letter(const Header *header, size_t *columns, size_t count) {
    for (size_t i = 1; i < count; i++) {
        ShortText first = key_at(header, columns[0]), own = key_at(header, columns[i]);
        size_t size = strlen(first.text);
        if (size == 0 || strlen(own.text) != size || strncmp(first.text, own.text, size - 1) != 0 ||
            (size == 1 && (first.text[0] >= 'w') != (own.text[0] >= 'w')) ||
            own.text[size - 1] == 'w')
            return;
    }
    for (size_t i = 1; i < count; i++) {
        for (size_t at = i; at > 0 && strcmp(key_at(header, columns[at]).text,
                                             key_at(header, columns[at - 1]).text) < 0;
             at--) {
            size_t column = columns[at];
            columns[at] = columns[at - 1], columns[at - 1] = column;
        }
    }
}

/* Among letters that go on beyond it, "d" is no constant. */
static void order_by_names(const Source *source, const Header *header, size_t *columns,
                           size_t count) {
    size_t constant = count;
    bool has_a = false;
    for (size_t i = 0; i < count; i++)
        has_a |= strcmp(key_at(header, columns[i]).text, "a") == 0;
    for (size_t i = 0; i < count; i++) {
        ShortText key = key_at(header, columns[i]);
        if (is_one_of(text_of(key.text), "offset const constant intercept bias rhs") ||
            is_word(text_of(key.text), has_a ? count > 4 ? "" : "d" : "b") ||
            (!has_a && is_word(text_of(key.text), "d")))
            constant = i;
    }
    if (constant < count) {
        size_t column = columns[constant];
        memmove(columns + constant, columns + constant + 1,
                (count - 1 - constant) * sizeof *columns);
        columns[count - 1] = column;
        if (is_one_of(text_of(key_at(header, column).text), "b rhs"))
            source_note(source,
                        "\"%s\" is taken to stand on the left, in ax + by + d <= 0; if it stands "
                        "on the right, negate it",
                        excerpt(header->names[column]).text);
    }
    sort_by_letter(header, columns, count - (constant < count));
}

sure_status choose_coefficients(Source *source, size_t line, const Header *header, int *count) {
    const Reader *reader = source->reader;
    size_t wanted = (size_t)(reader->ambient ? reader->ambient : reader->dim ? reader->dim + 1 : 0);
    ColumnCandidates candidates = list_candidates(source, header, max_size(wanted, 3));
    IdEvidence evidence = weigh_as_id(header, &candidates, 0);
    if (evidence != NOT_AN_ID && candidates.total == max_size(wanted, wanted ? 0 : 4) + 1) {
        source_note(source,
                    "column %zu numbers the rows, so it is left out; --columns chooses others",
                    candidates.columns[0] + 1);
        drop_first_candidate(&candidates);
    } else if (evidence != NOT_AN_ID && !wanted && candidates.total == 4) {
        source_note(source,
                    "column %zu may number the rows; if it is no coefficient, give --columns %s",
                    candidates.columns[0] + 1, list_from(&candidates, 1, 3).text);
    }
    if (wanted && candidates.total != wanted)
        return BAD_INPUT(source, line,
                         "a %zuD halfspace has %zu columns, but here there are %zu; see --columns",
                         wanted - 1, wanted, candidates.total);
    if (!wanted && candidates.total != 3 && candidates.total != 4)
        return BAD_INPUT(source, line,
                         "a halfspace has 3 columns in 2D and 4 in 3D, but here there are %zu; see "
                         "--columns and --dim",
                         candidates.total);
    if (header->names)
        order_by_names(source, header, candidates.columns, candidates.count);
    memcpy(source->column, candidates.columns, candidates.count * sizeof(size_t));
    *count = (int)candidates.count;
    return SURE_OK;
}

/* The Protein Data Bank's format, version 3.3: the records ATOM and HETATM have x, y and z in the
 * columns 31 to 54, with nothing between them. */
#include "formats/read/columns.h"
#include "formats/read/formats.h"

enum { FIRST_BYTE = 30, FIELD_SIZE = 8, LINES_SEEN = 100 };

static bool is_atom_record(Text line) {
    return starts_with(line, "ATOM  ") || starts_with(line, "HETATM") ||
           (starts_with(line, "ATOM ") && line.size > 5 && is_digit(line.start[5]));
}

static Text field_at(Text line, size_t axis) {
    size_t start = min_size(FIRST_BYTE + axis * FIELD_SIZE, line.size);
    return trimmed((Text){line.start + start, min_size(FIELD_SIZE, line.size - start)});
}

bool is_pdb(Source *source) {
    Lines lines = {source->bytes, 0};
    for (Text line; lines.number < LINES_SEEN && take_line(source, &lines, &line);) {
        if (is_atom_record(line))
            return line.size >= FIRST_BYTE + 3 * FIELD_SIZE && line.start[FIRST_BYTE + 4] == '.' &&
                   line.start[FIRST_BYTE + 12] == '.';
        Text record = next_word(&line);
        if (record.size > 0 && (record.start[0] < 'A' || record.start[0] > 'Z' || record.size > 6))
            return false;
        if (is_one_of(record, "CRYST1 COMPND SEQRES EXPDTA"))
            return true;
    }
    return false;
}

sure_status read_pdb(Source *source) {
    Lines lines = {source->bytes, 0};
    size_t models = 0;
    TRY(choose_among(source, 0, "x y z", 3));
    for (Text line; pull_line(source, &lines, &line);) {
        models += starts_with(line, "MODEL ");
        if (!is_atom_record(line))
            continue;
        if (line.size < FIRST_BYTE + 3 * FIELD_SIZE)
            return BAD_INPUT(source, lines.number,
                             "the record ends before column 54, where z does");
        double values[3], point[MOST_COLUMNS];
        for (size_t axis = 0; axis < 3; axis++) {
            ShortText field = excerpt(field_at(line, axis));
            TRY(parse_coordinate(source, lines.number, FIRST_BYTE + axis * FIELD_SIZE,
                                 text_of(field.text), &values[axis]));
        }
        pick_columns(source, values, point);
        TRY(add_point(source, point));
    }
    if (models > 1)
        source_note(source, "taking the atoms of all %zu models", models);
    return SURE_OK;
}

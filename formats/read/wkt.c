/* Well-known text (OGC Simple Features), and PostGIS's extension of it: any number of geometries.
 * The points are all their positions, with z if they have one. Each list of them is a face. */
#include "formats/read/formats.h"
#include "formats/read/scanner.h"

#define STRAIGHT                                                                                   \
    "POINT LINESTRING LINEARRING POLYGON TRIANGLE MULTIPOINT MULTILINESTRING MULTIPOLYGON "        \
    "POLYHEDRALSURFACE TIN GEOMETRYCOLLECTION GEOMCOLLECTION COMPOUNDCURVE CURVEPOLYGON "          \
    "MULTICURVE MULTISURFACE"
#define CURVED "CIRCULARSTRING"

typedef struct {
    bool has_z, has_m;
    size_t width; /* of its positions; 0 until that is known */
} WktLayout;

static bool take_suffix(Text *word, char letter) {
    bool has = word->size > 0 && lower_case(word->start[word->size - 1]) == letter;
    word->size -= has;
    return has;
}

/* Takes a Z, an M or a ZM off the end of a word. No type's name ends so. */
static void take_tags(Text *word, WktLayout *layout) {
    layout->has_m |= take_suffix(word, 'm');
    layout->has_z |= take_suffix(word, 'z');
    if (layout->has_z || layout->has_m)
        layout->width = 2U + layout->has_z + layout->has_m;
}

static bool take_token(Scanner *scanner, const char *words) {
    Text token = peek_token(scanner);
    bool is_next = is_one_of(token, words);
    pass_bytes(scanner, is_next ? token.size : 0);
    return is_next;
}

/* Takes all that comes before the body, and tells whether that names a type. */
static bool take_type(Scanner *scanner, WktLayout *layout, bool *is_curved) {
    if (take_token(scanner, "SRID") && take(scanner, '=')) {
        pass_bytes(scanner, peek_token(scanner).size);
        (void)take(scanner, ';');
    }
    Text token = peek_token(scanner), name = token;
    take_tags(&name, layout);
    *is_curved = is_one_of(name, CURVED);
    if (!*is_curved && !is_one_of(name, STRAIGHT))
        return false;
    pass_bytes(scanner, token.size);
    token = peek_token(scanner);
    if (is_one_of(token, "Z M ZM")) {
        pass_bytes(scanner, token.size);
        take_tags(&token, layout);
    }
    return true;
}

static sure_status take_position(Scanner *scanner, WktLayout *layout) {
    double values[4];
    size_t count = 0;
    do
        TRY(take_coordinate(scanner, &values[count++]));
    while (count < 4 && peek_token(scanner).size > 0);
    if (layout->width != 0 && count != layout->width)
        return BAD_TOKEN(scanner, "a position has %zu numbers, in a geometry with %zu", count,
                         layout->width);
    layout->width = count;
    return add_position(scanner, values, count,
                        layout->has_m && !layout->has_z ? "x y m" : "x y z m");
}

static bool comes_to_number(Scanner *scanner) {
    return !is_letter(peek(scanner)) || is_number(peek_token(scanner));
}

static sure_status take_typed(Scanner *scanner, WktLayout layout);

static sure_status take_body(Scanner *scanner, WktLayout *layout) {
    if (take_token(scanner, "EMPTY"))
        return SURE_OK;
    TRY(open_bracket(scanner, '(', "( or EMPTY"));
    size_t positions = 0;
    do {
        if (peek(scanner) == '(' || is_word(peek_token(scanner), "EMPTY")) {
            TRY(take_body(scanner, layout));
        } else if (comes_to_number(scanner)) {
            TRY(take_position(scanner, layout));
            positions++;
        } else {
            TRY(take_typed(scanner, *layout));
        }
    } while (take(scanner, ','));
    TRY(close_bracket(scanner, ')', "a comma or )"));
    return positions > 1 ? add_face_of_last(scanner->source, positions) : SURE_OK;
}

static sure_status take_typed(Scanner *scanner, WktLayout layout) {
    bool is_curved;
    if (!take_type(scanner, &layout, &is_curved))
        return unexpected(scanner, "a geometry, such as POINT or POLYGON");
    if (is_curved)
        return BAD_TOKEN(scanner, "%s",
                         "an arc bulges beyond its points; cut it into lines first, "
                         "with ogr2ogr -nlt CONVERT_TO_LINEAR or ST_CurveToLine");
    return take_body(scanner, &layout);
}

sure_status take_geometry(Scanner *scanner) {
    return take_typed(scanner, (WktLayout){0});
}

/* A header such as "Point (id),X,Y" is none. */
bool starts_as_wkt(Text text) {
    Scanner scanner = {.rest = text, .is_whole = true};
    if (!take_type(&scanner, &(WktLayout){0}, &(bool){false}))
        return false;
    if (take_token(&scanner, "EMPTY"))
        return true;
    return take(&scanner, '(') && (comes_to_number(&scanner) || take_token(&scanner, "EMPTY") ||
                                   take_type(&scanner, &(WktLayout){0}, &(bool){false}));
}

static void pass_comments(Scanner *scanner) {
    while (peek(scanner) == '#')
        for (char c; (c = next_byte(scanner)) != '\0' && !is_line_end(c);)
            pass_bytes(scanner, 1);
}

bool is_wkt(Source *source) {
    Scanner scanner = {.rest = source->bytes, .is_whole = true};
    pass_comments(&scanner);
    (void)take(&scanner, '"');
    return starts_as_wkt(scanner.rest);
}

/* Lists of geometries come with quotes, commas or semicolons between them. */
sure_status read_wkt(Source *source) {
    Scanner scanner = scanner_of(source);
    for (pass_comments(&scanner); peek(&scanner) != '\0'; pass_comments(&scanner))
        if (!take(&scanner, '"') && !take(&scanner, ',') && !take(&scanner, ';'))
            TRY(take_geometry(&scanner));
    return SURE_OK;
}

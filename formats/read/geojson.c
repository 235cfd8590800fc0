/* GeoJSON (RFC 7946): one object, an array of them, or a sequence (RFC 8142). The points are all
 * positions of all geometries, and each array of positions is a face.
 *
 * It is read in one pass, with no tree in memory, and members may come in any order. Those that
 * hold no geometry are only checked for syntax, in which NaN passes, as Python writes it. */
#include "formats/read/formats.h"
#include "formats/read/scanner.h"

#include <math.h>

#define RECORD_SEPARATOR '\x1e'

/* The members that hold geometry. An object has the one that its type calls for. */
typedef enum { COORDINATES, GEOMETRIES, GEOMETRY, FEATURES, OTHER } Member;

static const char *const MEMBERS[] = {"coordinates", "geometries", "geometry", "features"};
static const char *const TYPES[] = {
    "Point MultiPoint LineString MultiLineString Polygon MultiPolygon", "GeometryCollection",
    "Feature", "FeatureCollection"};

/* Takes a backslash's sequel. What is not ASCII need only differ from every name that we know. */
static char take_escaped(Scanner *scanner) {
    char c = next_byte(scanner);
    pass_bytes(scanner, c != '\0');
    if (c != 'u')
        return '?';
    unsigned code = 0;
    for (int i = 0; i < 4 && (is_digit(c = next_byte(scanner)) || is_letter(c)); i++) {
        code = 16 * code + (unsigned)(is_digit(c) ? c - '0' : lower_case(c) - 'a' + 10);
        pass_bytes(scanner, 1);
    }
    return (char)(code > 0 && code < 0x80 ? code : '?');
}

/* Keeps as much of its start as fits. */
static sure_status take_string(Scanner *scanner, ShortText *start) {
    if (!take(scanner, '"'))
        return unexpected(scanner, "a string");
    for (size_t size = 0;;) {
        char c = next_byte(scanner);
        if (c == '\0' || is_line_end(c))
            return BAD_TOKEN(scanner, "%s", "a string is not closed");
        pass_bytes(scanner, 1);
        start->text[size] = '\0';
        if (c == '"')
            return SURE_OK;
        start->text[size] = (char)(c == '\\' ? take_escaped(scanner) : c);
        size += size + 1 < sizeof start->text;
    }
}

/* Goes to the next item of an array or an object, or tells that there is none. */
static bool has_item(Scanner *scanner, size_t taken, char closing) {
    return taken == 0 ? peek(scanner) != closing : take(scanner, ',');
}

static sure_status take_key(Scanner *scanner, ShortText *key) {
    TRY(take_string(scanner, key));
    return take(scanner, ':') ? SURE_OK : unexpected(scanner, "a colon");
}

static bool take_null(Scanner *scanner) {
    bool is_null = is_word(peek_token(scanner), "null");
    pass_bytes(scanner, is_null ? strlen("null") : 0);
    return is_null;
}

static sure_status pass_value(Scanner *scanner) {
    ShortText text;
    char opening = peek(scanner), closing = opening == '{' ? '}' : ']';
    if (opening == '"')
        return take_string(scanner, &text);
    if (opening != '{' && opening != '[') {
        Text token = peek_token(scanner);
        if (!parse_double(token, &(double){0}) && !is_one_of(token, "null true false"))
            return unexpected(scanner, "a value");
        pass_bytes(scanner, token.size);
        return SURE_OK;
    }
    TRY(open_bracket(scanner, opening, ""));
    for (size_t i = 0; has_item(scanner, i, closing); i++) {
        if (opening == '{')
            TRY(take_key(scanner, &text));
        TRY(pass_value(scanner));
    }
    return close_bracket(scanner, closing, opening == '{' ? "a comma or }" : "a comma or ]");
}

/* Some exporters write null for a number that they lack, and some put numbers in quotes. */
static sure_status take_number(Scanner *scanner, double *value) {
    *value = (double)NAN;
    if (take_null(scanner))
        return SURE_OK;
    bool is_quoted = take(scanner, '"');
    TRY(take_coordinate(scanner, value));
    return !is_quoted || take(scanner, '"') ? SURE_OK : unexpected(scanner, "a closing quote");
}

/* After its bracket. */
static sure_status take_position(Scanner *scanner) {
    double values[MOST_COLUMNS + 1];
    size_t count = 0;
    for (; has_item(scanner, count, ']'); count++)
        TRY(take_number(scanner, &values[min_size(count, MOST_COLUMNS)]));
    TRY(close_bracket(scanner, ']', "a comma or ]"));
    return add_position(scanner, values, min_size(count, MOST_COLUMNS),
                        "longitude latitude altitude measure");
}

/* Tells whether the array was a position. */
static sure_status take_coordinates(Scanner *scanner, bool *is_position) {
    TRY(open_bracket(scanner, '[', "an array of coordinates"));
    *is_position = peek(scanner) != '[' && peek(scanner) != ']';
    if (*is_position)
        return take_position(scanner);
    size_t positions = 0;
    for (size_t i = 0; has_item(scanner, i, ']'); i++) {
        bool was_position;
        TRY(take_coordinates(scanner, &was_position));
        positions += was_position;
    }
    TRY(close_bracket(scanner, ']', "a comma or ]"));
    return positions > 1 ? add_face_of_last(scanner->source, positions) : SURE_OK;
}

static sure_status take_object(Scanner *scanner);

static sure_status take_objects(Scanner *scanner) {
    TRY(open_bracket(scanner, '[', "an array of GeoJSON objects"));
    for (size_t i = 0; has_item(scanner, i, ']'); i++)
        TRY(take_null(scanner) ? SURE_OK : take_object(scanner));
    return close_bracket(scanner, ']', "a comma or ]");
}

static sure_status take_member(Scanner *scanner, Member member) {
    if (member == OTHER || is_word(peek_token(scanner), "null"))
        return pass_value(scanner);
    if (member == COORDINATES)
        return take_coordinates(scanner, &(bool){false});
    return member == GEOMETRY ? take_object(scanner) : take_objects(scanner);
}

static Member member_among(const char *const *lists, ShortText name) {
    Member member = COORDINATES;
    while (member < OTHER && !is_one_of(text_of(name.text), lists[member]))
        member++;
    return member;
}

static sure_status check_type(Scanner *scanner, ShortText type, unsigned members) {
    Member own = member_among(TYPES, type);
    if (own == OTHER)
        return BAD_TOKEN(scanner,
                         "the object that ends here has the type \"%s\", so it is not GeoJSON; "
                         "ogr2ogr out.geojson FILE converts TopoJSON and Esri's JSON",
                         excerpt(text_of(type.text)).text);
    if (members != 1U << own && !(own == GEOMETRY && members == 0))
        return BAD_TOKEN(scanner, "the %s that ends here must have \"%s\", and no other geometry",
                         type.text, MEMBERS[own]);
    return SURE_OK;
}

static sure_status take_object(Scanner *scanner) {
    ShortText key, type = {""};
    unsigned members = 0;
    TRY(open_bracket(scanner, '{', "a GeoJSON object"));
    for (size_t i = 0; has_item(scanner, i, '}'); i++) {
        TRY(take_key(scanner, &key));
        Member member = member_among(MEMBERS, key);
        members |= member == OTHER ? 0 : 1U << member;
        TRY(strcmp(key.text, "type") == 0 ? take_string(scanner, &type)
                                          : take_member(scanner, member));
    }
    TRY(peek(scanner) == '}' ? check_type(scanner, type, members) : SURE_OK);
    return close_bracket(scanner, '}', "a comma or }");
}

bool is_geojson(Source *source) {
    Scanner scanner = {.rest = source->bytes, .is_whole = true};
    (void)take(&scanner, RECORD_SEPARATOR);
    (void)take(&scanner, '[');
    return take(&scanner, '{') && take(&scanner, '"');
}

sure_status read_geojson(Source *source) {
    source->reader->provenance.is_lon_lat = true;
    Scanner scanner = scanner_of(source);
    do {
        (void)take(&scanner, RECORD_SEPARATOR);
        TRY(peek(&scanner) == '[' ? take_objects(&scanner) : take_object(&scanner));
    } while (peek(&scanner) != '\0');
    return SURE_OK;
}

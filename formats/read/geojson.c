/* GeoJSON (RFC 7946): one object, an array of them, or a sequence (RFC 8142). The points are all
 * positions of all geometries, and each array of positions is a face.
 *
 * It is read in one pass, with no tree in memory, and members may come in any order. Those that
 * hold no geometry are only checked for syntax. */
#include "formats/read/formats.h"
#include "formats/read/json.h"

#include <math.h>

/* The members that hold geometry. An object has the one that its type calls for. */
typedef enum { COORDINATES, GEOMETRIES, GEOMETRY, FEATURES, OTHER } Member;

static const char *const MEMBERS[] = {"coordinates", "geometries", "geometry", "features"};
static const char *const TYPES[] = {
    "Point MultiPoint LineString MultiLineString Polygon MultiPolygon", "GeometryCollection",
    "Feature", "FeatureCollection"};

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

/* The member of GeoJSON's first edition, which tools still write for projected coordinates. */
static sure_status take_crs(Scanner *scanner) {
    char crs[LONGEST_CRS] = "", *kept = scanner->source->reader->origin.crs;
    if (take_null(scanner))
        return SURE_OK;
    size_t start = input_offset(&scanner->source->input, scanner->rest.start), size = 0;
    memcpy(crs, scanner->rest.start,
           min_size(scanner->rest.size, LONGEST_CRS - 1)); /* a token is in view */
    TRY(pass_value(scanner));
    size_t whole = input_offset(&scanner->source->input, scanner->rest.start) - start;
    if (whole >= LONGEST_CRS)
        return BAD_TOKEN(scanner, "the crs that ends here has over %d bytes", LONGEST_CRS - 1);
    for (size_t i = 0, quotes = 0; i < whole; i++) {
        quotes += crs[i] == '"' && (size == 0 || crs[size - 1] != '\\');
        crs[size] = crs[i];
        size += quotes % 2 || !is_space(crs[i]);
    }
    crs[size] = '\0';
    if (kept[0] != '\0' && strcmp(kept, crs) != 0)
        source_note(scanner->source,
                    "its crs is not the one before, and the points are taken as they stand");
    else
        memcpy(kept, crs, sizeof crs);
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
        TRY(strcmp(key.text, "type") == 0                         ? take_string(scanner, &type)
            : strcmp(key.text, "crs") == 0 && scanner->depth == 1 ? take_crs(scanner)
                                                                  : take_member(scanner, member));
    }
    TRY(peek(scanner) == '}' ? check_type(scanner, type, members) : SURE_OK);
    return close_bracket(scanner, '}', "a comma or }");
}

/* By the members of the first object. Other formats with a type or features are refused as it is
 * read. */
bool is_geojson(Source *source) {
    Source muted;
    Scanner scanner = {.rest = source->bytes, .is_whole = true};
    (void)take(&scanner, RECORD_SEPARATOR);
    (void)take(&scanner, '[');
    if (!take(&scanner, '{') || !take(&scanner, '"'))
        return false;
    scanner = scan_json_head(source, &muted);
    (void)take(&scanner, RECORD_SEPARATOR);
    (void)take(&scanner, '[');
    (void)take(&scanner, '{');
    ShortText key, type;
    for (size_t i = 0; has_item(&scanner, i, '}') && take_key(&scanner, &key) == SURE_OK; i++) {
        bool is_type = strcmp(key.text, "type") == 0 && peek(&scanner) == '"';
        if (is_one_of(text_of(key.text), "features geometries"))
            return true;
        if ((is_type ? take_string(&scanner, &type) : pass_value(&scanner)) != SURE_OK)
            return is_one_of(text_of(key.text), "coordinates geometry properties crs bbox");
        if (is_type && (member_among(TYPES, type) != OTHER ||
                        is_one_of(text_of(type.text), "Topology CityJSON")))
            return true;
    }
    return false;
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

/* Two columns are a pair of axes if their names differ just by the words for those, as "stop_lon"
 * and "stop_lat" do. What is left of such a name is its affix. Bare names come first, then those
 * with an affix that means a position, and then the rest. */
#include "formats/read/axis_names.h"

#include "base/random.h"
#include "formats/numbers/numeral.h"

#define HEIGHTS "elevation elev height altitude alt ele elevationm heightm altitudem"
#define LEVELS "rl level reducedlevel h ht hgt hoehe h\xc3\xb6he cota"
#define POSITIONS                                                                                  \
    "point points pt position positions pos p coord coords coordinate coordinates vertex "         \
    "vertices "                                                                                    \
    "loc location centroid center centre decimal deg dd wgs84 gps utm m mm um xyz data"
#define NO_POSITIONS                                                                               \
    "n normal normals norm v vel velocity speed a acc accel d delta e err error sigma sd std f "   \
    "force size scale dir direction rot gyro mag texture tex"

typedef struct {
    const char *words[2];
    const char *third, *third_if_asked;
} Naming;

enum { CARTESIAN, LON_LAT, GRID, NUMBERED, INITIALS, NAMINGS };

static const Naming NAMING[NAMINGS] = {
    [CARTESIAN] = {{"x", "y"}, "z", HEIGHTS " " LEVELS " depth"},
    [LON_LAT] = {{"longitude lon lng long", "latitude lat"}, "", "z " HEIGHTS " depth"},
    [GRID] = {{"easting east rechtswert", "northing north hochwert"},
              "z up " HEIGHTS " " LEVELS,
              "depth"},
    [NUMBERED] = {{"points0", "points1"}, "points2", HEIGHTS},
    [INITIALS] = {{"e", "n"}, "z u " HEIGHTS " " LEVELS, "depth"},
};

typedef enum { POSITION_AFFIX, OTHER_AFFIX, NO_AFFIX } AffixKind;

typedef struct {
    size_t column;
    uint64_t hash; /* of the text on both sides of the word */
    AffixKind kind;
} Affix;

enum { MOST_AFFIXES = 256 };

typedef struct {
    Affix items[MOST_AFFIXES];
    size_t count;
} Affixes;

static Affix affix_at(size_t column, ShortText stem, size_t place, size_t size) {
    Random hash = {place};
    memmove(stem.text + place, stem.text + place + size, sizeof stem.text - place - size);
    for (const char *c = stem.text; *c; c++)
        hash = random_branch(hash, (unsigned char)*c);
    Text rest = text_of(stem.text);
    return (Affix){column, hash.state,
                   rest.size == 0 || is_one_of(rest, POSITIONS) ? POSITION_AFFIX
                   : is_one_of(rest, NO_POSITIONS)              ? NO_AFFIX
                                                                : OTHER_AFFIX};
}

static void list_affixes(const Header *header, const char *words, Affixes *affixes) {
    affixes->count = 0;
    for (size_t column = 0; column < header->count; column++) {
        ShortText stem = stem_of(header->names[column]);
        if (column < header->profiled && header->profiles[column].texts > 0 &&
            header->profiles[column].numbers == 0)
            continue;
        for (Text rest = text_of(words), word; (word = next_word(&rest)).size > 0;)
            for (size_t at = 0; stem.text[at] != '\0' && affixes->count < MOST_AFFIXES; at++)
                if (strncmp(stem.text + at, word.start, word.size) == 0)
                    affixes->items[affixes->count++] = affix_at(column, stem, at, word.size);
    }
}

static size_t column_with(const Affixes *affixes, const Affix *affix) {
    for (const Affix *other = affixes->items; other < affixes->items + affixes->count; other++)
        if (other->hash == affix->hash && other->column != affix->column)
            return other->column;
    return NO_COLUMN;
}

/* By its stem, or with the pair's own affix if there is one. */
static Found find_third(const Header *header, const char *words, const Affix *affix) {
    Found found = {NO_COLUMN, false};
    Affixes affixes;
    list_affixes(header, words, &affixes);
    if (affix)
        found.column = column_with(&affixes, affix);
    if (found.column == NO_COLUMN)
        found = find_any(header, words);
    for (size_t i = 0; i < affixes.count && found.column == NO_COLUMN; i++)
        if (is_one_of(text_of(stem_of(header->names[affixes.items[i].column]).text), words))
            found.column = affixes.items[i].column;
    return found;
}

static bool hints_at_height(Text name) {
    static const char *const parts[] = {"elev", "height", "altitud", "depth", "level"};
    ShortText stem = stem_of(name);
    size_t size = strlen(stem.text);
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        if (strstr(stem.text, parts[i]))
            return true;
    return size > 0 &&
           (stem.text[size - 1] == 'z' ||
            (stem.text[0] == 'z' && !is_one_of(text_of(stem.text), "zone zip zipcode zoom")));
}

static void add_third(const Header *header, int naming, const Affix *affix, NamedAxes *found) {
    Found *third = &found->axes[2];
    *third = find_third(header, NAMING[naming].third, affix);
    found->is_lon_lat = naming == LON_LAT;
    found->has_third = third->column != NO_COLUMN;
    if (!found->has_third)
        *third = find_third(header, NAMING[naming].third_if_asked, affix);
    for (size_t i = 0; i < header->count && third->column == NO_COLUMN; i++)
        if (i != found->axes[0].column && i != found->axes[1].column &&
            hints_at_height(header->names[i]) &&
            (i >= header->profiled || holds_numbers(&header->profiles[i])))
            third->column = i;
}

/* Of "X", "x" and "Y", the pair is in one case. */
static bool find_bare(const Header *header, int naming, NamedAxes *found) {
    found->axes[1] = find_any(header, NAMING[naming].words[1]);
    if (found->axes[1].column == NO_COLUMN)
        return false;
    bool is_upper = naming == CARTESIAN && header->names[found->axes[1].column].start[0] == 'Y';
    found->axes[0] = find_any(header, is_upper ? "X" : NAMING[naming].words[0]);
    if (found->axes[0].column == NO_COLUMN)
        return false;
    found->is_guess = naming == INITIALS;
    add_third(header, naming, NULL, found);
    return true;
}

static bool find_affixed(const Header *header, int naming, AffixKind kind, NamedAxes *found) {
    Affixes first, second;
    const Affix *best = NULL;
    list_affixes(header, NAMING[naming].words[0], &first);
    if (first.count == 0)
        return false;
    list_affixes(header, NAMING[naming].words[1], &second);
    for (const Affix *affix = first.items; affix < first.items + first.count; affix++) {
        size_t partner = affix->kind == kind ? column_with(&second, affix) : NO_COLUMN;
        if (partner != NO_COLUMN && !best) {
            best = affix;
            found->axes[0] = (Found){affix->column, false};
            found->axes[1] = (Found){partner, false};
        } else if (partner != NO_COLUMN && affix->column != best->column &&
                   found->rival[0] == NO_COLUMN) {
            found->rival[0] = affix->column, found->rival[1] = partner;
        }
    }
    found->is_guess = naming != LON_LAT && kind == OTHER_AFFIX;
    if (best)
        add_third(header, naming, best, found);
    return best != NULL;
}

bool find_named_axes(const Header *header, NamedAxes *found) {
    *found = (NamedAxes){.rival = {NO_COLUMN, NO_COLUMN}};
    return header->names &&
           (find_bare(header, CARTESIAN, found) || find_bare(header, LON_LAT, found) ||
            find_affixed(header, LON_LAT, POSITION_AFFIX, found) ||
            find_bare(header, GRID, found) || find_affixed(header, GRID, POSITION_AFFIX, found) ||
            find_affixed(header, CARTESIAN, POSITION_AFFIX, found) ||
            find_bare(header, NUMBERED, found) ||
            find_affixed(header, LON_LAT, OTHER_AFFIX, found) ||
            find_affixed(header, GRID, OTHER_AFFIX, found) ||
            find_affixed(header, CARTESIAN, OTHER_AFFIX, found) ||
            find_bare(header, INITIALS, found));
}

bool names_an_id(Text name) {
    ShortText key = key_of(name);
    Text stem = text_of(key.text);
    bool ends_in_id = name.size > 2 && is_word(text_after(name, name.size - 2), "id") &&
                      (!is_letter(name.start[name.size - 3]) || name.start[name.size - 2] == 'I');
    return name.size == 0 || is_word(name, "#") || ends_in_id || starts_with(stem, "unnamed") ||
           starts_with(stem, "indexlevel") ||
           is_one_of(stem,
                     "id fid gid uid oid objectid index idx no nr num number point pt pointid "
                     "pointno ptno "
                     "name row rowid rowname rownames level0 obs node");
}

bool names_a_time(Text name) {
    ShortText key = key_of(name);
    return starts_with(text_of(key.text), "time") ||
           is_one_of(text_of(key.text), "t ts date datetime epoch frame step gpstime");
}

bool names_a_geometry(Text name) {
    return is_one_of(text_of(key_of(name).text),
                     "wkt geometry geom thegeom wktgeom geometrywkt shape");
}

/* Takes the number off the end of a key. */
static bool take_ordinal(ShortText *key, uint64_t *ordinal) {
    size_t end = strlen(key->text);
    while (end > 0 && is_digit(key->text[end - 1]))
        end--;
    bool has = parse_count(text_of(key->text + end), ordinal);
    key->text[end] = '\0';
    return has;
}

bool is_next_in_series(Text name, Text next) {
    ShortText first = stem_of(name), second = stem_of(next);
    uint64_t before, after;
    return take_ordinal(&first, &before) && take_ordinal(&second, &after) && after == before + 1 &&
           strcmp(first.text, second.text) == 0;
}

bool names_positions(Text name) {
    ShortText key = stem_of(name);
    return take_ordinal(&key, &(uint64_t){0}) && is_one_of(text_of(key.text), POSITIONS " x");
}

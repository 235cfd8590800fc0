/* No code page has to be guessed: a name is only ever compared with one that the user typed. */
#include "platform/command.h"

#include "formats/read/names.h"

enum { LONGEST_NAME = 256 };

ShortText key_of(Text name) {
    ShortText key = {{0}};
    size_t size = 0;
    for (size_t i = 0; i < name.size; i++) {
        char c = name.start[i];
        if (size > 0 && (c == '(' || c == '['))
            break;
        if (size + 1 == sizeof key.text)
            return (ShortText){{0}};
        if (is_letter(c) || is_digit(c) || (unsigned char)c >= 0x80)
            key.text[size++] = lower_case(c);
        if (c == '\xa0' && size >= 2 && key.text[size - 2] == '\xc2') /* a no-break space */
            size -= 2;
        key.text[size] = '\0';
    }
    return key;
}

bool is_unit(Text word) {
    return is_one_of(word,
                     "m mm cm km um nm \xc2\xb5m \xce\xbcm ft in px pixel pixels deg dd degrees "
                     "degreeseast degreesnorth meter meters metre metres feet micron microns usft");
}

ShortText stem_of(Text name) {
    size_t end = name.size;
    while (end > 0 && strchr("._ ", name.start[end - 1]))
        end--;
    size_t start = end;
    while (start > 0 && !strchr("._-/ ", name.start[start - 1]))
        start--;
    return key_of(start > 1 && is_unit((Text){name.start + start, end - start})
                      ? (Text){name.start, start}
                      : name);
}

static bool is_ascii(Text text) {
    for (size_t i = 0; i < text.size; i++)
        if ((unsigned char)text.start[i] >= 0x80)
            return false;
    return true;
}

static bool is_legacy_spelling(Text name, const char *utf8) {
    static const unsigned code_pages[] = {1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257,
                                          850,  866,  932,  936,  949,  950,  10000};
    char spelling[LONGEST_NAME + 1];
    if (is_ascii(name) || is_ascii(text_of(utf8)))
        return false;
    for (size_t i = 0; i < sizeof code_pages / sizeof *code_pages; i++)
        if (spell_in(code_pages[i], utf8, spelling, sizeof spelling) && is_word(name, spelling))
            return true;
    return false;
}

typedef bool Match(Text name, const char *wanted);

static bool is_spelt(Text name, const char *wanted) {
    return name.size == strlen(wanted) && starts_with(name, wanted);
}

static bool has_key_of(Text name, const char *wanted) {
    ShortText key = key_of(text_of(wanted));
    return key.text[0] != '\0' && strcmp(key_of(name).text, key.text) == 0;
}

static Found find_by(const Header *header, Match *match, const char *wanted) {
    Found found = {NO_COLUMN, false};
    for (size_t i = header->names ? header->count : 0; i-- > 0;)
        if (match(header->names[i], wanted))
            found = (Found){i, found.column != NO_COLUMN};
    return found;
}

Found find_name(const Header *header, const char *wanted) {
    static Match *const matches[] = {is_spelt, is_word, has_key_of, is_legacy_spelling};
    Found found = {NO_COLUMN, false};
    for (size_t i = 0; i < sizeof matches / sizeof *matches && found.column == NO_COLUMN; i++)
        found = find_by(header, matches[i], wanted);
    return found;
}

Found find_any(const Header *header, const char *list) {
    Found found = {NO_COLUMN, false};
    for (Text rest = text_of(list); rest.size > 0 && found.column == NO_COLUMN;) {
        ShortText word = {{0}};
        Text next = next_word(&rest);
        memcpy(word.text, next.start, min_size(next.size, sizeof word.text - 1));
        found = find_name(header, word.text);
    }
    return found;
}

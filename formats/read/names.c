/* No code page has to be guessed: a name is only ever compared with one that the user typed. */
#include "formats/read/names.h"

#include <iconv.h>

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

static bool is_spelt_in(const char *code_page, Text name, const char *utf8) {
    iconv_t converter = iconv_open(code_page, "UTF-8");
    if ((intptr_t)converter == -1)
        return false;
    char spelling[LONGEST_NAME + 1] = "", *in = (char *)utf8, *out = spelling;
    size_t left = strlen(utf8), room = LONGEST_NAME;
    bool converted = iconv(converter, &in, &left, &out, &room) == 0;
    (void)iconv_close(converter);
    return converted && is_word(name, spelling);
}

static bool is_ascii(Text text) {
    for (size_t i = 0; i < text.size; i++)
        if ((unsigned char)text.start[i] >= 0x80)
            return false;
    return true;
}

bool is_legacy_spelling(Text name, const char *utf8) {
    static const char *const code_pages[] = {"CP1252", "CP1250", "CP1251", "CP1253", "CP1254",
                                             "CP1255", "CP1256", "CP1257", "CP850",  "CP866",
                                             "CP932",  "GBK",    "CP949",  "BIG5",   "MACINTOSH"};
    if (is_ascii(name) || is_ascii(text_of(utf8)))
        return false;
    for (size_t i = 0; i < sizeof code_pages / sizeof *code_pages; i++)
        if (is_spelt_in(code_pages[i], name, utf8))
            return true;
    return false;
}

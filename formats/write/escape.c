/* A file's name may hold markup, control codes, and bytes that are not UTF-8. */
#include "formats/write/picture.h"

/* The size of the character that a string starts with, or 0 if XML allows no such thing. */
static size_t character_size(const unsigned char *text) {
    static const uint32_t least[] = {0, ' ', 0xa0, 0x800, 0x10000};
    size_t size = text[0] < 0x7f   ? 1
                  : text[0] < 0xc0 ? 0
                  : text[0] < 0xe0 ? 2
                  : text[0] < 0xf0 ? 3
                                   : 4;
    uint32_t code = size <= 1 ? text[0] : text[0] & (0xffU >> size);
    for (size_t i = 1; i < size; i++) {
        if ((text[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (text[i] & 0x3fU);
    }
    bool is_allowed = code >= least[size] && code <= 0x10ffff && code >> 11 != 0xd800 >> 11 &&
                      code >> 1 != 0xfffe >> 1;
    return is_allowed ? size : 0;
}

void write_escaped(FILE *out, const char *text) {
    while (*text) {
        size_t size = character_size((const unsigned char *)text);
        if (size == 0)
            fputs("&#xfffd;", out);
        else if (*text == '<' || *text == '>' || *text == '&' || *text == '"' || *text == '\'')
            fprintf(out, "&#%d;", *text);
        else
            (void)fwrite(text, 1, size, out);
        text += max_size(size, 1);
    }
}

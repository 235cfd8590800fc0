/* Lines and words. Letters are those of ASCII, whatever the locale. */
#include "formats/text.h"

Text trimmed(Text text) {
    while (text.size > 0 && is_blank(text.start[0]))
        text = text_after(text, 1);
    while (text.size > 0 && is_blank(text.start[text.size - 1]))
        text.size--;
    return text;
}

Text before_comment(Text line) {
    const char *hash = memchr(line.start, '#', line.size);
    return trimmed(hash ? (Text){line.start, (size_t)(hash - line.start)} : line);
}

static bool are_alike(Text a, Text b) {
    size_t i = 0;
    while (i < a.size && a.size == b.size && lower_case(a.start[i]) == lower_case(b.start[i]))
        i++;
    return i == a.size && i == b.size;
}

bool is_word(Text text, const char *word) {
    return are_alike(text, text_of(word));
}

bool is_one_of(Text text, const char *list) {
    for (Text rest = text_of(list); rest.size > 0;)
        if (are_alike(text, next_word(&rest)))
            return true;
    return false;
}

bool take_prefix(Text *text, const char *prefix) {
    size_t size = strlen(prefix);
    bool has = text->size >= size && is_word((Text){text->start, size}, prefix);
    *text = text_after(*text, has ? size : 0);
    return has;
}

bool next_line(Lines *lines, Text *line) {
    Text rest = lines->rest;
    if (rest.size == 0)
        return false;
    size_t size = 0;
    while (size < rest.size && !is_line_end(rest.start[size]))
        size++;
    *line = (Text){rest.start, size};
    rest = text_after(rest, size);
    lines->rest = text_after(rest, starts_with(rest, "\r\n") ? 2 : rest.size > 0);
    lines->number++;
    return true;
}

Text next_word(Text *line) {
    Text rest = trimmed(*line), word = {rest.start, 0};
    while (word.size < rest.size && !is_blank(rest.start[word.size]))
        word.size++;
    *line = text_after(rest, word.size);
    return word;
}

ShortText excerpt(Text text) {
    ShortText result = {{0}};
    size_t size = min_size(text.size, sizeof result.text - 4);
    for (size_t i = 0; i < size; i++)
        result.text[i] = (char)(text.start[i] >= ' ' && text.start[i] <= '~' ? text.start[i] : '?');
    if (size < text.size)
        memset(result.text + size, '.', 3);
    return result;
}

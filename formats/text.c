/* Lines and words. Letters are those of ASCII, whatever the locale. */
#include "formats/text.h"

Text trimmed(Text text) {
    while (text.size > 0 && is_blank(text.start[0]))
        text = text_after(text, 1);
    while (text.size > 0 && is_blank(text.start[text.size - 1]))
        text.size--;
    return text;
}

static int lower_case(char c) {
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool is_word(Text text, const char *word) {
    size_t i = 0;
    while (i < text.size && word[i] && lower_case(text.start[i]) == lower_case(word[i]))
        i++;
    return i == text.size && !word[i];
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

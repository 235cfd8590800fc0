#include "formats/read/json.h"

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

sure_status take_string(Scanner *scanner, ShortText *start) {
    char quote = peek(scanner) == '\'' ? '\'' : '"';
    if (!take(scanner, quote))
        return unexpected(scanner, "a string");
    for (size_t size = 0;;) {
        char c = next_byte(scanner);
        if (c == '\0' || is_line_end(c))
            return BAD_TOKEN(scanner, "%s", "a string is not closed");
        pass_bytes(scanner, 1);
        start->text[size] = '\0';
        if (c == quote)
            return SURE_OK;
        start->text[size] = (char)(c == '\\' ? take_escaped(scanner) : c);
        size += size + 1 < sizeof start->text;
    }
}

bool has_item(Scanner *scanner, size_t taken, char closing) {
    return taken == 0 ? peek(scanner) != closing : take(scanner, ',');
}

sure_status take_key(Scanner *scanner, ShortText *key) {
    TRY(take_string(scanner, key));
    return take(scanner, ':') ? SURE_OK : unexpected(scanner, "a colon");
}

bool take_null(Scanner *scanner) {
    bool is_null = is_word(peek_token(scanner), "null");
    pass_bytes(scanner, is_null ? strlen("null") : 0);
    return is_null;
}

sure_status pass_value(Scanner *scanner) {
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

Scanner scan_json_head(Source *source, Source *muted) {
    (void)has_bytes(source, &source->bytes, JSON_HEAD);
    *muted = *source;
    muted->mute = true;
    return (Scanner){
        muted, {source->bytes.start, min_size(source->bytes.size, JSON_HEAD)}, .is_whole = true};
}

/* The window moves on by bytes, and always holds a whole token. */
#include "formats/read/scanner.h"

#include "formats/read/columns.h"

#include <math.h>

/* Every double can be written exactly in fewer digits. */
enum { LONGEST_TOKEN = 1 << 12 };

static void look_ahead(Scanner *scanner, size_t size) {
    if (scanner->rest.size < size && !scanner->is_whole && !scanner->source->input.ended)
        (void)has_bytes(scanner->source, &scanner->rest, size);
}

char next_byte(Scanner *scanner) {
    look_ahead(scanner, 2);
    return (char)(scanner->rest.size > 0 ? scanner->rest.start[0] : '\0');
}

void pass_bytes(Scanner *scanner, size_t count) {
    scanner->rest = text_after(scanner->rest, count);
    scanner->column += count;
}

char peek(Scanner *scanner) {
    char c;
    while (is_space(c = next_byte(scanner))) {
        pass_bytes(scanner, 1);
        if (c == '\n' || (c == '\r' && !starts_with(scanner->rest, "\n"))) {
            scanner->line++;
            scanner->column = 1;
        }
    }
    return c;
}

bool take(Scanner *scanner, char wanted) {
    bool is_next = peek(scanner) == wanted;
    pass_bytes(scanner, is_next);
    return is_next;
}

static bool is_in_token(char c) {
    return is_digit(c) || c == '.' || c == '-' || c == '+' || is_letter(c);
}

/* One that is too long is empty, and so is never what was expected. */
Text peek_token(Scanner *scanner) {
    (void)peek(scanner);
    look_ahead(scanner, LONGEST_TOKEN);
    size_t size = 0, most = min_size(scanner->rest.size, LONGEST_TOKEN);
    while (size < most && is_in_token(scanner->rest.start[size]))
        size++;
    return (Text){scanner->rest.start, size % LONGEST_TOKEN};
}

sure_status unexpected(Scanner *scanner, const char *wanted) {
    Text found = peek_token(scanner);
    if (scanner->rest.size == 0)
        return BAD_TOKEN(scanner, "expected %s, but the text ends", wanted);
    found.size = max_size(found.size, 1);
    return BAD_TOKEN(scanner, "expected %s, but found \"%s\"", wanted, excerpt(found).text);
}

sure_status open_bracket(Scanner *scanner, char bracket, const char *wanted) {
    if (!take(scanner, bracket))
        return unexpected(scanner, wanted);
    if (++scanner->depth > DEEPEST_NESTING)
        return BAD_TOKEN(scanner, "brackets nest more than %d deep", DEEPEST_NESTING);
    return SURE_OK;
}

sure_status close_bracket(Scanner *scanner, char bracket, const char *wanted) {
    scanner->depth--;
    return take(scanner, bracket) ? SURE_OK : unexpected(scanner, wanted);
}

sure_status take_coordinate(Scanner *scanner, double *value) {
    Text token = peek_token(scanner);
    if (!parse_double(token, value))
        return unexpected(scanner, "a number");
    if (isinf(*value))
        return BAD_TOKEN(scanner, "\"%s\" is beyond the finite doubles", excerpt(token).text);
    watch_rounding(scanner->source, token, *value);
    pass_bytes(scanner, token.size);
    return SURE_OK;
}

sure_status add_position(Scanner *scanner, const double *values, size_t count, const char *names) {
    Source *source = scanner->source;
    if (count < 2 || (count == 2 && source->reader->dim == 3))
        return BAD_TOKEN(scanner, "a position has only %zu number%s", count,
                         count == 2   ? "s, so it cannot be taken in 3D"
                         : count == 1 ? ""
                                      : "s");
    if (count != scanner->width || names != scanner->names)
        TRY(choose_among(source, scanner->line, names, count));
    scanner->width = count;
    scanner->names = names;
    double point[MOST_COLUMNS];
    pick_columns(source, values, point);
    return add_point(source, point);
}

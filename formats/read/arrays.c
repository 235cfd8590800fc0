/* Tables in brackets: JSON, and the lists, tuples and arrays that Python, MATLAB and others print.
 *
 * On the way down to a value, the first list gives its row: an array, or an object whose keys are
 * numbers. All other keys and places, joined by dots, name its column. So a table may be written by
 * rows or by columns. A list of lists of rows is one list. */
#include "formats/read/cells.h"
#include "formats/read/formats.h"
#include "formats/read/json.h"

#include <stdio.h>

#define NO_ROW SIZE_MAX

typedef struct {
    Scanner scanner;
    CellTable table;
    ARRAY(ShortText) titles; /* the member "columns", which names those of "data" */
} ArrayText;

/* Where a value goes. */
typedef struct {
    ShortText name;
    size_t row;
    size_t *rows; /* if the value is an item of the list of rows: their count so far */
} CellPath;

static char closing_of(char opening) {
    return (char)(opening == '(' ? ')' : opening == '[' ? ']' : opening == '{' ? '}' : '\0');
}

/* Such as 1.5, np.float64 or <NA>. */
static Text peek_word(Scanner *scanner) {
    Text word = peek_token(scanner);
    size_t most = min_size(scanner->rest.size, sizeof(ShortText));
    while (word.size < most &&
           (is_letter(word.start[word.size]) || is_digit(word.start[word.size]) ||
            strchr("_.<>", word.start[word.size])))
        word.size++;
    return word;
}

/* Takes a word if one of some signs follows it, after at most a space. Takes that sign too unless
 * it is a bracket. */
static bool take_word_before(Scanner *scanner, const char *signs, ShortText *word) {
    Text found = peek_word(scanner), rest = text_after(scanner->rest, found.size);
    size_t gap = starts_with(rest, " ") && signs[0] != '(';
    if (found.size == 0 || rest.size <= gap || !strchr(signs, rest.start[gap]) ||
        (signs[0] != ':' && !is_letter(found.start[0])))
        return false;
    *word = excerpt(found);
    pass_bytes(scanner, found.size + gap + (signs[0] != '('));
    return true;
}

/* Passes over the name of a constructor. Tells whether that makes a single number. */
static bool pass_constructor(Scanner *scanner) {
    ShortText name;
    return take_word_before(scanner, "(", &name) &&
           (strstr(name.text, "float") || strstr(name.text, ".int") || strstr(name.text, ".uint") ||
            is_word(text_of(name.text), "Decimal"));
}

static bool comes_to_list(Scanner *scanner) {
    (void)peek_token(scanner); /* which brings enough into view */
    Scanner ahead = *scanner;
    ahead.is_whole = true;
    return !pass_constructor(&ahead) && closing_of(peek(&ahead)) != '\0';
}

static CellPath step_down(const ArrayText *text, CellPath path, const char *key, size_t place) {
    char name[2 * sizeof(ShortText)];
    if (!key && place < text->titles.count && strcmp(path.name.text, "data") == 0)
        key = text->titles.items[place].text, path.name.text[0] = '\0';
    const char *dot = path.name.text[0] ? "." : "";
    int size = key ? snprintf(name, sizeof name, "%s%s%s", path.name.text, dot, key)
                   : snprintf(name, sizeof name, "%s%s%zu", path.name.text, dot, place);
    size_t kept = min_size((size_t)size, sizeof(ShortText) - 1); /* its end tells most */
    memcpy(path.name.text, name + (size_t)size - kept, kept + 1);
    path.rows = NULL;
    return path;
}

static sure_status take_scalar(ArrayText *text, CellPath path) {
    Scanner *scanner = &text->scanner;
    ShortText string;
    Text word = peek_word(scanner);
    if (peek(scanner) == '"' || peek(scanner) == '\'') {
        TRY(take_string(scanner, &string));
        word = text_of(word.size + strlen(string.text) + 1 < sizeof string.text ? string.text
                                                                                : "a long text");
    } else if (word.size == 0) {
        return unexpected(scanner, "a value");
    } else if (starts_with(word, "...")) {
        return BAD_TOKEN(scanner, "%s",
                         "the array was printed with a part left out; save it with numpy.savetxt");
    } else {
        pass_bytes(scanner, word.size);
    }
    if (path.rows && strcmp(path.name.text, "columns") == 0)
        return PUSH(&scanner->source->reader->pool, &text->titles, excerpt(word));
    if (path.rows)
        path.row = (*path.rows)++;
    if (path.row == NO_ROW && is_word(word, "FeatureCollection"))
        return BAD_TOKEN(scanner, "%s", "this is GeoJSON; give --input-format geojson");
    return path.row == NO_ROW
               ? SURE_OK
               : add_cell(&text->table, scanner->line, path.row, path.name.text, word);
}

static sure_status take_value(ArrayText *text, CellPath path);

/* A key is a string or a word before a colon, or a word before an equals sign. */
static sure_status take_any_key(Scanner *scanner, bool is_object, ShortText *key, bool *has_key) {
    *has_key = true;
    if (is_object && (peek(scanner) == '"' || peek(scanner) == '\''))
        return take_key(scanner, key);
    *has_key =
        (is_object && take_word_before(scanner, ":", key)) || take_word_before(scanner, "=", key);
    return SURE_OK;
}

typedef struct {
    char opening;
    CellPath path;
    size_t rows, place, line;
    bool is_list;    /* its items are in brackets too */
    bool has_commas; /* after the last item */
} Bracket;

/* In MATLAB's one pair of brackets, a semicolon or a new line starts a row. */
static sure_status take_item(ArrayText *text, Bracket *bracket) {
    Scanner *scanner = &text->scanner;
    CellPath path = bracket->path;
    ShortText key;
    bool has_key, is_matrix = bracket->opening == '[' && path.rows && scanner->depth == 1 &&
                              !bracket->is_list;
    bool ends_row = take(scanner, ';') ||
                    (peek(scanner) && scanner->line > bracket->line && !bracket->has_commas);
    if (peek(scanner) == closing_of(bracket->opening))
        return SURE_OK;
    if (is_matrix && ends_row && bracket->place > 0)
        bracket->place = 0, path.row = bracket->path.row = (*path.rows)++;
    TRY(take_any_key(scanner, bracket->opening == '{', &key, &has_key));
    if (path.row == NO_ROW && (!has_key || parse_count(text_of(key.text), &(uint64_t){0})))
        path.rows = path.rows ? path.rows : &bracket->rows;
    else
        path = step_down(text, path, has_key ? key.text : NULL, bracket->place);
    TRY(take_value(text, path));
    bracket->place++;
    bracket->line = scanner->line;
    bracket->has_commas = take(scanner, ',');
    return SURE_OK;
}

static sure_status take_value(ArrayText *text, CellPath path) {
    Scanner *scanner = &text->scanner;
    if (pass_constructor(scanner)) {
        TRY(open_bracket(scanner, '(', "("));
        TRY(take_scalar(text, path));
        return close_bracket(scanner, ')', ")");
    }
    Bracket bracket = {peek(scanner), path, .line = scanner->line};
    char closing = closing_of(bracket.opening);
    if (closing == '\0')
        return take_scalar(text, path);
    TRY(open_bracket(scanner, bracket.opening, ""));
    bracket.is_list = comes_to_list(scanner);
    if (path.rows && !bracket.is_list)
        bracket.path.row = (*path.rows)++;
    while (peek(scanner) != closing)
        TRY(take_item(text, &bracket));
    return close_bracket(scanner, closing, "");
}

static void pass_assignment(Scanner *scanner) {
    (void)take(scanner, RECORD_SEPARATOR);
    (void)take_word_before(scanner, "=", &(ShortText){0});
}

/* It opens with a key, or with two numbers. A title may well be in brackets. */
bool is_arrays(Source *source) {
    Scanner scanner = {.rest = {source->bytes.start, min_size(source->bytes.size, HEAD_BYTES)},
                       .is_whole = true};
    ShortText key;
    bool has_opened = false;
    pass_assignment(&scanner);
    for (char opening; comes_to_list(&scanner); has_opened = true) {
        (void)pass_constructor(&scanner);
        (void)take(&scanner, opening = peek(&scanner));
        char next = peek(&scanner);
        if (next == '"' || next == '\'' ||
            (next == ']' && !has_opened && trimmed(text_after(scanner.rest, 1)).size < 3))
            return true;
        if (opening != '[' && take_word_before(&scanner, opening == '{' ? ":" : "=", &key))
            return true;
    }
    if (!has_opened || pass_constructor(&scanner))
        return has_opened;
    for (int i = 0; i < 2; i++) {
        Text word = peek_word(&scanner);
        if (!parse_double(word, &(double){0}) && !is_one_of(word, "null None"))
            return false;
        pass_bytes(&scanner, word.size);
        (void)take(&scanner, ',');
    }
    return true;
}

/* A lone object holds the table, but each of several is a row. */
static bool is_lone_object(Source *source) {
    Source muted;
    Scanner scanner = scan_json_head(source, &muted);
    pass_assignment(&scanner);
    if (!take(&scanner, '{') || comes_to_list(&scanner) || starts_numeric(peek_token(&scanner)))
        return false;
    for (size_t depth = 1; depth > 0 && peek(&scanner) != '\0';) {
        char c = peek(&scanner);
        depth += (size_t)(c == '{') - (size_t)(c == '}');
        if (c != '"' || take_string(&scanner, &(ShortText){0}) != SURE_OK)
            pass_bytes(&scanner, scanner.rest.size > 0);
    }
    (void)take(&scanner, ';');
    return peek(&scanner) == '\0';
}

sure_status read_arrays(Source *source) {
    bool is_lone = is_lone_object(source);
    ArrayText text = {scanner_of(source), .table.source = source};
    Scanner *scanner = &text.scanner;
    size_t rows = 0;
    for (pass_assignment(scanner); peek(scanner) != '\0'; (void)take(scanner, RECORD_SEPARATOR)) {
        if (!comes_to_list(scanner))
            return unexpected(scanner, "a bracket");
        TRY(take_value(&text, (CellPath){.row = NO_ROW, .rows = is_lone ? NULL : &rows}));
        (void)(take(scanner, ',') || take(scanner, ';'));
    }
    RELEASE(&source->reader->pool, &text.titles);
    if (is_lone && text.table.cells.count == 0)
        return BAD_INPUT(source, 0, "this JSON has no list of points");
    return finish_cells(&text.table);
}

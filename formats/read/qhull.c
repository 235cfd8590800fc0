/* Qhull's text: the dimension, the count, then the coordinates, with line breaks anywhere. A word
 * that is not a number comments out the rest of its line. */
#include "formats/read/columns.h"
#include "formats/read/formats.h"
#include "formats/read/plain.h"
#include "formats/read/scalar.h"
#include "formats/read/share.h"

#include <inttypes.h>

typedef struct {
    Source *source;
    Lines lines;
    Text line;
} Words;

/* A word that merely starts as a number is a damaged one, and must not pass for a comment. */
static bool is_numeric(Text word) {
    double value;
    return parse_double(word, &value) || is_digit(word.start[0]);
}

static bool next_number(Words *words, Text *word) {
    do {
        *word = next_word(&words->line);
        if (word->size > 0 && is_numeric(*word))
            return true;
    } while (take_line(words->source, &words->lines, &words->line));
    return false;
}

/* How many numbers open the next line that is not blank or a comment, or 0 at the end. */
static size_t numbers_on_next_line(Source *source, Lines *lines, Text *first) {
    Text line;
    do {
        if (!take_line(source, lines, &line))
            return 0;
        *first = next_word(&line);
    } while (first->size == 0 || first->start[0] == '#');
    size_t count = 0;
    for (Text word = *first; word.size > 0 && is_numeric(word); word = next_word(&line))
        count++;
    return count;
}

/* With so many more lines of one width. Then the first number counts the lines, for the others
 * cannot be a count and its points. */
static bool ends_after(Source *source, Lines lines, uint64_t count, size_t width) {
    Text first;
    while (count-- > 0)
        if (numbers_on_next_line(source, &lines, &first) != width)
            return false;
    return numbers_on_next_line(source, &lines, &first) == 0 && lines.rest.size == 0;
}

/* No row of a table is a lone number. "3 N" on one line is known by the longer row after it; "2 N"
 * cannot be told from a point, and is taken for one. */
bool is_qhull(Source *source) {
    Lines lines = {source->bytes, 0};
    Text first, second;
    uint64_t dimension, count;
    size_t opening = numbers_on_next_line(source, &lines, &first);
    if (opening == 0 || opening > 2 || !parse_count(first, &dimension))
        return false;
    if (source->reader->halfspaces)
        return dimension >= 2 && dimension <= 4; /* no row of them is so short */
    size_t following = numbers_on_next_line(source, &lines, &second);
    if (opening == 2)
        return dimension == 3 && following >= 3;
    if (following > 1 && (dimension == 2 || dimension == 3) &&
        ends_after(source, lines, dimension - 1, following))
        return false;
    return following > 0 && parse_count(second, &count) && (count > 0 || following == 1) &&
           (dimension == 2 || dimension == 3 || (dimension > 3 && following == 1));
}

static sure_status read_size(Words *words, const char *what, uint64_t *value) {
    Text word;
    if (!next_number(words, &word) || !parse_count(word, value))
        return BAD_INPUT(words->source, words->lines.number, "expected the %s of Qhull's format",
                         what);
    return SURE_OK;
}

/* Halfspaces may follow a list of one point: an interior point, which only Qhull needs. */
static void skip_interior_point(Words *words) {
    Words after = *words;
    Text word;
    uint64_t dimension, count;
    if (!next_number(&after, &word) || !parse_count(word, &dimension) || dimension > 3 ||
        !next_number(&after, &word) || !parse_count(word, &count) || count != 1)
        return;
    for (uint64_t i = 0; i < dimension; i++)
        (void)next_number(&after, &word);
    Words rest = after;
    if (next_number(&rest, &word))
        *words = after;
}

typedef struct {
    uint64_t dimension, count;
    size_t numbers;    /* their product, or more than any file holds */
    size_t before;     /* numbers that earlier calls of read_rows took */
    const char *items; /* what is counted */
} QhullBody;

static sure_status read_head(Source *source, Words *words, QhullBody *body) {
    *words = (Words){source, {source->bytes, 0}, text_of("")};
    if (source->reader->halfspaces)
        skip_interior_point(words);
    TRY(read_size(words, "dimension", &body->dimension));
    TRY(read_size(words, "point count", &body->count));
    body->numbers = saturated_product(body->dimension, body->count);
    return SURE_OK;
}

static sure_status read_line(const void *format, Piece *piece) {
    const QhullBody *body = format;
    if (take_plain_numbers(piece))
        return SURE_OK;
    Text line;
    (void)next_line(&piece->lines, &line);
    for (Text word; (word = next_word(&line)).size > 0 && is_numeric(word); piece->count++) {
        size_t index = body->before + piece->before + piece->count;
        if (index == body->numbers)
            return BAD_INPUT(piece->source, piece->lines.number,
                             "there are more numbers than the %" PRIu64 " %s declared", body->count,
                             body->items);
        TRY(parse_coordinate(piece->source, piece->lines.number, index % body->dimension, word,
                             &piece->values[piece->count]));
    }
    return SURE_OK;
}

static bool takes_all_in_order(const Source *source, uint64_t dimension) {
    bool all = (uint64_t)source->reader->ambient == dimension;
    for (size_t axis = 0; all && axis < dimension; axis++)
        all = source->column[axis] == axis;
    return all;
}

/* A line does not know which column it starts in, so columns are picked afterwards. */
static sure_status read_and_pick(Source *source, Lines *lines, QhullBody *body, size_t limit) {
    enum { NUMBERS_AT_A_TIME = 1 << 18 };
    Doubles numbers = {0};
    for (size_t added = NUMBERS_AT_A_TIME; added >= NUMBERS_AT_A_TIME; body->before += added) {
        Rows rows = {read_line, body, .limit = min_size(NUMBERS_AT_A_TIME, limit - body->before)};
        size_t held = numbers.count, used = 0;
        TRY(read_rows(source, lines, rows, &numbers));
        added = numbers.count - held;
        for (; numbers.count - used >= body->dimension; used += body->dimension) {
            double point[MOST_COLUMNS];
            pick_columns(source, numbers.items + used, point);
            TRY(add_point(source, point));
        }
        numbers.count -= used;
        if (used > 0)
            memmove(numbers.items, numbers.items + used, numbers.count * sizeof *numbers.items);
    }
    RELEASE(&source->reader->pool, &numbers);
    return SURE_OK;
}

/* The limit is one beyond the count, so that a number too many is met. */
static sure_status read_body(Source *source, Lines *lines, QhullBody *body) {
    bool takes_all = takes_all_in_order(source, body->dimension);
    size_t before = reader_point_count(source->reader);
    Rows rows = {read_line, body, .limit = min_size(body->numbers, SIZE_MAX - 1) + 1};
    TRY(claim_share(source, takes_all));
    TRY(takes_all ? read_final_rows(source, lines, rows, true)
                  : read_and_pick(source, lines, body, rows.limit));
    size_t found = reader_point_count(source->reader) - before;
    if (found < body->count)
        return BAD_INPUT(source, lines->number, "the file ends after %zu of its %" PRIu64 " %s",
                         found, body->count, body->items);
    return SURE_OK;
}

sure_status read_qhull(Source *source) {
    QhullBody body = {.items = source->reader->halfspaces ? "halfspaces" : "points"};
    Words words;
    sure_status status;
    do
        status = read_head(source, &words, &body);
    while (must_retry(source));
    TRY(status);
    Lines lines = words.lines;
    TRY(choose_columns(source, lines.number, NULL, as_size(body.dimension)));
    if (words.line.size > 0) /* the body starts on the count's line */
        lines = (Lines){text_from(source->bytes, words.line.start), lines.number - 1};
    return read_body(source, &lines, &body);
}

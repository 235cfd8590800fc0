/* Wavefront OBJ. The points are its statements "v", whether or not a face uses them. */
#include "formats/read/columns.h"
#include "formats/read/formats.h"
#include "formats/read/share.h"

/* The rest of the format's keywords, and those that exporters add for colours and weights. */
#define OTHER_KEYWORDS                                                                             \
    "vn vt g s o usemtl mtllib l p vp vc vw fo mg cstype deg bmat step curv curv2 surf parm trim " \
    "hole scrv sp end con bevel c_interp d_interp lod maplib usemap shadow_obj trace_obj ctech "   \
    "stech"

enum { LINES_SNIFFED = 1000 };

/* The words of one statement, which a backslash carries on to the next line. */
typedef struct {
    Source *source;
    Lines *lines;
    Text line;
    bool goes_on;
} Statement;

static void set_line(Statement *statement, Text line) {
    line = before_comment(line);
    statement->goes_on = line.size > 0 && line.start[line.size - 1] == '\\';
    statement->line = (Text){line.start, line.size - statement->goes_on};
}

static Statement statement_from(Source *source, Lines *lines, Text line) {
    Statement statement = {source, .lines = lines};
    set_line(&statement, line);
    return statement;
}

static Text take_word(Statement *statement) {
    Text word = next_word(&statement->line), line;
    while (word.size == 0 && statement->goes_on &&
           take_line(statement->source, statement->lines, &line)) {
        set_line(statement, line);
        word = next_word(&statement->line);
    }
    return word;
}

/* A weight or a colour may follow the coordinates. */
static sure_status read_vertex(Statement *statement, double *point) {
    double values[3], other;
    for (size_t column = 0; column < 3; column++) {
        Text word = take_word(statement);
        if (word.size == 0)
            return BAD_INPUT(statement->source, statement->lines->number,
                             "a vertex needs 3 coordinates, but has %zu", column);
        TRY(parse_coordinate(statement->source, statement->lines->number, column, word,
                             &values[column]));
    }
    for (Text word; (word = take_word(statement)).size > 0;)
        if (!parse_written(word, statement->source->notation, &other))
            return BAD_INPUT(statement->source, statement->lines->number, "\"%s\" follows a vertex",
                             excerpt(word).text);
    pick_columns(statement->source, values, point);
    return SURE_OK;
}

/* A corner is v, v/vt, v//vn or v/vt/vn, from 1 on or from -1 back. */
static sure_status read_face(Statement *statement) {
    const Source *source = statement->source;
    size_t count = reader_point_count(source->reader), size = 0, line = statement->lines->number;
    for (Text word; (word = take_word(statement)).size > 0; size++) {
        double number;
        word.size = min_size(word.size, strcspn(word.start, "/ \t\r\n"));
        if (!parse_double(word, &number))
            return BAD_INPUT(source, line, "\"%s\" is not the number of a vertex",
                             excerpt(word).text);
        TRY(add_corner(source, line, number < 0 ? (double)count + number : number - 1, count));
    }
    return source->starved ? SURE_OK : end_face(source, size);
}

/* Returns in *keyword what kind it was. Only a vertex is read; all but a face is passed over. */
static sure_status read_statement(Statement *statement, Text *keyword, double *point) {
    *keyword = take_word(statement);
    bool is_face = is_word(*keyword, "f");
    if (is_word(*keyword, "v"))
        TRY(read_vertex(statement, point));
    else if (is_face && statement->source->reader->wants_faces)
        TRY(read_face(statement));
    else if (!is_face && keyword->size > 0 && !is_one_of(*keyword, OTHER_KEYWORDS))
        return BAD_INPUT(statement->source, statement->lines->number,
                         "\"%s\" is not an OBJ keyword", excerpt(*keyword).text);
    while (statement->goes_on && take_word(statement).size > 0)
        continue;
    return statement->source->starved ? SURE_ERROR_ARGUMENT : SURE_OK;
}

static sure_status read_row(const void *format, Piece *piece) {
    (void)format;
    Text line, keyword;
    (void)next_line(&piece->lines, &line);
    Statement statement = statement_from(piece->source, &piece->lines, line);
    TRY(read_statement(&statement, &keyword, piece->values + piece->count));
    piece->count += is_word(keyword, "v") ? (size_t)piece->source->reader->ambient : 0;
    return SURE_OK;
}

static sure_status take_row_with_faces(void *context, Lines *lines, Text line) {
    Source *source = context;
    Statement statement = statement_from(source, lines, line);
    size_t corners = source->reader->corners.count;
    double point[MOST_COLUMNS];
    Text keyword;
    sure_status status = read_statement(&statement, &keyword, point);
    if (status != SURE_OK)
        source->reader->corners.count = corners;
    return status == SURE_OK && is_word(keyword, "v") ? add_point(source, point) : status;
}

bool is_obj(Source *source) {
    Lines lines = {source->bytes, 0};
    for (Text line; lines.number < LINES_SNIFFED && take_line(source, &lines, &line);) {
        line = before_comment(line);
        Text keyword = next_word(&line);
        if (is_one_of(keyword, "v vn vt"))
            return is_number(next_word(&line));
        if (is_word(keyword, "mtllib"))
            return true;
        if (keyword.size > 0 && !is_one_of(keyword, "o g s usemtl"))
            break;
    }
    return false;
}

sure_status read_obj(Source *source) {
    Lines lines = {source->bytes, 0};
    TRY(choose_among(source, 0, "x y z", 3));
    if (source->reader->wants_faces)
        return take_rows_in_turn(source, &lines, take_row_with_faces, source);
    return read_final_rows(source, &lines, (Rows){read_row, .limit = SIZE_MAX}, false);
}

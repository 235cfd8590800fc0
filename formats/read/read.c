/* Opening a file and telling its format: by content, and failing that by extension. */
#include "formats/read/read.h"

#include "formats/read/foreign.h"
#include "formats/read/formats.h"
#include "formats/read/lines.h"
#include "formats/read/share.h"

#include <errno.h>

/* A piece and its values fit a core's cache. Each thread has enough of them in a batch to even out
 * the load. A file's first window is one piece, so that a small file needs little memory. */
enum { PIECE_SIZE = 1 << 17, PIECES_PER_THREAD = 16, MOST_PIECES = 512 };

typedef struct {
    const char *name, *extensions;
    Sniffer *is;
    FormatReader *read;
    bool by_lines, is_text;
    bool divides; /* into shares, if its header allows */
    char mark;    /* the decimal mark */
} Format;

static bool is_anything(Source *source) {
    (void)source;
    return true;
}

/* In the order in which they are tried. */
static const Format FORMATS[] = {
    {"stl", "", is_binary_stl, read_binary_stl, false, false, true, '.'},
    {"npy", "npy", is_npy, read_npy, false, false, true, '.'},
    {"las", "las", is_las, read_las, false, false, true, '.'},
    {"geojson", "geojson geojsonl geojsons", is_geojson, read_geojson, false, true, false, '.'},
    {"wkt", "wkt", is_wkt, read_wkt, false, true, false, '.'},
    {"assbin", "", is_assbin, read_assbin, false, false, false, '.'},
    {"json", "json jsonl ndjson", is_arrays, read_arrays, false, true, false, '.'},
    {"ply", "ply", is_ply, read_ply, true, false, true, EITHER_MARK},
    {"pcd", "pcd", is_pcd, read_pcd, true, false, true, EITHER_MARK},
    {"off", "off", is_off, read_off, true, false, false, EITHER_MARK},
    {"stl", "stl", is_stl, read_stl, true, true, false, EITHER_MARK},
    {"obj", "obj", is_obj, read_obj, true, true, true, EITHER_MARK},
    {"pdb", "pdb ent", is_pdb, read_pdb, true, true, false, '.'},
    {"qhull", "", is_qhull, read_qhull, true, true, true, '.'},
    {"pts", "", is_pts, read_pts, true, true, true, '.'},
    {"table", "", is_anything, read_table, true, true, true, '.'},
};

enum { FORMAT_COUNT = sizeof FORMATS / sizeof *FORMATS };

static const Format *const BINARY_STL = &FORMATS[0], *const TABLE = &FORMATS[FORMAT_COUNT - 1];

const char *const FORMAT_NAMES[] = {"table", "pts", "qhull",   "obj", "stl",  "off", "ply", "pcd",
                                    "las",   "npy", "geojson", "wkt", "json", "pdb", NULL};

static const Format *format_named(const char *name) {
    const Format *format = TABLE;
    while (format > FORMATS && strcmp(format->name, name) != 0)
        format--;
    return format;
}

/* The one before .gz, if there is that. */
static Text extension_of(const char *path) {
    Text name = text_of(path);
    if (name.size > 3 && is_word(text_after(name, name.size - 3), ".gz"))
        name.size -= 3;
    size_t size = 0;
    while (size < name.size && name.start[name.size - size - 1] != '.')
        size++;
    return text_after(name, size < name.size ? name.size - size : name.size);
}

static size_t byte_order_mark_size(Text text) {
    return starts_with(text, "\xef\xbb\xbf") ? 3 : 0;
}

static bool starts_as_binary(const Source *source) {
    return source->input.first_nul < HEAD_BYTES;
}

/* Once the window is one of lines, it stays so. */
static void suit_window(Source *source, const Format *format) {
    if (format->by_lines && source->input.lines_end == 0 &&
        !(format->is_text && starts_as_binary(source)))
        source->bytes = input_lines(&source->input, source->bytes.start, source->piece_size);
}

static bool looks_like(Source *source, const Format *format) {
    suit_window(source, format);
    bool is;
    do
        is = format->is(source);
    while (must_retry(source));
    return is;
}

/* Binary data need have no line ends, so it gets a window of lines only if its start asks for one.
 */
static bool may_be(Source *source, const Format *format) {
    if (!starts_as_binary(source) || format == TABLE)
        return true;
    bool may = !format->is_text && format->is(source);
    source->starved = false;
    return may;
}

static const Format *sniff(Source *source, Text extension) {
    const Format *format = FORMATS;
    while (!may_be(source, format) || !looks_like(source, format))
        format++;
    /* The count of a short PTS file could be Qhull's dimension. */
    const Format *pts = format_named("pts");
    bool is_short_pts =
        format->read == read_qhull && is_word(extension, "pts") && looks_like(source, pts);
    return is_short_pts ? pts : format;
}

/* Sets one of the two. */
static void choose_format(Source *source, const Format **format, const Foreign **foreign) {
    Text extension = source->is_converted ? text_of("") : extension_of(source->name);
    const Foreign *by_name = foreign_by_extension(extension);
    *format = source->reader->format ? format_named(source->reader->format) : NULL;
    *foreign = *format || is_binary_stl(source) ? NULL : foreign_by_content(source);
    if (*foreign && by_name &&
        (!by_name->kind || (*foreign)->offset + (*foreign)->signature.size == 4) &&
        starts_as_binary(source) && (!(*foreign)->kind || !by_name->kind))
        *foreign = by_name; /* one of the many that are ZIP archives, or a shapefile's index */
    if (!*format && !*foreign) {
        *format = sniff(source, extension);
        if (((*format)->extensions[0] == '\0' && (*format)->is_text) ||
            (*format)->read == read_arrays) /* these have no signature */
            *foreign = by_name;
        for (const Format *other = FORMATS; other < TABLE && *format == TABLE; other++)
            if (is_one_of(extension, other->extensions))
                *format = other;
    }
    if (*format && starts_as_binary(source) && (*format)->read == read_stl)
        *format = BINARY_STL;
}

static sure_status refuse_nul(Source *source) {
    return BAD_INPUT(source, 0,
                     "byte %zu is NUL, so this is not text; nor is it PLY, STL, PCD, LAS or NPY",
                     source->input.first_nul);
}

/* A pipe has no size to know a binary STL by, so only reading it to its end can tell. */
static sure_status read_unknown_binary(Source *source) {
    sure_status status = source->input.unread > 0 ? SURE_ERROR_ARGUMENT : read_binary_stl(source);
    return status == SURE_ERROR_ARGUMENT ? refuse_nul(source) : status;
}

static sure_status parse(Source *source) {
    if (!starts_as_binary(source))
        source->bytes = text_after(source->bytes, byte_order_mark_size(source->bytes));
    const Format *format;
    const Foreign *foreign;
    choose_format(source, &format, &foreign);
    if (foreign)
        return read_foreign(source, foreign);
    if (format->is_text && starts_as_binary(source))
        return format == TABLE ? read_unknown_binary(source) : refuse_nul(source);
    TRY(claim_share(source, format->divides && source->input.size > 0));
    source->notation.mark = format->mark;
    suit_window(source, format);
    TRY(format->read(source));
    return format->is_text && source->input.first_nul != NO_NUL ? refuse_nul(source) : SURE_OK;
}

static Job job_for(const Reader *reader) {
    sure_options options = sure_default_options();
    options.threads = reader->threads;
    return sure__job_start(&options);
}

/* Opens a file, or standard input, and loads its first window. */
static Source open_source(Reader *reader, const Job *job, const char *path) {
    reader->note[0] = reader->error[0] = '\0';
    Source source = {.reader = reader,
                     .name = strcmp(path, "-") == 0 ? "standard input" : path,
                     .input = input_open(&reader->pool, job, path),
                     .piece_size = reader->piece_size ? reader->piece_size : PIECE_SIZE,
                     .batch =
                         min_size(PIECES_PER_THREAD * (size_t)job->options.threads, MOST_PIECES)};
    source.bytes = input_bytes(&source.input, NULL, HEAD_BYTES);
    return source;
}

/* The user is told of the first file's columns with the result, and here of any that differ. */
static void report_columns(const Source *source) {
    ColumnChoice *first = &source->reader->origin.columns;
    ColumnList own = list_columns(&source->choice, "", ", ");
    if (first->count == 0)
        *first = source->choice;
    else if (source->choice.count > 0 &&
             !is_word(text_of(own.text), list_columns(first, "", ", ").text) &&
             first->names[0].text[0] != '\0' && source->choice.names[0].text[0] != '\0')
        source_note(source, "here the columns are %s", own.text);
}

/* If loading failed, whatever was made of the part before does not count. */
static sure_status close_source(Source *source, sure_status status) {
    int failure = source->input.failure;
    source->reader->bytes += source->input.loaded - source->input.passed;
    input_close(&source->input);
    status = status == SHARE_ENDED ? SURE_OK : status;
    if (failure == ENOMEM)
        status = SURE_ERROR_MEMORY;
    else if (failure || source->input.fault)
        status = BAD_INPUT(source, 0, "%s", failure ? strerror(failure) : source->input.fault);
    if (status == SURE_OK)
        report_columns(source);
    else
        source->reader->note[0] = '\0';
    if (status != SURE_OK && status != SURE_ERROR_ARGUMENT)
        source_describe(source, 0, "%s", sure_status_text(status));
    return status;
}

/* The lines are moved up within the loaded text, which has a byte to spare. */
static sure_status split_lines(Source *source, LineList *list) {
    Text bytes = source->bytes;
    (void)has_bytes(source, &bytes, SIZE_MAX);
    if (source->input.first_nul != NO_NUL)
        return BAD_INPUT(source, 0, "byte %zu is NUL, which no argument can hold",
                         source->input.first_nul);
    char *start = (char *)bytes.start, *end = start;
    Lines lines = {text_after(bytes, byte_order_mark_size(bytes)), 0};
    for (Text line; next_line(&lines, &line); end += line.size + 1) {
        TRY(PUSH(&source->reader->pool, list, memmove(end, line.start, line.size)));
        end[line.size] = '\0';
    }
    list->all = (Text){start, (size_t)(end - start)};
    source->input.buffer.items = NULL; /* so that it outlasts the input */
    return SURE_OK;
}

sure_status read_lines(Reader *reader, const char *path, LineList *lines) {
    Job job = job_for(reader);
    Source source = open_source(reader, &job, path);
    return close_source(&source, split_lines(&source, lines));
}

sure_status read_share(Reader *reader, const char *path, Share *share) {
    Job job = job_for(reader);
    Source source = open_source(reader, &job, path);
    source.share = share;
    sure_status status = hand_on_all(reader);
    status = close_source(&source, status == SURE_OK ? parse(&source) : status);
    if (share)
        share->failed = status != SURE_OK;
    return status;
}

sure_status read_converted(Source *source, int descriptor) {
    Source converted = {source->reader,
                        source->name,
                        input_adopt(source->input.pool, source->input.job, descriptor),
                        .piece_size = source->piece_size,
                        .batch = source->batch,
                        .is_converted = true};
    converted.bytes = input_bytes(&converted.input, NULL, HEAD_BYTES);
    return close_source(&converted, parse(&converted));
}

sure_status read_file(Reader *reader, const char *path) {
    return read_share(reader, path, NULL);
}

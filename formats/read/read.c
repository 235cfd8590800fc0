/* Loading a file and telling its format, by content. */
#include "formats/read/lines.h"
#include "formats/read/source.h"

#include <errno.h>

/* A piece and its values fit a core's cache. Each thread has enough of them in a batch to even out
 * the load. A file's first window is one piece, so that a small file needs little memory. */
enum { PIECE_SIZE = 1 << 17, PIECES_A_THREAD = 16, MOST_PIECES = 512 };

#define READABLE "text, CSV, Qhull's text, PLY and NPY"

static bool has_extension(const Source *source, const char *extension) {
    const char *dot = strrchr(source->name, '.');
    return dot && is_word(text_of(dot + 1), extension);
}

/* Refuses what would be misread as a table, or refused for a puzzling reason. */
static sure_status check_is_text(const Source *source) {
    static const char *const unread[] = {"obj", "stl", "off",  "pcd",     "las",
                                         "laz", "wkt", "json", "geojson", "xlsx"};
    Text bytes = source->bytes;
    if (has_extension(source, "ply") || has_extension(source, "npy"))
        return BAD_INPUT(source, 0, "the file does not start as its extension says it should");
    for (size_t i = 0; i < sizeof unread / sizeof *unread; i++)
        if (has_extension(source, unread[i]))
            return BAD_INPUT(source, 0, ".%s files are not read, only " READABLE, unread[i]);
    if (starts_with(bytes, "\xff\xfe") || starts_with(bytes, "\xfe\xff"))
        return BAD_INPUT(source, 0, "the text is UTF-16 or UTF-32; save it as UTF-8");
    if (starts_with(bytes, "\x1f\x8b"))
        return BAD_INPUT(source, 0, "the file is compressed; pipe it in through gzip -dc");
    return SURE_OK;
}

/* A NUL anywhere shows that the file is no text, which says more than an error about some row. */
static sure_status read_text(Source *source, size_t mark_size) {
    const Input *input = &source->input;
    TRY(check_is_text(source));
    bool is_qhull;
    do
        is_qhull = looks_like_qhull(source);
    while (must_retry(source));
    sure_status status = is_qhull ? read_qhull(source) : read_table(source);
    while (status == SURE_ERROR_ARGUMENT && !input->ended && input->first_nul == NO_NUL)
        source->bytes = input_advance(&source->input, end_of_text(source->bytes),
                                      source->batch * source->piece_size);
    if (input->first_nul == NO_NUL)
        return status;
    source->reader->note[0] = '\0';
    return BAD_INPUT(source, 0, "byte %zu is NUL, so this is none of " READABLE,
                     input->first_nul - mark_size);
}

static Source *load_whole(Source *source) {
    source->bytes = input_advance(&source->input, source->bytes.start, ALL_THE_REST);
    return source;
}

static size_t byte_order_mark_size(Text text) {
    return starts_with(text, "\xef\xbb\xbf") ? 3 : 0;
}

static sure_status parse(Source *source) {
    if (starts_with(source->bytes, "\x93NUMPY"))
        return read_npy(load_whole(source));
    size_t mark_size = byte_order_mark_size(source->bytes);
    source->bytes = text_after(source->bytes, mark_size);
    Text first;
    if (next_line(&(Lines){source->bytes, 0}, &first) && is_word(trimmed(first), "ply"))
        return read_ply(load_whole(source));
    return read_text(source, mark_size);
}

static Job job_for(const Reader *reader) {
    sure_options options = sure_default_options();
    options.threads = reader->threads;
    return job_start(&options);
}

/* Opens a file, or standard input, and loads its first window. */
static Source open_source(Reader *reader, const Job *job, const char *path) {
    reader->note[0] = reader->error[0] = '\0';
    Source source = {.reader = reader,
                     .name = strcmp(path, "-") == 0 ? "standard input" : path,
                     .input = input_open(&reader->pool, job, path),
                     .piece_size = reader->piece_size ? reader->piece_size : PIECE_SIZE,
                     .batch =
                         min_size(PIECES_A_THREAD * (size_t)job->options.threads, MOST_PIECES)};
    source.bytes = input_advance(&source.input, NULL, source.piece_size);
    return source;
}

/* If loading failed, whatever was made of the part before does not count. */
static sure_status close_source(Source *source, sure_status status) {
    int failure = source->input.failure;
    input_close(&source->input);
    if (failure) {
        source->reader->note[0] = '\0';
        status =
            failure == ENOMEM ? SURE_ERROR_MEMORY : BAD_INPUT(source, 0, "%s", strerror(failure));
    }
    if (status == SURE_ERROR_MEMORY)
        source_describe(source, 0, "%s", sure_status_text(status));
    return status;
}

/* The lines are moved up within the loaded text, which has a byte to spare. */
static sure_status split_lines(Source *source, LineList *list) {
    Text bytes = source->bytes;
    if (source->input.first_nul != NO_NUL)
        return BAD_INPUT(
            source, 0,
            "byte %zu is NUL, which no argument can hold; if the text is UTF-16, save it as UTF-8",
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
    return close_source(&source, split_lines(load_whole(&source), lines));
}

sure_status read_file(Reader *reader, const char *path) {
    Job job = job_for(reader);
    Source source = open_source(reader, &job, path);
    return close_source(&source, parse(&source));
}

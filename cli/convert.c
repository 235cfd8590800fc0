/* A converter runs with no shell and no network, and writes to a private folder. It is given a link
 * there with a fixed name, so that the file's own name cannot pass for an option, a pattern or a
 * URL. A format that has other files beside it needs its true path, which is made absolute. */
#include "platform/command.h"

#include "cli/convert.h"

#include "cli/child.h"
#include "cli/converters.h"

#if HAS_PROCESSES
#include "platform/offline.h"

#include <dirent.h>
#include <sys/wait.h>

enum { NOT_INSTALLED = 127, LONGEST_FOLDER = PATH_MAX - 2 * NAME_MAX };

typedef struct {
    char text[PATH_MAX + 2];
} Path;

typedef struct {
    Source *source;
    const Foreign *format;
    char folder[LONGEST_FOLDER];
    Path input;
    char complaint[MESSAGE_SIZE / 2]; /* of the first converter that has failed */
} Workspace;

static Path path_in(const Workspace *space, const char *name, const char *extension) {
    Path path;
    (void)snprintf(path.text, sizeof path.text, "%s/%s%s", space->folder, name, extension);
    return path;
}

static sure_status refuse_errno(const Workspace *space, const char *what) {
    return BAD_INPUT(space->source, 0, "cannot %s to convert it: %s", what, strerror(errno));
}

/* What comes through a pipe or from gzip. */
static sure_status spool(const Workspace *space) {
    Source *source = space->source;
    FILE *file = fopen(space->input.text, "wb");
    bool is_written = file != NULL;
    for (Text rest = source->bytes; is_written && !was_interrupted() && has_bytes(source, &rest, 1);
         rest = text_after(rest, rest.size))
        is_written = fwrite(rest.start, 1, rest.size, file) == rest.size;
    return (file && fclose(file) != 0) || !is_written ? refuse_errno(space, "write a copy")
                                                      : SURE_OK;
}

static sure_status place_input(Workspace *space) {
    const Source *source = space->source;
    const char *kind = space->format->kind;
    Path whole = {"/."}; /* for to GDAL, a path that starts with /vsi may be remote */
    bool is_file =
        source->input.size > 0 && source->input.owned && realpath(source->name, whole.text + 2);
    bool is_named =
        is_file && strrchr(whole.text, '.') && is_word(text_of(strrchr(whole.text, '.') + 1), kind);
    if (strcmp(kind, "shp") == 0 && !is_named)
        return BAD_INPUT(source, 0,
                         "a shapefile is several files, so it must be given by the name of its "
                         ".shp, and not packed");
    if (is_named && is_one_of(text_of(kind), "shp gltf glb")) {
        space->input = whole;
        return SURE_OK;
    }
    space->input = path_in(space, "in.", kind);
    if (!is_file)
        return spool(space);
    return symlink(whole.text, space->input.text) == 0 ? SURE_OK
                                                       : refuse_errno(space, "make a link");
}

/* Returns its wait status. */
static int run(const Workspace *space, const Converter *converter, const Path *output) {
    const char *words[MOST_WORDS + 1] = {converter->words[0]};
    bool names_output = false;
    for (size_t i = 1; converter->words[i]; i++) {
        const char *word = converter->words[i];
        words[i] = word == INPUT_PATH    ? space->input.text
                   : word == OUTPUT_PATH ? output->text
                   : word == KIND        ? space->format->kind
                                         : word;
        names_output |= word == OUTPUT_PATH;
    }
    Path log = path_in(space, "log", "");
    (void)unlink(output->text);
    pid_t pid = fork();
    if (pid == 0) {
        int nothing = open("/dev/null", O_RDONLY),
            errors = open(log.text, O_WRONLY | O_CREAT | O_TRUNC, 0600),
            out = names_output ? errors : open(output->text, O_WRONLY | O_CREAT, 0600);
        go_offline();
        if (dup2(nothing, STDIN_FILENO) >= 0 && dup2(out, STDOUT_FILENO) >= 0 &&
            dup2(errors, STDERR_FILENO) >= 0)
            (void)execvp(words[0], (char *const *)words);
        _exit(NOT_INSTALLED);
    }
    int status = -1;
    while (pid > 0 && waitpid(pid, &status, 0) < 0 && errno == EINTR)
        if (was_interrupted())
            return end_child(pid);
    return status;
}

/* Passes its notes on. It has failed if it says so, whatever its status. */
static bool has_failed(Workspace *space, const Converter *converter, int status) {
    char line[MESSAGE_SIZE / 4], cause[sizeof line] = "";
    bool says_error = false;
    FILE *log = fopen(path_in(space, "log", "").text, "rb");
    while (log && fgets(line, sizeof line, log)) {
        Text text = trimmed((Text){line, strcspn(line, "\r\n")});
        for (char *c = line; *c; c++)
            *c = (char)((unsigned char)*c < ' ' ? ' ' : *c);
        if (take_prefix(&text, "note: ")) {
            source_note(space->source, "%.*s", (int)text.size, text.start);
        } else if (text.size > 0 && !says_error && !strstr(line, NO_FIELD)) {
            (void)snprintf(cause, sizeof cause, "%.*s", (int)text.size, text.start);
            says_error = starts_with(text, "ERROR");
        }
    }
    if (log)
        (void)fclose(log);
    if ((status != 0 || says_error) && space->complaint[0] == '\0')
        (void)snprintf(space->complaint, sizeof space->complaint, "%s says: %s",
                       converter->words[0], cause[0] ? cause : describe_ending(status).text);
    return status != 0 || says_error;
}

static sure_status convert(Workspace *space, int *descriptor) {
    const char *install = NULL;
    TRY(place_input(space));
    for (const Converter *converter = CONVERTERS;
         converter < CONVERTERS + CONVERTER_COUNT && !was_interrupted(); converter++) {
        if (!is_one_of(text_of(space->format->kind), converter->kinds))
            continue;
        Path output = path_in(space, converter->output_name, "");
        int status = run(space, converter, &output);
        install = install ? install : converter->install;
        if ((WIFEXITED(status) && WEXITSTATUS(status) == NOT_INSTALLED) ||
            has_failed(space, converter, status))
            continue;
        *descriptor = open(output.text, O_RDONLY | O_CLOEXEC);
        if (*descriptor >= 0)
            return SURE_OK;
        (void)has_failed(space, converter, 1 << 8);
    }
    if (space->complaint[0] != '\0')
        return BAD_INPUT(space->source, 0, "it cannot be read as %s; %s", space->format->name,
                         space->complaint);
    return BAD_INPUT(
        space->source, 0,
        "the file is %s, and no program that reads it was found on the PATH; install one: %s",
        space->format->name, install);
}

static void remove_folder(const Workspace *space) {
    DIR *folder = opendir(space->folder);
    for (const struct dirent *entry; folder && (entry = readdir(folder));)
        (void)unlink(path_in(space, entry->d_name, "").text);
    if (folder)
        (void)closedir(folder);
    (void)rmdir(space->folder);
}

sure_status convert_and_read(Source *source, const Foreign *format) {
    Workspace space = {source, format, .folder = ""};
    const char *home = getenv("TMPDIR");
    int descriptor = -1;
    (void)snprintf(space.folder, sizeof space.folder, "%s/surehull-XXXXXX",
                   home && home[0] == '/' ? home : "/tmp");
    if (!mkdtemp(space.folder))
        return refuse_errno(&space, "make a folder in TMPDIR");
    catch_signals();
    sure_status status = convert(&space, &descriptor);
    remove_folder(&space);
    release_signals();
    return status == SURE_OK ? read_converted(source, descriptor) : status;
}
#else
sure_status convert_and_read(Source *source, const Foreign *format) {
    return BAD_INPUT(
        source, 0,
        "the file is %s, which takes another program, and none can be run on this system; %s",
        format->name, format->advice);
}
#endif

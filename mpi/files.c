/* The files, laid end to end, are cut into equal stretches of bytes, one for each rank. So at most
 * two of a rank's files are shared with others. It reads its shares of those first, apart and in
 * silence. Once all know which shares fit, it goes through its files in order. */
#include "mpi/routes.h"

#include "formats/read/share.h"

#include <sys/stat.h>

/* A rank's first file may have begun before it, and its last may go on after it. */
enum { ENDING, BEGINNING, SIDES };

typedef struct {
    const char *path; /* NULL if there is none */
    Share share;
    Reader reader;
    Stream stream;
    sure_status status;
} FilePart;

typedef struct {
    World *world;
    HullRequest *request;
    Reader blank;   /* with the options, and nothing read */
    size_t count;   /* of the files */
    size_t *starts; /* of each, and then the end */
    FilePart parts[SIDES];
    Share *shares, *run;    /* of all ranks and sides; of one file */
    const char *first_path; /* that showed its dimension */
} FileParts;

static const char *path_of(const FileParts *division, size_t file) {
    return division->request->files > 0 ? division->request->paths[file] : "-";
}

/* Only rank 0 has standard input, so up to the last pipe all is its own: those files count as
 * empty.
 */
static void measure_files(const FileParts *division) {
    size_t *starts = division->starts;
    starts[0] = 0;
    for (size_t file = 0; file < division->count; file++) {
        const char *path = path_of(division, file);
        struct stat about;
        if (strcmp(path, "-") != 0 && stat(path, &about) == 0 && S_ISREG(about.st_mode))
            starts[file + 1] = starts[file] + (size_t)about.st_size;
        else
            memset(starts, 0, (file + 2) * sizeof *starts);
    }
}

static size_t stretch_size(const FileParts *division) {
    return division->starts[division->count] / (size_t)division->world->size + 1;
}

/* The ranks whose stretches a file lies in. */
static Span ranks_of(const FileParts *division, size_t file) {
    size_t start = division->starts[file], end = max_size(division->starts[file + 1], start + 1);
    size_t first = start / stretch_size(division), last = (end - 1) / stretch_size(division);
    return (Span){first, last - first + 1};
}

static bool is_among(const World *world, Span ranks) {
    return (size_t)world->rank - ranks.begin < ranks.count;
}

static FilePart *part_among(FileParts *division, Span ranks) {
    return &division->parts[(size_t)division->world->rank == ranks.begin ? BEGINNING : ENDING];
}

static void clear_part(const FileParts *division, FilePart *part) {
    division->world->account.bytes_read += part->reader.bytes;
    sure__pool_clear(&part->reader.pool);
    part->reader = division->blank;
    stream_end(&part->stream);
}

static void read_part(const FileParts *division, FilePart *part) {
    clear_part(division, part);
    stream_attach(&part->stream, &part->reader);
    part->status = read_share(&part->reader, part->path, &part->share);
    if (part->status == SURE_OK && (part->status = stream_drain(&part->stream, &part->reader)))
        (void)snprintf(part->reader.error, MESSAGE_SIZE, "%s: %s", part->path,
                       sure_status_text(part->status));
    RELEASE(&part->reader.pool, &part->reader.coordinates);
}

static void read_parts(FileParts *division) {
    size_t from = (size_t)division->world->rank * stretch_size(division);
    size_t to = from + stretch_size(division);
    for (size_t file = 0; file < division->count; file++) {
        Span ranks = ranks_of(division, file);
        size_t start = division->starts[file];
        if (ranks.count == 1 || !is_among(division->world, ranks))
            continue;
        FilePart *part = part_among(division, ranks);
        part->path = path_of(division, file);
        part->share = (Share){max_size(from, start) - start, .to = to - start};
        read_part(division, part);
    }
    Share own[SIDES] = {division->parts[ENDING].share, division->parts[BEGINNING].share};
    MPI_Allgather(own, sizeof own, MPI_BYTE, division->shares, sizeof own, MPI_BYTE,
                  MPI_COMM_WORLD);
}

static Exit refuse_dimension(const char *path, int dim, int before) {
    return COMPLAIN(EXIT_USAGE, "%s: these points are %dD but those before were %dD; try --dim 2",
                    path, dim, before);
}

static Exit take_part(const FileParts *division, FilePart *part) {
    Reader *reader = &division->request->reader;
    Stream *stream = &division->request->stream;
    if (part->share.failed && part->share.is_guess && part->share.from > 0)
        read_part(division, part); /* now with the true line numbers */
    OR_EXIT(report_file(&part->reader, part->status));
    reader->provenance.was_float32 |= part->reader.provenance.was_float32;
    reader->provenance.is_lon_lat |= part->reader.provenance.is_lon_lat;
    reader->provenance.has_rounded_integers |= part->reader.provenance.has_rounded_integers;
    if (reader->origin.columns.count == 0)
        reader->origin = part->reader.origin;
    sure_digest digest;
    OR_EXIT(check_status(stream_digest(&part->stream, &digest), NULL));
    if (digest.dim == 0)
        return EXIT_DONE;
    if (reader->ambient != 0 && reader->ambient != digest.dim)
        return refuse_dimension(part->path, digest.dim, reader->ambient);
    OR_EXIT(check_status(stream_drain(stream, reader), NULL));
    reader->ambient = digest.dim;
    return check_status(stream_merge(stream, &digest, &part->stream.sample.points), NULL);
}

static Exit take_whole(const FileParts *division, const char *path, bool is_fallback) {
    Reader *reader = &division->request->reader;
    OR_EXIT(report_file(reader, read_file(reader, path)));
    sure_digest nothing = {reader->ambient, .fallbacks = is_fallback};
    return check_status(stream_merge(&division->request->stream, &nothing, &(Doubles){0}), NULL);
}

static Exit take_file(FileParts *division, size_t file, Span ranks) {
    if (ranks.count == 1)
        return take_whole(division, path_of(division, file), false);
    for (size_t i = 0; i < ranks.count; i++)
        division->run[i] =
            division->shares[SIDES * (ranks.begin + i) + (i == 0 ? BEGINNING : ENDING)];
    size_t place = (size_t)division->world->rank - ranks.begin;
    FilePart *part = part_among(division, ranks);
    if (!shares_fit(division->run, ranks.count))
        return place == 0 ? take_whole(division, part->path, true) : EXIT_DONE;
    part->share = division->run[place];
    for (size_t i = 0; i < ranks.count; i++) /* a file's notes come once, and not with an error */
        if (place > 0 || division->run[i].failed)
            part->reader.note[0] = '\0';
    return take_part(division, part);
}

static Exit take_files(FileParts *division) {
    HullRequest *request = division->request;
    stream_attach(&request->stream, &request->reader);
    for (size_t file = 0; file < division->count; file++) {
        Span ranks = ranks_of(division, file);
        if (is_among(division->world, ranks))
            OR_EXIT(take_file(division, file, ranks));
        if (!division->first_path && request->reader.ambient != 0)
            division->first_path = path_of(division, file);
    }
    return check_status(stream_drain(&request->stream, &request->reader), NULL);
}

/* The dimension is that of the first rank that has one. */
static Exit check_same_dimension(const FileParts *division, Exit exit) {
    int dim = division->request->reader.ambient;
    int first[] = {dim == 0 ? division->world->size : division->world->rank, dim};
    MPI_Allreduce(MPI_IN_PLACE, first, 1, MPI_2INT, MPI_MINLOC, MPI_COMM_WORLD);
    if (exit == EXIT_DONE && dim != 0 && dim != first[1])
        return refuse_dimension(division->first_path, dim, first[1]);
    return exit;
}

Exit read_stretch(World *world, HullRequest *request) {
    Reader *reader = &request->reader;
    reader->threads = request->settings.options.threads;
    FileParts division = {world, request, *reader, .count = max_size((size_t)request->files, 1)};
    for (int side = 0; side < SIDES; side++)
        division.parts[side].stream = request->stream;
    bool has_room =
        ALLOCATE(&reader->pool, &division.starts, division.count + 1) == SURE_OK &&
        ALLOCATE(&reader->pool, &division.shares, (SIDES + 1) * (size_t)world->size) == SURE_OK;
    Exit exit = agree(world, check_status(has_room ? SURE_OK : SURE_ERROR_MEMORY, NULL));
    if (exit != EXIT_DONE || !has_room)
        return exit;
    division.run = division.shares + SIDES * (size_t)world->size;
    if (world->rank == 0)
        measure_files(&division);
    broadcast(world, division.starts, (division.count + 1) * sizeof *division.starts);
    read_parts(&division);
    exit = take_files(&division);
    for (int side = 0; side < SIDES; side++)
        clear_part(&division, &division.parts[side]);
    world->account.bytes_read += reader->bytes;
    if (request->stream.accumulator)
        world->account.points = sure_accumulator_point_count(request->stream.accumulator);
    return agree(world, check_same_dimension(&division, exit));
}

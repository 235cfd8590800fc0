/* Every rank holds all points and runs the same algorithm; see oracle/simulated/team.h.
 *
 * Before each exchange, and once at the end, the ranks tell each other that all is well. One that
 * has failed says otherwise at its end, which the others hear at their next round. */
#include "mpi/routes.h"

#include "api/results.h"

#include <limits.h>

typedef struct {
    World *world;
    int *counts, *places; /* of each rank's share */
    bool another_failed;
} Exchanges;

static bool exchange(const Team *team, uint32_t *yeses, size_t count) {
    Exchanges *exchanges = team->context;
    if (count > INT_MAX)
        return false;
    exchanges->another_failed = !holds_for_all(true);
    if (exchanges->another_failed)
        return false;
    for (size_t rank = 0; rank < team->size; rank++) {
        Span share = share_of_round(team, rank, count);
        exchanges->counts[rank] = (int)share.count;
        exchanges->places[rank] = (int)share.begin;
    }
    MPI_Allgatherv(MPI_IN_PLACE, 0, MPI_DATATYPE_NULL, yeses, exchanges->counts, exchanges->places,
                   MPI_UINT32_T, MPI_COMM_WORLD);
    size_t own = (size_t)exchanges->counts[team->rank];
    exchanges->world->account.questions += own;
    exchanges->world->account.bytes_sent += team->size > 1 ? own * sizeof *yeses : 0;
    return true;
}

static Exit spread_points(World *world, HullRequest *request) {
    Reader *reader = &request->reader;
    OR_EXIT(agree(world, world->rank == 0 ? read_files(reader, &request->settings, request->files,
                                                       request->paths)
                                          : EXIT_DONE));
    size_t sizes[] = {(size_t)reader->ambient, reader->coordinates.count};
    broadcast(world, sizes, sizeof sizes);
    OR_EXIT(
        agree(world, check_status(RESERVE(&reader->pool, &reader->coordinates, sizes[1]), NULL)));
    reader->ambient = (int)sizes[0];
    reader->coordinates.count = sizes[1];
    broadcast(world, reader->coordinates.items, sizes[1] * sizeof(double));
    request->shown = points_of(reader);
    world->account.bytes_read = reader->bytes;
    world->account.points = request->shown.count;
    return EXIT_DONE;
}

Exit hull_under_noise(World *world, HullRequest *request) {
    OR_EXIT(spread_points(world, request));
    size_t size = (size_t)world->size;
    int *table;
    OR_EXIT(agree(world, check_status(ALLOCATE(&request->reader.pool, &table, 2 * size), NULL)));
    Exchanges exchanges = {world, table, table + size, false};
    Team team = {(size_t)world->rank, size, exchange, &exchanges};
    sure_error error;
    sure_options options = request->settings.options;
    options.error = &error;
    settle_tolerance(&request->reader, &options);
    sure_status status = sure__hull_by_team(&request->shown, request->settings.noise, &team,
                                            &options, &request->hull);
    if (exchanges.another_failed)
        return agree(world, EXIT_DONE);
    (void)holds_for_all(status == SURE_OK);
    return agree(world, check_status(status, &error));
}

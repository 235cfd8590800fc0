/* surehull-mpi: `surehull hull` on many ranks. */
#include "mpi/routes.h"

#include "cli/output.h"
#include "platform/system.h"

static const char HELP[] =
    "The convex hull of the points in all FILEs, on many ranks. It is what `surehull hull` gives.\n"
    "\n"
    "Usage: mpirun -n K surehull-mpi hull FILE... [OPTION...]\n"
    "\n"
    "The ranks share the files, or stretches of them, which all must see by the same names. With\n"
    "--noise or --oracle they share each round's questions. The options are those that\n"
    "`surehull hull --help` lists, and:\n"
    "\n"
    "  --report            print each rank's work and bytes on standard error\n"
    "  --threads T         for each rank; default 0: its part of its node's cores\n";

enum { REPORT = HULL_OPTIONS, OPTIONS };

static Exit plan(World *world, int argc, char **argv, Option *given, HullRequest *request) {
    if (argc < 2 || strcmp(argv[1], "hull") != 0)
        return COMPLAIN(EXIT_USAGE, "the one command is hull; see surehull-mpi --help");
    OR_EXIT(parse_arguments(argc - 1, argv + 1, given, OPTIONS, &request->files));
    OR_EXIT(plan_hull(request));
    if (given[GEOGRAPHIC].value)
        return COMPLAIN(EXIT_USAGE,
                        "--geographic needs all points in one place; use surehull hull");
    if (request->settings.options.threads == 0)
        request->settings.options.threads = request->stream.options.threads = world->threads;
    if (world->rank == 0)
        return output_check(request->settings.output);
    request->settings.options.progress = request->stream.options.progress = NULL;
    forget_messages(world);
    return EXIT_DONE;
}

static void share_provenance(const World *world, HullRequest *request) {
    Provenance *provenance = &request->reader.provenance;
    MPI_Allreduce(MPI_IN_PLACE, provenance, sizeof *provenance, MPI_BYTE, MPI_BOR, MPI_COMM_WORLD);
    settle_tolerance(&request->reader, &request->stream.options);
    if (world->rank == 0)
        note_rounded_integers(&request->reader);
}

static Exit run(World *world, HullRequest *request) {
    if (request->reader.dim > 3)
        return world->rank == 0
                   ? COMPLAIN(EXIT_USAGE,
                              "ranks share a hull in 2D or 3D; above that, use surehull")
                   : EXIT_USAGE;
    bool is_exact = !has_own_oracle(request->given) && !request->settings.noisy;
    if (has_own_oracle(request->given) && request->settings.estimates)
        return agree(world, world->rank == 0 ? deliver_hull(request) : EXIT_DONE);
    double start = sure__clock_seconds();
    OR_EXIT(is_exact                  ? read_stretch(world, request)
            : request->settings.noisy ? hull_under_noise(world, request)
                                      : hull_by_oracles(world, request));
    world->account.working = sure__clock_seconds() - start;
    if (is_exact) {
        share_provenance(world, request);
        OR_EXIT(merge_streams(world, request));
        if (world->rank == 0 && sure_hull_point_count(request->hull) == 0)
            note_no_points(&request->reader);
    }
    world->account.merging = sure__clock_seconds() - start - world->account.working;
    if (request->given[REPORT].value)
        report_accounts(world);
    return agree(world, world->rank == 0 ? deliver_hull(request) : EXIT_DONE);
}

static Exit command(World *world, int argc, char **argv) {
    if (asks_for_help(argc, argv))
        return world->rank == 0 ? output_text(HELP) : EXIT_DONE;
    Option given[OPTIONS] = {HULL_OPTION_NAMES, [REPORT] = {.name = "--report", .is_flag = true}};
    HullRequest request = {given, .paths = argv + 1};
    Exit exit = agree(world, plan(world, argc, argv, given, &request));
    if (exit == EXIT_DONE)
        exit = run(world, &request);
    end_hull(&request);
    return exit;
}

int main(int argc, char **argv) {
    World world;
    world_start(&world, &argc, &argv);
    Exit exit = command(&world, argc, argv);
    world_end(&world);
    return (int)exit;
}

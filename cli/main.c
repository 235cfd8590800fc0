/* The surehull command: finds the subcommand, and prints help. */
#include "platform/command.h"

#include "cli/arguments.h"
#include "cli/output.h"
#include "cli/simd.h"

static const char HELP[] =
    "Convex hulls that are right even when the geometric tests are not.\n"
    "\n"
    "Usage: surehull COMMAND [ARGUMENT...]\n"
    "\n"
    "  hull       the hull of the points in files, exactly or under noise\n"
    "  halfspace  the intersection of halfspaces\n"
    "  delaunay   the Delaunay triangulation of points\n"
    "  voronoi    the Voronoi cells of 2D or 3D points\n"
    "  verify     whether a mesh or a ring, from any program, is the hull of some points\n"
    "  classify   whether points are inside a hull, on it or outside it\n"
    "  sort       lines in order, by comparisons that may be wrong\n"
    "  max        the greatest line, in the same way\n"
    "  search     the first line that fails a flaky test\n"
    "  generate   points in a test shape\n"
    "\n"
    "  -h, --help   this text; after a command, that command's\n"
    "  --version    the version, and the vector instructions in use\n"
    "\n"
    "Examples:\n"
    "  surehull hull scan.ply -o hull.ply\n"
    "  surehull generate ball 10000 | surehull hull --noise 0.1\n"
    "\n"
    "Exit status: 0 done, 1 verify said no, 2 bad usage or input, 3 the oracle failed, broke its\n"
    "bound or reached --max-calls, 4 out of memory or another system failure, 5 a result was\n"
    "printed, but not all of it is proved.\n";

static const struct {
    const char *name;
    Exit (*run)(int argc, char **argv);
    const char *help;
} COMMANDS[] = {{"hull", hull_command, HULL_HELP},
                {"halfspace", halfspace_command, HALFSPACE_HELP},
                {"delaunay", delaunay_command, DELAUNAY_HELP},
                {"voronoi", voronoi_command, VORONOI_HELP},
                {"verify", verify_command, VERIFY_HELP},
                {"classify", classify_command, CLASSIFY_HELP},
                {"sort", sort_command, SORT_HELP},
                {"max", max_command, MAX_HELP},
                {"search", search_command, SEARCH_HELP},
                {"generate", generate_command, GENERATE_HELP}};

static Exit print_version(void) {
    printf("surehull %s (%s)", sure_version(), best_simd_name());
    return output_text("\n");
}

static Exit run(int argc, char **argv) {
    if (argc < 2) {
        fputs(HELP, stderr);
        return EXIT_USAGE;
    }
    bool help = strcmp(argv[1], "help") == 0;
    const char *name = argv[help && argc > 2 ? 2 : 1];
    help |= asks_for_help(argc, argv);
    for (size_t i = 0; i < sizeof COMMANDS / sizeof *COMMANDS; i++)
        if (strcmp(name, COMMANDS[i].name) == 0)
            return help ? output_text(COMMANDS[i].help) : COMMANDS[i].run(argc - 1, argv + 1);
    if (strcmp(name, "--version") == 0)
        return print_version();
    if (help && (name[0] == '-' || strcmp(name, "help") == 0))
        return output_text(HELP);
    return COMPLAIN(EXIT_USAGE, "there is no command \"%s\"; see surehull --help", name);
}

int main(int argc, char **argv) {
    (void)set_binary_mode(STDIN_FILENO);
    (void)set_binary_mode(STDOUT_FILENO);
    return (int)run(argc, argv);
}

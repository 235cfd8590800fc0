/* The options that say how files are read, and reading them. */
#pragma once

#include "cli/settings.h"
#include "formats/read/read.h"

/* Counted from where a command puts them. */
enum { DIM, INPUT_FORMAT, SEPARATOR, DECIMAL, SKIP, LAST_ROW, COLUMNS, MAX_FACETS, INPUT_OPTIONS };

#define INPUT_OPTION_NAMES(first)                                                                  \
    [(first) + DIM] = {.name = "--dim"}, [(first) + INPUT_FORMAT] = {.name = "--input-format"},    \
               [(first) + SEPARATOR] = {.name = "--separator"},                                    \
               [(first) + DECIMAL] = {.name = "--decimal"}, [(first) + SKIP] = {.name = "--skip"}, \
               [(first) + LAST_ROW] = {.name = "--last-row"},                                      \
               [(first) + COLUMNS] = {.name = "--columns"},                                        \
               [(first) + MAX_FACETS] = {.name = "--max-facets"}

#define READS_HELP                                                                                 \
    "Reads tables, JSON, printed arrays, XYZ, PTS, PDB, Qhull's text, OBJ, STL, OFF, PLY, PCD, "   \
    "LAS,\n"                                                                                       \
    "NPY, GeoJSON and WKT, gzipped or not. With other programs' help it reads LAZ, E57, glTF,\n"   \
    "shapefiles, GeoPackage, Parquet and Excel. Points are numbered from 0. One with a NaN or a\n" \
    "missing value is skipped, and keeps its number.\n"

#define LAYOUT_HELP                                                                                \
    "  --separator S       of a table: comma, semicolon, tab, space or bar (default: found)\n"     \
    "  --decimal M         point or comma; the other may then separate thousands (default: "       \
    "found)\n"                                                                                     \
    "  --skip N            pass over N lines above a table; numbers on the next are a point\n"     \
    "  --last-row R        point, or total to leave it out (default: by its label and sums)\n"     \
    "  --max-facets N      above 3D, stop at so many facets (default 1e7)\n"                       \
    "  --input-format F    table, json, pts, pdb, qhull, obj, stl, off, ply, pcd, las, npy,\n"     \
    "                      geojson or wkt\n"

#define INPUT_HELP                                                                                 \
    "Input:\n"                                                                                     \
    "  --dim D             how many coordinates to take, up to 16\n"                               \
    "  --columns A,B,...   which, by name or position from 1 (default: by their names; or the\n"   \
    "                      first that are not text, ids or times)\n" LAYOUT_HELP

/* `given` points at the first of these options. */
Exit plan_input(const Option *given, Reader *reader);

/* Once the options have their other settings. */
Exit plan_facet_limit(const Option *given, sure_options *options);

/* For a command whose last file has a part of its own. */
Exit check_two_inputs(const char *usage, int count, char **paths);

/* Says the notes and the error of the file last read. */
Exit report_file(const Reader *reader, sure_status status);

/* Reads the files, or standard input if there are none. */
Exit read_files(Reader *reader, const Settings *settings, int count, char **paths);

/* What has been read. With nothing to show their dimension, points are 2D. */
sure_array points_of(const Reader *reader);

void note_skipped(size_t skipped);
void note_no_points(const Reader *reader);

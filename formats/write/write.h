/* Writing results. Errors are left in the stream, for the caller to check once at the end. */
#pragma once

#include "formats/numbers/numeral.h"
#include "formats/write/model.h"

#include <stdio.h>

/* Fails only for want of memory. */
typedef sure_status Writer(FILE *out, Model *model);
typedef void RegionWriter(FILE *out, const sure_region *region, const Origin *origin);

typedef struct {
    const char *name;
    Writer *write;
    bool needs_coordinates, is_mesh, only_triangles, shows_points;
    bool suits_any_dimension;
} OutputFormat;

/* Both return NULL if there is none. */
const OutputFormat *output_format_named(const char *name);
RegionWriter *region_writer_named(const char *name);

#define OUTPUT_FORMATS                                                                             \
    "summary, vertices, facets, json, csv, ply, off, obj, stl, geojson, wkt, svg or html"

Writer write_summary, write_vertices, write_facets, write_json, write_csv;
Writer write_ply, write_off, write_obj, write_stl, write_geojson, write_wkt, write_svg, write_html;

/* For a model of Voronoi cells. For GeoJSON they must be 2D and bounded. */
Writer write_cells_json, write_cells_geojson;

/* The points are packed doubles, and so are the surface's vertices. */
void write_verdict_summary(FILE *out, const sure_verdict *verdict, sure_array points,
                           const double *vertices, const Origin *origin);
void write_verdict_json(FILE *out, const sure_verdict *verdict, const Origin *origin);

/* The lines of a summary. `put` gets each one's name and text. */
typedef void PutLine(FILE *out, const char *name, const char *text);
void summarize(FILE *out, const Model *model, PutLine *put);

/* The columns that were read, if any were, as a line of a summary and as a member of JSON. */
void summarize_columns(FILE *out, PutLine *put, const Origin *origin);
void write_columns(FILE *out, const Origin *origin);

/* Up to its first feature. */
void open_feature_collection(FILE *out, const Model *model);

/* A line as it stands on a terminal. */
PutLine put_line;

/* What is proved of a noisy result, under which assumption, and what is left open. `partial` says
 * what holds if that is not all, or is NULL. It puts nothing for an exact result. */
void summarize_proof(FILE *out, PutLine *put, const sure_stats *stats, bool is_search,
                     const char *partial);

typedef struct {
    char text[384];
} Sentence;

/* What does not fit is cut off. */
PRINTF_LIKE(2) void add_words(Sentence *sentence, const char *format, ...);

/* What holds of a hull that is not proved. */
Sentence describe_candidates(const sure_hull *hull);

/* The member `proved` of a noisy result's JSON, and the reason if it is not. */
void write_proof(FILE *out, const sure_stats *stats);

/* The result of a sort, max or search. The lines may be NULL. */
typedef struct {
    sure_task task;
    const sure_indices *found;
    size_t count;
    char *const *lines;
} OrderModel;

void write_order_summary(FILE *out, const OrderModel *model);
void write_order_json(FILE *out, const OrderModel *model);
Sentence describe_order(const OrderModel *model); /* what holds if it is not proved */

void write_estimate(FILE *out, const sure_estimate *estimate, bool as_json);

/* Indices, or coordinates that read back to the same doubles, with a separator between them. */
void write_indices(FILE *out, const size_t *indices, size_t count, const char *separator);
void write_coordinates(FILE *out, const double *point, int count, char separator);

/* A point's coordinates likewise, between spaces, in POINT_ROOM bytes of memory. Returns their
 * end. */
enum { POINT_ROOM = SURE_MOST_DIMENSIONS * (NUMERAL_ROOM + 1) };
char *put_coordinates(char *out, const double *point, int count);

/* The proof and the cost, for a summary of so many items and as the last members of a JSON object.
 */
void summarize_stats(FILE *out, const sure_stats *stats, size_t count, const char *item);
void summarize_cost(FILE *out, PutLine *put, const sure_stats *stats, size_t count,
                    const char *item);
void write_stats(FILE *out, const sure_stats *stats);

/* JSON has no infinity, so a number beyond the doubles is null. */
ShortText json_number(double value);

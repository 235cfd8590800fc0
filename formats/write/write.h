/* Writing results. Errors are left in the stream, for the caller to check once at the end. */
#ifndef SURE_FORMATS_WRITE_WRITE_H
#define SURE_FORMATS_WRITE_WRITE_H

#include "formats/numbers/numeral.h"

#include <stdio.h>

typedef void Writer(FILE *out, const sure_hull *hull);
typedef void RegionWriter(FILE *out, const sure_region *region);

/* Both return NULL if there is none. */
Writer *writer_named(const char *name);
RegionWriter *region_writer_named(const char *name);

Writer write_summary, write_vertices, write_facets, write_json, write_ply, write_off;

/* Indices, or coordinates that read back to the same doubles, with a separator between them. */
void write_indices(FILE *out, const size_t *indices, size_t count, const char *separator);
void write_coordinates(FILE *out, const double *point, int count);

/* Up to three coordinates likewise, in POINT_ROOM bytes of memory. Returns their end. */
enum { POINT_ROOM = 3 * (NUMERAL_ROOM + 1) };
char *put_coordinates(char *out, const double *point, int count);

/* The cost, for a summary of so many items and as the last member of a JSON object. */
void summarize_stats(FILE *out, const sure_stats *stats, size_t count, const char *item);
void write_stats(FILE *out, const sure_stats *stats);

/* JSON has no infinity, so a number beyond the doubles is null. */
ShortText json_number(double value);

#endif

/* What to read from files, and the points that they have given. */
#pragma once

#include "formats/origin.h"

enum { MESSAGE_SIZE = 1024 };

/* Takes points off a reader's hands whenever it holds a block of them. */
typedef struct {
    sure_status (*take)(void *context, const sure_array *points); /* or NULL */
    void *context;
    size_t block;
} Sink;

typedef struct Share Share;     /* see share.h */
typedef struct Source Source;   /* see source.h */
typedef struct Foreign Foreign; /* see foreign.h */

typedef enum { LAST_ROW_BY_LOOKS, LAST_ROW_POINT, LAST_ROW_TOTAL } LastRow;

/* What the files have shown of their numbers. Threads raise these flags side by side. */
typedef struct {
    bool was_float32; /* some coordinates were stored so */
    bool is_lon_lat;
    bool has_rounded_integers;
} Provenance;

/* All zero is ready to read, choosing the columns by itself. Clear its pool when done. */
typedef struct {
    /* What to take. */
    int dim;                           /* from 2 up, or 0 for what the file suggests */
    const char *columns[MOST_COLUMNS]; /* names or positions from 1, and then NULL */
    bool halfspaces; /* each row is one: `dim` + 1 coefficients, of which none may be NaN */
    bool wants_faces;

    /* What settles a file that is ambiguous. */
    const char *format; /* one of FORMAT_NAMES, or NULL to tell it from the file */
    char separator;     /* of a table's columns, with ' ' for any blanks; or 0 */
    char decimal_mark;  /* '.', ',' or 0 */
    size_t skip;        /* lines above a table */
    bool has_skip;      /* then a first row of numbers is surely a point */
    LastRow last_row;

    /* Reads a format that needs another program, or NULL to refuse those. */
    sure_status (*convert)(Source *source, const Foreign *format);

    /* How to take it. None of these changes the outcome. */
    int threads;       /* 0 for one on each core */
    size_t piece_size; /* the bytes of text that a thread takes at once; 0 for the default */
    bool (*progress)(void *context, const sure_progress *progress); /* cannot cancel; or NULL */
    Sink sink;

    /* What all files so far gave. */
    Pool pool;
    size_t bytes;        /* that were read, once decoded */
    size_t handed_on;    /* points that the sink has had */
    Doubles coordinates; /* of the others */
    int ambient;         /* the columns taken; 0 until a file has shown it */
    Provenance provenance;
    Origin origin;
    Sizes corners,
        face_sizes; /* if faces are wanted: their points in turn, and how many each has */

    /* About the last file, each with its name, or empty. */
    char note[MESSAGE_SIZE];  /* choices that the user should know of, a line each */
    char error[MESSAGE_SIZE]; /* the place and the cause */
} Reader;

/* Gives the sink, if there is one, the points that are left. */
sure_status hand_on_all(Reader *reader);

static inline size_t reader_point_count(const Reader *reader) {
    return reader->handed_on +
           (reader->ambient ? reader->coordinates.count / (size_t)reader->ambient : 0);
}

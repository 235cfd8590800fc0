/* The programs that convert each kind of file, in the order in which they are tried. */
#pragma once

#include <stddef.h>

enum { MOST_WORDS = 32 };

/* Among the words, these stand for paths. A converter without the second writes to standard output.
 */
extern const char INPUT_PATH[], OUTPUT_PATH[];

typedef struct {
    const char *kinds;
    const char *output_name;
    const char *words[MOST_WORDS];
    const char *install; /* what the user is told if none of a kind's is there, or NULL */
} Converter;

/* Stands for the file's kind. */
extern const char KIND[];

extern const Converter CONVERTERS[];
extern const size_t CONVERTER_COUNT;

/* ogr2ogr is asked for this field, to be given none. */
#define NO_FIELD "surehull_no_field"

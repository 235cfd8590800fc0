/* Which columns are the coordinates or the coefficients, for every format: those that were asked
 * for, or else those that their names and values point to. */
#pragma once

#include "formats/read/names.h"
#include "formats/read/source.h"

sure_status choose_in(Source *source, size_t line, const Header *header);

/* Where nothing is known of the values. `names` may be NULL. */
static inline sure_status choose_columns(Source *source, size_t line, const Text *names,
                                         size_t count) {
    return choose_in(source, line, &(Header){names, count, NULL, 0});
}

/* The same where the format fixes the names, which a list gives between spaces. */
sure_status choose_among(Source *source, size_t line, const char *list, size_t count);

/* The column whose geometries hold the points, or NO_COLUMN. */
size_t find_geometries(const Reader *reader, const Header *header);

/* Says that the points come from that. */
void choose_geometries(Source *source, const Header *header, size_t column);

/* Whether it chose one column for two coordinates. */
bool repeats_a_column(const Source *source);

/* Whether these names are those of a pair of axes, or those that the user asked for. */
bool names_coordinates(const Reader *reader, const Text *names, size_t count);

/* Finding where on a shell a ray from a point inside comes out, by walking over its facets. */
#ifndef SURE_EXACT_RADIAL_H
#define SURE_EXACT_RADIAL_H

#include "exact/atlas.h"
#include "exact/shell.h"

/* A shell that has facets, for an atlas. It must not grow meanwhile. */
Body shell_body(Shell *shell);

/* Adds the marked points as sites, in the order of a curve that fills the atlas, and puts those
 * that are outside into lists. Writes how many these are. */
sure_status locate_marked(Job *job, Shell *shell, const Atlas *atlas, const Marks *marks,
                          size_t *outside);

#endif

/* Making an atlas finer where a cloud crowds against the hull. */
#ifndef SURE_EXACT_CROWDS_H
#define SURE_EXACT_CROWDS_H

#include "exact/atlas.h"

/* Adds tiles where many of the marked points are not under their lids. */
sure_status tile_crowds(Job *job, Atlas *atlas, const Marks *marks);

#endif

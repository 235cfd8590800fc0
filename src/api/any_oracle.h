/* For the command, whose oracle only spells its questions out. */
#pragma once

#include "surehull.h"

/* As sure_hull_from_oracle, but in any dimension. Above 3D, the questions are packed as in
 * oracle/question.h. */
sure_status sure__hull_from_any_oracle(sure_oracle *oracle, void *context, size_t count, int dim,
                                       const sure_options *options, sure_hull **hull);

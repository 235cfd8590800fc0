/* Comparing all that a hull offers with the rational reference. */
#ifndef SURE_TESTS_AGREEMENT_H
#define SURE_TESTS_AGREEMENT_H

#include "tests/reference.h"

void check_agreement(const sure_hull *hull, Points points, const Reference *reference);

#endif

/* Cutting a face that is not convex, in O(k log k) expected time. */
#pragma once

#include "derived/verify/face_ring.h"

/* *is_done is false if the face touches itself. The ring is spoilt then, but no triangle is added.
 */
sure_status sure__sweep_face(Ring *ring, bool *is_done);

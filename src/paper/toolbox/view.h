/* The two questions of the plane, about points or about their shadows from an eye. */
#pragma once

#include "oracle/vote.h"

/* Seen from `eye`, the points lie in a plane in which `up` is the direction of the y-axis. */
typedef struct {
    Id eye, up;
    sure_question_kind turn; /* without an eye */
} View;

/* Two of the points' own axes, with the points in lexicographic order. */
static inline View plain_view(sure_question_kind turn) {
    return (View){NO_ID, NO_ID, turn};
}

/* That a, b, c turn strictly counter-clockwise. */
static inline Claim claim_left(View view, Id a, Id b, Id c) {
    return (Claim){
        ask_orientation(view.eye == NO_ID ? view.turn : SURE_ABOVE, (Id[]){a, b, c, view.eye}),
        true};
}

/* That a is strictly before b: `up` lies to the left of the way from one to the other. */
static inline Claim claim_before(View view, Id a, Id b) {
    return view.eye == NO_ID ? (Claim){ask_before(a, b), true} : claim_left(view, a, b, view.up);
}

/* That a comes before b if equal points go by index. It takes one question. */
static inline Claim claim_in_order(View view, Id a, Id b) {
    return a < b ? denied(claim_before(view, b, a)) : claim_before(view, a, b);
}

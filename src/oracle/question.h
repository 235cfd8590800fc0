/* Building questions. */
#pragma once

#include "base/array.h"

static inline sure_question ask_before(Id i, Id j) {
    return (sure_question){.kind = SURE_BEFORE, .index = {i, j}};
}

static inline sure_question ask_reached(Id i) {
    return (sure_question){.kind = SURE_REACHED, .index = {i}};
}

/* Is this simplex positively oriented? The kind is SURE_ABOVE, with four points, or one of the
 * three turns, with three. Algorithms that serve both dimensions call that kind their
 * `orientation`. */
static inline sure_question ask_orientation(sure_question_kind orientation, const Id *points) {
    return (sure_question){
        .kind = orientation,
        .index = {points[0], points[1], points[2], orientation == SURE_ABOVE ? points[3] : 0}};
}

/* The same for one of the turns. */
static inline sure_question ask_turn(sure_question_kind plane, const Id points[3]) {
    return (sure_question){.kind = plane, .index = {points[0], points[1], points[2]}};
}

static inline int dimension_of(sure_question_kind orientation) {
    return orientation == SURE_ABOVE ? 3 : 2;
}

/* Above 3D the question is `orient`. Its kind is ORIENT plus the dimension, and its points share
 * the 128 bits of the indices, so that votes, the memo and the journal treat it as any other. */
enum { ORIENT = 128, MOST_ASKED = SURE_MOST_NOISY_DIMENSIONS + 1 };

static inline int bits_per_point(int dim) {
    return 128 / (dim + 1);
}

/* Is this simplex of `dim` + 1 points positively oriented? On a line, that is `before`. */
sure_question sure__ask_simplex(int dim, const Id *points);

/* Writes the points of any question that a caller is asked, and returns their count. */
int sure__points_asked(const sure_question *question, Id points[MOST_ASKED]);

/* Any question but `orient`, the other way round. Both are "no" exactly at a tie. */
static inline sure_question reversed(sure_question question) {
    swap_ids(&question.index[0], &question.index[1]);
    return question;
}

static inline bool is_skip(const sure_question *question, uint32_t yeses) {
    return question->kind == SURE_REACHED && yeses == SURE_SKIP;
}

/* Any question about a simplex, the other way round. */
sure_question sure__reversed_simplex(sure_question question);

/* As an oracle process is sent it, such as "left 4 0 7". */
typedef struct {
    char text[64];
} QuestionText;

QuestionText sure__spell_question(const sure_question *question);

/* Some fixed order, in which repeats do not count. */
static inline int compare_questions(const sure_question *a, const sure_question *b) {
    return a->kind != b->kind ? (a->kind > b->kind) - (a->kind < b->kind)
                              : memcmp(a->index, b->index, sizeof a->index);
}

/* The right answers about a ground truth that has no construction pending. On any thread. */
#pragma once

#include "oracle/simulated/ground_truth.h"

/* For each question: 1 for yes, 0 for no, or UNSURE if it takes exact_answer to tell. */
void sure__filtered_answers(const GroundTruth *truth, const sure_question *questions, size_t count,
                            int8_t *truths);

/* Check the arena's status afterwards. */
bool sure__exact_answer(const GroundTruth *truth, Arena *arena, const sure_question *question);

/* A question's truth is found once a round, and each of its repeats errs independently. The draws
 * are keyed on the seed, the round and the place in the round, and so not on the threads. */
#include "oracle/simulated/simulator.h"

#include "base/parallel.h"

#include <stdatomic.h>

/* Marks a count of errors whose question needs exact arithmetic. That allocates, so one thread does
 * it. */
#define UNANSWERED (UINT32_C(1) << 31)

typedef struct {
    const Simulator *simulator;
    const sure_question *questions;
    uint32_t *yeses;
    Span own;
    _Atomic bool unanswered;
} Answering;

Simulator sure__simulator_start(Job *job, const Cloud *cloud, double noise) {
    Simulator simulator = {job, sure__truth_start(&job->pool, *cloud),
                           .random = {random_bits(&job->random)}};
    sure__binomial_start(&simulator.errors, noise);
    return simulator;
}

static void answer_piece(void *context, size_t begin, size_t end) {
    Answering *answering = context;
    const Simulator *simulator = answering->simulator;
    size_t first = answering->own.begin + begin;
    const sure_question *questions = answering->questions + first;
    uint32_t *yeses = answering->yeses + first;
    Random random =
        random_branch(random_branch(simulator->random, simulator->job->stats.rounds), first);
    int8_t truths[QUESTIONS_PER_BLOCK];
    sure__truth_filtered(&simulator->truth, questions, end - begin, truths);
    for (size_t i = 0; i < end - begin; i++) {
        uint32_t repeats = questions[i].repeats,
                 errors = binomial_draw(&simulator->errors, repeats, &random);
        yeses[i] = errors + (uint32_t)truths[i] * (repeats - 2 * errors);
        if (truths[i] == UNSURE) {
            yeses[i] = errors | UNANSWERED;
            atomic_store_explicit(&answering->unanswered, true, memory_order_relaxed);
        }
    }
}

bool sure__simulator_answer(void *context, const sure_question *questions, size_t count,
                            uint32_t *yeses) {
    Simulator *simulator = context;
    const Team *team = simulator->team;
    Span own = team ? share_of_round(team, team->rank, count) : (Span){0, count};
    Answering answering = {simulator, questions, yeses, own, false};
    sure__parallel_for(simulator->job, own.count, QUESTIONS_PER_BLOCK, answer_piece, &answering);
    for (size_t i = answering.unanswered ? own.begin : count; i < end_of(own); i++) {
        if (yeses[i] & UNANSWERED) {
            uint32_t errors = yeses[i] - UNANSWERED;
            yeses[i] = sure__truth_exact(&simulator->truth, &questions[i])
                           ? questions[i].repeats - errors
                           : errors;
        }
    }
    return simulator->truth.scratch.status == SURE_OK &&
           (!team || team->exchange(team, yeses, count));
}

static sure_status construct_in_truth(void *simulator, Construction construction, Id *id) {
    return sure__truth_construct(&((Simulator *)simulator)->truth, construction, id);
}

static void forget_in_truth(void *simulator, Id first) {
    sure__truth_forget(&((Simulator *)simulator)->truth, first);
}

Oracle sure__simulator_oracle(Simulator *simulator) {
    static const Constructor constructor = {construct_in_truth, forget_in_truth};
    const GroundTruth *truth = &simulator->truth;
    size_t count = truth->cloud.count + truth->elements.count;
    Oracle oracle = {simulator->job, sure__simulator_answer, simulator, count, .next = (Id)count};
    oracle.ambient = truth->cloud.ambient;
    oracle.constructor = &constructor;
    oracle.noise = assumed_noise(simulator->job);
    return oracle;
}

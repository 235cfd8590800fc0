/* A question's truth is found once a round, and each of its repeats errs independently. The draws
 * are keyed on the seed, the round and the place in the round, and so not on the threads. */
#include "oracle/simulated/simulator.h"

#include "base/collect.h"
#include "oracle/simulated/perturbation.h"
#include "oracle/simulated/true_answers.h"

#include <stdatomic.h>

/* Marks a count of errors whose question needs exact arithmetic. That allocates, so it has a loop
 * of its own. */
#define UNANSWERED (UINT32_C(1) << 31)

enum { EXACT_GRAIN = 256 };

typedef struct {
    const Simulator *simulator;
    const sure_question *questions;
    uint32_t *yeses;
    Span own;
    _Atomic bool unanswered;
} Answering;

Simulator sure__simulator_start(Job *job, const Cloud *cloud, double noise) {
    Simulator simulator = {job, sure__truth_start(job, *cloud),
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
    sure__filtered_answers(&simulator->truth, questions, end - begin, truths);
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

static sure_status answer_exactly(void *context, Job *own, size_t begin, size_t end) {
    const Answering *answering = context;
    Arena arena = {.pool = &own->pool};
    for (size_t i = answering->own.begin + begin; i < answering->own.begin + end; i++) {
        if (answering->yeses[i] & UNANSWERED) {
            const sure_question *question = &answering->questions[i];
            uint32_t errors = answering->yeses[i] - UNANSWERED;
            bool truth =
                sure__exact_answer(&answering->simulator->truth, arena_reset(&arena), question);
            answering->yeses[i] = truth ? question->repeats - errors : errors;
        }
    }
    sure__arena_release(&arena);
    return arena.status;
}

bool sure__simulator_answer(void *context, const sure_question *questions, size_t count,
                            uint32_t *yeses) {
    Simulator *simulator = context;
    const Team *team = simulator->team;
    Job *job = simulator->job;
    if (sure__truth_catch_up(&simulator->truth) != SURE_OK)
        return false;
    Span own = team ? share_of_round(team, team->rank, count) : (Span){0, count};
    Answering answering = {simulator, questions, yeses, own, false};
    sure__parallel_for(job, own.count, QUESTIONS_PER_BLOCK, answer_piece, &answering);
    if (answering.unanswered &&
        sure__run_pieces(job, own.count, EXACT_GRAIN, answer_exactly, &answering) != SURE_OK)
        return false;
    return !team || team->exchange(team, yeses, count);
}

static sure_status construct_in_truth(void *simulator, Construction construction, Id *id) {
    return sure__truth_construct(&((Simulator *)simulator)->truth, construction, id);
}

static void forget_in_truth(void *simulator, Id first) {
    sure__truth_forget(&((Simulator *)simulator)->truth, first);
}

static sure_status perturb_truth(void *simulator, const Id *simplex, int *bits) {
    return sure__perturb(&((Simulator *)simulator)->truth, simplex, bits);
}

Oracle sure__simulator_oracle(Simulator *simulator) {
    static const Constructor constructor = {construct_in_truth, forget_in_truth, perturb_truth};
    const GroundTruth *truth = &simulator->truth;
    size_t count = truth->cloud.count + truth->made.exact.count;
    Oracle oracle = {simulator->job, sure__simulator_answer, simulator, count, .next = (Id)count};
    oracle.ambient = truth->cloud.ambient;
    oracle.constructor = &constructor;
    oracle.noise = assumed_noise(simulator->job);
    return oracle;
}
